/* Parsing JSON, cold and after an edit, beside tree-sitter. */
#include <stdio.h>
#include <tree_sitter/api.h>

#include "measure.h"

const TSLanguage *tree_sitter_json(void);

enum { SIZE = 10 * 1000 * 1000 };

void write_task(sc_buffer *to, size_t number, size_t next, int indent) {
  sc_buffer_format(to, "%*s\"Step %zu\": {\n%*s  \"Type\": \"Task\",\n", indent, "", number, indent, "");
  sc_buffer_format(to, "%*s  \"Resource\": \"arn:aws:lambda:eu-west-1:123456789012:function:step-%zu\",\n",
                   indent, "", number);
  sc_buffer_format(to, "%*s  \"Retry\": [{\"ErrorEquals\": [\"States.Timeout\"], \"MaxAttempts\": 3}],\n",
                   indent, "");
  if (next)
    sc_buffer_format(to, "%*s  \"Next\": \"Step %zu\"\n%*s},\n", indent, "", next, indent, "");
  else
    sc_buffer_format(to, "%*s  \"End\": true\n%*s}\n", indent, "", indent, "");
}

static void write_flat(sc_buffer *to, size_t size) {
  sc_buffer_add_string(to, "{\n  \"StartAt\": \"Step 1\",\n  \"States\": {\n");
  size_t number = 1;
  for (; to->count < size; number++) write_task(to, number, number + 1, 4);
  write_task(to, number, 0, 4);
  sc_buffer_add_string(to, "  }\n}\n");
}

/* A tree of Parallel states with `tasks` Tasks for leaves. It is not indented by depth, or most of it would
 * be spaces. */
static void write_balanced(sc_buffer *to, size_t tasks) {
  size_t number = to->count;
  sc_buffer_format(to, "{\"StartAt\": \"Step %zu\", \"States\": {\n", number);
  if (tasks == 1) {
    write_task(to, number, 0, 2);
  } else {
    sc_buffer_format(to, "\"Step %zu\": {\"Type\": \"Parallel\", \"End\": true, \"Branches\": [\n", number);
    write_balanced(to, tasks / 2);
    sc_buffer_add_string(to, ",\n");
    write_balanced(to, tasks - tasks / 2);
    sc_buffer_add_string(to, "]}");
  }
  sc_buffer_add_string(to, "}}");
}

typedef struct contest {
  sc_buffer text;
  sc_language *language;
  sc_workflow *ours;
  TSParser *parser;
  TSTree *theirs;
} contest;

static sc_workflow *parse(const contest *self) {
  return sc_workflow_new(self->language, SC_DOUBLE,
                         &(sc_file){"bench.json", self->text.items, self->text.count});
}

/* A value of MaxAttempts, which an edit gives a second digit or takes it from. */
typedef struct site {
  size_t offset; /* in the text before any edit */
  TSPoint point;
} site;

typedef SC_VECTOR(site) sites;

static sites find_sites(sc_buffer *text) {
  static const char before[] = "\"MaxAttempts\": 3";
  sites found = {0};
  uint32_t row = 0;
  for (const char *start = sc_buffer_string(text), *line = start, *end; (end = strchr(line, '\n'));
       line = end + 1, row++) {
    const char *at = memmem(line, (size_t)(end - line), before, strlen(before));
    if (at)
      sc_push(&found, (site){(size_t)(at - start) + strlen(before),
                             {row, (uint32_t)((size_t)(at - line) + strlen(before))}});
  }
  return found;
}

static int compare_sites(const void *left, const void *right) {
  return SC_ORDER(((const site *)left)->offset, ((const site *)right)->offset);
}

static double time_ours(contest *self, site at, bool inserts) {
  double start = seconds_now();
  sc_source_edit(sc_workflow_source(self->ours), at.offset, !inserts, "7", inserts);
  return seconds_now() - start;
}

