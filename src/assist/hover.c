#include "assist/hover.h"

#include "analysis/symbolic.h"
#include "assist/mentions.h"
#include "assist/origins.h"
#include "lang/asl/part.h"
#include "report/figure.h"
#include "report/formula.h"

/* Shares and formulas each take an analysis of the whole workflow, and the next keystroke has to wait for
 * them. */
enum { MOST_NODES = 50000 };

enum { MOST_STEPS = 20, MOST_MOVES = 8 };

typedef struct card {
  sc_page page;
  sc_source *source;
  sc_workflow *workflow;
  sc_placed_cell part; /* or the root */
} card;

static bool is_whole(const card *self) { return self->part.cell == self->workflow->root; }

static sc_span span_of(const card *self) { return sc_place_span(sc_cell_place(self->part)); }

/* Adds a heading with what is under it, unless that is nothing. Frees the latter. */
static void add_section(card *self, const char *heading, sc_page *section) {
  if (section->text.count)
    sc_buffer_format(&self->page.text, "%s%s\n%s", self->page.text.count ? "\n" : "", heading,
                     sc_buffer_string(&section->text));
  sc_vector_free(&section->text);
}

/* ---- Results ---- */

static void report_on(sc_report *report, const sc_workflow *workflow, const sc_cell *part) {
  sc_figures figures = sc_figures_of(workflow, part);
  sc_results *results = &report->results;
  sc_report_add(report, results, "reliability", figures.reliability, NULL);
  sc_report_add(report, results, "failure", figures.failure, NULL);
  const sc_map *failures = sc_measures_of(workflow, part).failures;
  sc_each_entry (mode, failures) {
    double chance = fmin(sc_approximate(workflow->evaluator.working, mode->value), 1);
    if (chance < SC_NEGLIGIBLE) continue;
    sc_push(&report->strings, sc_format("failure.%s", mode->name->text));
    sc_report_add(report, results, *sc_last(&report->strings), chance, NULL);
  }
  sc_report_add(report, results, "cost", figures.cost, NULL);
  sc_report_add(report, results, "time", figures.time, NULL);
  sc_report_add(report, results, "time_high", figures.time_high, NULL);
  if (!sc_asl_is_state(part)) return;
  sc_number transitions = ((const sc_machine_part *)part)->summary.rewards[SC_TRANSITIONS];
  sc_report_add(report, results, "transitions", sc_approximate(workflow->evaluator.working, transitions),
                NULL);
}

static void write_results(card *self) {
  sc_workflow *workflow = self->workflow;
  sc_report own = {0}, whole = workflow->report;
  whole.assumed.count = 0;
  sc_outcome outcome = {
      .file = "the whole workflow", .report = &whole, .is_in_dollars = workflow->asl != NULL};
  if (!is_whole(self)) {
    const sc_cell *cell = self->part.cell;
    char *name = sc_is_proc(cell) ? sc_format("proc %s", sc_section_name(cell)->text)
                                  : sc_part_name(&workflow->evaluator, self->part);
    sc_push(&own.strings, sc_format("%s, each time that it runs", name));
    free(name);
    outcome.file = *own.strings.items;
    outcome.report = &own;
    report_on(&own, workflow, cell);
  }
  sc_write_results(&self->page, &outcome);
  sc_report_clear(&own);
}

static void write_moves(card *self) {
  const sc_map *moves =
      sc_asl_is_state(self->part.cell) ? ((const sc_machine_part *)self->part.cell)->moves : NULL;
  sc_table table = {0};
  sc_page section = {0};
  for (size_t i = 0; moves && i < SC_MIN(sc_map_count(moves), MOST_MOVES); i++) {
    double chance = sc_approximate(self->workflow->evaluator.working, moves->items[i].value);
    sc_buffer text = {0};
    sc_write_percentage(&text, chance, 1 - chance);
    sc_table_add(&table, SC_PLAIN, "%s", moves->items[i].name->text);
    sc_table_take(&table, SC_PLAIN, &text);
    sc_table_end_row(&table);
  }
  if (sc_map_count(moves) > MOST_MOVES) sc_table_add(&table, SC_PLAIN, "...");
  sc_table_finish(&table, &section, 2);
  add_section(self, "goes on to", &section);
}

