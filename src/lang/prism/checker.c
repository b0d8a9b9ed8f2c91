#include "lang/prism/checker.h"

/* Two rounded results that are nearer than the first share may be equal. Differences that leave less than
 * the second share of them have lost too many digits. */
static const double tie = 1e-10, cancellation = 1e-3;

static void free_column(const sc_checker *self, sc_number *column) {
  sc_column_free(self->markov.domain, column, self->size);
}

/* A term that does not vary is in no state. */
static void enter(const sc_checker *self, const sc_term *term, uint32_t state) {
  self->space->valuer.is_in_state = false;
  if (term->varies) sc_space_enter(self->space, state);
}

/* ---- Single numbers ---- */

static bool is_rounded(const sc_checker *self) {
  return self->markov.domain->formulas ? !self->markov.is_exact : !self->markov.domain->methods;
}

static bool is_infinite(const sc_markov *markov, sc_number number) {
  return markov->domain->methods ? markov->domain->methods->same(number, markov->infinity)
                                 : isinf(number.real);
}

static void note_cancellation(sc_checker *self, const sc_term *term, double before, double after) {
  if (after >= before) return;
  self->kept_now = fmin(self->kept_now, self->kept_before * after / before);
  if (self->kept_now < cancellation) self->doubted = term;
}

sc_number sc_calculate(sc_checker *checker, const sc_term *term, sc_operation operation, sc_number a,
                       sc_number b) {
  sc_domain *domain = checker->markov.domain;
  double left = sc_approximate(domain, a), right = sc_approximate(domain, b);
  bool first = is_infinite(&checker->markov, a), second = is_infinite(&checker->markov, b);
  if (!first && !second) {
    sc_number result = sc_unless_overflown(domain, sc_apply(domain, operation, a, b));
    if (operation <= SC_SUBTRACT && is_rounded(checker) && !sc_is_symbolic(domain, result))
      note_cancellation(checker, term, fabs(left), fabs(sc_approximate(domain, result)));
    return result;
  }
  if (operation == SC_MINIMUM) return first ? b : a;
  if (operation == SC_DIVIDE && !first) return domain->zero;
  bool stays_infinite = operation == SC_MULTIPLY ? left > 0 && right > 0
                        : operation == SC_DIVIDE ? right > 0 && !second
                                                 : operation != SC_SUBTRACT || !second;
  if (!stays_infinite)
    sc_model_error(checker->model, term->site, "out-of-range",
                   "an infinite reward leaves this with no value");
  return checker->markov.infinity;
}

/* Whether it compares a probability with 0 or 1, which the graph decides. */
static bool is_qualitative(sc_checker *self, const sc_term *comparison) {
  sc_domain *exact = self->model->exact;
  if (comparison->operands[0]->kind != SC_TERM_PROBABILITY || comparison->operands[1]->varies) return false;
  sc_number bound = sc_number_of(&self->space->valuer, comparison->operands[1]);
  return sc_sign(exact, bound) == 0 || sc_compare(exact, bound, exact->one) == 0;
}

bool sc_decide(sc_checker *checker, const sc_term *comparison, sc_number a, sc_number b) {
  sc_domain *domain = checker->markov.domain;
  if (sc_is_symbolic(domain, a) && is_qualitative(checker, comparison))
    return comparison->detail & (sc_sign(domain, b) ? SC_LESS : SC_GREATER);
  if (sc_is_symbolic(domain, a) || sc_is_symbolic(domain, b))
    sc_model_error(checker->model, comparison->site, "no-formula",
                   "whether this holds depends on a parameter, so the property has no single formula; check "
                   "and sweep work it out at each point");
  double left = sc_approximate(domain, a), right = sc_approximate(domain, b);
  bool is_near =
      left != 0 && isfinite(left) && fabs(left - right) <= tie * fabs(left) + SC_NEGLIGIBLE * (right != 0);
  if (is_near && is_rounded(checker) && !is_qualitative(checker, comparison)) checker->doubted = comparison;
  return comparison->detail & sc_order_of(sc_compare(domain, a, b));
}

/* ---- P and R ---- */

static uint64_t steps_of(sc_checker *self, sc_term *bound) {
  enter(self, bound, 0);
  int64_t steps = sc_whole_of(&self->space->valuer, bound);
  if (steps < 0)
    sc_model_error(self->model, bound->site, "out-of-range", "a number of steps cannot be negative");
  return (uint64_t)SC_MAX(steps, 0);
}

