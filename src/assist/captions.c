#include "assist/captions.h"

#include "assist/outline.h"
#include "report/amount.h"
#include "report/figure.h"

/* No editor shows more at once, and none should have to wait for them. */
enum { MOST_CAPTIONS = 5000 };

enum { DIGITS = 4, FEW_DIGITS = 3 };

void sc_captions_free(sc_captions *captions) {
  sc_each (caption, captions) free(caption->text);
  sc_vector_free(captions);
}

sc_span sc_workflow_anchor(sc_source *own) {
  if (!own->workflow->asl && sc_tree_is_sound(&own->tree) &&
      sc_operand_is(sc_whole_text(&own->tree), "workflow"))
    return sc_terminal_in(sc_whole_text(&own->tree), 0);
  return sc_span_of(sc_token_after(&own->tree, 0));
}

static sc_buffer start_caption(const sc_timeline *timeline) {
  sc_buffer text = {0};
  if (timeline->is_stale) sc_buffer_add_string(&text, "stale: ");
  return text;
}

/* They last until the end of the block. */
#define RESULTS_OF(figures)                                                                                  \
  (&(sc_results){(sc_result[]){{"reliability", (figures).reliability, NULL},                                 \
                               {"failure", (figures).failure, NULL},                                         \
                               {"cost", (figures).cost, NULL},                                               \
                               {"time", (figures).time, NULL},                                               \
                               {"time_high", (figures).time_high, NULL}},                                    \
                 .count = 5})

static const sc_outcome *units_of(const sc_timeline *timeline) {
  static const sc_report nothing;
  static const sc_outcome bare = {.report = &nothing},
                          in_dollars = {.report = &nothing, .is_in_dollars = true};
  return timeline->workflow->asl ? &in_dollars : &bare;
}

/* ---- Headings ---- */

static void write_changes(sc_buffer *to, const sc_timeline *timeline, const sc_results *saved,
                          const sc_results *now) {
  bool goes_by_bound = sc_result_change(saved, now, "time") == 0;
  const char *names[] = {"reliability", "cost", goes_by_bound ? "time_high" : "time"},
             *labels[] = {"reliability", "cost", goes_by_bound ? "time at most" : "time"};
  for (size_t i = 0, written = 0; i < SC_COUNT(names); i++) {
    double change = sc_result_change(saved, now, names[i]);
    if (change == 0) continue;
    sc_buffer_format(to, "%s%s ", written++ ? ", " : " · since saving: ", labels[i]);
    sc_write_change_in(to, units_of(timeline), names[i], change, FEW_DIGITS);
  }
}

static sc_buffer heading(const sc_timeline *timeline, sc_figures now, const sc_figures *saved,
                         size_t failing) {
  sc_buffer text = start_caption(timeline);
  if (failing) sc_buffer_format(&text, "%zu requirement%s · ", failing, failing == 1 ? " fails" : "s fail");
  sc_buffer_add_string(&text, "reliability ");
  sc_write_percentage(&text, now.reliability, now.failure);
  sc_buffer_add_string(&text, " · cost ");
  sc_write_amount(&text, units_of(timeline), "cost", now.cost, DIGITS);
  sc_buffer_add_string(&text, " · time ");
  sc_write_times_in(&text, units_of(timeline), RESULTS_OF(now), DIGITS);
  if (saved) write_changes(&text, timeline, RESULTS_OF(*saved), RESULTS_OF(now));
  return text;
}

static char *heading_of_whole(const sc_timeline *timeline) {
  sc_buffer text = heading(timeline, timeline->latest, &timeline->saved, timeline->failing);
  if (timeline->assumed)
    sc_buffer_format(&text, " · %zu value%s assumed", timeline->assumed, timeline->assumed == 1 ? "" : "s");
  return sc_buffer_take(&text);
}

static void add_sections(sc_captions *captions, const sc_timeline *timeline, sc_source *source) {
  sc_tour tour = sc_tour_of(source, sc_whole_span(source));
  while (captions->count < MOST_CAPTIONS && sc_tour_next_section(&tour)) {
    uint32_t offset = sc_place_span(sc_cell_place(tour.at)).offset;
    if (!sc_trail_follow(&source->trail, &offset)) continue;
    sc_buffer text = heading(timeline, sc_figures_of(source->workflow, tour.at.cell),
                             sc_timeline_saved(timeline, sc_section_name(tour.at.cell)), 0);
    sc_push(captions, (sc_caption){offset, sc_buffer_take(&text)});
  }
  sc_tour_end(&tour);
}

