/* Formulas against doubles and fractions at random points, and their derivatives against exact differences.
 */
#include "analysis/explanation.h"
#include "analysis/kernel.h"
#include "analysis/symbolic.h"
#include "writer.h"

/* One random workflow, over all three domains. */
typedef struct trio {
  dice random;
  sc_workflow *doubles, *fractions, *formulas;
  size_t tries; /* of points */
} trio;

/* Returns false if the workflow has errors. */
static bool open_trio(trio *self, const sc_language *language, const writer *of, sc_numbers numbers) {
  char *own = write_random(&self->random, of->workflow), *profile = sc_format("%s<declaration>", of->profile),
       *beside = write_random(&self->random, profile);
  sc_file own_file = file_of("own", own), profile_file = file_of("profile", beside);
  self->doubles = sc_workflow_new(language, SC_DOUBLE, &own_file);
  sc_workflow_add_profile(self->doubles, SC_PROFILE_SHARED, &profile_file);
  free(own);
  free(profile);
  free(beside);
  self->doubles->skips_requirements = true;
  self->fractions = sc_workflow_twin(self->doubles, SC_FRACTIONS);
  self->formulas = NULL;
  if (sc_report_has_errors(sc_workflow_analyse(self->doubles))) return false;
  sc_strings counts = {0};
  self->formulas = sc_symbolic_twin(self->doubles, &(sc_symbolic_plan){.numbers = numbers});
  sc_symbolic_fix_counts(self->formulas, &counts);
  sc_strings_free(&counts);
  return !sc_report_has_errors(&self->formulas->report);
}

static void close_trio(trio *self) {
  sc_workflow_free(self->doubles);
  sc_workflow_free(self->fractions);
  sc_workflow_free(self->formulas);
}

static double value_of(const sc_report *report, const char *name) {
  const sc_result *result = sc_report_find(report, name);
  return result ? result->value : 0;
}

static void expect_near(double found, double expected, double slack, const char *what) {
  if (!(fabs(found - expected) <= 1e-9 * fabs(expected) + slack))
    cr_assert_fail("%s is %.17g, not %.17g", what, found, expected);
}

/* ---- Values ---- */

/* Mostly in range, sometimes at its edge, and now and then outside. */
static double draw(dice *random, double now, size_t inputs) {
  static const double edges[] = {0, 1, 1.25, -0.5};
  return roll(random, 3 * inputs) == 0 ? PICK(random, edges) : now * (double)(32 + roll(random, 32)) / 64;
}

/* The point is at `place` in a block of others that have the symbols' current values. */
static bool expect_kernels_to_agree(const sc_tape *tape, const double *point, size_t place,
                                    const sc_report *exact) {
  bool is_trusted = false;
  for (sc_vectors vectors = SC_PORTABLE; vectors <= sc_widest_vectors(); vectors++) {
    sc_kernel *kernel = sc_kernel_new(tape, vectors);
    sc_column *columns = sc_columns_new(sc_block_width(tape)), *scratch = sc_kernel_new_scratch(kernel);
    for (size_t i = 0; i < tape->inputs.count; i++)
      for (size_t j = 0; j < SC_BLOCK; j++)
        columns[SC_FIRST_INPUT + i].at[j] = j == place ? point[i] : sc_tape_input(tape, i)->value;
    sc_kernel_run(kernel, columns, scratch);
    cr_assert(vectors == SC_PORTABLE || is_trusted == sc_is_trusted(columns, place));
    is_trusted = sc_is_trusted(columns, place);
    for (size_t j = 0; j < SC_BLOCK; j++)
      cr_assert(j == place || sc_is_trusted(columns, j) == sc_is_trusted(columns, (place + 1) % SC_BLOCK));
    if (is_trusted && sc_report_has_errors(exact))
      cr_assert_fail("a point is trusted though %s", sc_report_diagnostic(exact, 0)->message);
    for (size_t i = 0; is_trusted && i < tape->outputs.count; i++)
      expect_near(columns[sc_first_output(tape) + i].at[place], value_of(exact, tape->outputs.items[i].name),
                  0, tape->outputs.items[i].name);
    free(columns);
    free(scratch);
    sc_kernel_free(kernel);
  }
  return is_trusted;
}

