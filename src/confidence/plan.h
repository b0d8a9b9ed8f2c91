/* Shares a budget of trials out among the ops, so as to decide the undecided requirements. */
#ifndef SC_CONFIDENCE_PLAN_H
#define SC_CONFIDENCE_PLAN_H

#include "confidence/confidence.h"

/* An op, a Choice or a condition. One trial of it counts for each of its observations. */
typedef struct sc_trial_subject {
  const char *name;
  double cost;        /* of a trial */
  double trials_made; /* the fewest that one of its observations has */
  double trials;      /* to add */
  sc_indices variables;
} sc_trial_subject;

typedef struct sc_plan {
  double budget, spent;
  SC_VECTOR(sc_trial_subject) subjects; /* those whose observations matter */
  SC_VECTOR(sc_verdict) forecasts;      /* for each requirement, if the new trials go as the old ones did */
  bool lacks_budget;                    /* a trial would help, but none can be paid for */
} sc_plan;

/* Lists the subjects, with a cost of 1 that the caller may change. It must not outlast the atlas. */
sc_plan sc_plan_for(const sc_atlas *atlas, double budget);

/* `confidence` is of the same atlas, and `report` is as that has left it. */
void sc_plan_trials(sc_plan *plan, sc_atlas *atlas, const sc_confidence *confidence, const sc_report *report);

void sc_plan_free(sc_plan *plan);

#endif
