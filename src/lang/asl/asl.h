/* AWS Step Functions definitions. Their states form a graph, so their schema is C: each state has a cell that
 * summarises it, and each scope (the machine, a branch, a Map's processor) one that solves its graph.
 * Between them, groups of states keep that graph small: see graph.h. */
#ifndef SC_LANG_ASL_ASL_H
#define SC_LANG_ASL_ASL_H

#include "lang/mini/values.h"

typedef struct sc_asl sc_asl;

/* An exact value that the profile lacks. Its name is in two pieces, which spares a Task three new names. */
typedef struct sc_assumption {
  sc_name *stem;
  const char *ending; /* such as ".cost", or "" */
  sc_number value;
} sc_assumption;

typedef SC_VECTOR(sc_assumption) sc_assumptions;

static inline sc_name *sc_assumption_name(sc_names *names, const sc_assumption *assumption) {
  return sc_intern_joined(names, assumption->stem, "", assumption->ending);
}

/* The share of a Choice's target is called "Choice -> Target". */
#define SC_SHARE_JOINT " -> "

/* The names of the results. */
extern const sc_record sc_asl_results;

sc_asl *sc_asl_new(sc_evaluator *evaluator, sc_tree *tree);

/* The cells of the tree must have been freed. */
void sc_asl_free(sc_asl *asl);

/* Evaluates a tree with no syntax error, and returns the machine's cell. Reports the state names that are
 * used twice and what is not JSON, and adds the values that had to be assumed. */
sc_cell *sc_asl_evaluate(sc_asl *asl, sc_diagnostics *diagnostics, sc_assumptions *assumed);

/* The results, if the machine's cell has not failed. */
const sc_value *sc_asl_values(const sc_asl *asl);

bool sc_asl_is_state(const sc_cell *cell);

enum { SC_ASL_ATTRIBUTE_COUNT = 7 };

/* Copies out the summary in the cell of a state or a scope, and returns its names; NULL for any other cell.
 */
const sc_record *sc_asl_attributes(const sc_cell *cell, sc_value values[SC_ASL_ATTRIBUTE_COUNT]);

#endif
