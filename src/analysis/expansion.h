/* A formula as a quotient of two polynomials with no common factor. */
#ifndef SC_ANALYSIS_EXPANSION_H
#define SC_ANALYSIS_EXPANSION_H

#include "analysis/tape.h"

typedef struct sc_monomial {
  mpq_t coefficient;
  unsigned long degree, *powers; /* by the tape's inputs */
  size_t inputs;
} sc_monomial;

/* From the lowest degree up. */
typedef SC_VECTOR(sc_monomial) sc_polynomial;

/* The denominator's first coefficient is 1. */
typedef struct sc_quotient {
  sc_polynomial numerator, denominator;
} sc_quotient;

typedef enum sc_expansion {
  SC_EXPANDED,
  SC_EXPLODES,
  SC_NOT_RATIONAL,
  SC_ALWAYS_UNDEFINED,
  SC_NO_FLINT
} sc_expansion;

/* Expands the last step of a tape that is for reading, and that spells its constants. */
sc_expansion sc_expand(const sc_tape *tape, sc_quotient *quotient);

void sc_quotient_free(sc_quotient *quotient);

#endif
