#include "base/decimal.h"

static bool is_digit(char byte) { return byte >= '0' && byte <= '9'; }

const char *sc_decimal_excess(sc_slice number) {
  size_t at = 0, digits = 0, exponent = 0;
  for (; at < number.length && number.bytes[at] != 'e' && number.bytes[at] != 'E'; at++)
    digits += is_digit(number.bytes[at]);
  for (; at < number.length && exponent <= SC_MOST_EXPONENT; at++)
    if (is_digit(number.bytes[at])) exponent = 10 * exponent + (size_t)(number.bytes[at] - '0');
  if (digits > SC_MOST_DIGITS) return "this number has too many digits: the limit is 100,000";
  return exponent > SC_MOST_EXPONENT ? "this number's exponent must be from -10,000 to 10,000" : NULL;
}
