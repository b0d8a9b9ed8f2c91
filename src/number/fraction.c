/* The domain of exact fractions, on GMP. */
#include "number/smooth.h"
#include "number/word.h"
#include "number/workings.h"

enum { MOST_LIMBS_IN_ALL = 1 << 26 }; /* 512 MB */

/* Its digits follow it, and GMP may only read them. */
typedef struct fraction {
  sc_object object;
  uint32_t size;  /* the limbs of the numerator and the denominator */
  double nearest; /* NaN until someone asks */
  mpq_t value;
  mp_limb_t limbs[]; /* of the cover, if one is known; the numerator; and the denominator */
} fraction;

static mpq_srcptr value_of(sc_number a) { return ((const fraction *)a.object)->value; }

static size_t limbs(mpq_srcptr value) { return mpz_size(mpq_numref(value)) + mpz_size(mpq_denref(value)); }

static size_t length_of(sc_number a) { return ((const fraction *)a.object)->size; }

static size_t cover_size(const fraction *self) {
  return (size_t)(mpz_limbs_read(mpq_numref(self->value)) - self->limbs);
}

static size_t size_of(size_t limbs) { return sizeof(fraction) + limbs * sizeof(mp_limb_t); }

/* Returns the end of the copy. */
static SC_INLINE mp_limb_t *copy_digits(mpz_ptr copy, mp_limb_t *to, mpz_srcptr whole) {
  mp_size_t size = (mp_size_t)mpz_size(whole);
  if (size == 1)
    *to = mpz_getlimbn(whole, 0);
  else if (size)
    mpn_copyi(to, mpz_limbs_read(whole), size);
  *copy = *(mpz_t)MPZ_ROINIT_N(to, (int)(mpz_sgn(whole) * size));
  return to + size;
}

/* `cover` may be NULL. */
static SC_INLINE sc_number new_fraction(sc_domain *domain, mpq_srcptr value, mpz_srcptr cover) {
  size_t size = limbs(value);
  fraction *made = sc_pool_take(domain->pool, size_of((cover ? mpz_size(cover) : 0) + size));
  *made = (fraction){.size = (uint32_t)size, .nearest = NAN};
  mp_limb_t *to = cover ? copy_digits((mpz_t){0}, made->limbs, cover) : made->limbs;
  copy_digits(mpq_denref(made->value), copy_digits(mpq_numref(made->value), to, mpq_numref(value)),
              mpq_denref(value));
  sc_object_loosen(&domain->loose_numbers, &made->object);
  domain->size += size;
  domain->longest = SC_MAX(domain->longest, size);
  return (sc_number){.object = &made->object};
}

static void destroy(sc_domain *domain, sc_object *object) {
  const fraction *self = (const fraction *)object;
  domain->size -= self->size;
  sc_pool_give(domain->pool, object, size_of(cover_size(self) + self->size));
}

static sc_number make(sc_domain *domain, mpq_srcptr value) {
  enum { SHORT = 64 };
  if (limbs(value) > SHORT && domain->size > MOST_LIMBS_IN_ALL) return sc_give_up(domain, SC_TOO_LARGE);
  return new_fraction(domain, value, NULL);
}

static int compare(sc_number a, sc_number b) { return mpq_cmp(value_of(a), value_of(b)); }

static bool same(sc_number a, sc_number b) {
  return a.object == b.object || mpq_equal(value_of(a), value_of(b));
}

/* Reducing the result is what costs, and it is quick if one operand is short. */
static inline bool can_afford(sc_domain *domain, size_t a, size_t b) {
  size_t shorter = SC_MIN(a, b);
  domain->work += 100 + SC_MAX(a, b) * (4 + (shorter < 4 ? 1 : (size_t)sqrt((double)shorter)));
  return !domain->trouble && SC_MAX(a, b) <= SC_MOST_LIMBS && domain->work <= SC_MOST_WORK &&
         domain->size <= MOST_LIMBS_IN_ALL;
}

/* A gcd with one of these is quick anyway. */
static bool is_short(sc_number a) { return length_of(a) <= 4; }

/* Drafts a cover of all the operands; or returns false if they are too short to need one, or it would be
 * long. */
static bool find_cover(sc_domain *domain, const sc_number *operands, size_t count) {
  enum { LONG = 16, LONGEST_COVER = 256 };
  size_t size = 0;
  for (size_t i = 0; i < count; i++) size += length_of(operands[i]);
  if (size < LONG) return false;
  mpz_ptr cover = domain->draft_cover;
  mpz_set_ui(cover, 1);
  for (size_t i = 0; i < count; i++) {
    const fraction *each = (const fraction *)operands[i].object;
    mpz_t kept = MPZ_ROINIT_N((mp_limb_t *)each->limbs, (int)cover_size(each));
    mpz_srcptr own = cover_size(each) ? kept : mpq_denref(each->value);
    if (mpz_size(cover) + mpz_size(own) > LONGEST_COVER) return false;
    if (mpz_cmp(cover, own) != 0) mpz_lcm(cover, cover, own);
  }
  return true;
}

