/* Numbers of some domain: doubles, or exact fractions. Code that uses only this header runs over any.
 *
 * A number that nobody holds lives until its domain is next swept, so a calculation needs no care for its
 * intermediate values. An operation that has no answer gives 0, and leaves the reason in the domain.
 *
 * Among doubles, zero is exact: a product of numbers that are not zero stops shrinking at SC_TINY. So "can
 * this happen at all?" has the same answer in every domain. */
#ifndef SC_NUMBER_NUMBER_H
#define SC_NUMBER_NUMBER_H

#include <float.h>
#include <gmp.h>
#include <math.h>

#include "base/buffer.h"
#include "base/pool.h"

#define SC_TINY 1e-300
#define SC_NEGLIGIBLE 1e-280 /* a double below this may owe its size to SC_TINY */

/* The start of whatever a domain allocates. */
typedef struct sc_object {
  uint32_t holders : 31;
  uint32_t is_loose : 1; /* it is on the list for the next sweep */
} sc_object;

typedef SC_VECTOR(sc_object *) sc_objects;

typedef union sc_number {
  double real;
  sc_object *object;
} sc_number;

typedef enum sc_trouble {
  SC_NO_TROUBLE,
  SC_DIVISION_BY_ZERO,
  SC_NOT_A_COUNT,
  SC_TOO_LARGE,
  SC_BEYOND_DOUBLES
} sc_trouble;

typedef enum sc_operation {
  SC_ADD,
  SC_SUBTRACT,
  SC_MULTIPLY,
  SC_DIVIDE,
  SC_MINIMUM,
  SC_MAXIMUM
} sc_operation;

typedef struct sc_domain sc_domain;

/* What makes a domain other than doubles. */
typedef struct sc_methods {
  sc_number (*make)(sc_domain *domain, mpq_srcptr value);
  sc_number (*apply)(sc_domain *domain, sc_operation operation, sc_number a, sc_number b);
  int (*compare)(sc_number a, sc_number b);
  bool (*same)(sc_number a, sc_number b);
  double (*approximate)(sc_number a);
  mpq_srcptr (*fraction)(sc_number a);
  void (*destroy)(sc_domain *domain, sc_object *object);
} sc_methods;

extern const sc_methods sc_fractions;

struct sc_domain {
  const sc_methods *methods; /* NULL for doubles */
  sc_number zero, one;
  sc_trouble trouble;
  size_t work; /* since the last sweep */
  sc_pool *pool;
  sc_objects loose_numbers, loose_maps;
};

void sc_domain_open(sc_domain *domain, const sc_methods *methods, sc_pool *pool);

/* Nothing may be held any more. */
void sc_domain_close(sc_domain *domain);

/* Frees the numbers and maps that nobody holds. */
void sc_domain_sweep(sc_domain *domain);

/* Records the first trouble, and returns 0. */
sc_number sc_give_up(sc_domain *domain, sc_trouble trouble);

static inline void sc_object_loosen(sc_objects *loose, sc_object *object) {
  if (object->holders || object->is_loose) return;
  object->is_loose = true;
  sc_push(loose, object);
}

static inline sc_number sc_hold(const sc_domain *domain, sc_number a) {
  if (domain->methods) a.object->holders++;
  return a;
}

/* A zeroed number may be dropped, and may be replaced, though it is no number of the domain. */
static inline void sc_drop(sc_domain *domain, sc_number a) {
  if (!domain->methods || !a.object) return;
  a.object->holders--;
  sc_object_loosen(&domain->loose_numbers, a.object);
}

/* Holds `a` in place of the number at `held`. Returns whether they differ. */
static inline bool sc_replace(sc_domain *domain, sc_number *held, sc_number a) {
  if (domain->methods ? held->object && domain->methods->same(*held, a) : held->real == a.real) return false;
  sc_drop(domain, *held);
  *held = sc_hold(domain, a);
  return true;
}

/* ---- Arithmetic ---- */

sc_number sc_apply(sc_domain *domain, sc_operation operation, sc_number a, sc_number b);

static inline sc_number sc_add(sc_domain *domain, sc_number a, sc_number b) {
  return domain->methods ? sc_apply(domain, SC_ADD, a, b) : (sc_number){a.real + b.real};
}

static inline sc_number sc_subtract(sc_domain *domain, sc_number a, sc_number b) {
  return sc_apply(domain, SC_SUBTRACT, a, b);
}

static inline sc_number sc_multiply(sc_domain *domain, sc_number a, sc_number b) {
  if (!domain->methods) {
    double product = a.real * b.real;
    if (product >= SC_TINY && product <= DBL_MAX) return (sc_number){product};
  }
  return sc_apply(domain, SC_MULTIPLY, a, b);
}

static inline sc_number sc_divide(sc_domain *domain, sc_number a, sc_number b) {
  return sc_apply(domain, SC_DIVIDE, a, b);
}

/* sum + a * b */
static inline sc_number sc_add_product(sc_domain *domain, sc_number sum, sc_number a, sc_number b) {
  return sc_add(domain, sum, sc_multiply(domain, a, b));
}

/* The probability `p`, given also `rest`, which is 1 - p worked out without subtracting. Near 1 a double
 * knows p better by its rest, and rounding errors then cannot grow with each multiplication. */
static inline sc_number sc_probability(const sc_domain *domain, sc_number p, sc_number rest) {
  return !domain->methods && rest.real < 0.5 && p.real != 0 ? (sc_number){1 - rest.real} : p;
}

static inline int sc_compare(const sc_domain *domain, sc_number a, sc_number b) {
  return domain->methods ? domain->methods->compare(a, b) : SC_ORDER(a.real, b.real);
}

static inline int sc_sign(const sc_domain *domain, sc_number a) {
  return sc_compare(domain, a, domain->zero);
}

/* ---- Conversions ---- */

sc_number sc_whole(sc_domain *domain, uint64_t value);

/* The nearest double. */
static inline double sc_approximate(const sc_domain *domain, sc_number a) {
  return domain->methods ? domain->methods->approximate(a) : a.real;
}

/* Brings a number of the domain `exact` into `domain`, which is the same one or doubles. */
static inline sc_number sc_lower(const sc_domain *domain, const sc_domain *exact, sc_number a) {
  return domain->methods ? a : (sc_number){sc_approximate(exact, a)};
}

/* Adds the fewest digits that read back as the same double, whatever the locale. */
void sc_write_double(sc_buffer *to, double value);

/* Adds at most so many significant digits. */
void sc_write_rounded(sc_buffer *to, double value, int digits);

/* The rest is for exact domains only. */

/* Reads -12.5e3, .5 or 99.9%. Anything else gives up with SC_NOT_A_COUNT. */
sc_number sc_decimal(sc_domain *exact, sc_slice text);

sc_number sc_from_double(sc_domain *exact, double finite);

static inline mpq_srcptr sc_fraction(const sc_domain *exact, sc_number a) {
  return exact->methods->fraction(a);
}

static inline bool sc_is_whole(const sc_domain *exact, sc_number a) {
  return mpz_cmp_ui(mpq_denref(sc_fraction(exact, a)), 1) == 0;
}

/* The greatest whole number that is not above `a`, kept within 0 and UINT64_MAX. */
uint64_t sc_floor(const sc_domain *exact, sc_number a);

/* Adds the nearest double for a message, and says so if that is whole and the number is not. */
void sc_write_number(sc_buffer *to, const sc_domain *exact, sc_number a);

/* Adds "112423/125000", or "2". */
void sc_write_fraction(sc_buffer *to, const sc_domain *exact, sc_number a);

#endif