/* `until` has its flags. */
static sc_number *chances_of(sc_checker *self, sc_term *path, sc_until until, const bool *wanted) {
  for (; path->kind == SC_TERM_NOT; path = path->operands[0]) until.is_negated ^= true;
  bool *all = sc_all_states(self), *goal = sc_truths_of(self, path->operands[1], all),
       *safe = sc_truths_of(self, path->operands[0], all);
  until.safe = safe;
  until.goal = goal;
  until.earliest = steps_of(self, path->operands[2]);
  until.latest = path->operands[3] ? steps_of(self, path->operands[3]) : SC_FOREVER;
  if (until.latest < until.earliest)
    sc_model_error(self->model, path->site, "out-of-range", "the last step comes before the first");
  sc_number *chances = sc_checker_has_stopped(self) ? sc_column_new(self->markov.domain, self->size)
                                                    : sc_chance_of_until(&self->markov, until, wanted);
  free(all);
  free(goal);
  free(safe);
  return chances;
}

static sc_number *rewards_of(sc_checker *self, const sc_term *query, const bool *wanted) {
  sc_term *path = query->operands[0];
  sc_number *gains = sc_space_rewards(self->space, &self->model->rewards.items[query->detail],
                                      self->markov.domain, path->kind != SC_TERM_INSTANT),
            *rewards;
  if (path->kind == SC_TERM_UNTIL) {
    bool *all = sc_all_states(self), *goal = sc_truths_of(self, path->operands[1], all);
    rewards = sc_gain_until(&self->markov, gains, goal, wanted);
    free(all);
    free(goal);
  } else {
    rewards = (path->kind == SC_TERM_INSTANT ? sc_gain_after : sc_gain_within)(
        &self->markov, gains, steps_of(self, path->operands[0]));
  }
  free_column(self, gains);
  return rewards;
}

/* ---- Numbers ---- */

static sc_number *plain_amounts(sc_checker *self, sc_term *term, const bool *wanted) {
  sc_domain *domain = self->markov.domain, *exact = self->model->exact;
  sc_number *amounts = sc_column_new(domain, self->size);
  for (uint32_t i = 0; i < self->size && !sc_checker_has_stopped(self); i++) {
    if (!wanted[i]) continue;
    enter(self, term, i);
    sc_number amount = sc_lower(domain, exact, sc_amount_of(&self->space->valuer, term));
    sc_replace(domain, &amounts[i], sc_unless_overflown(domain, amount));
    sc_domain_tidy(exact);
  }
  return amounts;
}

/* The wanted states in which a condition has that truth. */
static bool *states_where(sc_checker *self, sc_term *condition, bool truth, const bool *wanted) {
  bool *states = sc_truths_of(self, condition, wanted);
  for (uint32_t i = 0; i < self->size; i++) states[i] = wanted[i] && states[i] == truth;
  return states;
}

static sc_number *chosen_amounts(sc_checker *self, const sc_term *choice, const bool *wanted) {
  bool *states = states_where(self, choice->operands[0], true, wanted);
  sc_number *amounts = sc_amounts_of(self, choice->operands[1], states);
  for (uint32_t i = 0; i < self->size; i++) states[i] = wanted[i] && !states[i];
  sc_number *others = sc_amounts_of(self, choice->operands[2], states);
  for (uint32_t i = 0; i < self->size; i++)
    if (states[i]) sc_replace(self->markov.domain, &amounts[i], others[i]);
  free_column(self, others);
  free(states);
  return amounts;
}

/* 1 - P is the chance of the other paths, which needs no subtraction. */
static sc_number *calculated_amounts(sc_checker *self, const sc_term *term, const bool *wanted) {
  sc_term *left = term->operands[0], *right = term->operands[1];
  if (term->kind == SC_SUBTRACT && left->is_known && left->whole == 1 && right->kind == SC_TERM_PROBABILITY)
    return chances_of(self, right->operands[0], (sc_until){.is_negated = true}, wanted);
  sc_number *amounts = sc_amounts_of(self, left, wanted), *others = sc_amounts_of(self, right, wanted);
  for (uint32_t i = 0; i < self->size && !sc_checker_has_stopped(self); i++) {
    if (wanted[i])
      sc_replace(self->markov.domain, &amounts[i],
                 sc_calculate(self, term, term->kind, amounts[i], others[i]));
    sc_domain_tidy(self->markov.domain);
  }
  self->kept_before = self->kept_now;
  free_column(self, others);
  return amounts;
}