static SC_APART sc_number calculate(sc_domain *domain, sc_operation operation, sc_number a, sc_number b) {
  static void (*const functions[])(mpq_ptr, mpq_srcptr, mpq_srcptr) = {mpq_add, mpq_sub, mpq_mul, mpq_div};
  sc_word_result small;
  if (sc_apply_in_words(&small, operation, value_of(a), value_of(b)))
    return new_fraction(domain, small.value, NULL);
  bool has_cover = operation != SC_DIVIDE && find_cover(domain, (sc_number[]){a, b}, 2);
  if (has_cover && !is_short(a) && !is_short(b))
    sc_apply_smoothly(domain->draft, operation, value_of(a), value_of(b), domain->draft_cover);
  else
    functions[operation](domain->draft, value_of(a), value_of(b));
  return new_fraction(domain, domain->draft, has_cover ? domain->draft_cover : NULL);
}

static sc_number recall_or_calculate(sc_domain *domain, sc_operation operation, sc_number a, sc_number b) {
  if (!can_afford(domain, length_of(a), length_of(b))) return sc_give_up(domain, SC_TOO_LARGE);
  sc_calculation wanted = {.operation = operation, .a = a, .b = b};
  sc_calculation *place = sc_workings_place(domain, &wanted, !is_short(a) || !is_short(b));
  if (sc_workings_have(place, &wanted)) return place->result;
  wanted.result = calculate(domain, operation, a, b);
  return sc_workings_keep(domain, place, &wanted);
}

static SC_INLINE bool is_neutral(sc_number a, sc_operation operation) {
  const fraction *self = (const fraction *)a.object;
  if (operation <= SC_SUBTRACT) return mpq_sgn(self->value) == 0;
  return self->size == 2 && mpq_sgn(self->value) > 0 &&
         mpz_getlimbn(mpq_numref(self->value), 0) == mpz_getlimbn(mpq_denref(self->value), 0);
}

static SC_INLINE sc_number apply(sc_domain *domain, sc_operation operation, sc_number a, sc_number b) {
  if (operation >= SC_MINIMUM) return (compare(a, b) < 0) == (operation == SC_MINIMUM) ? a : b;
  if (is_neutral(b, operation)) return a;
  if (is_neutral(a, operation) && (operation == SC_ADD || operation == SC_MULTIPLY)) return b;
  return recall_or_calculate(domain, operation, a, b);
}

/* In a sequence, the sum so far has much the same denominator as the chance of getting that far. */
static bool suits_one_step(sc_number sum, sc_number a, sc_number b) {
  if (is_short(sum) || is_short(b)) return false;
  size_t x = mpz_size(mpq_denref(value_of(sum))), y = mpz_size(mpq_denref(value_of(a)));
  return SC_MAX(x, y) - SC_MIN(x, y) <= 1 + SC_MIN(x, y) / 8 && length_of(a) + length_of(b) <= SC_MOST_LIMBS;
}

static sc_number add_product(sc_domain *domain, sc_number sum, sc_number a, sc_number b) {
  if (!suits_one_step(sum, a, b) || !find_cover(domain, (sc_number[]){sum, a, b}, 3))
    return apply(domain, SC_ADD, sum, apply(domain, SC_MULTIPLY, a, b));
  size_t size_of_b = length_of(b);
  if (!can_afford(domain, length_of(a), size_of_b) || !can_afford(domain, length_of(sum), size_of_b))
    return sc_give_up(domain, SC_TOO_LARGE);
  sc_calculation wanted = {SC_MULTIPLY, a, b, .addend = sum};
  sc_calculation *place = sc_workings_place(domain, &wanted, true);
  if (sc_workings_have(place, &wanted)) return place->result;
  sc_add_product_smoothly(domain->draft, value_of(sum), value_of(a), value_of(b), domain->draft_cover);
  wanted.result = new_fraction(domain, domain->draft, domain->draft_cover);
  return sc_workings_keep(domain, place, &wanted);
}

void sc_foresee_squarings(sc_domain *domain, sc_number before, sc_number after, size_t left) {
  enum { TELLING_LIMBS = 256, SLACK = 8 };
  if (domain->methods != &sc_fractions) return;
  size_t size = length_of(after);
  bool has_doubled = size >= TELLING_LIMBS && size + SLACK >= 2 * length_of(before);
  /* The last squaring may pass the limit, and the factor beyond that leaves room for error. */
  if (has_doubled && size << SC_MIN(left, 32) > 3 * (size_t)SC_MOST_LIMBS) sc_give_up(domain, SC_TOO_LARGE);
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
                                 .destroy = destroy,
                                 .add_product = add_product};
