/* The sweep's kernel on one thread, beside the C and the Python that sidecar generates for the same workflow.
 */
#include <dlfcn.h>
#include <stdio.h>

#include "analysis/kernel.h"
#include "analysis/symbolic.h"
#include "measure.h"

enum { POINTS = 86 * SC_BLOCK, ROUNDS = 500 };

typedef void generated(const double *values, double *results);

/* Each has the points in the order that it likes: the kernel in blocks, and the generated code by point. */
typedef struct race {
  sc_tape tape;
  sc_kernel *kernel;
  sc_column *blocks, *scratch;

  generated *evaluate;
  double *by_point, *theirs;
} race;

static sc_buffer read_file(const char *path) {
  sc_buffer text = {0};
  FILE *file = fopen(path, "r");
  insist(file, "the file is there");
  for (int byte; (byte = getc(file)) != EOF;) sc_push(&text, (char)byte);
  (void)fclose(file);
  return text;
}

static double *cell_of(const race *self, size_t point, size_t column) {
  return &self->blocks[point / SC_BLOCK * sc_block_width(&self->tape) + column].at[point % SC_BLOCK];
}

/* A value that only a guard reads is not in the generated code, and goes after those that are. */
static void draw_points(race *self, const char *const *their_names) {
  size_t inputs = self->tape.inputs.count, outputs = self->tape.outputs.count;
  self->blocks = sc_columns_new(POINTS / SC_BLOCK * sc_block_width(&self->tape));
  self->by_point = sc_new_array(double, POINTS *inputs);

  self->theirs = sc_new_array(double, POINTS *outputs);
  for (size_t input = 0; input < inputs; input++) {
    const sc_formula *symbol = sc_tape_input(&self->tape, input);
    size_t theirs = 0;
    while (their_names[theirs] && strcmp(their_names[theirs], symbol->name->text) != 0) theirs++;
    for (size_t point = 0; point < POINTS; point++)
      *cell_of(self, point, SC_FIRST_INPUT + input) = self->by_point[point * inputs + theirs] =
          symbol->value * (1 - (double)roll(1000) / 10000);
  }
}

/* The kernel also checks every point, which the generated code does not. */
static double time_kernel(const race *self) {
  double start = seconds_now();
  for (size_t block = 0; block < POINTS / SC_BLOCK; block++)
    sc_kernel_run(self->kernel, self->blocks + block * sc_block_width(&self->tape), self->scratch);
  return seconds_now() - start;
}

static double time_generated(const race *self) {
  double start = seconds_now();
  for (size_t point = 0; point < POINTS; point++)
    self->evaluate(self->by_point + point * self->tape.inputs.count,
                   self->theirs + point * self->tape.outputs.count);
  return seconds_now() - start;
}

static void compare_results(const race *self) {
  size_t outputs = self->tape.outputs.count;
  for (size_t point = 0; point < POINTS; point++) {
    insist(sc_is_trusted(self->blocks + point / SC_BLOCK * sc_block_width(&self->tape), point % SC_BLOCK),
           "the kernel trusts every point");
    for (size_t i = 0; i < outputs; i++)
      insist(
          fabs(*cell_of(self, point, sc_first_output(&self->tape) + i) / self->theirs[point * outputs + i] -
               1) < 1e-12,
          "both give the same results");
  }
}

static double time_numpy(const char *program, const char *python, const char *root, const char *example) {
  char *script = sc_format("%s/bench/numpy_peer.py", root);
  run_program("formulas.py", (const char *[]){program, "formula", example, "--format", "python", NULL});
  run_program("numpy.time", (const char *[]){python, script, "formulas.py", NULL});
  sc_buffer text = read_file("numpy.time");
  double seconds = strtod(sc_buffer_string(&text), NULL);
  sc_vector_free(&text);
  free(script);
  return seconds;
}

static void *load_generated(const char *program, const char *example) {
  run_program("formulas.c", (const char *[]){program, "formula", example, "--format", "c", NULL});
  run_program("/dev/null",
              (const char *[]){"gcc", "-O2", "-shared", "-fPIC", "formulas.c", "-o", "formulas.so", NULL});
  void *library = dlopen("./formulas.so", RTLD_NOW);
  insist(library, "the generated C can be loaded");
  return library;
}

static void run_race(race *self, size_t shrink, double numpy) {

  double best = 0, plain = 0;
  for (sc_vectors vectors = SC_PORTABLE; vectors <= sc_widest_vectors(); vectors++) {
    self->kernel = sc_kernel_new(&self->tape, vectors);
    self->scratch = sc_kernel_new_scratch(self->kernel);
    samples ours = {0}, theirs = {0};
    for (size_t round = 0; round < ROUNDS / shrink; round++) {
      sc_push(&ours, time_kernel(self) / POINTS);
      sc_push(&theirs, time_generated(self) / POINTS);
    }
    compare_results(self);
    best = quantile(&ours, 0.5);
    plain = quantile(&theirs, 0.5);
    printf("  a point: kernel (%s) %.1f ns, generated C %.1f ns, NumPy %.1f ns\n",
           vectors == SC_AVX512 ? "AVX-512"
           : vectors == SC_AVX2 ? "AVX2"
                                : "portable",
           1e9 * best, 1e9 * plain, 1e9 * numpy);
    sc_vector_free(&ours);
    sc_vector_free(&theirs);
    sc_kernel_free(self->kernel);
    free(self->scratch);
  }
  show_at_least("sweep: generated C against the kernel", plain / best, 1);
  show_at_least("sweep: NumPy against the kernel", numpy / best, 3);
}

void bench_sweep(size_t shrink, const char *program, const char *python, const char *root) {
  char *example = sc_format("%s/examples/checkout.mini", root);
  sc_buffer text = read_file(example);
  sc_language *language = sc_language_new(SC_MINI, NULL, NULL);
  sc_workflow *workflow =
      sc_workflow_over(language, SC_FORMULAS, &(sc_file){example, text.items, text.count});
  sc_strings counts = {0};
  workflow->values.keeps_all = true;
  sc_workflow_analyse(workflow);
  sc_symbolic_fix_counts(workflow, &counts);

  race self = {0};
  void *library = load_generated(program, example);
  *(void **)&self.evaluate = dlsym(library, "sidecar_evaluate");
  sc_tape_add_outputs(&self.tape, &workflow->figures);
  sc_tape_add_guards(&self.tape, &workflow->evaluator.formulas, false);
  printf("\nSweep of checkout.mini: %zu values, %zu results, %zu steps\n", self.tape.inputs.count,
         self.tape.outputs.count, self.tape.steps.count);
  draw_points(&self, dlsym(library, "sidecar_names_of_values"));
  run_race(&self, shrink, time_numpy(program, python, root, example));

  free(self.blocks);
  free(self.by_point);

  free(self.theirs);
  sc_tape_free(&self.tape);
  sc_strings_free(&counts);
  sc_workflow_free(workflow);
  sc_language_free(language);
  sc_vector_free(&text);
  free(example);
}
