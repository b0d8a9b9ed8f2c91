#include "number/word.h"

_Static_assert(GMP_NUMB_BITS == 64, "a limb is a word");

typedef struct ratio {
  mp_limb_t top, bottom;
} ratio;

/* The sum of two products of a top and a bottom must fit in two words. */
static inline bool read_ratio(mpq_srcptr value, ratio *to) {
  *to = (ratio){mpz_getlimbn(mpq_numref(value), 0), mpz_getlimbn(mpq_denref(value), 0)};
  return mpq_sgn(value) > 0 && mpz_size(mpq_numref(value)) == 1 && mpz_size(mpq_denref(value)) == 1 &&
         to->top <= INT64_MAX;
}

static void write_whole(mpz_ptr whole, mp_limb_t limbs[2], sc_uint128 value) {
  limbs[0] = (mp_limb_t)value;
  limbs[1] = (mp_limb_t)(value >> 64);
  *whole = *(mpz_t)MPZ_ROINIT_N(limbs, limbs[1] ? 2 : 1);
}

static mp_limb_t gcd(sc_uint128 a, mp_limb_t b) {
  mp_limb_t limbs[2] = {(mp_limb_t)a, (mp_limb_t)(a >> 64)};
  return b == 1 ? 1 : mpn_gcd_1(limbs, limbs[1] ? 2 : 1, b);
}

/* Knuth's ways to the lowest terms: The Art of Computer Programming, 4.5.1. */
bool sc_apply_in_words(sc_word_result *result, sc_operation operation, mpq_srcptr a, mpq_srcptr b) {
  ratio x, y;
  if ((operation != SC_ADD && operation != SC_MULTIPLY) || !read_ratio(a, &x) || !read_ratio(b, &y))
    return false;
  sc_uint128 top, bottom;
  if (operation == SC_MULTIPLY) {
    mp_limb_t one = gcd(x.top, y.bottom), other = gcd(y.top, x.bottom);
    top = (sc_uint128)(x.top / one) * (y.top / other);
    bottom = (sc_uint128)(x.bottom / other) * (y.bottom / one);
  } else {
    mp_limb_t shared = gcd(x.bottom, y.bottom);
    top = (sc_uint128)x.top * (y.bottom / shared) + (sc_uint128)y.top * (x.bottom / shared);
    mp_limb_t common = gcd(top, shared);
    top = common == 1 ? top : top / common;
    bottom = (sc_uint128)(x.bottom / shared) * (y.bottom / common);
  }
  write_whole(mpq_numref(result->value), result->limbs, top);
  write_whole(mpq_denref(result->value), result->limbs + 2, bottom);
  return true;
}
