#include "analysis/expansion.h"

#include "analysis/flint_loader.h"

/* Past these nobody would read the result, and working it out could take hours. */
enum {
  MOST_INPUTS = 256,
  MOST_TERMS = 5000,
  MOST_DEGREE = 500,
  MOST_BITS = 20000,
  MOST_PRODUCTS = 2 * 1000 * 1000,
  MOST_WORK = 50 * 1000 * 1000
};

typedef struct ratio {
  fmpz_mpoly_t top, bottom;
} ratio;

typedef struct expander {
  const sc_flint *flint;
  fmpz_mpoly_ctx_t ring;
  ratio scratch;
  size_t work;
  sc_expansion outcome;
} expander;

static void multiply(expander *self, fmpz_mpoly_struct *to, const fmpz_mpoly_struct *a,
                     const fmpz_mpoly_struct *b) {
  size_t products = (size_t)a->length * (size_t)b->length;
  self->work += products + 10;
  if (products > MOST_PRODUCTS || self->work > MOST_WORK) self->outcome = SC_EXPLODES;
  if (!self->outcome) self->flint->fmpz_mpoly_mul(to, a, b, self->ring);
}

static bool is_within(const expander *self, const fmpz_mpoly_struct *polynomial, long most_terms) {
  return polynomial->length <= most_terms &&
         self->flint->fmpz_mpoly_total_degree_si(polynomial, self->ring) <= MOST_DEGREE &&
         labs(self->flint->fmpz_mpoly_max_bits(polynomial)) <= MOST_BITS;
}

/* A quotient may be some times too large before it is reduced. */
static void reduce(expander *self, ratio *value) {
  enum { SLACK = 4 };
  if (self->outcome) return;
  if (value->bottom->length == 0)
    self->outcome = SC_ALWAYS_UNDEFINED;
  else if (!is_within(self, value->top, (long)SLACK * MOST_TERMS) ||
           !is_within(self, value->bottom, (long)SLACK * MOST_TERMS) ||
           !self->flint->fmpz_mpoly_gcd_cofactors(self->scratch.top, value->top, value->bottom, value->top,
                                                  value->bottom, self->ring) ||
           value->top->length + value->bottom->length > MOST_TERMS)
    self->outcome = SC_EXPLODES;
}

static void combine(expander *self, unsigned kind, ratio *to, const ratio *a, const ratio *b) {
  const sc_flint *flint = self->flint;
  multiply(self, to->bottom, a->bottom, kind == SC_DIVIDE ? b->top : b->bottom);
  multiply(self, to->top, a->top, kind == SC_MULTIPLY ? b->top : b->bottom);
  if (kind == SC_ADD || kind == SC_SUBTRACT) {
    multiply(self, self->scratch.top, b->top, a->bottom);
    (kind == SC_ADD ? flint->fmpz_mpoly_add : flint->fmpz_mpoly_sub)(to->top, to->top, self->scratch.top,
                                                                     self->ring);
  }
  reduce(self, to);
}

static void set_whole(const expander *self, fmpz_mpoly_struct *to, mpz_srcptr whole) {
  fmpz value = 0;
  self->flint->fmpz_set_mpz(&value, whole);
  self->flint->fmpz_mpoly_set_fmpz(to, &value, self->ring);
  self->flint->fmpz_clear(&value);
}

static void take_step(expander *self, const sc_tape *tape, size_t index, ratio *values) {
  sc_tape_step step = tape->steps.items[index];
  ratio *to = &values[index];
  if (step.kind == SC_FORMULA_CONSTANT) {
    mpq_srcptr value = sc_fractions.fraction(NULL, tape->formulas.items[index]->exact);
    set_whole(self, to->top, mpq_numref(value));
    set_whole(self, to->bottom, mpq_denref(value));
  } else if (step.kind == SC_FORMULA_SYMBOL) {
    self->flint->fmpz_mpoly_gen(to->top, step.operands[0], self->ring);
    self->flint->fmpz_mpoly_set_ui(to->bottom, 1, self->ring);
  } else {
    combine(self, step.kind, to, &values[step.operands[0]], &values[step.operands[1]]);
  }
}

/* ---- The result ---- */

static int compare_monomials(const void *left, const void *right) {
  const sc_monomial *a = left, *b = right;
  if (a->degree != b->degree) return SC_ORDER(a->degree, b->degree);
  size_t i = 0;
  while (i + 1 < a->inputs && a->powers[i] == b->powers[i]) i++;
  return SC_ORDER(b->powers[i], a->powers[i]);
}