/* tree-sitter is not charged for changing the text, nor for freeing its old tree. */
static double time_theirs(contest *self, site at, bool inserts) {
  sc_reserve(&self->text, 1);
  char *place = self->text.items + at.offset;
  memmove(place + inserts, place + !inserts, self->text.count - at.offset - !inserts);
  if (inserts) *place = '7';
  self->text.count += (size_t)inserts - !inserts;
  uint32_t offset = (uint32_t)at.offset;
  TSInputEdit edit = {offset,
                      offset + !inserts,
                      offset + inserts,
                      at.point,
                      {at.point.row, at.point.column + !inserts},
                      {at.point.row, at.point.column + inserts}};
  TSTree *old = self->theirs;
  double start = seconds_now();
  ts_tree_edit(old, &edit);
  self->theirs = ts_parser_parse_string(self->parser, old, self->text.items, (uint32_t)self->text.count);
  double taken = seconds_now() - start;
  ts_tree_delete(old);
  return taken;
}

/* Inserts going backwards and then deletes going forwards, which keeps the offsets valid. */
static samples time_edits(contest *self, const sites *chosen, double (*time_one)(contest *, site, bool)) {
  samples times = {0};
  for (size_t i = chosen->count; i-- > 0;) sc_push(&times, time_one(self, chosen->items[i], true));
  sc_each (at, chosen) sc_push(&times, time_one(self, *at, false));
  return times;
}

static void check_trees(contest *self) {
  uint64_t edited[2], fresh[2];
  sc_workflow *again = parse(self);
  sc_source_hash(sc_workflow_source(self->ours), edited);
  sc_source_hash(sc_workflow_source(again), fresh);
  insist(memcmp(edited, fresh, sizeof fresh) == 0, "the edited tree equals a fresh one");
  insist(!sc_report_has_errors(sc_workflow_analyse(self->ours)), "sidecar finds no error");
  insist(!ts_node_has_error(ts_tree_root_node(self->theirs)), "tree-sitter finds no error");
  sc_workflow_free(again);
}

static void compete(const char *shape, sc_buffer text, double target, const char *program, size_t shrink) {
  enum { SITES = 100 };
  printf("\nJSON, %s: %.1f MB\n", shape, (double)text.count / 1e6);
  bench_cold_parse(&text, program, shrink);
  contest self = {text, sc_language_new(SC_CUSTOM, sc_builtin("json.grammar"), NULL), NULL, ts_parser_new(),
                  NULL};
  ts_parser_set_language(self.parser, tree_sitter_json());
  self.ours = parse(&self);
  self.theirs = ts_parser_parse_string(self.parser, NULL, text.items, (uint32_t)text.count);

  sites all = find_sites(&self.text), chosen = {0};
  insist(all.count > 0, "the text has values to edit");
  for (int i = 0; i < SITES; i++) sc_push(&chosen, all.items[roll(all.count)]);
  sc_sort(&chosen, compare_sites);
  samples ours = time_edits(&self, &chosen, time_ours), theirs = time_edits(&self, &chosen, time_theirs);
  double our_time = show_times("reparse, sidecar", &ours),
         their_time = show_times("reparse, tree-sitter", &theirs);
  show_at_least("reparse: tree-sitter against sidecar", their_time / our_time, target);
  check_trees(&self);

  sc_vector_free(&all);
  sc_vector_free(&chosen);
  sc_vector_free(&self.text);
  sc_workflow_free(self.ours);
  sc_language_free(self.language);
  ts_tree_delete(self.theirs);
  ts_parser_delete(self.parser);
}

void bench_json(size_t shrink, const char *program) {
  enum { BYTES_OF_A_LEAF = 336 };
  sc_buffer flat = {0}, balanced = {0};
  write_flat(&flat, SIZE / shrink);
  compete("one flat list of states", flat, 500, program, shrink);
  write_balanced(&balanced, SIZE / shrink / BYTES_OF_A_LEAF);
  compete("balanced nesting", balanced, 2, program, shrink);
}
