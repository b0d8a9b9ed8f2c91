/* An attempt is made after k1, k2, ... retries with probability multinomial(k1, k2, ...) q1^k1 q2^k2 ...,
 * where each q is a retrier's chance. Every figure is a sum of that, with a weight on one retrier's k.
 *
 * The retrier that allows the most is the pivot, and the others are side retriers, whose chances add up to Q.
 * The chance of k retries by the pivot and t by the others, in any order, is the coefficient of z^t in x^k u,
 * where u = 1 / (1 - Qz) and x = q u. So the sum over k is a geometric one of power series, which takes a
 * logarithmic number of steps. It remains to weigh each t by how it can be shared out among the side
 * retriers. */
#include "lang/asl/retry.h"

#include "number/formula.h"

enum { MOST_STEPS = 500 * 1000 * 1000 };

typedef enum weighting { ALL, SPENT, WAIT } weighting;

typedef struct problem {
  sc_domain *domain;
  SC_VECTOR(sc_retrier) side;
  sc_retrier pivot;
  sc_number stop;
  size_t length; /* of every series: one more than all the side retries */
  SC_VECTOR(sc_number *) made;
} problem;

/* ---- Power series ---- */

static sc_number *constant(problem *self, sc_number value) {
  sc_number *series = sc_new_array(sc_number, self->length);
  for (size_t t = 0; t < self->length; t++) series[t] = t ? self->domain->zero : value;
  sc_push(&self->made, series);
  return series;
}

/* `a` times `b` or, if `keep` is 1, times 1 + `b`. They may be the same series. */
static void multiply(const problem *self, sc_number *a, const sc_number *b, bool keep) {
  for (size_t t = self->length; t-- > 0 && !self->domain->trouble;) {
    sc_number sum = keep ? a[t] : self->domain->zero;
    for (size_t i = 0; i <= t; i++) sum = sc_add_product(self->domain, sum, a[i], b[t - i]);
    a[t] = sum;
  }
}

static sc_number *add_scaled(const problem *self, sc_number *a, sc_number factor, const sc_number *b) {
  for (size_t t = 0; t < self->length; t++) a[t] = sc_add_product(self->domain, a[t], factor, b[t]);
  return a;
}

typedef struct streak {
  sc_number *power, *sum;
} streak;

/* x^n and 1 + x + ... + x^(n-1). If x's constant term is no probability, `rest` is 1. */
static streak streak_of(problem *self, const sc_number *x, sc_number rest, uint64_t n) {
  sc_domain *domain = self->domain;
  streak result = {constant(self, domain->one), constant(self, domain->zero)};
  for (int bit = n ? 63 - __builtin_clzll(n) : -1; bit >= 0; bit--) {
    multiply(self, result.sum, result.power, true);
    multiply(self, result.power, result.power, false);
    if (n >> bit & 1) {
      add_scaled(self, result.sum, domain->one, result.power);
      multiply(self, result.power, x, false);
    }
    result.power[0] = sc_probability(domain, result.power[0], sc_multiply(domain, result.sum[0], rest));
  }
  return result;
}

/* ---- The pivot ---- */

static sc_number *pivot_waits(problem *self, const sc_number *x, sc_number rest) {
  sc_domain *domain = self->domain;
  const sc_retrier *pivot = &self->pivot;
  sc_number *growing = add_scaled(self, constant(self, domain->zero), pivot->rate, x);
  bool is_steady = sc_compare(domain, pivot->rate, domain->one) == 0;
  sc_number *waits =
      add_scaled(self, constant(self, domain->zero), pivot->interval,
                 streak_of(self, growing, is_steady ? rest : domain->one, pivot->uncapped).sum);
  if (pivot->uncapped == pivot->most) return waits;
  sc_number *capped = streak_of(self, x, rest, pivot->uncapped).power;
  multiply(self, capped, streak_of(self, x, rest, pivot->most - pivot->uncapped).sum, false);
  return add_scaled(self, waits, pivot->cap, capped);
}

static sc_number *pivot_series(problem *self, weighting weight) {
  sc_domain *domain = self->domain;
  sc_number side = domain->zero, *u = constant(self, domain->one);
  sc_each (retrier, &self->side) side = sc_add(domain, side, retrier->chance);
  for (size_t t = 1; t < self->length; t++) u[t] = sc_multiply(domain, u[t - 1], side);
  sc_number *x = add_scaled(self, constant(self, domain->zero), self->pivot.chance, u),
            rest = sc_add(domain, self->stop, side);
  sc_number *series = weight == ALL     ? streak_of(self, x, rest, self->pivot.most + 1).sum
                      : weight == SPENT ? streak_of(self, x, rest, self->pivot.most).power
                                        : pivot_waits(self, x, rest);
  multiply(self, series, u, false);
  return series;
}

/* ---- The side retriers ---- */

static sc_number *side_weights(problem *self, const sc_retrier *retrier, weighting weight) {
  sc_domain *domain = self->domain;
  sc_number *weights = constant(self, domain->zero), wait = retrier->interval;
  for (size_t k = 0; k <= retrier->most; k++) {
    if (weight == WAIT && k < retrier->most) weights[k] = k < retrier->uncapped ? wait : retrier->cap;
    if (weight == ALL || (weight == SPENT && k == retrier->most)) weights[k] = domain->one;
    if (weight == WAIT && k < retrier->uncapped) wait = sc_multiply(domain, wait, retrier->rate);
  }
  return weights;
}

