/* Domains, and the arithmetic of doubles. */
#include "number/number.h"

#include "number/map.h"

void sc_domain_open(sc_domain *domain, const sc_methods *methods, sc_pool *pool) {
  *domain = (sc_domain){.methods = methods, .pool = pool};
  domain->zero = sc_hold(domain, sc_whole(domain, 0));
  domain->one = sc_hold(domain, sc_whole(domain, 1));
}

void sc_domain_close(sc_domain *domain) {
  sc_drop(domain, domain->zero);
  sc_drop(domain, domain->one);
  sc_domain_sweep(domain);
  sc_vector_free(&domain->loose_numbers);
  sc_vector_free(&domain->loose_maps);
}

/* The next object of the list that nobody has come to hold, or NULL. */
static sc_object *next_unheld(sc_objects *loose) {
  while (loose->count) {
    sc_object *object = sc_pop(loose);
    object->is_loose = false;
    if (!object->holders) return object;
  }
  return NULL;
}

void sc_domain_sweep(sc_domain *domain) {
  for (sc_object *map; (map = next_unheld(&domain->loose_maps));) sc_map_destroy(domain, (sc_map *)map);
  for (sc_object *number; (number = next_unheld(&domain->loose_numbers));)
    domain->methods->destroy(domain, number);
  domain->work = 0;
}

sc_number sc_give_up(sc_domain *domain, sc_trouble trouble) {
  if (!domain->trouble) domain->trouble = trouble;
  return domain->zero;
}

static double at_least_tiny(double value) { return fabs(value) < SC_TINY ? copysign(SC_TINY, value) : value; }

static double multiply(double a, double b) {
  if (a == 0 || b == 0) return 0;
  return isinf(a * b) && fmin(fabs(a), fabs(b)) < SC_NEGLIGIBLE ? NAN : at_least_tiny(a * b);
}

static double divide(double a, double b) {
  if (a == 0) return 0;
  return fabs(b) < SC_NEGLIGIBLE ? NAN : at_least_tiny(a / b);
}

static double apply_to_doubles(sc_operation operation, double a, double b) {
  switch (operation) {
  case SC_ADD: return a + b;
  case SC_SUBTRACT: return a - b;
  case SC_MULTIPLY: return multiply(a, b);
  case SC_DIVIDE: return divide(a, b);
  case SC_MINIMUM: return SC_MIN(a, b);
  default: return SC_MAX(a, b);
  }
}

sc_number sc_apply(sc_domain *domain, sc_operation operation, sc_number a, sc_number b) {
  if (operation == SC_DIVIDE && sc_sign(domain, b) == 0) return sc_give_up(domain, SC_DIVISION_BY_ZERO);
  if (domain->methods) return domain->methods->apply(domain, operation, a, b);
  double result = apply_to_doubles(operation, a.real, b.real);
  return isnan(result) ? sc_give_up(domain, SC_BEYOND_DOUBLES) : (sc_number){result};
}
