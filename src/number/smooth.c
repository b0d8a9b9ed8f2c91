#include "number/smooth.h"

/* The gcd of a number and a denominator. What they share with the cover has all its primes, and is squared
 * until that brings no more. */
static void find_common(mpz_ptr common, mpz_srcptr number, mpz_srcptr denominator, mpz_srcptr cover) {
  mpz_t bound, before;
  mpz_init_set(bound, cover);
  mpz_init_set_ui(before, 1);
  for (;;) {
    mpz_gcd(common, number, bound);
    mpz_gcd(common, common, denominator);
    if (mpz_cmp(common, before) == 0) break;
    mpz_set(before, common);
    mpz_mul(bound, common, common);
  }
  mpz_clears(bound, before, NULL);
}

static void multiply(mpq_ptr product, mpq_srcptr a, mpq_srcptr b) {
  mpz_mul(mpq_numref(product), mpq_numref(a), mpq_numref(b));
  mpz_mul(mpq_denref(product), mpq_denref(a), mpq_denref(b));
}

/* The gcd of the denominators is quick to find, since one of them is seldom far from dividing the other. */
static void add(mpq_ptr sum, sc_operation operation, mpq_srcptr a, mpq_srcptr b) {
  mpz_t common, lack;
  mpz_inits(common, lack, NULL);
  mpz_gcd(common, mpq_denref(a), mpq_denref(b));
  mpz_divexact(lack, mpq_denref(b), common);
  mpz_mul(mpq_numref(sum), mpq_numref(a), lack);
  mpz_mul(mpq_denref(sum), mpq_denref(a), lack);
  mpz_divexact(lack, mpq_denref(a), common);
  (operation == SC_ADD ? mpz_addmul : mpz_submul)(mpq_numref(sum), mpq_numref(b), lack);
  mpz_clears(common, lack, NULL);
}

static void reduce(mpq_ptr value, mpz_srcptr cover) {
  mpz_t common;
  mpz_init(common);
  find_common(common, mpq_numref(value), mpq_denref(value), cover);
  if (mpz_cmp_ui(common, 1) != 0) {
    mpz_divexact(mpq_numref(value), mpq_numref(value), common);
    mpz_divexact(mpq_denref(value), mpq_denref(value), common);
  }
  mpz_clear(common);
}

/* Over the least denominator d of `sum` and `a`, it is (sum d) den(b) + (a d) num(b), divided by d den(b). */
void sc_add_product_smoothly(mpq_ptr result, mpq_srcptr sum, mpq_srcptr a, mpq_srcptr b, mpz_srcptr cover) {
  mpz_t common, lack;
  mpz_inits(common, lack, NULL);
  mpz_gcd(common, mpq_denref(sum), mpq_denref(a));
  mpz_divexact(lack, mpq_denref(a), common);
  mpz_mul(lack, lack, mpq_denref(b));
  mpz_mul(mpq_numref(result), mpq_numref(sum), lack);
  mpz_mul(mpq_denref(result), mpq_denref(sum), lack);
  mpz_divexact(lack, mpq_denref(sum), common);
  mpz_mul(lack, lack, mpq_numref(b));
  mpz_addmul(mpq_numref(result), mpq_numref(a), lack);
  mpz_clears(common, lack, NULL);
  reduce(result, cover);
}

void sc_apply_smoothly(mpq_ptr result, sc_operation operation, mpq_srcptr a, mpq_srcptr b, mpz_srcptr cover) {
  if (operation == SC_MULTIPLY)
    multiply(result, a, b);
  else
    add(result, operation, a, b);
  reduce(result, cover);
}
