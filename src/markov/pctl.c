#include "markov/pctl.h"

#include "base/progress.h"
#include "markov/system.h"

/* Past these, steps would take minutes, or their rounding errors could show. */
enum { MOST_STEPS = 10 * 1000 * 1000 };
static const double most_stepping = 2e10;

static const double just_below_one = 1 - DBL_EPSILON / 2;

/* ---- A number of steps ---- */

typedef struct stepping {
  const bool *moves;      /* the states that take a step; NULL for all */
  const sc_number *gains; /* may be NULL */
  const sc_number *rest;  /* the value that the others get; NULL if they keep theirs */
  bool is_of_probabilities;
  sc_number *limit; /* the column that the values rise or fall towards; may be NULL */
} stepping;

static sc_number expected_next(const sc_markov *self, const sc_number *values, uint32_t state,
                               bool is_probability) {
  sc_domain *domain = self->domain;
  sc_number first = values[self->matrix->transitions.items[sc_matrix_start(self->matrix, state)].target],
            sum = domain->zero;
  bool are_same = true;
  sc_each_transition (each, self->matrix, state) are_same &= sc_same(domain, values[each->target], first);
  if (are_same) return first;
  sc_each_transition (each, self->matrix, state)
    sum = sc_add_product(domain, sum, self->weights[each->weight], values[each->target]);
  if (is_probability && !domain->methods) sum.real = SC_MIN(sum.real, just_below_one);
  return sum;
}

/* Returns whether any value differs from the one before. */
static bool step(const sc_markov *self, stepping how, const sc_number *before, sc_number *after) {
  sc_domain *domain = self->domain;
  bool has_changed = false;
  for (uint32_t i = 0; i < sc_matrix_size(self->matrix) && !domain->trouble; i++) {
    sc_number value = how.rest ? *how.rest : before[i];
    if (!how.moves || how.moves[i]) value = expected_next(self, before, i, how.is_of_probabilities);
    if (how.gains) value = sc_unless_overflown(domain, sc_add(domain, how.gains[i], value));
    has_changed |= !sc_same(domain, value, before[i]);
    sc_replace(domain, &after[i], value);
    if (domain->methods) sc_domain_tidy(domain);
  }
  return has_changed;
}

/* Doubles may stop changing while their values still creep, which shows after so many steps. */
static bool needs_limit(const sc_markov *self, uint64_t steps) {
  return steps > MOST_STEPS && !self->domain->methods;
}

static bool is_at_limit(const sc_number *values, const sc_number *limit, size_t size) {
  for (size_t i = 0; i < size; i++)
    if (fabs(values[i].real - limit[i].real) > 1e-10 * values[i].real + SC_NEGLIGIBLE) return false;
  return true;
}

/* Takes over the column, and the limit. */
static sc_number *take_steps(sc_markov *self, stepping how, sc_number *values, uint64_t count) {
  size_t size = sc_matrix_size(self->matrix);
  double most = fmin(MOST_STEPS, most_stepping / (double)self->matrix->transitions.count /
                                     (self->domain->methods ? 100 : 1));
  sc_number *other = count ? sc_column_new(self->domain, size) : NULL;
  self->is_tangled |= needs_limit(self, count) && !how.limit;
  for (uint64_t done = 0; done < count && !self->is_tangled && step(self, how, values, other);) {
    SC_SWAP(values, other);
    sc_report_progress(++done, "steps");
    self->is_tangled |= done < count && (double)done >= most;
  }
  self->is_tangled |= how.limit && !is_at_limit(values, how.limit, size);
  sc_column_free(self->domain, how.limit, size);
  sc_column_free(self->domain, other, size);
  return values;
}

sc_number *sc_gain_after(sc_markov *markov, const sc_number *gains, uint64_t steps) {
  sc_number *values = sc_column_new(markov->domain, sc_matrix_size(markov->matrix));
  for (uint32_t i = 0; i < sc_matrix_size(markov->matrix); i++)
    sc_replace(markov->domain, &values[i], sc_unless_overflown(markov->domain, gains[i]));
  return take_steps(markov, (stepping){0}, values, steps);
}

/* ---- For ever ---- */

enum { MAY_ARRIVE = 1, MAY_MISS = 2 };

/* What the graph alone says about the runs that go on while they are in the open states. */
typedef struct prospects {
  sc_components components;
  uint8_t *of; /* each state */
  bool *is_unknown;
} prospects;

static unsigned prospects_from(const sc_matrix *matrix, sc_component component, const uint8_t *known) {
  unsigned all = 0;
  for (uint32_t i = 0; i < component.size; i++)
    sc_each_transition (each, matrix, component.states[i])
      if (sc_index_in(component, each->target) >= component.size) all |= known[each->target];
  return all ? all : MAY_MISS;
}

/* The unknown states are the open ones whose prospects are just those that are given. */
static prospects survey(const sc_matrix *matrix, const bool *is_open, const bool *goal, const bool *wanted,
                        unsigned unknown) {
  uint32_t size = sc_matrix_size(matrix);
  prospects found = {sc_components_of(matrix, is_open, wanted), sc_new_array(uint8_t, size),
                     sc_new_array(bool, size)};
  for (uint32_t i = 0; i < size; i++) found.of[i] = goal[i] ? MAY_ARRIVE : MAY_MISS;
  for (size_t i = 0; i < found.components.ends.count; i++) {
    sc_component component = sc_component_at(&found.components, i);
    unsigned shared = prospects_from(matrix, component, found.of);
    for (uint32_t j = 0; j < component.size; j++) {
      found.of[component.states[j]] = (uint8_t)shared;
      found.is_unknown[component.states[j]] = shared == unknown;
    }
  }
  return found;
}

