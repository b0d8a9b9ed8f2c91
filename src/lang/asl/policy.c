#include "lang/asl/state.h"

/* AWS's limits. The longest delay also stands for a MaxDelaySeconds that is not known. */
enum { MOST_ATTEMPTS = 99999999, LONGEST_DELAY = 31622400 };

static void clear(sc_policy *policy) {
  sc_each (error, &policy->errors) sc_name_drop(*error);
  policy->errors.count = policy->rules.count = 0;
  policy->hash = (sc_hash){0};
}

static void free_policy(sc_policy *policy) {
  clear(policy);
  sc_vector_free(&policy->errors);
  sc_vector_free(&policy->rules);
}

void sc_policies_free(sc_policies *policies) {
  for (size_t i = 0; i < SC_COUNT(policies->retries); i++) free_policy(&policies->retries[i]);
  free_policy(&policies->catch);
}

/* ---- The numbers of a retrier ---- */

/* How many retries wait less than `cap`. Logarithms come close, and where it is cheap, fractions settle it.
 */
static uint64_t count_uncapped(sc_domain *exact, sc_number interval, sc_number rate, sc_number cap,
                               uint64_t most) {
  enum { CHEAP = 1000 };
  interval = sc_as_constant(exact, interval);
  rate = sc_as_constant(exact, rate);
  cap = sc_as_constant(exact, cap);
  if (sc_compare(exact, interval, cap) >= 0) return 0;
  if (sc_sign(exact, interval) == 0 || sc_compare(exact, rate, exact->one) == 0) return most;
  double growth = log1p(sc_approximate(exact, sc_subtract(exact, rate, exact->one)));
  double estimate = log(sc_approximate(exact, sc_divide(exact, cap, interval))) / growth;
  if (!(fmin(estimate, (double)most) < CHEAP)) return (uint64_t)fmin(ceil(estimate), (double)most);
  uint64_t count = 0;
  for (sc_number wait = interval; count < most && !exact->trouble && sc_compare(exact, wait, cap) < 0;
       count++)
    wait = sc_multiply(exact, wait, rate);
  return count;
}

sc_retry_rule sc_read_retry_rule(sc_state *state, const sc_fields *rule) {
  static const char *const jitters[] = {"NONE", "FULL", NULL};
  sc_retry_rule read = {.has_cap = sc_has_field(rule, SC_KEY_MaxDelaySeconds)};
  read.most = sc_floor(state->exact, sc_field_value(state, rule, SC_KEY_MaxAttempts, 3,
                                                    (sc_range){.most = MOST_ATTEMPTS, .is_whole = true}));
  read.interval = sc_field_value(state, rule, SC_KEY_IntervalSeconds, 1, (sc_range){0});
  read.rate = sc_field_value(state, rule, SC_KEY_BackoffRate, 2, (sc_range){.least = 1});
  read.cap = sc_field_value(state, rule, SC_KEY_MaxDelaySeconds, LONGEST_DELAY, (sc_range){0});
  read.has_jitter = sc_json_choose(state->evaluator, rule, SC_KEY_JitterStrategy, jitters) == 1;
  return read;
}

static sc_retrier read_retrier(sc_state *state, const sc_fields *fields) {
  sc_domain *exact = state->exact;
  sc_retry_rule rule = sc_read_retry_rule(state, fields);
  sc_number divisor = sc_whole(exact, rule.has_jitter ? 2 : 1);
  return (sc_retrier){.most = rule.most,
                      .interval = sc_working(state, sc_divide(exact, rule.interval, divisor)),
                      .rate = sc_working(state, rule.rate),
                      .cap = sc_working(state, sc_divide(exact, rule.cap, divisor)),
                      .uncapped = rule.has_cap
                                      ? count_uncapped(exact, rule.interval, rule.rate, rule.cap, rule.most)
                                      : rule.most};
}

/* ---- Rules ---- */

/* Adds a rule's ErrorEquals to the policy. Returns the place of a States.ALL among them, or no bytes. */
static sc_span read_errors(sc_evaluator *evaluator, sc_operand object, sc_fields *rule, sc_policy *policy) {
  sc_span all = {0};
  if (!sc_json_expect_object(evaluator, object, "a rule", rule) ||
      !sc_json_require(evaluator, rule, SC_KEY_ErrorEquals, SC_JSON_ARRAY, sc_json_span(object)))
    return all;
  size_t count = 0;
  sc_each_item (names, sc_json_contents(sc_field(rule, SC_KEY_ErrorEquals))) {
    count++;
    if (!sc_json_expect(evaluator, names.item, SC_JSON_STRING, "an error's name")) continue;
    sc_name *error = sc_json_name(evaluator, names.item);
    sc_push(&policy->errors, sc_name_hold(error));
    if (strcmp(error->text, "States.ALL") == 0)
      all = sc_json_span(names.item);
    else if (sc_has_placeholder(error))
      sc_note_warning(evaluator, sc_json_span(names.item), "unknown-value",
                      "the error '%s' is not known until it is deployed, so it is taken to match no other; "
                      "write it out",
                      error->text);
  }
  if (all.length && count > 1)
    sc_note_error(evaluator, all, "misplaced-all", "States.ALL must be alone in its ErrorEquals");
  return all;
}

static void read_policy(sc_state *state, sc_asl_key key, sc_policy *policy) {
  sc_span all = {0};
  clear(policy);
  sc_each_item (objects, sc_json_contents(sc_field(state->fields, key))) {
    if (all.length)
      sc_note_error(state->evaluator, all, "misplaced-all", "States.ALL must be in the last rule");
    sc_fields fields;
    sc_policy_rule rule = {.first = policy->errors.count};
    all = read_errors(state->evaluator, objects.item, &fields, policy);
    rule.end = policy->errors.count;
    if (key == SC_KEY_Retry)
      rule.retrier = read_retrier(state, &fields);
    else if (sc_json_is(objects.item, SC_JSON_OBJECT))
      rule.next = sc_read_arrow(state, &fields, SC_KEY_Next);
    sc_push(&policy->rules, rule);
  }
}

/* Only doubles outlast the cell that has made them. A rule that reads the profile, or has something to say,
 * is the state's own. */
const sc_policy *sc_read_retry(sc_state *state) {
  sc_policies *known = &state->part->asl->policies;
  sc_hash hash = sc_slot_node(sc_field(state->fields, SC_KEY_Retry).place.slot)->hash;
  sc_policy *policy = &known->retries[hash.low % SC_COUNT(known->retries)];
  if (sc_hash_equal(policy->hash, hash)) return policy;
  state->has_open_field = false;
  read_policy(state, SC_KEY_Retry, policy);
  if (!state->working->methods && !state->has_open_field && !state->part->cell.notes &&
      !sc_trouble_of(state->evaluator))
    policy->hash = hash;
  return policy;
}

const sc_policy *sc_read_catch(sc_state *state) {
  sc_policy *policy = &state->part->asl->policies.catch;
  read_policy(state, SC_KEY_Catch, policy);
  return policy;
}
