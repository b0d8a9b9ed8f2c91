/* The domain of formulas: a DAG in which equal terms are one object, and constants are folded exactly.
 *
 * A formula knows its value at the symbols' current values. A decision that depends on a symbol is taken
 * there, and leaves a *guard*: the condition under which the formula is right at other values too. */
#ifndef SC_NUMBER_FORMULA_H
#define SC_NUMBER_FORMULA_H

#include "number/map.h"

/* The kinds below SC_FORMULA_CONSTANT are the sc_operations. */
typedef enum sc_formula_kind {
  SC_FORMULA_CONSTANT = SC_MAXIMUM + 1,
  SC_FORMULA_SYMBOL,
  SC_FORMULA_PROBABILITY, /* of p and its rest, as sc_probability; only where rounding errors would grow */
  SC_FORMULA_AT_MOST,     /* of p, n and k: the chance of at most k hits in n trials; n and k are constants */
  SC_FORMULA_MORE_THAN,
  SC_FORMULA_PROBE, /* its operand, but equal to no other term, so that it has a derivative of its own */
  SC_FORMULA_TOTAL, /* its operand, which is the total of a map */
  SC_FORMULA_GUARD, /* its two operands stand in one of `orders` */
  SC_FORMULA_KINDS
} sc_formula_kind;

typedef struct sc_formula {
  sc_object object;
  uint8_t kind;
  uint8_t orders : 3, purpose : 2; /* of a guard */
  bool is_constant : 1;            /* it has no symbol and no probe in it */
  bool is_pinned : 1;              /* it has been taken for a count */
  bool has_more_users : 1;         /* than its first, or has had */
  float drift;                     /* by how many roundings doubles may be off */
  uint32_t mark;                   /* for one pass at a time, which leaves it 0 */
  uint64_t age;                    /* orders formulas in the same way in every run */
  double value;                    /* NaN if a symbol in it has none */
  sc_number exact;                 /* the same as a fraction; zeroed if that is not known */
  union {
    struct sc_formula *operands[3];
    sc_name *name;
  };
  struct sc_formula *first_user; /* a term whose youngest operand it is */
  struct sc_formula *next;       /* in its bucket */
} sc_formula;

typedef struct sc_formula_table {
  sc_formula **buckets;
  size_t bucket_count, count;
} sc_formula_table;

typedef struct sc_formulas {
  sc_domain *fractions, *doubles;
  sc_domain *exact; /* the one of its two domains whose formulas know their exact values */
  /* Then attributes get probes, and decisions are taken at the current values and leave no guard. */
  bool is_probing;
  bool keeps_rests; /* every probability is paired with its rest, not only where rounding errors would grow */
  /* Is told in which orders two formulas stand at each branch, and returns whether to take the other way. May
   * be NULL. */
  bool (*diverts)(void *diverter, sc_formula *a, unsigned orders, sc_formula *b);
  void *diverter;
  sc_objects guards;          /* that have been left, until someone takes them to hold */
  sc_formula_table landmarks; /* the symbols and the guards */
  sc_formula_table others;    /* but for first users and probes */
  size_t count;
  uint64_t made;
  bool has_overflowed; /* there have been too many terms */
} sc_formulas;

/* Opens two domains over the same formulas. Close those first. */
void sc_formulas_open(sc_formulas *formulas, sc_domain *exact, sc_domain *working);
void sc_formulas_close(sc_formulas *formulas);

static inline sc_formula *sc_formula_of(sc_number number) { return (sc_formula *)number.object; }
static inline sc_number sc_as_number(sc_formula *formula) { return (sc_number){.object = &formula->object}; }

static inline size_t sc_formula_arity(unsigned kind) {
  if (kind == SC_FORMULA_CONSTANT || kind == SC_FORMULA_SYMBOL) return 0;
  if (kind == SC_FORMULA_PROBE || kind == SC_FORMULA_TOTAL) return 1;
  return kind == SC_FORMULA_AT_MOST || kind == SC_FORMULA_MORE_THAN ? 3 : 2;
}

/* The domain itself, or the one that has the exact values of its formulas. */
static inline sc_domain *sc_fractions_of(sc_domain *domain) {
  return domain->formulas ? domain->formulas->fractions : domain;
}

/* Whether a number of any domain depends on a symbol. */
static inline bool sc_is_symbolic(const sc_domain *domain, sc_number number) {
  return domain->formulas && !sc_formula_of(number)->is_constant;
}

/* A symbol whose current value is that of `value`, which may be zeroed. */
sc_number sc_as_symbol(sc_domain *exact, sc_name *name, sc_number value);

typedef struct sc_multiple {
  sc_number constant, rest;
} sc_multiple;

/* A formula as a positive fraction times the rest. Either may be 1. */
sc_multiple sc_split_multiple(const sc_domain *domain, sc_number formula);

/* Takes it that a formula is above 0, whatever its current value, and leaves the guard for that. */
void sc_suppose_positive(sc_domain *domain, sc_number formula);

/* The number itself, unless the domain is of formulas that are probing. */
sc_number sc_probe(sc_domain *domain, sc_number number);
sc_map *sc_probe_map(sc_domain *domain, sc_map *map);

static inline bool sc_is_probing(const sc_domain *domain) {
  return domain->formulas && domain->formulas->is_probing;
}

/* Gives up unless so many terms may be made. */
bool sc_formulas_fit(sc_domain *domain, double terms);

/* Iterates over the symbols and the guards, in no order: pass NULL for the first. */
sc_formula *sc_formulas_next(const sc_formulas *formulas, const sc_formula *previous);

/* ---- For the domain's own files ---- */

/* The one formula that is like `key`. Its `value` and `exact` count only if it is new, or is a leaf. */
sc_formula *sc_formula_intern(sc_domain *domain, sc_formula key);
void sc_formula_destroy(sc_domain *domain, sc_object *object);

#endif