/* Term t is the expected weight of t side retries, which is 0 where they use one retrier too often. */
static sc_number *side_series(problem *self, size_t weighted, weighting weight) {
  sc_domain *domain = self->domain;
  sc_number *series = constant(self, domain->one), earlier = domain->zero;
  for (size_t i = 0; i < self->side.count; i++) {
    const sc_retrier *retrier = &self->side.items[i];
    sc_number both = sc_add(domain, earlier, retrier->chance), own = sc_divide(domain, retrier->chance, both),
              other = sc_divide(domain, earlier, both);
    sc_number *weights = side_weights(self, retrier, i == weighted ? weight : ALL);
    sc_number *binomial = constant(self, domain->one), *joined = constant(self, domain->zero);
    for (size_t t = 0; t < self->length && !domain->trouble; t++)
      for (size_t k = SC_MIN(t, retrier->most) + 1; k-- > 0;) {
        if (t > 0)
          binomial[k] = sc_add_product(domain, sc_multiply(domain, other, binomial[k]), own,
                                       k ? binomial[k - 1] : domain->zero);
        joined[t] =
            sc_add_product(domain, joined[t], sc_multiply(domain, binomial[k], series[t - k]), weights[k]);
      }
    series = joined;
    earlier = both;
  }
  return series;
}

/* ---- The sums ---- */

/* Whether doubles cannot tell it from a retrier with no limit. */
static bool is_endless(const sc_domain *domain, const sc_retrier *retrier, sc_number stop) {
  return !domain->methods &&
         (double)retrier->most * log1p(stop.real / retrier->chance.real) > -log(SC_NEGLIGIBLE);
}

/* Leaves out the endless retriers but for `weighted`. They only stretch each attempt into several, whose
 * number it returns. */
static sc_number set_up(problem *self, const sc_retrier *retriers, size_t count, const sc_retrier *weighted,
                        size_t *index) {
  sc_domain *domain = self->domain;
  sc_number kept = self->stop;
  for (const sc_retrier *each = retriers; each < retriers + count; each++) {
    if (each != weighted && is_endless(domain, each, self->stop)) continue;
    if (each == weighted) *index = self->side.count;
    sc_push(&self->side, *each);
    kept = sc_add(domain, kept, each->chance);
  }
  if (self->side.count == count) return domain->one;
  sc_each (retrier, &self->side) retrier->chance = sc_divide(domain, retrier->chance, kept);
  self->stop = sc_divide(domain, self->stop, kept);
  return sc_divide(domain, domain->one, kept);
}

/* Returns the index that the weighted retrier then has; the pivot's is one past the side retriers. */
static size_t choose_pivot(problem *self, size_t weighted) {
  assert(self->side.count > 0);
  size_t pivot = 0, last = self->side.count - 1;
  for (size_t i = 1; i <= last; i++)
    if (self->side.items[i].most > self->side.items[pivot].most) pivot = i;
  self->pivot = self->side.items[pivot];
  self->side.items[pivot] = self->side.items[last];
  self->side.count--;
  self->length = 1;
  sc_each (retrier, &self->side) self->length += retrier->most;
  return weighted == pivot ? last : weighted == last ? pivot : weighted;
}

/* Of all the sums. Each squares a series for each bit of the pivot's limit but the first. */
static double fewest_terms(const problem *self, size_t retriers) {
  double length = (double)self->length;
  return (double)(2 * retriers + 1) * length * length * (log2((double)self->pivot.most) - 2);
}

static bool weighted_sum(sc_domain *domain, const sc_retrier *retriers, size_t count, sc_number stop,
                         const sc_retrier *weighted, weighting weight, sc_number *sum) {
  problem self = {.domain = domain, .stop = stop};
  size_t index = 0;
  sc_number stretch = set_up(&self, retriers, count, weighted, &index), total = domain->zero;
  index = choose_pivot(&self, index);
  /* There are two sums for each retrier, and each takes a few products of series for each bit of the pivot's.
   */
  double steps =
      (double)count * (double)self.length * (double)self.length * (4 + 2 * log2((double)self.pivot.most));
  bool is_feasible = steps <= MOST_STEPS;
  if (is_feasible && domain->formulas) sc_formulas_fit(domain, fewest_terms(&self, count));
  if (is_feasible) {
    const sc_number *pivot = pivot_series(&self, index == self.side.count ? weight : ALL),
                    *side = side_series(&self, index, weight);
    for (size_t t = 0; t < self.length; t++) total = sc_add_product(domain, total, pivot[t], side[t]);
  }
  *sum = sc_multiply(domain, stretch, total);
  sc_each (series, &self.made) free(*series);
  sc_vector_free(&self.made);
  sc_vector_free(&self.side);
  return is_feasible;
}

bool sc_solve_retries(sc_domain *domain, sc_retrier *retriers, size_t count, sc_number stop,
                      sc_retrying *result) {
  *result = (sc_retrying){domain->one, domain->zero};
  if (count && !weighted_sum(domain, retriers, count, stop, retriers, ALL, &result->attempts)) return false;
  for (sc_retrier *each = retriers; count && each < retriers + count; each++) {
    sc_number waits;
    if (!weighted_sum(domain, retriers, count, stop, each, SPENT, &each->when_spent) ||
        !weighted_sum(domain, retriers, count, stop, each, WAIT, &waits))
      return false;
    result->waiting = sc_add_product(domain, result->waiting, each->chance, waits);
  }
  return true;
}
