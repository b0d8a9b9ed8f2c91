/* The values that a workflow's texts declare. Every language takes its numbers from here, since profiles and
 * settings are written in Mini. */
#ifndef SC_LANG_MINI_VALUES_H
#define SC_LANG_MINI_VALUES_H

#include "attr/attributes.h"
#include "lang/mini/results.h"

/* Which of a sheet's values become symbols, if the evaluator makes formulas. */
typedef enum sc_keeping { SC_KEEPS_AS_OTHERS, SC_KEEPS_ALL, SC_KEEPS_NONE } sc_keeping;

/* A text of declarations. */
typedef struct sc_sheet {
  sc_tree *tree;
  uint64_t rank;      /* a higher one overrides a lower */
  const char *unused; /* ends the warning about a declaration that nothing uses; NULL if that is fine */
  sc_cell *cell;      /* of all its declarations, once they are bound; NULL if it has none */
  sc_keeping keeping;
} sc_sheet;

typedef struct sc_values {
  sc_evaluator *evaluator;
  sc_attribution *expressions;
  sc_attribution *statements;     /* for the bodies of procs; NULL if the workflow is not in Mini */
  const sc_strings *fields;       /* that an op may have, beside reliability, cost and time; may be NULL */
  const sc_record *results;       /* that a requirement may name */
  const sc_results *base;         /* those of an older version, for it to name too; may be NULL */
  const sc_entries *base_figures; /* the same as formulas, for sc_demand_sides; may be NULL */
  bool is_own_base;               /* that version is known to have the very same results */
  bool keeps_all;                 /* each value that does not depend on others becomes a symbol */
  bool keeps_open;                /* so does each name that has no value */
  bool keeps_exact;               /* no constant in a formula is rounded, however long it is */
  struct sc_demand *demands;      /* every requirement */
  SC_VECTOR(struct sc_symbol *) touched; /* that have gained their first use, or lost their last */
} sc_values;

/* What schemas may call: for Mini, and for other languages, which have no procs. */
extern const sc_external *const sc_mini_externals;
extern const sc_external *const sc_value_externals;

/* The caller sets the rest of the members. `expressions` is attrs/values.attr. */
void sc_values_open(sc_values *values, sc_evaluator *evaluator, const sc_schema *expressions);

/* The cells of every tree must have been freed. */
void sc_values_close(sc_values *values);

/* Takes note of the declarations that are new or changed. All sheets are bound before any cell is evaluated.
 */
void sc_values_bind(sc_values *values, sc_sheet *sheet, sc_operand header);

/* Has a declaration computed again if it has come into use or gone out of it. Returns whether there is one.
 */
bool sc_values_review(sc_values *values);

/* Now and then, forgets the names that nothing mentions any more. */
void sc_values_sweep(sc_values *values);

/* The exact value of a name, if it has one. The sheets must be bound. */
bool sc_values_find(sc_values *values, sc_name *name, sc_number *value);

/* Evaluates an op ahead of the cell that will read it, which then need not be computed twice. */
void sc_values_prepare_op(sc_values *values, sc_name *name);

/* A value that no sheet gives: as a symbol if all are kept, or else as it is. */
sc_number sc_values_keep(sc_evaluator *evaluator, sc_name *name, sc_number value);

/* Whether a fresh cell is that of a call to a proc. */
bool sc_calls_proc(const sc_cell *cell);

/* ---- For the current cell, which comes to depend on what it reads ---- */

/* What all the declarations of an op come to. */
typedef struct sc_op {
  bool is_declared;
  bool gives_reliability; /* or failure modes */
  sc_number reliability;  /* these two are of the working domain */
  sc_map *failures;
  sc_map *fields; /* exact; the others that are given */
} sc_op;

/* NULL if the current cell has failed. */
const sc_op *sc_read_op(sc_evaluator *evaluator, sc_name *name);

/* Returns whether the name has a value, which is exact. If not, the current cell may have failed. */
bool sc_read_value(sc_evaluator *evaluator, sc_name *name, sc_number *value);

#endif
