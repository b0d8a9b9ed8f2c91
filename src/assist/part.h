/* The phrases of an analysed workflow that have figures of their own: statements, procs and states. */
#ifndef SC_ASSIST_PART_H
#define SC_ASSIST_PART_H

#include "analysis/explanation.h"

/* Of one run of a part. A state's are those before its Catch, and its cost leaves out what AWS bills. */
typedef struct sc_measures {
  sc_number reliability;
  const sc_map *failures;
  sc_number cost, time, time_high;
} sc_measures;

/* The cell is that of a part, or the workflow's root. */
sc_measures sc_measures_of(const sc_workflow *workflow, const sc_cell *cell);

/* The same, in doubles. */
typedef struct sc_figures {
  double reliability, failure, cost, time, time_high;
} sc_figures;

sc_figures sc_figures_of(const sc_workflow *workflow, const sc_cell *cell);

/* The name of a proc, or of a state that has scopes; NULL for any other cell. */
const sc_name *sc_section_name(const sc_cell *cell);

bool sc_is_proc(const sc_cell *cell);

/* Goes through the cells of a source that touch a range, in the order of the text. */
typedef struct sc_tour {
  sc_evaluator *evaluator;
  sc_span range;
  sc_placed_cell at;
  bool skips; /* set it to pass over what is inside `at` */
  SC_VECTOR(sc_placed_cell) pending;
} sc_tour;

sc_tour sc_tour_of(sc_source *source, sc_span range);

/* Returns false, having freed the tour, when it is over. */
bool sc_tour_next(sc_tour *tour);

/* For a tour that is left before its end. */
static inline void sc_tour_end(sc_tour *tour) { sc_vector_free(&tour->pending); }

/* The same through its sections alone, without reading any statement. */
bool sc_tour_next_section(sc_tour *tour);

static inline sc_span sc_whole_span(const sc_source *source) {
  return (sc_span){0, source->tree.text.length};
}

/* The innermost part that has the byte at an offset; it has no cell if there is none. */
sc_placed_cell sc_part_at(sc_source *source, uint32_t offset);

#endif
