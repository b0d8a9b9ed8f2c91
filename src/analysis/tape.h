/* Formulas laid out as steps, each after its operands. It knows no language: evaluation, derivatives, sweeps,
 * expansion and generated code are all passes over a tape. */
#ifndef SC_ANALYSIS_TAPE_H
#define SC_ANALYSIS_TAPE_H

#include "number/formula.h"

typedef SC_VECTOR(sc_formula *) sc_formula_list;

/* The oldest first. */
sc_formula_list sc_guards_of(const sc_formulas *formulas);

typedef struct sc_tape_step {
  uint8_t kind;
  uint8_t orders;       /* of a guard */
  uint32_t operands[3]; /* steps; for a symbol, its index among the inputs */
} sc_tape_step;

typedef struct sc_output {
  const char *name;
  uint32_t step;
} sc_output;

/* Zeroed but for its first two members, it is empty. Its formulas must last as long as it does, and can be on
 * one tape at a time. */
typedef struct sc_tape {
  bool is_for_reading;   /* it leaves out the steps that only keep doubles accurate */
  bool spells_constants; /* a constant that was too long to fold is its terms, rather than one double */
  SC_VECTOR(sc_tape_step) steps;
  sc_formula_list formulas; /* of the steps */
  SC_VECTOR(double) values; /* of the steps, at the symbols' current values */
  sc_indices inputs;        /* the steps that are symbols */
  SC_VECTOR(sc_output) outputs;
  sc_indices guards;
} sc_tape;

void sc_tape_free(sc_tape *tape);

/* Adds the steps that a formula still lacks, and returns its own. */
uint32_t sc_tape_add(sc_tape *tape, sc_formula *formula);

/* A tape of the roots that spells their constants, and has its steps in the order in which they were made. */
sc_tape sc_tape_by_age(const sc_formula_list *roots);

void sc_tape_add_outputs(sc_tape *tape, const sc_entries *results);

/* Adds all guards; or only those that choose between ways of calculating what is on the tape. */
void sc_tape_add_guards(sc_tape *tape, const sc_formulas *formulas, bool only_branches);

static inline bool sc_tape_has(const sc_formula *formula) { return formula->mark != 0; }

static inline uint32_t sc_tape_step_of(const sc_formula *formula) { return formula->mark - 1; }

static inline const sc_formula *sc_tape_input(const sc_tape *tape, size_t index) {
  return tape->formulas.items[tape->inputs.items[index]];
}

static inline bool sc_is_tail(unsigned kind) {
  return kind == SC_FORMULA_AT_MOST || kind == SC_FORMULA_MORE_THAN;
}

bool sc_tape_has_tails(const sc_tape *tape);

/* Sets `tape->values` to those at other inputs. Only the tests and the benchmark call it: the program has the
 * kernel. */
void sc_tape_evaluate(sc_tape *tape, const double *inputs);

/* The chance that SC_FORMULA_AT_MOST or SC_FORMULA_MORE_THAN stands for. */
double sc_tail_chance(unsigned kind, double p, double n, double most);

/* How fast the chance of more than k hits in n trials grows with p. */
double sc_tail_slope(double p, double n, double k);

/* One reverse pass carries so many derivatives side by side. */
enum { SC_LANES = 8 };

typedef struct sc_adjoint {
  double of[SC_LANES];
} sc_adjoint;

/* Sets each step's adjoint to the derivatives of the `count` steps in `seeds` with respect to it, at
 * `tape->values`. With `stops_at_totals`, the total of a map counts as a constant. */
void sc_tape_reverse(const sc_tape *tape, const uint32_t *seeds, size_t count, bool stops_at_totals,
                     sc_adjoint *adjoints);

#endif
