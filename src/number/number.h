/* Numbers of some domain: doubles, exact fractions or formulas. Code that uses only this header runs over
 * any.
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

#define SC_MAGNIFYING (SC_NEGLIGIBLE / SC_TINY)

/* A fraction can double its length with each operation. These limits turn what would be a hang into an error:
 * about 630,000 digits in one that is calculated with, and a second or so of work between two sweeps. */
enum { SC_MOST_LIMBS = 1 << 15, SC_MOST_WORK = 150 * 1000 * 1000 };

/* The start of whatever a domain allocates. */
typedef struct sc_object {
  uint32_t ties; /* SC_HELD for each holder, and SC_LOOSE while it is on the list for the next sweep */
} sc_object;

enum { SC_LOOSE = 1, SC_HELD = 2 };

typedef SC_VECTOR(sc_object *) sc_objects;

typedef union sc_number {
  double real;
  sc_object *object;
} sc_number;

typedef enum sc_trouble {
  SC_NO_TROUBLE,
  SC_DIVISION_BY_ZERO,
  SC_NOT_A_COUNT,
  SC_WRITTEN_TOO_LARGE,
  SC_TOO_LARGE,
  SC_BEYOND_DOUBLES,
  SC_FORMULA_TOO_LARGE
} sc_trouble;

typedef enum sc_operation {
  SC_ADD,
  SC_SUBTRACT,
  SC_MULTIPLY,
  SC_DIVIDE,
  SC_MINIMUM,
  SC_MAXIMUM
} sc_operation;

/* Sets of these are bit masks. */
enum { SC_LESS = 1, SC_EQUAL = 2, SC_GREATER = 4, SC_ANY_ORDER = 7 };

static inline unsigned sc_order_of(int comparison) {
  return comparison < 0 ? SC_LESS : comparison ? SC_GREATER : SC_EQUAL;
}

/* What hangs on a comparison. The first four are also what a formula's guard is for. */
typedef enum sc_purpose {
  SC_TO_BRANCH,    /* how the results are calculated */
  SC_TO_CHECK,     /* whether there is an error */
  SC_TO_CONSTRAIN, /* the same, but the two are meant to be equal */
  SC_TO_COUNT,     /* how often something is done */
  SC_TO_DIVIDE,
  SC_TO_ADVISE /* only a warning */
} sc_purpose;

/* A probability comes with its rest, for the reason that sc_probability gives. */
typedef struct sc_chance {
  sc_number p, rest;
} sc_chance;

typedef struct sc_domain sc_domain;

/* What makes a domain other than doubles. */
typedef struct sc_methods {
  sc_number (*make)(sc_domain *domain, mpq_srcptr value);
  sc_number (*apply)(sc_domain *domain, sc_operation operation, sc_number a, sc_number b);
  int (*compare)(sc_number a, sc_number b);
  bool (*same)(sc_number a, sc_number b);
  double (*approximate)(sc_number a);
  mpq_srcptr (*fraction)(sc_domain *domain, sc_number a);
  void (*destroy)(sc_domain *domain, sc_object *object);
  /* The rest may be NULL. They refine sc_holds, sc_probability, sc_at_most, sc_map_total and sc_add_product.
   */
  bool (*holds)(sc_domain *domain, sc_number a, unsigned orders, sc_number b, sc_purpose purpose);
  sc_number (*probability)(sc_domain *domain, sc_number p, sc_number rest);
  sc_chance (*at_most)(sc_domain *domain, sc_chance each, uint64_t n, uint64_t most);
  sc_number (*total)(sc_domain *domain, sc_number sum);
  sc_number (*add_product)(sc_domain *domain, sc_number sum, sc_number a, sc_number b);
} sc_methods;

extern const sc_methods sc_fractions;