/* ---- Shares ---- */

/* A proc's share is that of its outermost statements. */
static sc_share share_in(const card *self, const sc_explanation *explanation) {
  sc_span span = span_of(self);
  sc_share sum = {0};
  sc_each (part, &explanation->parts) {
    if (part->offset - span.offset >= span.length ||
        strcmp(part->file, sc_name_as_seen(&self->source->tree.text)) != 0)
      continue;
    if (!sum.name) sum = (sc_share){.name = part->name, .depth = part->depth, .runs = part->runs};
    for (size_t i = 0; part->depth == sum.depth && i < SC_BURDEN_COUNT; i++) sum.within[i] += part->within[i];
  }
  return sum;
}

static void write_shares(sc_page *page, const card *self, sc_workflow *twin) {
  sc_explanation explanation;
  sc_explain(&explanation, twin);
  sc_share share = share_in(self, &explanation);
  sc_table table = {0};
  sc_buffer text = {0};
  for (size_t i = 0; share.name && i < SC_BURDEN_COUNT; i++) {
    if (explanation.totals[i] == 0) continue;
    if (i == SC_BURDEN_FAILURE && share.within[i] == 0 &&
        sc_figures_of(self->workflow, self->part.cell).failure > 0) {
      sc_table_add(&table, SC_PLAIN, "none");
      sc_table_add(&table, SC_PLAIN, "of the failure: no run ends in its failures");
      sc_table_end_row(&table);
      continue;
    }
    double part = sc_share_of_total(&explanation, share.within[i], i);
    sc_write_figure(&text, 100 * part, 3);
    sc_table_add(&table, SC_PLAIN, "%s%%", sc_buffer_string(&text));
    sc_table_add(&table, SC_PLAIN, "of the %s", sc_burden_names[i]);
    sc_table_end_row(&table);
    text.count = 0;
  }
  if (share.name) {
    sc_write_figure(&text, share.runs, 3);
    sc_table_take(&table, SC_PLAIN, &text);
    sc_table_add(&table, SC_PLAIN, "runs, on average");
  }
  sc_table_finish(&table, page, 2);
  sc_vector_free(&text);
  sc_explanation_free(&explanation);
}

static void add_shares(card *self) {
  sc_workflow *twin = sc_workflow_twin(self->workflow, SC_PROBED_FORMULAS);
  sc_page section = {0};
  if (!sc_report_has_errors(sc_workflow_analyse(twin))) write_shares(&section, self, twin);
  add_section(self, "share of the whole", &section);
  sc_workflow_free(twin);
}

/* ---- Formulas ---- */

static bool is_short(sc_number number) {
  sc_tape tape = {.is_for_reading = true};
  sc_tape_add(&tape, sc_formula_of(number));
  bool has_few_steps = tape.inputs.count && tape.steps.count <= MOST_STEPS;
  sc_tape_free(&tape);
  return has_few_steps;
}

static void write_formulas(sc_page *page, const card *self, sc_workflow *twin) {
  const sc_cell *cell = is_whole(self)
                            ? twin->root
                            : sc_part_at(sc_source_in_twin(self->source, twin), span_of(self).offset).cell;
  sc_measures measures = sc_measures_of(twin, cell);
  const char *names[] = {"reliability", "cost", "time"};
  sc_number numbers[] = {measures.reliability, measures.cost, measures.time};
  sc_entries results = {0};
  for (size_t i = 0; i < SC_COUNT(names); i++)
    if (is_short(numbers[i]))
      sc_push(&results, (sc_entry){sc_intern(&twin->evaluator.names, sc_slice_of(names[i])), numbers[i]});
  sc_tape tape = {.is_for_reading = true};
  sc_tape_add_outputs(&tape, &results);
  if (results.count) sc_write_formulas(page, &tape);
  sc_tape_free(&tape);
  sc_vector_free(&results);
}

