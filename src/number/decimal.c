#include "number/decimal.h"

static mp_bitcnt_t twos_in(mpz_srcptr number) { return mpz_scan1(number, 0); }

/* Takes the fives out of a number that is not 0, and returns how many there were. */
static long remove_fives(mpz_ptr number) {
  static const mp_limb_t limb = 5;
  return (long)mpz_remove(number, number, mpz_roinit_n((mpz_t){{0}}, &limb, 1));
}

long sc_count_fives(mpq_srcptr value) {
  mpz_t odd, power;
  mpz_inits(odd, power, NULL);
  mpz_tdiv_q_2exp(odd, mpq_denref(value), twos_in(mpq_denref(value)));
  unsigned long fives = (unsigned long)((double)mpz_sizeinbase(odd, 2) / log2(5));
  if (!fives || mpz_divisible_ui_p(odd, 5)) mpz_ui_pow_ui(power, 5, fives);
  bool is_decimal = mpz_cmp(odd, power) == 0;
  mpz_clears(odd, power, NULL);
  return is_decimal ? (long)fives : SC_NO_DECIMAL;
}

/* What the denominator of `own` lacks of that of `other`. */
static void find_lack(mpz_ptr lack, sc_decimal_fraction own, sc_decimal_fraction other) {
  mp_bitcnt_t twos = twos_in(mpq_denref(own.value)), others = twos_in(mpq_denref(other.value));
  mpz_ui_pow_ui(lack, 5, (unsigned long)SC_MAX(other.fives - own.fives, 0));
  mpz_mul_2exp(lack, lack, others - SC_MIN(twos, others));
}

/* Returns the fives that are left in the denominator. */
static long reduce(mpq_ptr value, long fives, mpz_ptr scratch) {
  mpz_ptr numerator = mpq_numref(value), denominator = mpq_denref(value);
  if (mpz_sgn(numerator) == 0) {
    mpz_set_ui(denominator, 1);
    return 0;
  }
  mp_bitcnt_t twos = SC_MIN(twos_in(numerator), twos_in(denominator));
  mpz_tdiv_q_2exp(numerator, numerator, twos);
  mpz_tdiv_q_2exp(denominator, denominator, twos);
  if (!fives || !mpz_divisible_ui_p(numerator, 5)) return fives;
  mpz_set(scratch, numerator);
  long common = remove_fives(scratch);
  common = SC_MIN(common, fives);
  mpz_ui_pow_ui(scratch, 5, (unsigned long)common);
  mpz_divexact(numerator, numerator, scratch);
  mpz_divexact(denominator, denominator, scratch);
  return fives - common;
}

long sc_apply_to_decimals(mpq_ptr result, sc_operation operation, sc_decimal_fraction a,
                          sc_decimal_fraction b) {
  mpz_ptr numerator = mpq_numref(result), denominator = mpq_denref(result);
  mpz_t scratch;
  mpz_init(scratch);
  if (operation == SC_MULTIPLY) {
    mpz_mul(numerator, mpq_numref(a.value), mpq_numref(b.value));
    mpz_mul(denominator, mpq_denref(a.value), mpq_denref(b.value));
  } else {
    find_lack(scratch, a, b);
    mpz_mul(numerator, mpq_numref(a.value), scratch);
    mpz_mul(denominator, mpq_denref(a.value), scratch);
    find_lack(scratch, b, a);
    (operation == SC_ADD ? mpz_addmul : mpz_submul)(numerator, mpq_numref(b.value), scratch);
  }
  long fives =
      reduce(result, operation == SC_MULTIPLY ? a.fives + b.fives : SC_MAX(a.fives, b.fives), scratch);
  mpz_clear(scratch);
  return fives;
}
