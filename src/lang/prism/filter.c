/* One value from those of many states. */
#include "lang/prism/checker.h"

static uint32_t count_of(const sc_checker *self, const bool *states) {
  uint32_t count = 0;
  for (uint32_t i = 0; i < self->size; i++) count += states[i];
  return count;
}

static bool comes_before(const sc_space *space, uint32_t a, uint32_t b) {
  sc_each (variable, &space->valuer.model->variables) {
    uint64_t left = sc_key_at(&space->states, a)[variable->word] & variable->mask,
             right = sc_key_at(&space->states, b)[variable->word] & variable->mask;
    if (left != right) return left < right;
  }
  return false;
}

/* In the order of the variables' values. */
static void keep_first(const sc_checker *self, bool *states) {
  uint32_t first = UINT32_MAX;
  for (uint32_t i = 0; i < self->size; i++) {
    if (states[i] && (first == UINT32_MAX || comes_before(self->space, i, first))) first = i;
    states[i] = false;
  }
  if (first != UINT32_MAX) states[first] = true;
}

sc_number sc_fold(sc_checker *checker, const sc_term *term, sc_operation operation, const sc_number *column,
                  const bool *states) {
  sc_number all = checker->markov.domain->zero;
  bool is_first = true;
  for (uint32_t i = 0; i < checker->size && !checker->markov.domain->trouble; i++) {
    if (!states[i]) continue;
    all = is_first ? column[i] : sc_calculate(checker, term, operation, all, column[i]);
    is_first = false;
  }
  return all;
}

static sc_number of_truths(sc_checker *self, const sc_term *filter, const bool *states) {
  bool *truths = sc_truths_of(self, filter->operands[0], states);
  for (uint32_t i = 0; i < self->size; i++) truths[i] &= states[i];
  uint32_t count = count_of(self, truths);
  free(truths);
  if (filter->detail != SC_FILTER_COUNT)
    count = filter->detail == SC_FILTER_ALL ? count == count_of(self, states) : count > 0;
  return sc_whole(self->markov.domain, count);
}

static sc_number of_amounts(sc_checker *self, const sc_term *filter, const bool *states) {
  sc_domain *domain = self->markov.domain;
  sc_number *amounts = sc_amounts_of(self, filter->operands[0], states);
  sc_number value = sc_fold(self, filter,
                            filter->detail == SC_FILTER_MIN   ? SC_MINIMUM
                            : filter->detail == SC_FILTER_MAX ? SC_MAXIMUM
                                                              : SC_ADD,
                            amounts, states);
  sc_column_free(domain, amounts, self->size);
  if (filter->detail != SC_FILTER_AVERAGE || sc_checker_has_stopped(self)) return value;
  return sc_calculate(self, filter, SC_DIVIDE, value, sc_whole(domain, count_of(self, states)));
}

sc_number sc_filter_value(sc_checker *checker, sc_term *filter) {
  bool *all = sc_all_states(checker), *states = sc_truths_of(checker, filter->operands[1], all);
  uint32_t count = count_of(checker, states);
  bool needs_state =
      filter->detail != SC_FILTER_SUM && (filter->detail < SC_FILTER_COUNT || filter->detail > SC_FILTER_ANY);
  if (!sc_checker_has_stopped(checker) && filter->detail == SC_FILTER_STATE && count > 1)
    sc_model_error(checker->model, filter->site, "out-of-range",
                   "this filter is for one state, but %u satisfy it", count);
  if (!sc_checker_has_stopped(checker) && needs_state && !count)
    sc_model_error(checker->model, filter->site, "out-of-range",
                   "no state that can be reached satisfies this filter");
  if (filter->detail == SC_FILTER_FIRST) keep_first(checker, states);
  sc_number value = (filter->operands[0]->sort == SC_TRUTH ? of_truths : of_amounts)(checker, filter, states);
  free(all);
  free(states);
  return value;
}