static void free_prospects(prospects *found) {
  sc_components_free(&found->components);
  free(found->of);
  free(found->is_unknown);
}

static void solve(sc_markov *self, const prospects *found, const sc_number *gains, sc_number *values,
                  const bool *wanted) {
  sc_system system = {self->domain, self->matrix,      self->weights,     gains,
                      values,       found->is_unknown, &found->components};
  sc_solution solution = self->domain->formulas
                             ? sc_system_solve_for_formulas(&system, wanted, self->is_exact)
                             : sc_system_solve(&system);
  self->is_tangled |= solution != SC_SOLVED;
}

static sc_number *chance_of_ever(sc_markov *self, sc_until until, const bool *is_open, const bool *wanted) {
  sc_domain *domain = self->domain;
  uint32_t size = sc_matrix_size(self->matrix);
  prospects found = survey(self->matrix, is_open, until.goal, wanted, MAY_ARRIVE | MAY_MISS);
  sc_number *values = sc_column_new(domain, size), half = sc_divide(domain, domain->one, sc_whole(domain, 2));
  for (uint32_t i = 0; i < size; i++)
    if (found.is_unknown[i] || found.of[i] == (until.is_negated ? MAY_MISS : MAY_ARRIVE))
      sc_replace(domain, &values[i], found.is_unknown[i] ? half : domain->one);
  if (!until.is_qualitative) solve(self, &found, NULL, values, wanted);
  for (uint32_t i = 0; !domain->methods && i < size; i++)
    if (found.is_unknown[i]) values[i].real = fmin(fmax(values[i].real, SC_TINY), just_below_one);
  free_prospects(&found);
  return values;
}

static sc_number *chance_within(sc_markov *self, sc_until until, const bool *is_open) {
  sc_number *values = sc_column_new(self->domain, sc_matrix_size(self->matrix));
  for (uint32_t i = 0; i < sc_matrix_size(self->matrix); i++)
    if (until.goal[i] != until.is_negated) sc_replace(self->domain, &values[i], self->domain->one);
  uint64_t steps = until.latest - until.earliest;
  stepping how = {.moves = is_open, .is_of_probabilities = true};
  until.is_qualitative = false;
  if (needs_limit(self, steps)) how.limit = chance_of_ever(self, until, is_open, is_open);
  return take_steps(self, how, values, steps);
}

sc_number *sc_chance_of_until(sc_markov *markov, sc_until until, const bool *wanted) {
  sc_domain *domain = markov->domain;
  bool *is_open = sc_new_array(bool, sc_matrix_size(markov->matrix));
  for (uint32_t i = 0; i < sc_matrix_size(markov->matrix); i++) is_open[i] = until.safe[i] && !until.goal[i];
  sc_number *values = until.latest == SC_FOREVER
                          ? chance_of_ever(markov, until, is_open, until.earliest ? is_open : wanted)
                          : chance_within(markov, until, is_open);
  free(is_open);
  stepping lead = {.moves = until.safe,
                   .rest = until.is_negated ? &domain->one : &domain->zero,
                   .is_of_probabilities = true};
  return take_steps(markov, lead, values, until.earliest);
}

sc_number *sc_gain_until(sc_markov *markov, const sc_number *gains, const bool *goal, const bool *wanted) {
  uint32_t size = sc_matrix_size(markov->matrix);
  bool *is_open = sc_new_array(bool, size);
  for (uint32_t i = 0; i < size; i++) is_open[i] = !goal[i];
  prospects found = survey(markov->matrix, is_open, goal, wanted, MAY_ARRIVE);
  sc_number *values = sc_column_new(markov->domain, size);
  solve(markov, &found, gains, values, wanted);
  for (uint32_t i = 0; i < size; i++)
    sc_replace(markov->domain, &values[i],
               found.of[i] & MAY_MISS ? markov->infinity : sc_unless_overflown(markov->domain, values[i]));
  free_prospects(&found);
  free(is_open);
  return values;
}

/* What a run gains until it can gain no more. */
static sc_number *gain_of_ever(sc_markov *self, const sc_number *gains) {
  uint32_t size = sc_matrix_size(self->matrix);
  bool *is_gainful = sc_new_array(bool, size), *is_idle = sc_new_array(bool, size);
  for (uint32_t i = 0; i < size; i++) {
    is_gainful[i] = sc_sign(self->domain, gains[i]) != 0;
    is_idle[i] = !is_gainful[i];
  }
  prospects found = survey(self->matrix, is_idle, is_gainful, is_idle, 0);
  for (uint32_t i = 0; i < size; i++) {
    is_gainful[i] = found.of[i] & MAY_ARRIVE;
    is_idle[i] = !is_gainful[i];
  }
  sc_number *values = sc_gain_until(self, gains, is_idle, is_gainful);
  free_prospects(&found);
  free(is_gainful);
  free(is_idle);
  return values;
}

sc_number *sc_gain_within(sc_markov *markov, const sc_number *gains, uint64_t steps) {
  stepping how = {.gains = gains, .limit = needs_limit(markov, steps) ? gain_of_ever(markov, gains) : NULL};
  return take_steps(markov, how, sc_column_new(markov->domain, sc_matrix_size(markov->matrix)), steps);
}
