#include "number/workings.h"

/* A small workflow keeps none, since the table would be larger than all its numbers. */
bool sc_workings_begin(sc_domain *domain) {
  enum { OPERATIONS_WITHOUT = 1000 };
  if (++domain->operations > OPERATIONS_WITHOUT) domain->workings = sc_new(sc_workings);
  return domain->workings;
}

static inline void drop(sc_domain *domain, const sc_calculation *kept) {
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
  for (size_t i = 0; domain->workings && i < SC_COUNT(domain->workings->places); i++)
    drop(domain, &domain->workings->places[i]);
  free(domain->workings);
  domain->workings = NULL;
}