/* Returns whether the formula answered for the point. */
static bool try_point(trio *self, sc_tape *tape) {
  double *point = sc_new_array(double, tape->inputs.count);
  for (size_t i = 0; i < tape->inputs.count; i++) {
    char *text =
        sc_format("%.17g", point[i] = draw(&self->random, sc_tape_input(tape, i)->value, tape->inputs.count));
    sc_workflow_set(self->doubles, sc_tape_input(tape, i)->name->text, text);
    sc_workflow_set(self->fractions, sc_tape_input(tape, i)->name->text, text);
    free(text);
  }
  const sc_report *exact = sc_workflow_analyse(self->fractions), *rough = sc_workflow_analyse(self->doubles);
  bool is_trusted = expect_kernels_to_agree(tape, point, self->tries++ * 7 % SC_BLOCK, exact);
  sc_tape_evaluate(tape, point);
  for (size_t i = 0; is_trusted && i < tape->outputs.count; i++) {
    sc_output output = tape->outputs.items[i];
    expect_near(tape->values.items[output.step], value_of(exact, output.name), 0, output.name);
    expect_near(value_of(rough, output.name), value_of(exact, output.name), 0, output.name);
  }
  free(point);
  return is_trusted;
}

/* Keeps most of the values by name, as a sweep does, and lets the others be folded. */
static void keep_some(trio *self) {
  sc_strings names = {0};
  sc_symbolic_plan plan = {.numbers = SC_FORMULAS};
  sc_symbolic_names(self->formulas, &names);
  sc_each (name, &names)
    if (!plan.kept.count || roll(&self->random, 4)) sc_push(&plan.kept, (const char *)*name);
  sc_workflow_free(self->formulas);
  self->formulas = sc_symbolic_twin(self->doubles, &plan);
  cr_assert_not(sc_report_has_errors(&self->formulas->report));
  sc_vector_free(&plan.kept);
  sc_strings_free(&names);
}

static void try_points(const writer *of) {
  sc_language *language = sc_language_new(of->dialect, NULL, NULL);
  size_t outcomes[2] = {0};
  for (size_t seed = 0; seed < seeds(60); seed++) {
    trio self = {.random = {seed}};
    if (open_trio(&self, language, of, SC_FORMULAS)) {
      keep_some(&self);
      sc_tape tape = {0};
      sc_tape_add_outputs(&tape, &self.formulas->figures);
      sc_tape_add_guards(&tape, &self.formulas->evaluator.formulas, false);
      for (int i = 0; i < 6; i++) outcomes[try_point(&self, &tape)]++;
      sc_tape_free(&tape);
    }
    close_trio(&self);
  }
  cr_assert(outcomes[true] > 100 && outcomes[false] > 20, "%zu points were trusted and %zu not",
            outcomes[true], outcomes[false]);
  sc_language_free(language);
}

Test(formulas, of_mini_agree_with_doubles_and_fractions) { try_points(&mini_writer); }

Test(formulas, of_a_state_machine_agree_with_doubles_and_fractions) { try_points(&machine_writer); }

/* ---- Derivatives ---- */

static void read_fraction(const sc_report *report, const char *name, mpq_ptr to) {
  const sc_result *result = sc_report_find(report, name);
  mpq_set_str(to, result ? result->exact : "0", 10);
}

/* The slopes over a step of 1e-30 to one side. Returns false if that leaves the value's range. */
static bool differences(const trio *self, const sc_tape *tape, size_t input, char side, double *slopes) {
  const sc_formula *symbol = sc_tape_input(tape, input);
  sc_workflow *moved = sc_workflow_twin(self->fractions, SC_FRACTIONS);
  sc_buffer text = {0};
  sc_write_fraction(&text, self->formulas->evaluator.formulas.fractions, symbol->exact);
  sc_buffer_format(&text, " %c 1e-30", side);
  sc_workflow_set(moved, symbol->name->text, sc_buffer_string(&text));
  const sc_report *after = sc_workflow_analyse(moved), *before = sc_workflow_analyse(self->fractions);
  mpq_t a, b;
  mpq_inits(a, b, NULL);
  for (size_t i = 0; i < tape->outputs.count; i++) {
    read_fraction(after, tape->outputs.items[i].name, a);
    read_fraction(before, tape->outputs.items[i].name, b);
    mpq_sub(a, a, b);
    slopes[i] = mpq_get_d(a) * (side == '+' ? 1e30 : -1e30);
  }
  bool has_results = !sc_report_has_errors(after);
  mpq_clears(a, b, NULL);
  sc_vector_free(&text);
  sc_workflow_free(moved);
  return has_results;
}

