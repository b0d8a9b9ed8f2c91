/* Arithmetic on fractions whose denominators have no factors but 2 and 5, as those of decimals do. Reducing
 * one takes no gcd, which is most of the cost of a long fraction. */
#ifndef SC_NUMBER_DECIMAL_H
#define SC_NUMBER_DECIMAL_H

#include "number/number.h"

enum { SC_NO_DECIMAL = -1 };

typedef struct sc_decimal_fraction {
  mpq_srcptr value;
  long fives; /* in its denominator */
} sc_decimal_fraction;

/* The fives in a denominator, or SC_NO_DECIMAL. */
long sc_count_fives(mpq_srcptr value);

/* Adds, subtracts or multiplies. `result` is neither operand. Returns its fives. */
long sc_apply_to_decimals(mpq_ptr result, sc_operation operation, sc_decimal_fraction a,
                          sc_decimal_fraction b);

#endif