static sc_polynomial polynomial_of(const expander *self, const fmpz_mpoly_struct *from, size_t inputs) {
  sc_polynomial polynomial = {0};
  for (long i = 0; i < from->length; i++) {
    sc_monomial term = {.powers = sc_new_array(unsigned long, inputs), .inputs = inputs};
    mpq_init(term.coefficient);
    self->flint->fmpz_get_mpz(mpq_numref(term.coefficient), &from->coeffs[i]);
    self->flint->fmpz_mpoly_get_term_exp_ui(term.powers, from, i, self->ring);
    for (size_t j = 0; j < inputs; j++) term.degree += term.powers[j];
    sc_push(&polynomial, term);
  }
  sc_sort(&polynomial, compare_monomials);
  return polynomial;
}

static sc_quotient quotient_of(const expander *self, const ratio *value, size_t inputs) {
  sc_quotient quotient = {polynomial_of(self, value->top, inputs),
                          polynomial_of(self, value->bottom, inputs)};
  sc_monomial *bottom = quotient.denominator.items;
  sc_each (term, &quotient.numerator) mpq_div(term->coefficient, term->coefficient, bottom->coefficient);
  for (size_t i = quotient.denominator.count; i-- > 0;)
    mpq_div(bottom[i].coefficient, bottom[i].coefficient, bottom->coefficient);
  return quotient;
}

static void init(const expander *self, ratio *value) {
  self->flint->fmpz_mpoly_init(value->top, self->ring);
  self->flint->fmpz_mpoly_init(value->bottom, self->ring);
}

/* It may be cleared again. */
static void clear(const expander *self, ratio *value) {
  self->flint->fmpz_mpoly_clear(value->top, self->ring);
  self->flint->fmpz_mpoly_clear(value->bottom, self->ring);
  init(self, value);
}

static void expand_steps(expander *self, const sc_tape *tape, ratio *values) {
  size_t *last_use = sc_new_array(size_t, tape->steps.count);
  for (size_t i = 0; i < tape->steps.count; i++)
    for (size_t j = 0; j < sc_formula_arity(tape->steps.items[i].kind); j++)
      last_use[tape->steps.items[i].operands[j]] = i;
  for (size_t i = 0; i < tape->steps.count && !self->outcome; i++) {
    take_step(self, tape, i, values);
    for (size_t j = 0; j < sc_formula_arity(tape->steps.items[i].kind); j++)
      if (last_use[tape->steps.items[i].operands[j]] == i)
        clear(self, &values[tape->steps.items[i].operands[j]]);
  }
  free(last_use);
}

sc_expansion sc_expand(const sc_tape *tape, sc_quotient *quotient) {
  sc_each (step, &tape->steps)
    if (step->kind == SC_MINIMUM || step->kind == SC_MAXIMUM) return SC_NOT_RATIONAL;
  if (sc_tape_has_tails(tape) || tape->inputs.count > MOST_INPUTS) return SC_EXPLODES;
  expander self = {.flint = sc_flint_load()};
  if (!self.flint) return SC_NO_FLINT;

  size_t inputs = SC_MAX(tape->inputs.count, 1), count = tape->steps.count;
  self.flint->fmpz_mpoly_ctx_init(self.ring, (long)inputs, ORD_LEX);
  ratio *values = sc_new_array(ratio, count);
  init(&self, &self.scratch);
  for (size_t i = 0; i < count; i++) init(&self, &values[i]);
  expand_steps(&self, tape, values);
  if (!self.outcome) *quotient = quotient_of(&self, &values[count - 1], inputs);
  for (size_t i = 0; i < count; i++) clear(&self, &values[i]);
  clear(&self, &self.scratch);
  free(values);
  self.flint->fmpz_mpoly_ctx_clear(self.ring);
  self.flint->flint_cleanup_master();
  return self.outcome;
}

static void free_polynomial(sc_polynomial *polynomial) {
  sc_each (term, polynomial) {
    mpq_clear(term->coefficient);
    free(term->powers);
  }
  sc_vector_free(polynomial);
}

void sc_quotient_free(sc_quotient *quotient) {
  free_polynomial(&quotient->numerator);
  free_polynomial(&quotient->denominator);
}