/* Returns how many it could check. Where two branches of a `par` tie, the time has no derivative. */
static size_t check_derivatives(const trio *self, const sc_explanation *explanation) {
  const sc_tape *tape = &explanation->tape;
  double *up = sc_new_array(double, tape->outputs.count), *down = sc_new_array(double, tape->outputs.count);
  size_t checked = 0;
  for (size_t input = 0; input < tape->inputs.count; input++) {
    bool has_up = differences(self, tape, input, '+', up),
         has_down = differences(self, tape, input, '-', down);
    for (size_t i = 0; (has_up || has_down) && i < tape->outputs.count; i++) {
      bool is_smooth = has_up && has_down && fabs(up[i] - down[i]) < 1e-20;
      if (!is_smooth && (strcmp(tape->outputs.items[i].name, "time") == 0 ||
                         strcmp(tape->outputs.items[i].name, "cost") == 0))
        continue;
      expect_near(sc_derivative(explanation, i, input), has_up ? up[i] : down[i], 1e-11,
                  sc_tape_input(tape, input)->name->text);
      checked++;
    }
  }
  free(up);
  free(down);
  return checked;
}

static void check_parts(const trio *self, const sc_explanation *explanation) {
  for (size_t burden = 0; burden < SC_BURDEN_COUNT; burden++) {
    double sum = 0;
    sc_each (part, &explanation->parts) {
      if (part->own[burden] < 0 || part->runs < 0) cr_assert_fail("'%s' has a negative share", part->name);
      sum += part->own[burden];
    }
    expect_near(sum, value_of(&self->doubles->report, sc_burden_names[burden]), 0, sc_burden_names[burden]);
  }
}

static void try_explanations(const writer *of) {
  sc_language *language = sc_language_new(of->dialect, NULL, NULL);
  size_t checked = 0;
  for (size_t seed = 0; seed < seeds(30); seed++) {
    trio self = {.random = {seed}};
    if (open_trio(&self, language, of, SC_PROBED_FORMULAS)) {
      sc_explanation explanation;
      sc_explain(&explanation, self.formulas);
      checked += check_derivatives(&self, &explanation);
      check_parts(&self, &explanation);
      sc_explanation_free(&explanation);
    }
    close_trio(&self);
  }
  cr_assert_gt(checked, 1000);
  sc_language_free(language);
}

Test(formulas, explain_mini_as_exact_differences_do) { try_explanations(&mini_writer); }

Test(formulas, explain_a_state_machine_as_exact_differences_do) { try_explanations(&machine_writer); }

/* ---- Size ---- */

static sc_workflow *formulas_of_list(const sc_language *language, size_t count, size_t *first) {
  sc_buffer text = {0};
  sc_buffer_add_string(&text, "op a { fail x: 1e-6, cost: 1 }; op b { fail y: 1e-6, time: 2 }; begin ");
  *first = text.count;
  for (size_t i = 0; i < count; i++) sc_buffer_format(&text, "if 0.%06zu then a(); else b(); endif;", i + 1);
  sc_buffer_add_string(&text, "end");
  sc_workflow *workflow = sc_workflow_over(language, SC_FORMULAS, &(sc_file){"list", text.items, text.count});
  workflow->values.keeps_all = true;
  cr_assert_not(sc_report_has_errors(sc_workflow_analyse(workflow)));
  sc_vector_free(&text);
  return workflow;
}

Test(formulas, grow_with_the_workflow_and_not_with_its_edits) {
  enum { COUNT = 5000, WIDTH = sizeof "if 0.000000 then a(); else b(); endif;" - 1 };
  sc_language *language = sc_language_new(SC_MINI, NULL, NULL);
  size_t first;
  sc_workflow *small = formulas_of_list(language, COUNT / 10, &first),
              *large = formulas_of_list(language, COUNT, &first);
  const sc_formulas *formulas = &large->evaluator.formulas;
  size_t size = formulas->count;
  cr_assert_leq(size, 11 * small->evaluator.formulas.count);
  dice random = {1};
  for (int i = 0; i < 3000; i++) {
    char *digits = sc_format("%06zu", 1 + roll(&random, 999999));
    uint64_t made = formulas->made;
    sc_source_edit(sc_workflow_source(large), first + WIDTH * roll(&random, COUNT) + strlen("if 0."), 6,
                   digits, 6);
    cr_assert_not(sc_report_has_errors(sc_workflow_analyse(large)));
    cr_assert(formulas->made > made && formulas->made - made < 1000 && formulas->count < size + size / 20);
    free(digits);
  }
  sc_workflow_free(small);
  sc_workflow_free(large);
  sc_language_free(language);
}
