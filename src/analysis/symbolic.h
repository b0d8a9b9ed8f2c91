/* Turns a workflow into one whose results are formulas. */
#ifndef SC_ANALYSIS_SYMBOLIC_H
#define SC_ANALYSIS_SYMBOLIC_H

#include "workflow/workflow.h"

typedef struct sc_symbolic_plan {
  sc_numbers numbers;
  SC_VECTOR(const char *) kept; /* if there are none, every value is kept that does not depend on others */
  const char *stand_in;         /* the value for now of one of those that has none; may be NULL */
  const char *only; /* the one result that is needed, where others may have no formula; may be NULL */
  bool keeps_open;  /* a name with no value is a symbol, not an error */
  bool keeps_exact; /* no constant is rounded */
} sc_symbolic_plan;

/* `workflow` has no syntax error, and has been analysed if the plan keeps any names. The twin has been
 * analysed, and may have errors.
 */
sc_workflow *sc_symbolic_twin(sc_workflow *workflow, const sc_symbolic_plan *plan);

static inline bool sc_symbolic_is_too_large(const sc_workflow *twin) {
  return twin->evaluator.formulas.has_overflowed && sc_report_has_errors(&twin->report);
}

/* Whether some symbol serves as a count. */
bool sc_symbolic_has_counts(const sc_workflow *twin);

/* Gives the symbols that serve as counts their numbers, analyses the twin again, and adds their names. */
void sc_symbolic_fix_counts(sc_workflow *twin, sc_strings *counts);

/* Adds the names of the twin's symbols, in alphabetical order. */
void sc_symbolic_names(const sc_workflow *twin, sc_strings *names);

#endif
