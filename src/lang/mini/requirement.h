/* Requirements. Each has a cell, which reads the values that it names, and is judged against the results. */
#ifndef SC_LANG_MINI_REQUIREMENT_H
#define SC_LANG_MINI_REQUIREMENT_H

#include "lang/mini/values.h"

typedef enum sc_postfix_kind { SC_POSTFIX_NUMBER, SC_POSTFIX_RESULT, SC_POSTFIX_APPLY } sc_postfix_kind;

/* A step of a calculation on a stack. */
typedef struct sc_postfix {
  sc_postfix_kind kind;
  sc_operation operation;
  sc_number number;
  sc_name *result;
  bool is_of_base;
} sc_postfix;

/* What another language has found about a requirement of its own. */
typedef struct sc_ruling {
  sc_span span;
  sc_number sides[2]; /* of the working domain */
  sc_verdict verdict;
  bool shows_sides; /* they mean something to a reader */
} sc_ruling;

typedef struct sc_demand {
  sc_cell cell; /* it has no node if there is a ruling instead of steps */
  sc_ruling ruling;
  const sc_sheet *sheet;
  uint16_t nonterminal;
  char *text;
  SC_VECTOR(sc_postfix) steps; /* that leave the two sides */
  unsigned orders;             /* in which they may stand */
  bool is_about_base;          /* it names a result of an older version */
  struct sc_demand *prev, *next;
} sc_demand;

static inline bool sc_demand_applies(const sc_values *values, const sc_demand *demand) {
  return values->base || !demand->is_about_base;
}

/* Gives a `require` declaration a new cell. */
void sc_demand_new(sc_values *values, const sc_sheet *sheet, sc_operand phrase);

/* The caller frees its cell. */
sc_demand *sc_demand_ruled(sc_values *values, const sc_sheet *sheet, const char *text, unsigned orders,
                           sc_ruling ruling);

/* Whether a requirement takes a name for a result, of this version or of an older one, and not for a value.
 */
bool sc_names_result(const sc_values *values, const char *name);

/* The result that another name may be a slip for, or NULL. */
const char *sc_result_like(const sc_values *values, const char *name);

/* Whether a requirement reads the cell. */
bool sc_is_demanded(const sc_cell *value);

/* Puts `values->demands` in the order of their sheets and their texts. */
void sc_demands_sort(sc_values *values);

/* The verdict is SC_UNDECIDED if the rounding errors of the results could change it. Returns false if the
 * requirement cannot be worked out, after reporting why. */
bool sc_demand_judge(sc_evaluator *evaluator, const sc_demand *demand, const sc_entries *results,
                     sc_requirement *requirement, sc_diagnostics *diagnostics);

/* The two sides as formulas. */
void sc_demand_sides(sc_evaluator *evaluator, const sc_demand *demand, const sc_entries *results,
                     sc_number sides[2]);

/* The verdict, if those formulas are one and the same or have both been folded to fractions. */
sc_verdict sc_demand_judge_folded(sc_evaluator *evaluator, const sc_demand *demand,
                                  const sc_entries *results);

#endif