struct sc_domain {
  const sc_methods *methods;    /* NULL for doubles */
  struct sc_formulas *formulas; /* NULL unless it is of formulas */
  sc_number zero, one;
  struct sc_recent_number
      *recent;                  /* those that were last read or counted, since a text repeats its numbers */
  struct sc_workings *workings; /* of fractions */
  size_t operations;            /* that were looked for there */
  mpq_t draft;                  /* of the fraction that is being calculated */
  mpz_t draft_cover;
  sc_trouble trouble;
  size_t work;     /* since the last sweep */
  size_t longest;  /* the limbs of a fraction that was made since then */
  size_t patience; /* the work that sc_domain_tidy will still put up with */
  size_t size;     /* of all its numbers */
  sc_pool *pool;
  sc_objects loose_numbers, loose_maps;
};

void sc_domain_open(sc_domain *domain, const sc_methods *methods, struct sc_formulas *formulas,
                    sc_pool *pool);

/* Nothing may be held any more. */
void sc_domain_close(sc_domain *domain);

/* Frees the numbers and maps that nobody holds. */
void sc_domain_sweep(sc_domain *domain);

/* For a long calculation that holds every number that it needs. Frees the other fractions, and gives up once
 * their work has used up the patience of their domain, which the caller sets. */
void sc_domain_tidy(sc_domain *domain);

/* Records the first trouble, and returns 0. */
sc_number sc_give_up(sc_domain *domain, sc_trouble trouble);

static inline void sc_object_loosen(sc_objects *loose, sc_object *object) {
  if (object->ties) return;
  object->ties = SC_LOOSE;
  sc_push(loose, object);
}

static inline void sc_object_hold(sc_object *object) { object->ties += SC_HELD; }

static inline void sc_object_drop(sc_objects *loose, sc_object *object) {
  object->ties -= SC_HELD;
  sc_object_loosen(loose, object);
}

static inline sc_number sc_hold(const sc_domain *domain, sc_number a) {
  if (domain->methods) sc_object_hold(a.object);
  return a;
}

/* A zeroed number may be dropped, and may be replaced, though it is no number of the domain. */
static inline void sc_drop(sc_domain *domain, sc_number a) {
  if (domain->methods && a.object) sc_object_drop(&domain->loose_numbers, a.object);
}

/* Of formulas, whether they are the same term. */
static inline bool sc_same(const sc_domain *domain, sc_number a, sc_number b) {
  return domain->methods ? domain->methods->same(a, b) : a.real == b.real;
}

/* Holds `a` in place of the number at `held`. Returns whether they differ. */
static inline bool sc_replace(sc_domain *domain, sc_number *held, sc_number a) {
  if (domain->methods ? held->object && sc_same(domain, *held, a) : held->real == a.real) return false;
  sc_drop(domain, *held);
  *held = sc_hold(domain, a);
  return true;
}

/* Whether a number is a double that may have stopped shrinking. Nothing may be SC_MAGNIFYING it. */
static inline bool sc_has_underflowed(const sc_domain *domain, sc_number a) {
  return !domain->methods && a.real != 0 && fabs(a.real) < 1e6 * SC_TINY;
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
    if (product >= SC_NEGLIGIBLE && product <= DBL_MAX && SC_MIN(a.real, b.real) >= SC_NEGLIGIBLE)
      return (sc_number){product};
    if (a.real == 0 || b.real == 0) return domain->zero;
  }
  return sc_apply(domain, SC_MULTIPLY, a, b);
}

static inline sc_number sc_divide(sc_domain *domain, sc_number a, sc_number b) {
  return sc_apply(domain, SC_DIVIDE, a, b);
}

/* sum + a * b */
static inline sc_number sc_add_product(sc_domain *domain, sc_number sum, sc_number a, sc_number b) {
  if (domain->methods && domain->methods->add_product) return domain->methods->add_product(domain, sum, a, b);
  return sc_add(domain, sum, sc_multiply(domain, a, b));
}

