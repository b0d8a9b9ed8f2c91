/* What Retry and Catch make of a state's failures. */
#include "lang/asl/state.h"

static sc_entries failures_of(const sc_state *state) {
  sc_entries failures = {0};
  sc_each_entry (failure, state->summary.failures) sc_push(&failures, *failure);
  return failures;
}

sc_map *sc_take_matches(sc_domain *domain, const sc_policy *policy, const sc_policy_rule *rule,
                        sc_entries *left) {
  sc_entries taken = {0};
  for (size_t i = rule->first; i < rule->end; i++) {
    size_t kept = 0;
    sc_each (failure, left) {
      if (sc_error_matches(policy->errors.items[i]->text, failure->name->text))
        sc_push(&taken, *failure);
      else
        left->items[kept++] = *failure;
    }
    left->count = kept;
  }
  return sc_map_gather(domain, &taken);
}

static const sc_name *first_named_error(const sc_policy *policy) {
  sc_each (error, &policy->errors)
    if (!sc_starts_with((*error)->text, "States.")) return *error;
  return NULL;
}

/* The Error of a Fail state in one of its scopes may turn out to be one that a rule names. */
static void warn_of_open_errors(sc_state *state, sc_asl_key key, const sc_policy *policy) {
  const sc_name *named = state->part->has_scopes ? first_named_error(policy) : NULL;
  if (!named) return;
  sc_each_entry (failure, state->summary.failures)
    if (sc_has_placeholder(failure->name) || sc_starts_with(failure->name->text, "{%"))
      sc_note_warning(
          state->evaluator, sc_json_span(sc_field(state->fields, key)), "unknown-value",
          "the error '%s' is not known until later, so it is taken to match no name here, such as '%s'",
          failure->name->text, named->text);
}

/* ---- Retry ---- */

typedef struct retry_plan {
  SC_VECTOR(sc_retrier) retriers; /* that can be used */
  SC_VECTOR(sc_map *) retried;    /* by each of them */
  sc_map *final;
} retry_plan;

static retry_plan plan_retries(sc_state *state, const sc_policy *policy) {
  sc_domain *domain = state->working;
  retry_plan plan = {0};
  sc_entries left = failures_of(state);
  sc_each (rule, &policy->rules) {
    sc_map *share = sc_take_matches(domain, policy, rule, &left);
    sc_retrier retrier = rule->retrier;
    retrier.chance = sc_map_total(domain, share);
    if (retrier.most == 0 || sc_sign(domain, retrier.chance) == 0) {
      plan.final = sc_map_add(domain, plan.final, share);
    } else {
      sc_push(&plan.retriers, retrier);
      sc_push(&plan.retried, share);
    }
  }
  plan.final = sc_map_add(domain, plan.final, sc_map_gather(domain, &left));
  return plan;
}

static void follow_plan(sc_state *state, const retry_plan *plan) {
  sc_domain *domain = state->working;
  sc_summary attempt = state->summary, *all = &state->summary;
  sc_number stop = sc_add(domain, attempt.success, sc_map_total(domain, plan->final));
  sc_retrying retrying;
  if (!sc_solve_retries(domain, plan->retriers.items, plan->retriers.count, stop, &retrying)) {
    sc_note_error(state->evaluator, sc_json_span(sc_field(state->fields, SC_KEY_Retry)), "too-large",
                  "this takes too long to work out: several retriers can use up a high MaxAttempts; lower "
                  "all but one of them");
    return;
  }
  *all = sc_summary_of_nothing(domain);
  all->success = sc_multiply(domain, retrying.attempts, attempt.success);
  all->failures = sc_map_scale(domain, plan->final, retrying.attempts);
  for (size_t i = 0; i < plan->retriers.count; i++)
    all->failures =
        sc_map_mix(domain, all->failures, plan->retriers.items[i].when_spent, plan->retried.items[i]);
  sc_summary_spend(domain, all, retrying.attempts, &attempt);
  sc_summary_wait(domain, all, retrying.waiting);
  sc_summary_settle(domain, all);
}

void sc_retry(sc_state *state) {
  if (!sc_json_has(state->evaluator, state->fields, SC_KEY_Retry, SC_JSON_ARRAY)) return;
  const sc_policy *policy = sc_read_retry(state);
  warn_of_open_errors(state, SC_KEY_Retry, policy);
  retry_plan plan = plan_retries(state, policy);
  if (!state->part->cell.has_failed) follow_plan(state, &plan);
  sc_vector_free(&plan.retriers);
  sc_vector_free(&plan.retried);
}

/* ---- Catch ---- */

void sc_catch(sc_state *state) {
  if (!sc_json_has(state->evaluator, state->fields, SC_KEY_Catch, SC_JSON_ARRAY)) return;
  const sc_policy *policy = sc_read_catch(state);
  warn_of_open_errors(state, SC_KEY_Catch, policy);
  sc_entries left = failures_of(state);
  sc_each (rule, &policy->rules) {
    sc_number caught = sc_map_total(state->working, sc_take_matches(state->working, policy, rule, &left));
    if (rule->next) sc_push(&state->moves, (sc_entry){rule->next, caught});
  }
  state->summary.failures = sc_map_gather(state->working, &left);
}