sc_number *sc_amounts_of(sc_checker *checker, sc_term *term, const bool *wanted) {
  if (!sc_checker_has_stopped(checker)) {
    if (!term->is_query) return plain_amounts(checker, term, wanted);
    if (term->kind == SC_TERM_PROBABILITY)
      return chances_of(checker, term->operands[0], (sc_until){0}, wanted);
    if (term->kind == SC_TERM_REWARD) return rewards_of(checker, term, wanted);
    if (term->kind == SC_TERM_CHOOSE) return chosen_amounts(checker, term, wanted);
    if (term->kind <= SC_MAXIMUM) return calculated_amounts(checker, term, wanted);
  }
  sc_number *amounts = sc_column_new(checker->markov.domain, checker->size);
  if (sc_checker_has_stopped(checker)) return amounts;
  if (term->kind != SC_TERM_FILTER)
    sc_model_error(checker->model, term->site, "unsupported",
                   "P, R and filter can be used with + - * / min max and comparisons, but not in this");
  sc_number value =
      term->kind == SC_TERM_FILTER ? sc_filter_value(checker, term) : checker->markov.domain->zero;
  for (uint32_t i = 0; i < checker->size; i++) sc_replace(checker->markov.domain, &amounts[i], value);
  return amounts;
}

/* ---- Truths ---- */

static void compare_amounts(sc_checker *self, const sc_term *comparison, const bool *wanted, bool *truths) {
  sc_term *left = comparison->operands[0];
  sc_number *a = is_qualitative(self, comparison)
                     ? chances_of(self, left->operands[0], (sc_until){.is_qualitative = true}, wanted)
                     : sc_amounts_of(self, left, wanted);
  sc_number *b = sc_amounts_of(self, comparison->operands[1], wanted);
  for (uint32_t i = 0; i < self->size && !sc_checker_has_stopped(self); i++)
    truths[i] = wanted[i] && sc_decide(self, comparison, a[i], b[i]);
  free_column(self, a);
  free_column(self, b);
}

/* The second operand is asked only where the first leaves the answer open. */
static void combine_truths(sc_checker *self, const sc_term *term, const bool *wanted, bool *truths) {
  bool *first = states_where(self, term->operands[0], true, wanted), *rest = sc_new_array(bool, self->size);
  for (uint32_t i = 0; i < self->size; i++) rest[i] = wanted[i] && !first[i];
  const bool *asked = term->kind == SC_TERM_COMPARE ? wanted : term->kind == SC_TERM_OR ? rest : first;
  bool *second = term->kind == SC_TERM_NOT ? NULL : states_where(self, term->operands[1], true, asked);
  bool *third = term->kind == SC_TERM_CHOOSE ? states_where(self, term->operands[2], true, rest) : NULL;
  for (uint32_t i = 0; i < self->size; i++)
    truths[i] = !second ? rest[i]
                : term->kind == SC_TERM_COMPARE
                    ? (first[i] == second[i]) == (term->detail == SC_EQUAL)
                    : second[i] || (third ? third[i] : term->kind == SC_TERM_OR && first[i]);
  free(first);
  free(rest);
  free(second);
  free(third);
}

static void plain_truths(sc_checker *self, sc_term *term, const bool *wanted, bool *truths) {
  for (uint32_t i = 0; i < self->size && !sc_checker_has_stopped(self); i++) {
    if (wanted[i]) enter(self, term, i);
    truths[i] = wanted[i] && sc_whole_of(&self->space->valuer, term);
    if (self->model->exact->work) sc_domain_tidy(self->model->exact);
  }
}

bool *sc_truths_of(sc_checker *checker, sc_term *term, const bool *wanted) {
  bool *truths = sc_new_array(bool, checker->size);
  if (sc_checker_has_stopped(checker)) return truths;
  if (!term->is_query)
    plain_truths(checker, term, wanted, truths);
  else if (term->kind == SC_TERM_INITIAL)
    memset(truths, true, checker->space->initial_count);
  else if (term->kind == SC_TERM_DEADLOCK)
    sc_each (state, &checker->space->deadlocks) truths[*state] = true;
  else if (term->kind == SC_TERM_FILTER)
    memset(truths, sc_sign(checker->markov.domain, sc_filter_value(checker, term)) != 0, checker->size);
  else if (term->kind == SC_TERM_COMPARE && term->operands[0]->sort != SC_TRUTH)
    compare_amounts(checker, term, wanted, truths);
  else
    combine_truths(checker, term, wanted, truths);
  return truths;
}