/* Whether sc_probability looks at the rest. Among fractions it can cost more than `p` did. */
static inline bool sc_needs_rest(const sc_domain *domain) {
  return !domain->methods || domain->methods->probability;
}

/* The probability `p`, given also `rest`, which is 1 - p worked out without subtracting. Near 1 a double
 * knows p better by its rest, and rounding errors then cannot grow with each multiplication. */
static inline sc_number sc_probability(sc_domain *domain, sc_number p, sc_number rest) {
  if (domain->methods) return sc_needs_rest(domain) ? domain->methods->probability(domain, p, rest) : p;
  return rest.real < 0.5 && p.real != 0 ? (sc_number){1 - rest.real} : p;
}

/* For a power by squaring, of which one step has led from `before` to `after` and `left` are to come. Gives
 * up now if a fraction grows at a rate that would end in that, since the steps up to the limit take seconds.
 */
void sc_foresee_squarings(sc_domain *domain, sc_number before, sc_number after, size_t left);

/* Two formulas compare as equal only if they always are. Where a result hangs on the order, use sc_holds. */
static inline int sc_compare(const sc_domain *domain, sc_number a, sc_number b) {
  return domain->methods ? domain->methods->compare(a, b) : SC_ORDER(a.real, b.real);
}

static inline int sc_sign(const sc_domain *domain, sc_number a) {
  return sc_compare(domain, a, domain->zero);
}

/* Whether `a` stands to `b` in one of `orders`. */
static inline bool sc_holds(sc_domain *domain, sc_number a, unsigned orders, sc_number b,
                            sc_purpose purpose) {
  if (domain->methods && domain->methods->holds) return domain->methods->holds(domain, a, orders, b, purpose);
  return orders & sc_order_of(sc_compare(domain, a, b));
}

/* For the checks that raise an error. */
static inline bool sc_is_negative(sc_domain *domain, sc_number a) {
  return sc_holds(domain, a, SC_LESS, domain->zero, SC_TO_CHECK);
}

static inline bool sc_is_above_one(sc_domain *domain, sc_number a) {
  return sc_holds(domain, a, SC_GREATER, domain->one, SC_TO_CHECK);
}

/* ---- Conversions ---- */

/* For sc_domain_close. */
void sc_forget_recent_numbers(sc_domain *domain);

sc_number sc_whole(sc_domain *domain, uint64_t value);

/* The nearest double. */
static inline double sc_approximate(const sc_domain *domain, sc_number a) {
  return domain->methods ? domain->methods->approximate(a) : a.real;
}

double sc_nearest_double(mpq_srcptr value);

/* Brings a number of the domain `exact` into `domain`, which is doubles or has the same numbers. */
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

/* Reads what sc_write_fraction has written. */
sc_number sc_read_fraction(sc_domain *exact, const char *text);

sc_number sc_from_double(sc_domain *exact, double finite);

/* A formula gives its current value, and is valid at no other from then on. The same goes for what follows.
 */
static inline mpq_srcptr sc_fraction(sc_domain *exact, sc_number a) {
  return exact->methods->fraction(exact, a);
}

static inline bool sc_is_whole(sc_domain *exact, sc_number a) {
  return mpz_cmp_ui(mpq_denref(sc_fraction(exact, a)), 1) == 0;
}

static inline sc_number sc_as_constant(sc_domain *exact, sc_number a) {
  return exact->formulas ? exact->methods->make(exact, sc_fraction(exact, a)) : a;
}

/* The greatest whole number that is not above `a`, kept within 0 and UINT64_MAX. */
uint64_t sc_floor(sc_domain *exact, sc_number a);

/* Adds the nearest double for a message, and says so if that is whole and the number is not. */
void sc_write_number(sc_buffer *to, sc_domain *exact, sc_number a);

/* Adds "112423/125000", or "2". */
void sc_write_fraction(sc_buffer *to, sc_domain *exact, sc_number a);

#endif
