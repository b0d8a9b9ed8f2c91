/* Arithmetic on long fractions whose denominators have few prime factors, as they do when they come from a
 * few short ones. Reducing those takes no gcd of two long numbers, which is otherwise most of the cost.
 *
 * A *cover* of a fraction is a number that every prime of its denominator divides. */
#ifndef SC_NUMBER_SMOOTH_H
#define SC_NUMBER_SMOOTH_H

#include "number/number.h"

/* Adds, subtracts or multiplies. `cover` is one of both operands, and so of the result, which is neither of
 * them. */
void sc_apply_smoothly(mpq_ptr result, sc_operation operation, mpq_srcptr a, mpq_srcptr b, mpz_srcptr cover);

/* sum + a * b, likewise. That is sooner than two steps if `sum` and `a` have much the same denominator. */
void sc_add_product_smoothly(mpq_ptr result, mpq_srcptr sum, mpq_srcptr a, mpq_srcptr b, mpz_srcptr cover);

#endif
