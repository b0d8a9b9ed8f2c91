/* The values of a property's terms over the states of a chain. Each is right for the wanted states only. */
#ifndef SC_LANG_PRISM_CHECKER_H
#define SC_LANG_PRISM_CHECKER_H

#include "lang/prism/space.h"
#include "markov/pctl.h"

typedef struct sc_checker {
  sc_space *space;
  sc_model *model;
  sc_markov markov;
  uint32_t size;
  /* A term whose value rounding errors may have changed, or NULL. Exact numbers leave none. */
  const sc_term *doubted;
  /* The least share of a number that is left by the subtractions of earlier terms, and by this one's too. */
  double kept_before, kept_now;
} sc_checker;

/* Whether going on is useless. */
static inline bool sc_checker_has_stopped(const sc_checker *checker) {
  return checker->model->has_failed || checker->markov.domain->trouble || checker->markov.is_tangled;
}

/* For the caller to free. */
bool *sc_truths_of(sc_checker *checker, sc_term *term, const bool *wanted);

/* A column. */
sc_number *sc_amounts_of(sc_checker *checker, sc_term *term, const bool *wanted);

/* The value of a filter, which is 1 or 0 if it is a truth. */
sc_number sc_filter_value(sc_checker *checker, sc_term *filter);

/* The least, the greatest or the sum of a column over some states, of which there is one at least. */
sc_number sc_fold(sc_checker *checker, const sc_term *term, sc_operation operation, const sc_number *column,
                  const bool *states);

/* Whether a comparison holds, given the values of its two operands. */
bool sc_decide(sc_checker *checker, const sc_term *comparison, sc_number a, sc_number b);

/* Like sc_apply, for numbers that may be infinite. */
sc_number sc_calculate(sc_checker *checker, const sc_term *term, sc_operation operation, sc_number a,
                       sc_number b);

/* For the caller to free. */
static inline bool *sc_all_states(const sc_checker *self) {
  return memset(sc_allocate(self->size), true, self->size);
}

#endif
