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

enum { SC_WORKINGS_BITS = 10 };

typedef struct sc_workings {
  sc_calculation places[(1 << SC_WORKINGS_BITS) + 2]; /* the last two are for long operands */
} sc_workings;

/* For a domain that has none yet. Returns whether it has now. */
bool sc_workings_begin(sc_domain *domain);

/* Where a calculation is kept, if it has been made; else the place for it, or NULL. It is long if any operand
 * is, and few of those are kept. */
static inline sc_calculation *sc_workings_place(sc_domain *domain, const sc_calculation *wanted,
                                                bool is_long) {
  if (!domain->workings && !sc_workings_begin(domain)) return NULL;
  uint64_t key = (uintptr_t)wanted->a.object * 977 + (uintptr_t)wanted->b.object + wanted->operation;
  return &domain->workings->places[is_long ? (1U << SC_WORKINGS_BITS) + (wanted->operation == SC_MULTIPLY)
                                           : key * 0x9E3779B97F4A7C15 >> (64 - SC_WORKINGS_BITS)];
}

static inline bool sc_workings_have(const sc_calculation *place, const sc_calculation *wanted) {
  return place && place->a.object == wanted->a.object && place->b.object == wanted->b.object &&
         place->operation == wanted->operation && place->addend.object == wanted->addend.object;
}

/* Holds its numbers, drops those that were there, and returns its result. `place` may be NULL. */
sc_number sc_workings_keep(sc_domain *domain, sc_calculation *place, const sc_calculation *made);

void sc_workings_free(sc_domain *domain);

#endif