static void add_formulas(card *self) {
  sc_workflow *twin = sc_symbolic_twin(self->workflow, &(sc_symbolic_plan){.numbers = SC_FORMULAS});
  sc_page section = {0};
  if (!sc_report_has_errors(&twin->report)) write_formulas(&section, self, twin);
  if (section.text.count) sc_buffer_format(&self->page.text, "\n%s", sc_buffer_string(&section.text));
  sc_vector_free(&section.text);
  sc_workflow_free(twin);
}

/* ---- What is there ---- */

static void describe_part(card *self) {
  write_results(self);
  write_moves(self);
  bool is_small = self->workflow->evaluator.stats.nodes <= MOST_NODES;
  if (!is_whole(self) && is_small) add_shares(self);
  if (!is_whole(self) && !is_small)
    sc_buffer_add_string(&self->page.text,
                         "\nfor its share of a workflow this large, run `sidecar explain`\n");
  sc_page section = {0};
  sc_write_origins(&section, self->workflow, self->part);
  add_section(self, "values", &section);
  if (is_small) add_formulas(self);
}

static sc_placed_cell find_state(sc_source *machine, const char *name) {
  sc_tour tour = sc_tour_of(machine, sc_whole_span(machine));
  while (sc_tour_next(&tour))
    if (sc_asl_is_state(tour.at.cell) &&
        strcmp(((const sc_machine_part *)tour.at.cell)->name->text, name) == 0)
      break;
  sc_tour_end(&tour);
  return tour.at;
}

static void describe_name(card *self, const char *name) {
  if (self->workflow->asl) {
    self->source = sc_workflow_source(self->workflow);
    self->part = find_state(self->source, name);
  }
  sc_page section = {0};
  if (self->part.cell)
    describe_part(self);
  else
    sc_write_origins_of_name(&section, self->workflow, name);
  add_section(self, "values", &section);
}

static void describe(card *self, uint32_t offset) {
  sc_vicinity near = sc_vicinity_of(&self->source->tree, offset);
  sc_mention mention = {0};
  char *name = sc_name_at(self->source, offset, &mention);
  bool names_statement = !self->workflow->asl && (mention.kind == SC_MENTION_CALLS ||
                                                  sc_token_is(&self->source->tree, near.before, "proc"));
  if (name && !names_statement) describe_name(self, name);
  free(name);
  if (self->page.text.count || (name && !names_statement && !sc_source_is_machine(self->source))) return;

  self->part = sc_part_at(self->source, near.at.start);
  if (!self->part.cell &&
      (sc_source_is_machine(self->source) || sc_token_is(&self->source->tree, near.at, "begin end require")))
    self->part = sc_cell_placed(self->workflow->root);
  if (self->part.cell) describe_part(self);
}

char *sc_hover(const sc_timeline *timeline, sc_source *source, uint32_t offset, sc_span *token) {
  *token = sc_span_of(sc_vicinity_of(&source->tree, offset).at);
  offset = SC_MIN(offset, sc_span_end(*token) - 1);
  if (!token->length || !sc_trail_follow(&source->trail, &offset) || !sc_timeline_rewind(timeline))
    return NULL;
  card self = {.source = source, .workflow = source->workflow};
  describe(&self, offset);
  sc_timeline_resume(timeline);
  const char *mark = timeline->is_stale ? "stale: from before the text had errors\n\n" : "";
  char *text = self.page.text.count ? sc_format("%s%s", mark, sc_buffer_string(&self.page.text)) : NULL;
  sc_vector_free(&self.page.text);
  return text;
}
