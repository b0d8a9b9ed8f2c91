#include "assist/part.h"

#include "lang/asl/part.h"
#include "lang/mini/declaration.h"

bool sc_is_proc(const sc_cell *cell) {
  return cell->kind == &sc_declaration_kind && ((const sc_declaration *)cell)->what == SC_PROC;
}

const sc_name *sc_section_name(const sc_cell *cell) {
  if (sc_is_proc(cell)) return ((const sc_declaration *)cell)->symbol->name;
  const sc_machine_part *state = (const sc_machine_part *)cell;
  return sc_asl_is_state(cell) && state->has_scopes ? state->name : NULL;
}

/* The results of both languages start as the attributes of a statement do in attrs/reliability.attr. */
sc_measures sc_measures_of(const sc_workflow *workflow, const sc_cell *cell) {
  if (sc_asl_is_state(cell)) {
    const sc_machine_part *state = (const sc_machine_part *)cell;
    const sc_number *rewards = state->summary.rewards;
    return (sc_measures){state->succeeds, state->raises, rewards[SC_COST], rewards[SC_TIME],
                         rewards[SC_TIME_HIGH]};
  }
  if (sc_is_proc(cell)) cell = ((const sc_declaration *)cell)->definitions.items->value.cell;
  const sc_value *values = workflow->asl ? sc_asl_values(workflow->asl) : sc_attributes_of(cell);
  return (sc_measures){values[0].number, values[1].map, values[2].number, values[3].number, values[4].number};
}

static double shown(const sc_domain *domain, sc_number number) {
  double value = sc_approximate(domain, number);
  return value < SC_NEGLIGIBLE ? 0 : value;
}

sc_figures sc_figures_of(const sc_workflow *workflow, const sc_cell *cell) {
  sc_domain *domain = workflow->evaluator.working;
  sc_measures of = sc_measures_of(workflow, cell);
  return (sc_figures){fmin(shown(domain, of.reliability), 1),
                      fmin(shown(domain, sc_map_total(domain, of.failures)), 1), shown(domain, of.cost),
                      shown(domain, of.time), shown(domain, of.time_high)};
}

sc_tour sc_tour_of(sc_source *source, sc_span range) {
  sc_tour tour = {.evaluator = &source->workflow->evaluator, .range = range};
  if (source->kind == SC_SOURCE_OWN) sc_push(&tour.pending, sc_cell_placed(source->workflow->root));
  if (source->sheet.cell) sc_push(&tour.pending, sc_cell_placed(source->sheet.cell));
  return tour;
}

bool sc_tour_next(sc_tour *tour) {
  sc_evaluator *evaluator = tour->evaluator;
  if (tour->at.cell && !tour->skips)
    for (size_t first = sc_list_children(evaluator, tour->at); evaluator->needs.count > first;) {
      sc_placed_cell child = sc_pop(&evaluator->needs);
      if (child.cell->node && sc_spans_touch(tour->range, (sc_span){child.offset, child.cell->node->width}))
        sc_push(&tour->pending, child);
    }
  tour->skips = false;
  tour->at = tour->pending.count ? sc_pop(&tour->pending) : (sc_placed_cell){0};
  if (!tour->at.cell) sc_tour_end(tour);
  return tour->at.cell != NULL;
}

bool sc_tour_next_section(sc_tour *tour) {
  while (sc_tour_next(tour)) {
    const sc_cell *cell = tour->at.cell;
    tour->skips = cell->kind == &sc_declaration_kind || sc_record_of(cell);
    if (sc_section_name(cell)) return true;
  }
  return false;
}

sc_placed_cell sc_part_at(sc_source *source, uint32_t offset) {
  sc_placed_cell part = {0};
  for (sc_tour tour = sc_tour_of(source, (sc_span){offset, 0}); sc_tour_next(&tour);) {
    const sc_cell *cell = tour.at.cell;
    if (!sc_is_statement(cell) && !sc_is_proc(cell) && !sc_asl_is_state(cell)) continue;
    sc_span span = sc_place_span(sc_cell_place(tour.at));
    if (offset - span.offset < span.length) part = tour.at;
  }
  return part;
}
