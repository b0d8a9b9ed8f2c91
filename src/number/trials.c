#include "number/trials.h"

static sc_streak join(sc_domain *domain, sc_chance chance, sc_streak a, sc_streak b) {
  sc_number sum = sc_add_product(domain, a.sum, a.power, b.sum),
            power = sc_multiply(domain, a.power, b.power);
  if (!sc_needs_rest(domain)) return (sc_streak){power, sum};
  return (sc_streak){sc_probability(domain, power, sc_multiply(domain, sum, chance.rest)), sum};
}

sc_streak sc_streak_of(sc_domain *domain, sc_chance chance, mpz_srcptr n) {
  sc_streak streak = {domain->one, domain->zero};
  for (size_t bit = mpz_sizeinbase(n, 2); bit-- > 0 && !domain->trouble;) {
    sc_number before = streak.power;
    streak = join(domain, chance, streak, streak);
    sc_foresee_squarings(domain, before, streak.power, bit);
    if (mpz_tstbit(n, bit)) streak = join(domain, chance, streak, (sc_streak){chance.p, domain->one});
  }
  return streak;
}

sc_streak sc_streak_of_count(sc_domain *domain, sc_chance chance, uint64_t n) {
  mp_limb_t limb = n;
  mpz_t count;
  return sc_streak_of(domain, chance, mpz_roinit_n(count, &limb, 1));
}

/* Goes outward from the likeliest count, whose weight is taken as 1, until the weights vanish. Neither tail
 * is got from the other, and no factorial or power can overflow. */
static sc_chance at_most_in_doubles(double p, double rest, uint64_t n, uint64_t most) {
  if (p == 0 || rest == 0) return (sc_chance){{p == 0}, {p != 0}};
  uint64_t likeliest = SC_MIN(n, (uint64_t)(((double)n + 1) * p));
  double tails[2] = {SC_TINY, SC_TINY}, weight = 1;
  for (uint64_t k = likeliest; k <= n && weight > SC_TINY; k++) {
    tails[k > most] += weight;
    weight *= (double)(n - k) * p / ((double)(k + 1) * rest);
  }
  weight = 1;
  for (uint64_t k = likeliest; k > 0 && weight > SC_TINY; k--) {
    weight *= (double)k * rest / ((double)(n - k + 1) * p);
    tails[k - 1 > most] += weight;
  }
  double total = tails[0] + tails[1];
  return (sc_chance){{fmax(tails[0] / total, SC_TINY)}, {fmax(tails[1] / total, SC_TINY)}};
}

/* By Horner's rule, the sum of C(n, k) p^k rest^(most - k); times the rests that all its terms have. */
sc_number sc_lower_tail(sc_domain *domain, sc_chance each, uint64_t n, uint64_t most) {
  sc_number term = domain->one, sum = domain->one;
  for (uint64_t k = 1; k <= most && !domain->trouble; k++) {
    sc_number step = sc_divide(domain, sc_whole(domain, n - k + 1), sc_whole(domain, k));
    term = sc_multiply(domain, step, sc_multiply(domain, term, each.p));
    sum = sc_add_product(domain, term, sum, each.rest);
  }
  return sc_multiply(domain, sum, sc_streak_of_count(domain, (sc_chance){each.rest, each.p}, n - most).power);
}

sc_chance sc_at_most(sc_domain *domain, sc_chance each, uint64_t n, uint64_t most) {
  if (most >= n) return (sc_chance){domain->one, domain->zero};
  if (!domain->methods) return at_most_in_doubles(each.p.real, each.rest.real, n, most);
  if (domain->methods->at_most) return domain->methods->at_most(domain, each, n, most);
  sc_number tail = sc_lower_tail(domain, each, n, most);
  return (sc_chance){tail, sc_subtract(domain, domain->one, tail)};
}
