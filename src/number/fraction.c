/* The domain of exact fractions, on GMP. */
#include "number/smooth.h"
#include "number/workings.h"

/* A fraction can double its length with each operation. These limits turn what would be a hang into an error:
 * about 600,000 digits in one operand, a second or so of work between two sweeps, and 512 MB in all. */
enum { MOST_LIMBS = 1 << 15, MOST_LIMBS_IN_ALL = 1 << 26, MOST_WORK = 150 * 1000 * 1000 };

typedef struct fraction {
  sc_object object;
  double nearest; /* NaN until someone asks */
  mpq_t value;
  mpz_t cover; /* as smooth.h has it; 0 if none is known but the denominator */
} fraction;

static mpq_srcptr value_of(sc_number a) { return ((const fraction *)a.object)->value; }

static size_t limbs(mpq_srcptr value) { return mpz_size(mpq_numref(value)) + mpz_size(mpq_denref(value)); }

static fraction *new_fraction(sc_domain *domain) {
  fraction *made = sc_pool_take(domain->pool, sizeof *made);
  *made = (fraction){.nearest = NAN};
  mpq_init(made->value);
  mpz_init(made->cover);
  sc_object_loosen(&domain->loose_numbers, &made->object);
  return made;
}

static void destroy(sc_domain *domain, sc_object *object) {
  domain->size -= limbs(((fraction *)object)->value);
  mpq_clear(((fraction *)object)->value);
  mpz_clear(((fraction *)object)->cover);
  sc_pool_give(domain->pool, object, sizeof(fraction));
}

static sc_number make(sc_domain *domain, mpq_srcptr value) {
  enum { SHORT = 64 };
  if (limbs(value) > SHORT && domain->size > MOST_LIMBS_IN_ALL) return sc_give_up(domain, SC_TOO_LARGE);
  fraction *made = new_fraction(domain);
  mpq_set(made->value, value);
  domain->size += limbs(value);
  return (sc_number){.object = &made->object};
}

static int compare(sc_number a, sc_number b) { return mpq_cmp(value_of(a), value_of(b)); }

static bool same(sc_number a, sc_number b) {
  return a.object == b.object || mpq_equal(value_of(a), value_of(b));
}

/* Reducing the result is what costs, and it is quick if one operand is short. */
static bool can_afford(sc_domain *domain, size_t a, size_t b) {
  domain->work += 100 + SC_MAX(a, b) * (4 + (size_t)sqrt((double)SC_MIN(a, b)));
  return !domain->trouble && SC_MAX(a, b) <= MOST_LIMBS && domain->work <= MOST_WORK &&
         domain->size <= MOST_LIMBS_IN_ALL;
}

static mpz_srcptr cover_of(sc_number a) {
  const fraction *self = (const fraction *)a.object;
  return mpz_sgn(self->cover) ? self->cover : mpq_denref(self->value);
}

/* A gcd with one of these is quick anyway. */
static bool is_short(sc_number a) { return limbs(value_of(a)) <= 4; }

/* Gives a long result a cover, unless that would be long too. */
static bool find_cover(fraction *result, sc_number a, sc_number b) {
  enum { LONG = 16, LONGEST_COVER = 256 };
  if (limbs(value_of(a)) + limbs(value_of(b)) < LONG ||
      mpz_size(cover_of(a)) + mpz_size(cover_of(b)) > LONGEST_COVER)
    return false;
  mpz_lcm(result->cover, cover_of(a), cover_of(b));
  return true;
}

static sc_number calculate(sc_domain *domain, sc_operation operation, sc_number a, sc_number b) {
  static void (*const functions[])(mpq_ptr, mpq_srcptr, mpq_srcptr) = {mpq_add, mpq_sub, mpq_mul, mpq_div};
  fraction *result = new_fraction(domain);
  if (operation != SC_DIVIDE && find_cover(result, a, b) && !is_short(a) && !is_short(b))
    sc_apply_smoothly(result->value, operation, value_of(a), value_of(b), result->cover);
  else
    functions[operation](result->value, value_of(a), value_of(b));
  domain->size += limbs(result->value);
  return (sc_number){.object = &result->object};
}

static sc_number apply(sc_domain *domain, sc_operation operation, sc_number a, sc_number b) {
  if (operation >= SC_MINIMUM) return (compare(a, b) < 0) == (operation == SC_MINIMUM) ? a : b;
  sc_number neutral = operation <= SC_SUBTRACT ? domain->zero : domain->one;
  if (same(b, neutral)) return a;
  if (same(a, neutral) && (operation == SC_ADD || operation == SC_MULTIPLY)) return b;
  if (!can_afford(domain, limbs(value_of(a)), limbs(value_of(b)))) return sc_give_up(domain, SC_TOO_LARGE);
  sc_calculation wanted = {.operation = operation, .a = a, .b = b};
  sc_calculation *place = sc_workings_place(domain, &wanted, !is_short(a) || !is_short(b));
  if (sc_workings_have(place, &wanted)) return place->result;
  wanted.result = calculate(domain, operation, a, b);
  if (place) sc_workings_keep(domain, place, &wanted);
  return wanted.result;
}

void sc_foresee_squarings(sc_domain *domain, sc_number before, sc_number after, size_t left) {
  enum { TELLING_LIMBS = 256, SLACK = 8 };
  if (domain->methods != &sc_fractions) return;
  size_t size = limbs(value_of(after));
  bool has_doubled = size >= TELLING_LIMBS && size + SLACK >= 2 * limbs(value_of(before));
  /* The last squaring may pass the limit, and the factor beyond that leaves room for error. */
  if (has_doubled && size << SC_MIN(left, 32) > 3 * (size_t)MOST_LIMBS) sc_give_up(domain, SC_TOO_LARGE);
}

/* GMP's own conversion truncates. This takes a quotient of 62 or 63 bits, whose last one is set if there is a
 * remainder, and lets the processor round that. */
double sc_nearest_double(mpq_srcptr value) {
  if (mpz_sizeinbase(mpq_numref(value), 2) <= DBL_MANT_DIG &&
      mpz_sizeinbase(mpq_denref(value), 2) <= DBL_MANT_DIG)
    return mpz_get_d(mpq_numref(value)) / mpz_get_d(mpq_denref(value));
  mpz_t numerator, denominator;
  mpz_init_set(numerator, mpq_numref(value));
  mpz_init_set(denominator, mpq_denref(value));
  mpz_abs(numerator, numerator);
  long shift = 62 - (long)mpz_sizeinbase(numerator, 2) + (long)mpz_sizeinbase(denominator, 2);
  mpz_ptr shifted = shift > 0 ? numerator : denominator;
  mpz_mul_2exp(shifted, shifted, (mp_bitcnt_t)labs(shift));
  mpz_tdiv_qr(numerator, denominator, numerator, denominator);
  uint64_t bits = mpz_get_ui(numerator) | (mpz_sgn(denominator) != 0);
  mpz_clears(numerator, denominator, NULL);
  return mpq_sgn(value) * fmax(ldexp((double)bits, (int)-shift), SC_TINY);
}

static double approximate(sc_number a) {
  fraction *self = (fraction *)a.object;
  if (isnan(self->nearest)) self->nearest = sc_nearest_double(self->value);
  return self->nearest;
}

static mpq_srcptr as_fraction(sc_domain *domain, sc_number a) {
  (void)domain;
  return value_of(a);
}

const sc_methods sc_fractions = {.make = make,
                                 .apply = apply,
                                 .compare = compare,
                                 .same = same,
                                 .approximate = approximate,
                                 .fraction = as_fraction,
                                 .destroy = destroy};
