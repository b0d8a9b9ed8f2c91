/* Sums and products of fractions whose parts fit in a word. Most of a workflow's do, and GMP's general code
 * takes several times as long over them. */
#ifndef SC_NUMBER_WORD_H
#define SC_NUMBER_WORD_H

#include "number/number.h"

/* A fraction that GMP may only read, with room for its digits. */
typedef struct sc_word_result {
  mpq_t value;
  mp_limb_t limbs[4];
} sc_word_result;

/* Returns false if the operation or an operand is of any other kind. */
bool sc_apply_in_words(sc_word_result *result, sc_operation operation, mpq_srcptr a, mpq_srcptr b);

#endif
