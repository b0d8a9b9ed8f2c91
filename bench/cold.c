/* A cold parse of JSON, beside three other parsers and a hash of the same bytes. */
#include <jansson.h>
#include <malloc.h>
#include <stdio.h>
#include <tree_sitter/api.h>

#include "measure.h"
#include "workflow/workflow.h"

const TSLanguage *tree_sitter_json(void);

/* From recogniser.l, with flex's usual tables and with those of -Cf. */
int recognise_compactly(char *text, size_t length);
int recognise_quickly(char *text, size_t length);

enum { ROUNDS = 15, TREE_SITTER_ROUNDS = 5 };

typedef enum runner {
  ONE_THREAD,
  TWO_THREADS,
  TWO_AT_ONCE,
  TREE_SITTER,
  JANSSON,
  BISON,
  BISON_FULL,
  HASH,
  CHECK,
  RUNNERS
} runner;

/* Each runs twice in a row. A virtual machine may hand its idle memory back to its host, and the first run
 * then pays for getting it again. */
typedef enum attempt { FIRST, REPEATED, ATTEMPTS } attempt;

typedef struct race {
  sc_buffer *text;
  const char *program;
  sc_language *language;
  samples times[RUNNERS][ATTEMPTS];
  double heap, start; /* as the run began */
  double seconds;
  double bytes[RUNNERS]; /* that it has left in use */
  uint64_t hashes[RUNNERS][2];
} race;

/* Without the trimming, a run would pay for tidying up what the last has freed. */
static void start(race *self) {
  malloc_trim(0);
  self->heap = heap_bytes();
  self->start = seconds_now();
}

static void stop(race *self, runner which) {
  self->seconds = seconds_now() - self->start;
  self->bytes[which] = heap_bytes() - self->heap;
}

static sc_workflow *parse(const race *self) {
  return sc_workflow_new(self->language, SC_DOUBLE,
                         &(sc_file){"bench.json", self->text->items, self->text->count});
}

static void run_sidecar(race *self, runner which) {
  sc_language_set_threads(self->language, which == TWO_THREADS ? 2 : 1);
  start(self);
  sc_workflow *workflow = parse(self);
  stop(self, which);
  sc_source_hash(sc_workflow_source(workflow), self->hashes[which]);
  insist(!sc_report_has_errors(sc_workflow_analyse(workflow)), "sidecar finds no error");
  sc_workflow_free(workflow);
}

typedef struct lane {
  const race *race;
  sc_workflow *workflow;
  double seconds;
} lane;

static void *run_lane(void *argument) {
  lane *self = argument;
  double start = seconds_now();
  self->workflow = parse(self->race);
  self->seconds = seconds_now() - start;
  return NULL;
}

/* Two parses that share nothing show what a second processor is worth just now. Their rates are added. */
static void run_two_at_once(race *self, runner which) {
  (void)which;
  lane ours = {.race = self}, other = ours;
  sc_language_set_threads(self->language, 1);
  start(self);
  sc_thread thread = sc_thread_start(run_lane, &other);
  run_lane(&ours);
  sc_thread_wait(thread);
  self->seconds = 1 / (1 / ours.seconds + 1 / other.seconds);
  sc_workflow_free(ours.workflow);
  sc_workflow_free(other.workflow);
}

static void run_tree_sitter(race *self, runner which) {
  TSParser *parser = ts_parser_new();
  ts_parser_set_language(parser, tree_sitter_json());
  start(self);
  TSTree *tree = ts_parser_parse_string(parser, NULL, self->text->items, (uint32_t)self->text->count);
  stop(self, which);
  insist(!ts_node_has_error(ts_tree_root_node(tree)), "tree-sitter finds no error");
  ts_tree_delete(tree);
  ts_parser_delete(parser);
}

static void run_jansson(race *self, runner which) {
  start(self);
  json_t *value = json_loadb(self->text->items, self->text->count, 0, NULL);
  stop(self, which);
  insist(value != NULL, "Jansson finds no error");
  json_decref(value);
}

static void run_bison(race *self, runner which) {
  start(self);
  bool is_json =
      (which == BISON ? recognise_compactly : recognise_quickly)(self->text->items, self->text->count);
  stop(self, which);
  insist(is_json, "Bison finds no error");
}

