/* All the pieces that a workflow's observations can reach, and bounds over them. */
#ifndef SC_CONFIDENCE_ATLAS_H
#define SC_CONFIDENCE_ATLAS_H

#include "confidence/piece.h"
#include "confidence/search.h"

typedef struct sc_atlas_variable {
  const sc_observation *observation;
  bool matters;       /* only then does it take a share of the risk */
  double more_trials; /* that are imagined, with the same ratio as those that were made */
} sc_atlas_variable;

typedef struct sc_terms {
  unsigned orders;     /* in which its sides may stand */
  bool ends_in_number; /* its right side is a number or a value, and no result */
} sc_terms;

/* Why a part of the box has no formulas. */
typedef enum sc_blank { SC_NO_BLANK, SC_BLANK_OF_A_COUNT, SC_BLANK_OF_A_BRANCH, SC_NO_FORMULAS } sc_blank;

typedef struct sc_atlas {
  sc_evidence evidence;
  sc_versions versions;
  SC_VECTOR(sc_terms) terms; /* of each requirement */
  SC_VECTOR(sc_atlas_variable) variables;
  size_t sharers; /* the variables that matter */
  SC_VECTOR(struct sc_leaf *) leaves;
  double work;

  /* Of the risk that was last set. */
  double share_of_risk;
  sc_interval *box;
  sc_blank blank;
  bool is_of_a_chain; /* whose results may jump where a probability is 0, as an estimate can be */
} sc_atlas;

/* The workflow has been analysed, and has no errors. `base` is of the version that it is compared with, may
 * be NULL, and serves one atlas only. */
void sc_atlas_open(sc_atlas *atlas, sc_workflow *workflow, sc_evidence *base, double least_risk);
void sc_atlas_close(sc_atlas *atlas);

/* Makes the box one that misses the truth with a probability of at most `risk`. */
void sc_atlas_set_risk(sc_atlas *atlas, double risk);

/* The interval that a variable has at the risk that was last set, after so many further trials. */
sc_interval sc_atlas_interval(const sc_atlas *atlas, size_t variable, double more_trials);

/* From then on, bounds are those of a single pass. */
bool sc_atlas_is_exhausted(const sc_atlas *atlas);

static inline size_t sc_quantity_of(size_t requirement, size_t part) {
  return requirement * SC_QUANTITIES_OF_A_REQUIREMENT + part;
}

static inline size_t sc_quantity_of_result(const sc_atlas *atlas, const sc_name *result) {
  return sc_quantity_of(atlas->terms.count, result->serial);
}

/* Whether a quantity is the same whatever the truth behind the observations is. */
bool sc_atlas_is_fixed(const sc_atlas *atlas, size_t quantity);

/* What such a quantity is inside the box: its estimate, unless it jumps there. */
double sc_atlas_fixed_value(const sc_atlas *atlas, size_t quantity, double estimate);

/* The same for the right side of a requirement. */
bool sc_atlas_has_fixed_limit(const sc_atlas *atlas, size_t requirement);

/* Of `sign` times a quantity over the box. `limit` and `summit` are as in a quest. */
sc_peak sc_atlas_peak(sc_atlas *atlas, size_t quantity, double sign, double limit, double *summit);

/* Whether a requirement has that verdict all over the box. */
bool sc_atlas_confirms(sc_atlas *atlas, size_t requirement, sc_verdict verdict);

/* The sign that makes a requirement's gap negative where it has that verdict, which is not SC_UNDECIDED. */
double sc_atlas_sign_against(const sc_atlas *atlas, size_t requirement, sc_verdict verdict);

/* Sets `rates` to the derivatives of a quantity at a point, by the formula of the estimates. */
void sc_atlas_rates(sc_atlas *atlas, size_t quantity, const double *point, double *rates);

#endif