sc_captions sc_headings(const sc_timeline *timeline, sc_source *source) {
  sc_captions captions = {0};
  if (!timeline->workflow) return captions;
  bool has_parts = sc_timeline_rewind(timeline);
  uint32_t anchor = 0;
  if (has_parts && source->kind == SC_SOURCE_OWN) {
    anchor = sc_workflow_anchor(source).offset;
    sc_trail_follow(&source->trail, &anchor);
  }
  char *whole = heading_of_whole(timeline);
  if (source->kind == SC_SOURCE_OWN)
    sc_push(&captions, (sc_caption){anchor, sc_copy_string(whole)});
  else
    sc_push(&captions,
            (sc_caption){0, sc_format("%s: %s",
                                      sc_base_name(sc_workflow_source(source->workflow)->tree.text.name),
                                      whole)});
  free(whole);
  if (!has_parts) return captions;
  add_sections(&captions, timeline, source);
  sc_timeline_resume(timeline);
  return captions;
}

/* ---- Hints ---- */

static bool holds_statements(const sc_grammar *grammar, uint16_t gap) {
  const char *name = gap == SC_NONE ? NULL : grammar->nonterminals.items[gap].name;
  return name && strcmp(name, "expression") != 0 && strcmp(name, "modes") != 0;
}

/* The end of the `then`, the `do` or the like of a block, or of the brace of a state; 0 for any other cell.
 */
static uint32_t start_of_inside(sc_placed_cell placed) {
  if (!sc_asl_is_state(placed.cell) && !sc_is_statement(placed.cell)) return 0;
  sc_phrase phrase;
  sc_phrase_of(sc_cell_place(placed), &phrase);
  if (sc_asl_is_state(placed.cell)) return sc_place_end(sc_first_token(phrase.operands[1]));
  for (size_t i = 0; i < phrase.length; i++)
    if (holds_statements(placed.cell->tree->grammar, sc_rule_of(placed.cell)->gaps[i + 1]))
      return sc_place_end(phrase.terminals[i]);
  return 0;
}

/* In the middle of a line it would seem to be about what follows, so it goes after the block or the line,
 * whichever ends first. A form may have no brace. */
static uint32_t place_of_hint(sc_placed_cell placed) {
  uint32_t inside = start_of_inside(placed), end = sc_place_end(sc_cell_place(placed));
  sc_text *text = &placed.cell->tree->text;
  if (!inside) return 0;
  if (text->origin) return sc_place_end(sc_first_token(sc_cell_place(placed)));
  uint32_t line_end = sc_text_line_end(text, sc_text_line(text, inside));
  if (end > line_end) return sc_token_after(placed.cell->tree, inside).start < line_end ? line_end : inside;
  return end + (sc_text_byte(text, end) == ';' || sc_text_byte(text, end) == ',');
}

static char *hint(const sc_timeline *timeline, sc_figures figures) {
  sc_buffer text = start_caption(timeline);
  sc_write_percentage(&text, figures.reliability, figures.failure);
  if (figures.cost > 0) {
    sc_buffer_add_string(&text, timeline->workflow->asl ? " · " : " · cost ");
    sc_write_amount(&text, units_of(timeline), "cost", figures.cost, FEW_DIGITS);
  }
  if (figures.time_high > 0) {
    sc_buffer_add_string(&text, " · ");
    sc_write_times_in(&text, units_of(timeline), RESULTS_OF(figures), FEW_DIGITS);
  }
  return sc_buffer_take(&text);
}

sc_captions sc_hints(const sc_timeline *timeline, sc_source *source, sc_span range) {
  sc_captions captions = {0};
  uint32_t start = range.offset, end = sc_span_end(range);
  sc_trail_follow(&source->trail, &start);
  sc_trail_follow(&source->trail, &end);
  if (!sc_timeline_rewind(timeline)) return captions;
  sc_tour tour = sc_tour_of(source, sc_span_between(start, end));
  while (captions.count < MOST_CAPTIONS && sc_tour_next(&tour)) {
    uint32_t last_byte = place_of_hint(tour.at) - 1;
    if (last_byte != UINT32_MAX && sc_trail_follow(&source->trail, &last_byte) &&
        sc_spans_touch(range, (sc_span){last_byte + 1, 0}))
      sc_push(&captions,
              (sc_caption){last_byte + 1, hint(timeline, sc_figures_of(source->workflow, tour.at.cell))});
  }
  sc_tour_end(&tour);
  sc_timeline_resume(timeline);
  return captions;
}
