/* Where a workflow's failure, cost and time come from, and how they move with each value. */
#ifndef SC_ANALYSIS_EXPLANATION_H
#define SC_ANALYSIS_EXPLANATION_H

#include "analysis/tape.h"
#include "lang/mini/statement.h"
#include "workflow/workflow.h"

/* The results that are shared out. */
typedef enum sc_burden { SC_BURDEN_FAILURE, SC_BURDEN_COST, SC_BURDEN_TIME, SC_BURDEN_COUNT } sc_burden;

extern const char *const sc_burden_names[SC_BURDEN_COUNT];

/* A call or a state goes by its name, and another statement by its first word; `fail` by both of its words.
 * The caller frees it. */
char *sc_part_name(sc_evaluator *evaluator, sc_placed_cell placed);

/* A probe of a part. Its value, times the derivative of a burden with respect to it, is due to the part. */
typedef struct sc_stake {
  sc_number probe;
  sc_burden burden;
  bool counts_runs; /* that derivative is also how often the part runs */
} sc_stake;

typedef SC_VECTOR(sc_stake) sc_stakes;

/* Adds those of a statement or a state. */
void sc_add_stakes(sc_stakes *stakes, const sc_cell *cell);

/* A statement or a state. */
typedef struct sc_share {
  const sc_cell *cell; /* NULL for a machine's start and end */
  char *name;
  const char *file;
  size_t offset, line, depth;
  double runs;
  double own[SC_BURDEN_COUNT];    /* over all parts, these add up to the results */
  double within[SC_BURDEN_COUNT]; /* with the parts that are nested in it, and the proc that it calls */
} sc_share;

typedef struct sc_explanation {
  sc_tape tape;              /* its outputs are the results, and its inputs the values */
  double *derivatives;       /* output by input */
  SC_VECTOR(sc_share) parts; /* in the order of the text; none if the schema lacks those results */
  double totals[SC_BURDEN_COUNT];
} sc_explanation;

/* `twin` makes probed formulas, and has no error. It must outlast the explanation. */
void sc_explain(sc_explanation *explanation, sc_workflow *twin);
void sc_explanation_free(sc_explanation *explanation);

static inline double sc_derivative(const sc_explanation *explanation, size_t output, size_t input) {
  return explanation->derivatives[output * explanation->tape.inputs.count + input];
}

/* An amount of a burden as a share of the workflow's. */
double sc_share_of_total(const sc_explanation *explanation, double amount, size_t burden);

/* The index of an output, or SIZE_MAX. */
size_t sc_explanation_find(const sc_explanation *explanation, const char *result);

#endif
