/* Domains, and the arithmetic of doubles. */
#include "number/number.h"

#include "number/formula.h"
#include "number/workings.h"

void sc_domain_open(sc_domain *domain, const sc_methods *methods, struct sc_formulas *formulas,
                    sc_pool *pool) {
  *domain = (sc_domain){.methods = methods, .formulas = formulas, .pool = pool};
  mpq_init(domain->draft);
  mpz_init(domain->draft_cover);
  domain->zero = sc_hold(domain, sc_whole(domain, 0));
  domain->one = sc_hold(domain, sc_whole(domain, 1));
}

void sc_domain_close(sc_domain *domain) {
  sc_forget_recent_numbers(domain);
  sc_workings_free(domain);
  mpq_clear(domain->draft);
  mpz_clear(domain->draft_cover);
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
    object->ties -= SC_LOOSE;
    if (!object->ties) return object;
  }
  return NULL;
}

void sc_domain_sweep(sc_domain *domain) {
  for (sc_object *map; (map = next_unheld(&domain->loose_maps));) sc_map_destroy(domain, (sc_map *)map);
  for (sc_object *number; (number = next_unheld(&domain->loose_numbers));)
    domain->methods->destroy(domain, number);
  domain->work = domain->longest = 0;
}

void sc_domain_tidy(sc_domain *domain) {
  sc_domain *fractions = sc_fractions_of(domain);
  if (!fractions->methods) return;
  if (fractions->work > fractions->patience) sc_give_up(domain, SC_TOO_LARGE);
  fractions->patience -= SC_MIN(fractions->work, fractions->patience);
  sc_domain_sweep(fractions);
}

sc_number sc_give_up(sc_domain *domain, sc_trouble trouble) {
  if (!domain->trouble) domain->trouble = trouble;
  return domain->zero;
}

static double at_least_tiny(double value) { return fabs(value) < SC_TINY ? copysign(SC_TINY, value) : value; }

/* An infinite factor may be only just out of range, so it cannot make up for a very small one. */
static double multiply(const sc_domain *domain, double a, double b) {
  if (a == 0 || b == 0) return 0;
  sc_number small = {fmin(fabs(a), fabs(b))};
  double large = fmax(fabs(a), fabs(b));
  if (isinf(large) ? small.real < 1e-100 : large > SC_MAGNIFYING && sc_has_underflowed(domain, small))
    return NAN;
  return at_least_tiny(a * b);
}

static double divide(const sc_domain *domain, double a, double b) {
  if (a == 0) return 0;
  bool magnifies = sc_has_underflowed(domain, (sc_number){a}) && fabs(b) < 1 / SC_MAGNIFYING;
  return magnifies || fabs(b) < SC_NEGLIGIBLE ? NAN : at_least_tiny(a / b);
}

static double apply_to_doubles(const sc_domain *domain, sc_operation operation, double a, double b) {
  switch (operation) {
  case SC_ADD: return a + b;
  case SC_SUBTRACT: return a - b;
  case SC_MULTIPLY: return multiply(domain, a, b);
  case SC_DIVIDE: return divide(domain, a, b);
  case SC_MINIMUM: return SC_MIN(a, b);
  default: return SC_MAX(a, b);
  }
}

sc_number sc_apply(sc_domain *domain, sc_operation operation, sc_number a, sc_number b) {
  if (operation == SC_DIVIDE && sc_holds(domain, b, SC_EQUAL, domain->zero, SC_TO_DIVIDE))
    return sc_give_up(domain, SC_DIVISION_BY_ZERO);
  if (domain->methods) return domain->methods->apply(domain, operation, a, b);
  double result = apply_to_doubles(domain, operation, a.real, b.real);
  return isnan(result) ? sc_give_up(domain, SC_BEYOND_DOUBLES) : (sc_number){result};
}