static void run_hash(race *self, runner which) {
  start(self);
  self->hashes[which][0] = sc_hash_bytes(self->text->items, self->text->count).low;
  stop(self, which);
}

/* The program may use every processor. */
static void run_check(race *self, runner which) {
  (void)which;
  self->seconds = run_program("/dev/null", (const char *[]){self->program, "check", "large.asl.json", NULL});
}

static const struct {
  const char *name;
  void (*run)(race *self, runner which);
} runners[RUNNERS] = {{"sidecar, one thread", run_sidecar},
                      {"sidecar, two threads", run_sidecar},
                      {"sidecar, two separate parses at once", run_two_at_once},
                      {"tree-sitter", run_tree_sitter},
                      {"Jansson", run_jansson},
                      {"Bison and flex", run_bison},
                      {"Bison and flex -Cf", run_bison},
                      {"xxHash of the bytes", run_hash},
                      {"sidecar check, the whole process", run_check}};

static void run_round(race *self, size_t round) {
  for (runner which = 0; which < RUNNERS; which++) {
    if (which == TREE_SITTER && round % (ROUNDS / TREE_SITTER_ROUNDS)) continue;
    for (attempt each = 0; each < ATTEMPTS; each++) {
      runners[which].run(self, which);
      sc_push(&self->times[which][each], self->seconds);
    }
  }
}

static void show_speeds(race *self, attempt each) {
  double seconds[RUNNERS];
  puts(each == FIRST ? "  First runs" : "  Repeated runs");
  for (runner which = 0; which < RUNNERS; which++) {
    seconds[which] = quantile(&self->times[which][each], 0.5);
    printf("  %-46s median %12.1f ms %10.0f MB/s\n", runners[which].name, 1e3 * seconds[which],
           (double)self->text->count / seconds[which] / 1e6);
    sc_vector_free(&self->times[which][each]);
  }
  show_at_least("cold parse: tree-sitter against sidecar", seconds[TREE_SITTER] / seconds[ONE_THREAD], 10);
  show_at_least("cold parse: Bison and flex against sidecar", seconds[BISON] / seconds[ONE_THREAD], 1);
  show_at_least("cold parse: one thread against two", seconds[ONE_THREAD] / seconds[TWO_THREADS], 1.6);
  printf("  %-46s %12.2fx\n", "the machine: one parse against two at once",
         seconds[ONE_THREAD] / seconds[TWO_AT_ONCE]);
  show_at_most("whole process: check against Jansson's parse", seconds[CHECK] / seconds[JANSSON], 1);
}

/* tree-sitter keeps no copy of the text. */
static double bytes_of_text(const sc_buffer *bytes) {
  sc_text text;
  double before = heap_bytes();
  sc_text_open(&text, &(sc_file){"", bytes->items, bytes->count});
  double taken = heap_bytes() - before;
  sc_text_close(&text);
  return taken;
}

static void show_memory(const race *self) {
  double size = (double)self->text->count, all = self->bytes[ONE_THREAD],
         tree = all - bytes_of_text(self->text), theirs = self->bytes[TREE_SITTER];
  printf("  bytes a byte: sidecar's tree %.2f, and %.2f with its copy of the text; tree-sitter's %.2f\n",
         tree / size, all / size, theirs / size);
  show_at_least("memory of the tree: tree-sitter against sidecar", theirs / tree, 4);
  show_at_least("the same with sidecar's text", theirs / all, 2);
}

void bench_cold_parse(sc_buffer *text, const char *program, size_t shrink) {
  save("large.asl.json", text);
  sc_buffer_add(text, "\0", 2);
  text->count -= 2;
  race self = {.text = text,
               .program = program,
               .language = sc_language_new(SC_CUSTOM, sc_builtin("json.grammar"), NULL)};
  for (size_t round = 0; round < SC_MAX(ROUNDS / shrink, 1); round++) run_round(&self, round);
  insist(memcmp(self.hashes[ONE_THREAD], self.hashes[TWO_THREADS], sizeof *self.hashes) == 0,
         "two threads give the tree that one does");
  for (attempt each = 0; each < ATTEMPTS; each++) show_speeds(&self, each);
  show_memory(&self);
  sc_language_free(self.language);
}
