/* Retry and Catch. */
#include "lang/asl/retry.h"
#include "lang/asl/state.h"

/* AWS's limits. The longest delay also stands for a MaxDelaySeconds that is not known. */
enum { MOST_ATTEMPTS = 99999999, LONGEST_DELAY = 31622400 };

/* The rules of Retry or Catch, as they take their shares of the failures one by one. */
typedef struct sorter {
  sc_state *state;
  sc_entries left;
  sc_span catches_all; /* the States.ALL of an earlier rule, if its length is not 0 */
} sorter;

static sorter start_sorting(sc_state *state) {
  sorter self = {.state = state};
  sc_each_entry (failure, state->summary.failures) sc_push(&self.left, *failure);
  return self;
}

static void take_matches(sorter *self, const char *pattern, sc_entries *taken) {
  size_t kept = 0;
  sc_each (failure, &self->left) {
    if (sc_error_matches(pattern, failure->name->text))
      sc_push(taken, *failure);
    else
      self->left.items[kept++] = *failure;
  }
  self->left.count = kept;
}

/* Reads a rule, and returns the failures that it is the first to match. */
static sc_map *take_share(sorter *self, sc_operand object, sc_fields *rule) {
  sc_evaluator *evaluator = self->state->evaluator;
  if (self->catches_all.length)
    sc_note_error(evaluator, self->catches_all, "misplaced-all", "States.ALL must be in the last rule");
  self->catches_all.length = 0;
  if (!sc_json_expect_object(evaluator, object, "a rule", rule) ||
      !sc_json_require(evaluator, rule, SC_KEY_ErrorEquals, SC_JSON_ARRAY, sc_json_span(object)))
    return NULL;
  sc_entries taken = {0};
  size_t count = 0;
  sc_each_item (names, sc_json_contents(sc_field(rule, SC_KEY_ErrorEquals))) {
    count++;
    if (!sc_json_expect(evaluator, names.item, SC_JSON_STRING, "an error's name")) continue;
    const char *pattern = sc_json_name(evaluator, names.item)->text;
    if (strcmp(pattern, "States.ALL") == 0) self->catches_all = sc_json_span(names.item);
    take_matches(self, pattern, &taken);
  }
  if (self->catches_all.length && count > 1)
    sc_note_error(evaluator, self->catches_all, "misplaced-all",
                  "States.ALL must be alone in its ErrorEquals");
  return sc_map_gather(self->state->working, &taken);
}

/* ---- Retry ---- */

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

typedef struct retry_plan {
  SC_VECTOR(sc_retrier) retriers; /* that can be used */
  SC_VECTOR(sc_map *) retried;    /* by each of them */
  sc_map *final;
} retry_plan;

static retry_plan read_retriers(sc_state *state) {
  sc_domain *domain = state->working;
  retry_plan plan = {0};
  sorter rules = start_sorting(state);
  sc_each_item (objects, sc_json_contents(sc_field(&state->fields, SC_KEY_Retry))) {
    sc_fields rule;
    sc_map *share = take_share(&rules, objects.item, &rule);
    sc_retrier retrier = read_retrier(state, &rule);
    retrier.chance = sc_map_total(domain, share);
    if (retrier.most == 0 || sc_sign(domain, retrier.chance) == 0) {
      plan.final = sc_map_add(domain, plan.final, share);
    } else {
      sc_push(&plan.retriers, retrier);
      sc_push(&plan.retried, share);
    }
  }
  plan.final = sc_map_add(domain, plan.final, sc_map_gather(domain, &rules.left));
  return plan;
}

static void follow_plan(sc_state *state, const retry_plan *plan) {
  sc_domain *domain = state->working;
  sc_summary attempt = state->summary, *all = &state->summary;
  sc_number stop = sc_add(domain, attempt.success, sc_map_total(domain, plan->final));
  sc_retrying retrying;
  if (!sc_solve_retries(domain, plan->retriers.items, plan->retriers.count, stop, &retrying)) {
    sc_note_error(state->evaluator, sc_json_span(sc_field(&state->fields, SC_KEY_Retry)), "too-large",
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
  if (!sc_json_has(state->evaluator, &state->fields, SC_KEY_Retry, SC_JSON_ARRAY)) return;
  retry_plan plan = read_retriers(state);
  if (!state->part->cell.has_failed) follow_plan(state, &plan);
  sc_vector_free(&plan.retriers);
  sc_vector_free(&plan.retried);
}

/* ---- Catch ---- */

void sc_catch(sc_state *state) {
  if (!sc_json_has(state->evaluator, &state->fields, SC_KEY_Catch, SC_JSON_ARRAY)) return;
  sorter rules = start_sorting(state);
  sc_each_item (objects, sc_json_contents(sc_field(&state->fields, SC_KEY_Catch))) {
    sc_fields rule;
    sc_number caught = sc_map_total(state->working, take_share(&rules, objects.item, &rule));
    sc_name *next =
        sc_json_is(objects.item, SC_JSON_OBJECT) ? sc_read_arrow(state, &rule, SC_KEY_Next) : NULL;
    if (next) sc_push(&state->moves, (sc_entry){next, caught});
  }
  state->summary.failures = sc_map_gather(state->working, &rules.left);
}
