/* Parallel and Map. Every branch and iteration runs to its end, and the first failed one in the text counts.
 */
#include "lang/asl/state.h"
#include "number/trials.h"

enum { ASSUMED_ITEMS = 10 };

void sc_attempt_parallel(sc_state *state) {
  sc_evaluator *evaluator = state->evaluator;
  sc_domain *domain = state->working;
  sc_summary *all = &state->summary;
  sc_json_require(evaluator, state->fields, SC_KEY_Branches, SC_JSON_ARRAY, state->label);
  sc_entries failures = {0};
  sc_number longest = domain->zero;
  for (size_t i = 0; i < evaluator->child_count; i++) {
    const sc_summary *branch = &sc_child_part(evaluator, i)->summary;
    sc_map_spread(domain, branch->failures, all->success, &failures);
    all->success = sc_multiply(domain, all->success, branch->success);
    sc_summary_spend(domain, all, domain->one, branch);
    longest = sc_apply(domain, SC_MAXIMUM, longest, branch->rewards[SC_TIME]);
  }
  all->failures = sc_map_gather(domain, &failures);
  all->rewards[SC_TIME] = longest;
  sc_summary_earn(domain, all, SC_EVENTS, sc_whole(domain, SC_EVENTS_OF_A_FAN_OUT));
  sc_summary_settle(domain, all);
}

typedef struct map_plan {
  uint64_t items, width, tolerated;
  bool is_distributed, is_express, has_tolerance;
} map_plan;

static void read_configuration(sc_state *state, sc_operand processor, map_plan *plan) {
  static const char *const modes[] = {"INLINE", "DISTRIBUTED", NULL}, *const types[] = {"STANDARD", "EXPRESS",
                                                                                        NULL};
  sc_evaluator *evaluator = state->evaluator;
  sc_fields fields;
  sc_json_fields(evaluator, processor, &fields);
  sc_operand configuration = sc_field(&fields, SC_KEY_ProcessorConfig);
  if (!configuration.tree ||
      !sc_json_expect_object(evaluator, configuration, sc_asl_keys[SC_KEY_ProcessorConfig], &fields))
    return;
  plan->is_distributed = sc_json_choose(evaluator, &fields, SC_KEY_Mode, modes) == 1;
  plan->is_express =
      plan->is_distributed && sc_json_choose(evaluator, &fields, SC_KEY_ExecutionType, types) == 1;
}

static void read_tolerance(sc_state *state, map_plan *plan) {
  sc_domain *exact = state->exact;
  const sc_fields *fields = state->fields;
  bool has_count = sc_has_number(fields, SC_KEY_ToleratedFailureCount),
       has_share = sc_has_number(fields, SC_KEY_ToleratedFailurePercentage);
  uint64_t count = sc_floor(
      exact, sc_field_value(state, fields, SC_KEY_ToleratedFailureCount, 0, (sc_range){.is_whole = true}));
  sc_number percentage =
      sc_field_value(state, fields, SC_KEY_ToleratedFailurePercentage, 0, (sc_range){.most = 100});
  uint64_t share = sc_floor(exact, sc_multiply(exact, percentage, sc_whole(exact, plan->items))) / 100;
  plan->has_tolerance = has_count || has_share;
  plan->tolerated = has_count && has_share ? SC_MIN(count, share) : SC_MAX(count, share);
}

static map_plan read_plan(sc_state *state, sc_operand processor) {
  sc_domain *exact = state->exact;
  sc_number items = sc_profile_value(state, sc_value_name(state, ".", "items"), ASSUMED_ITEMS,
                                     (sc_range){.most = SC_MOST_TRIALS});
  map_plan plan = {.items = (sc_floor(exact, sc_add(exact, items, items)) + 1) / 2};
  read_configuration(state, processor, &plan);
  read_tolerance(state, &plan);
  uint64_t widest = plan.is_distributed ? SC_DISTRIBUTED_WIDTH : SC_INLINE_WIDTH;
  uint64_t width = sc_floor(
      exact, sc_field_value(state, state->fields, SC_KEY_MaxConcurrency, 0, (sc_range){.is_whole = true}));
  plan.width = width ? SC_MIN(width, widest) : widest;
  return plan;
}

/* A distributed Map's iteration is an execution of its own, with its own history. */
static sc_summary iteration_of(sc_state *state, const map_plan *plan) {
  sc_domain *domain = state->working;
  sc_summary each = sc_child_part(state->evaluator, 0)->summary;
  if (plan->is_express) sc_bill_as_express(state->evaluator, &each);
  if (plan->is_distributed) {
    sc_summary_earn(domain, &each, SC_TRANSITIONS, sc_whole(domain, SC_TRANSITIONS_OF_A_CHILD));
    each.rewards[SC_EVENTS] = domain->zero;
  } else {
    sc_summary_earn(domain, &each, SC_EVENTS, sc_whole(domain, SC_EVENTS_OF_AN_ITERATION));
  }
  return each;
}

static void iterate(sc_state *state, const map_plan *plan, const sc_summary *each) {
  sc_domain *domain = state->working;
  sc_summary *all = &state->summary;
  sc_number failure = sc_map_total(domain, each->failures), runs = sc_whole(domain, plan->items);
  if (plan->tolerated) {
    sc_chance within = sc_at_most(domain, (sc_chance){failure, each->success}, plan->items, plan->tolerated);
    all->success = within.p;
    failure = within.rest;
  } else {
    sc_streak streak = sc_streak_of_count(domain, (sc_chance){each->success, failure}, plan->items);
    all->success = streak.power;
    all->failures = sc_map_scale(domain, each->failures, streak.sum);
    failure = sc_multiply(domain, failure, streak.sum);
    if (plan->width == 1) runs = streak.sum;
  }
  if (sc_map_renames_failure(plan->has_tolerance, plan->is_distributed))
    all->failures = sc_map_of(
        domain, sc_intern(&state->evaluator->names, sc_slice_of("States.ExceedToleratedFailureThreshold")),
        failure);
  sc_summary_spend(domain, all, runs, each);
  all->rewards[SC_TIME] =
      sc_divide(domain, all->rewards[SC_TIME], sc_whole(domain, SC_MIN(plan->width, plan->items)));
  sc_summary_settle(domain, all);
}

void sc_attempt_map(sc_state *state) {
  sc_asl_key key = sc_processor_key(state->fields);
  if (!sc_json_require(state->evaluator, state->fields, key, SC_JSON_OBJECT, state->label)) return;
  map_plan plan = read_plan(state, sc_field(state->fields, key));
  sc_summary each = iteration_of(state, &plan);
  if (plan.items && !state->part->cell.has_failed) iterate(state, &plan, &each);
  sc_summary_earn(state->working, &state->summary, SC_EVENTS,
                  sc_whole(state->working, SC_EVENTS_OF_A_FAN_OUT));
}
