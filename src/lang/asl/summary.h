/* All that the rest of a state machine needs to know about one part of it. */
#ifndef SC_LANG_ASL_SUMMARY_H
#define SC_LANG_ASL_SUMMARY_H

#include "number/map.h"

/* What adds up over a run. */
typedef enum sc_reward {
  SC_COST,
  SC_TIME,
  SC_TIME_HIGH,
  SC_TRANSITIONS,
  SC_EVENTS,
  SC_REWARD_COUNT
} sc_reward;

typedef struct sc_summary {
  sc_number success;
  sc_map *failures;
  sc_number rewards[SC_REWARD_COUNT]; /* expected */
} sc_summary;

/* Of what always succeeds, at no cost. */
static inline sc_summary sc_summary_of_nothing(const sc_domain *domain) {
  sc_summary summary = {.success = domain->one};
  for (size_t i = 0; i < SC_REWARD_COUNT; i++) summary.rewards[i] = domain->zero;
  return summary;
}

/* Adds the rewards of so many runs of `part`. */
static inline void sc_summary_spend(sc_domain *domain, sc_summary *summary, sc_number runs,
                                    const sc_summary *part) {
  for (size_t i = 0; i < SC_REWARD_COUNT; i++)
    summary->rewards[i] = sc_add_product(domain, summary->rewards[i], runs, part->rewards[i]);
}

/* A sum of runs starts with this. */
static inline sc_summary sc_summary_of_no_runs(const sc_domain *domain) {
  sc_summary summary = sc_summary_of_nothing(domain);
  summary.success = domain->zero;
  return summary;
}

/* Adds all of so many runs of `part`, but their failures to those that are yet to be gathered. */
static inline void sc_summary_add(sc_domain *domain, sc_summary *sum, sc_entries *failures, sc_number runs,
                                  const sc_summary *part) {
  sum->success = sc_add_product(domain, sum->success, runs, part->success);
  sc_map_spread(domain, part->failures, runs, failures);
  sc_summary_spend(domain, sum, runs, part);
}

static inline void sc_summary_earn(sc_domain *domain, sc_summary *summary, sc_reward reward,
                                   sc_number amount) {
  summary->rewards[reward] = sc_add(domain, summary->rewards[reward], amount);
}

static inline void sc_summary_wait(sc_domain *domain, sc_summary *summary, sc_number seconds) {
  sc_summary_earn(domain, summary, SC_TIME, seconds);
  sc_summary_earn(domain, summary, SC_TIME_HIGH, seconds);
}

/* For a summary whose success and failures add up to 1. */
static inline void sc_summary_settle(sc_domain *domain, sc_summary *summary) {
  summary->success = sc_probability_beside(domain, summary->success, summary->failures);
}

/* Holds `summary` in place of `held`, which may be zeroed. Returns whether they differ. */
static inline bool sc_summary_replace(sc_domain *domain, sc_summary *held, const sc_summary *summary) {
  bool changed = sc_replace(domain, &held->success, summary->success);
  changed |= sc_map_replace(domain, &held->failures, summary->failures);
  for (size_t i = 0; i < SC_REWARD_COUNT; i++)
    changed |= sc_replace(domain, &held->rewards[i], summary->rewards[i]);
  return changed;
}

static inline void sc_summary_drop(sc_domain *domain, const sc_summary *held) {
  sc_drop(domain, held->success);
  sc_map_drop(domain, held->failures);
  for (size_t i = 0; i < SC_REWARD_COUNT; i++) sc_drop(domain, held->rewards[i]);
}

#endif
