/* Remembers recent operations on fractions. A workflow repeats its phrases, and attributes such as the two
 * bounds on time often have the same operands. Equal operands are mostly the same object, so it goes by that.
 */
#ifndef SC_NUMBER_WORKINGS_H
#define SC_NUMBER_WORKINGS_H

#include "number/number.h"

typedef struct sc_calculation {
  sc_operation operation;
  sc_number a, b, result;
  sc_number addend; /* to a product; or zeroed */
} sc_calculation;

/* Where a calculation is kept, if it has been made; else the place for it, or NULL. It is long if any operand
 * is, and few of those are kept. */
sc_calculation *sc_workings_place(sc_domain *domain, const sc_calculation *wanted, bool is_long);

static inline bool sc_workings_have(const sc_calculation *place, const sc_calculation *wanted) {
  return place && place->a.object == wanted->a.object && place->b.object == wanted->b.object &&
         place->operation == wanted->operation && place->addend.object == wanted->addend.object;
}

/* Holds its numbers, drops those that were there, and returns its result. `place` may be NULL. */
sc_number sc_workings_keep(sc_domain *domain, sc_calculation *place, const sc_calculation *made);

void sc_workings_free(sc_domain *domain);

#endif
