/* Numbers from and to text and machine numbers. */
#include <stdio.h>

#include "number/number.h"

/* 1e999999999 is a short text for a number that fills the memory. */
enum { MOST_EXPONENT = 10000, MOST_DIGITS = 100000 };

static sc_number finish(sc_domain *domain, mpq_ptr value) {
  sc_number number = domain->methods->make(domain, value);
  mpq_clear(value);
  return number;
}

/* ---- Recent numbers ---- */

enum { RECENT_BITS = 6 };

/* It is digits times 10 to the minus places, and is held. */
typedef struct sc_recent_number {
  uint64_t digits;
  unsigned places;
  sc_number number;
} recent_number;

void sc_forget_recent_numbers(sc_domain *domain) {
  for (size_t i = 0; domain->recent && i < 1U << RECENT_BITS; i++) sc_drop(domain, domain->recent[i].number);
  free(domain->recent);
  domain->recent = NULL;
}

static sc_number short_decimal(sc_domain *domain, uint64_t digits, unsigned places) {
  if (!domain->recent) domain->recent = sc_new_array(recent_number, 1U << RECENT_BITS);
  recent_number *recent =
      &domain->recent[(digits + 977 * (uint64_t)places) * 0x9E3779B97F4A7C15 >> (64 - RECENT_BITS)];
  if (recent->number.object && recent->digits == digits && recent->places == places) return recent->number;
  mpq_t fraction;
  mpq_init(fraction);
  mpz_set_ui(mpq_numref(fraction), digits);
  mpz_ui_pow_ui(mpq_denref(fraction), 10, places);
  mpq_canonicalize(fraction);
  sc_drop(domain, recent->number);
  *recent = (recent_number){digits, places, sc_hold(domain, finish(domain, fraction))};
  return recent->number;
}

/* Reads a few digits, which may have a point between them. */
static bool read_short_decimal(sc_domain *exact, sc_slice text, sc_number *number) {
  enum { LONGEST = 18 };
  uint64_t digits = 0;
  size_t point = 0;
  for (size_t i = 0; i < text.length; i++) {
    if (text.bytes[i] >= '0' && text.bytes[i] <= '9' && i < LONGEST)
      digits = 10 * digits + (uint64_t)(text.bytes[i] - '0');
    else if (text.bytes[i] == '.' && i && !point)
      point = i;
    else
      return false;
  }
  if (text.length) *number = short_decimal(exact, digits, point ? (unsigned)(text.length - point - 1) : 0);
  return text.length;
}

/* ---- From numbers and from text ---- */

sc_number sc_whole(sc_domain *domain, uint64_t value) {
  return domain->methods ? short_decimal(domain, value, 0) : (sc_number){(double)value};
}

sc_number sc_from_double(sc_domain *exact, double finite) {
  mpq_t fraction;
  mpq_init(fraction);
  mpq_set_d(fraction, finite);
  return finish(exact, fraction);
}

sc_number sc_read_fraction(sc_domain *exact, const char *text) {
  mpq_t fraction;
  mpq_init(fraction);
  mpq_set_str(fraction, text, 10);
  return finish(exact, fraction);
}

static bool take(sc_slice *text, const char *choices) {
  if (!text->length || !*text->bytes || !strchr(choices, *text->bytes)) return false;
  *text = (sc_slice){text->bytes + 1, text->length - 1};
  return true;
}

static long take_digits(sc_slice *text, sc_buffer *digits) {
  long count = 0;
  for (; take(text, "0123456789"); count++) sc_push(digits, text->bytes[-1]);
  return count;
}

static long take_exponent(sc_slice *text) {
  if (!take(text, "eE")) return 0;
  long sign = take(text, "+-") && text->bytes[-1] == '-' ? -1 : 1, size = 0;
  while (take(text, "0123456789")) size = SC_MIN(10 * size + (text->bytes[-1] - '0'), INT32_MAX);
  return sign * size;
}

static sc_number scaled(sc_domain *exact, const char *digits, long exponent, bool negative) {
  mpq_t value;
  mpq_init(value);
  mpz_ptr numerator = mpq_numref(value), denominator = mpq_denref(value);
  mpz_set_str(numerator, digits, 10);
  mpz_ui_pow_ui(denominator, 10, (unsigned long)labs(exponent));
  if (exponent > 0) {
    mpz_mul(numerator, numerator, denominator);
    mpz_set_ui(denominator, 1);
  }
  if (negative) mpz_neg(numerator, numerator);
  mpq_canonicalize(value);
  return finish(exact, value);
}

sc_number sc_decimal(sc_domain *exact, sc_slice text) {
  sc_number number;
  if (read_short_decimal(exact, text, &number)) return number;
  sc_buffer digits = {0};
  bool negative = take(&text, "-");
  take_digits(&text, &digits);
  long exponent = take(&text, ".") ? -take_digits(&text, &digits) : 0;
  long written = take_exponent(&text);
  exponent += written;
  if (take(&text, "%")) exponent -= 2;

  if (text.length || !digits.count)
    number = sc_give_up(exact, SC_NOT_A_COUNT);
  else if (labs(written) > MOST_EXPONENT || digits.count > MOST_DIGITS)
    number = sc_give_up(exact, SC_WRITTEN_TOO_LARGE);
  else
    number = scaled(exact, sc_buffer_string(&digits), exponent, negative);
  sc_vector_free(&digits);
  return number;
}

uint64_t sc_floor(sc_domain *exact, sc_number a) {
  mpq_srcptr value = sc_fraction(exact, a);
  mpz_t whole;
  mpz_init(whole);
  mpz_fdiv_q(whole, mpq_numref(value), mpq_denref(value));
  uint64_t result = mpz_fits_ulong_p(whole) ? mpz_get_ui(whole) : mpz_sgn(whole) < 0 ? 0 : UINT64_MAX;
  mpz_clear(whole);
  return result;
}

void sc_write_fraction(sc_buffer *to, sc_domain *exact, sc_number a) {
  mpq_srcptr value = sc_fraction(exact, a);
  sc_reserve(to, mpz_sizeinbase(mpq_numref(value), 10) + mpz_sizeinbase(mpq_denref(value), 10) + 3);
  to->count += strlen(mpq_get_str(to->items + to->count, 10, value));
}

void sc_write_rounded(sc_buffer *to, double value, int digits) {
  size_t start = to->count;
  sc_buffer_format(to, "%.*g", digits, value);
  char *comma = memchr(to->items + start, ',', to->count - start);
  if (comma) *comma = '.';
}

void sc_write_double(sc_buffer *to, double value) {
  char text[40];
  int digits = DBL_DIG;
  while (snprintf(text, sizeof text, "%.*g", digits, value) > 0 && strtod(text, NULL) != value &&
         digits < DBL_DECIMAL_DIG)
    digits++;
  sc_write_rounded(to, value, digits);
}

void sc_write_number(sc_buffer *to, sc_domain *exact, sc_number a) {
  double nearest = sc_approximate(exact, a);
  if (isfinite(nearest) && nearest == floor(nearest) && !sc_is_whole(exact, a)) {
    mpq_t whole;
    mpq_init(whole);
    mpq_set_d(whole, nearest);
    sc_buffer_add_string(to, mpq_cmp(sc_fraction(exact, a), whole) > 0 ? "just above " : "just below ");
    mpq_clear(whole);
  }
  sc_write_double(to, nearest);
}
