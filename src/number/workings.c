#include "number/workings.h"

/* A small workflow keeps none, since the table would be larger than all its numbers. */
enum { SHORT_BITS = 10, SHORT_PLACES = 1 << SHORT_BITS, LONG_PLACES = 2, OPERATIONS_WITHOUT = 1000 };

typedef struct sc_workings {
  sc_calculation places[SHORT_PLACES + LONG_PLACES];
} sc_workings;

sc_calculation *sc_workings_place(sc_domain *domain, const sc_calculation *wanted, bool is_long) {
  if (++domain->operations <= OPERATIONS_WITHOUT) return NULL;
  if (!domain->workings) domain->workings = sc_new(sc_workings);
  if (is_long) {
    sc_calculation *last = &domain->workings->places[SHORT_PLACES];
    return &last[wanted->operation == SC_MULTIPLY];
  }
  uint64_t key = (uintptr_t)wanted->a.object * 977 + (uintptr_t)wanted->b.object + wanted->operation;
  return &domain->workings->places[key * 0x9E3779B97F4A7C15 >> (64 - SHORT_BITS)];
}

static void drop(sc_domain *domain, const sc_calculation *kept) {
  sc_drop(domain, kept->a);
  sc_drop(domain, kept->b);
  sc_drop(domain, kept->addend);
  sc_drop(domain, kept->result);
}

sc_number sc_workings_keep(sc_domain *domain, sc_calculation *place, const sc_calculation *made) {
  if (!place) return made->result;
  sc_hold(domain, made->a);
  sc_hold(domain, made->b);
  if (made->addend.object) sc_hold(domain, made->addend);
  drop(domain, place);
  *place = *made;
  return sc_hold(domain, made->result);
}

void sc_workings_free(sc_domain *domain) {
  for (size_t i = 0; domain->workings && i < SHORT_PLACES + LONG_PLACES; i++)
    drop(domain, &domain->workings->places[i]);
  free(domain->workings);
  domain->workings = NULL;
}
