#include "analysis/tape.h"

#include "number/trials.h"

void sc_tape_free(sc_tape *tape) {
  sc_each (formula, &tape->formulas) (*formula)->mark = 0;
  sc_vector_free(&tape->steps);
  sc_vector_free(&tape->formulas);
  sc_vector_free(&tape->values);
  sc_vector_free(&tape->inputs);
  sc_vector_free(&tape->outputs);
  sc_vector_free(&tape->guards);
}

static unsigned kind_on(const sc_tape *tape, const sc_formula *formula) {
  return formula->is_constant && !tape->spells_constants ? SC_FORMULA_CONSTANT : formula->kind;
}

static sc_formula *stand_in(const sc_tape *tape, sc_formula *formula) {
  while (tape->is_for_reading && kind_on(tape, formula) == SC_FORMULA_PROBABILITY)
    formula = formula->operands[0];
  return formula;
}

/* Returns an operand that has no step yet; or else gives the formula its own, and returns NULL. */
static sc_formula *try_adding(sc_tape *tape, sc_formula *formula) {
  sc_tape_step step = {.kind = (uint8_t)kind_on(tape, formula), .orders = formula->orders};
  for (size_t i = 0; i < sc_formula_arity(step.kind); i++) {
    sc_formula *operand = stand_in(tape, formula->operands[i]);
    if (!sc_tape_has(operand)) return operand;
    step.operands[i] = sc_tape_step_of(operand);
  }
  if (step.kind == SC_FORMULA_SYMBOL) {
    step.operands[0] = (uint32_t)tape->inputs.count;
    sc_push(&tape->inputs, (uint32_t)tape->steps.count);
  }
  sc_push(&tape->steps, step);
  sc_push(&tape->formulas, formula);
  sc_push(&tape->values, formula->value);
  formula->mark = (uint32_t)tape->steps.count;
  return NULL;
}

uint32_t sc_tape_add(sc_tape *tape, sc_formula *formula) {
  sc_formula_list path = {0};
  formula = stand_in(tape, formula);
  if (!sc_tape_has(formula)) sc_push(&path, formula);
  while (path.count) {
    sc_formula *lacking = try_adding(tape, *sc_last(&path));
    if (lacking)
      sc_push(&path, lacking);
    else
      path.count--;
  }
  sc_vector_free(&path);
  return sc_tape_step_of(formula);
}

void sc_tape_add_outputs(sc_tape *tape, const sc_entries *results) {
  sc_each (result, results) {
    uint32_t step = sc_tape_add(tape, sc_formula_of(result->value));
    sc_push(&tape->outputs, (sc_output){result->name->text, step});
  }
}

/* A term that is not to be 0 matters only if it is used. Any other branch may have left no trace. */
static bool bears_on(const sc_tape *tape, const sc_formula *guard) {
  bool is_divisor = guard->orders == (SC_LESS | SC_GREATER) && guard->operands[1]->is_constant &&
                    guard->operands[1]->value == 0;
  return guard->purpose == SC_TO_BRANCH && (!is_divisor || sc_tape_has(stand_in(tape, guard->operands[0])));
}

static int compare_ages(const void *left, const void *right) {
  return SC_ORDER((*(sc_formula *const *)left)->age, (*(sc_formula *const *)right)->age);
}

sc_tape sc_tape_by_age(const sc_formula_list *roots) {
  sc_tape tape = {.spells_constants = true};
  sc_formula_list terms = {0};
  sc_each (root, roots) sc_tape_add(&tape, *root);
  sc_each (formula, &tape.formulas) sc_push(&terms, *formula);
  sc_tape_free(&tape);
  sc_sort(&terms, compare_ages);
  sc_each (term, &terms) sc_tape_add(&tape, *term);
  sc_vector_free(&terms);
  return tape;
}

sc_formula_list sc_guards_of(const sc_formulas *formulas) {
  sc_formula_list guards = {0};
  for (sc_formula *each = NULL; (each = sc_formulas_next(formulas, each));)
    if (each->kind == SC_FORMULA_GUARD) sc_push(&guards, each);
  sc_sort(&guards, compare_ages);
  return guards;
}

void sc_tape_add_guards(sc_tape *tape, const sc_formulas *formulas, bool only_branches) {
  sc_formula_list guards = sc_guards_of(formulas);
  size_t kept = 0;
  sc_each (guard, &guards)
    if (!only_branches || bears_on(tape, *guard)) guards.items[kept++] = *guard;
  guards.count = kept;
  sc_each (guard, &guards) {
    uint32_t step = sc_tape_add(tape, *guard);
    sc_push(&tape->guards, step);
  }
  sc_vector_free(&guards);
}

bool sc_tape_has_tails(const sc_tape *tape) {
  sc_each (step, &tape->steps)
    if (sc_is_tail(step->kind)) return true;
  return false;
}

double sc_tail_chance(unsigned kind, double p, double n, double most) {
  if (!(p >= 0 && p <= 1)) return NAN;
  sc_chance chance =
      sc_at_most(&(sc_domain){.one.real = 1}, (sc_chance){{p}, {1 - p}}, (uint64_t)n, (uint64_t)most);
  return kind == SC_FORMULA_AT_MOST ? chance.p.real : chance.rest.real;
}

void sc_tape_evaluate(sc_tape *tape, const double *inputs) {
  double *values = tape->values.items;
  for (size_t i = 0; i < tape->steps.count; i++) {
    sc_tape_step step = tape->steps.items[i];
    double a = values[step.operands[0]], b = values[step.operands[1]];
    switch (step.kind) {
    case SC_ADD: values[i] = a + b; break;
    case SC_SUBTRACT: values[i] = a - b; break;
    case SC_MULTIPLY: values[i] = a * b; break;
    case SC_DIVIDE: values[i] = a / b; break;
    case SC_MINIMUM: values[i] = a < b ? a : b; break;
    case SC_MAXIMUM: values[i] = a > b ? a : b; break;
    case SC_FORMULA_CONSTANT: break;
    case SC_FORMULA_SYMBOL: values[i] = inputs[step.operands[0]]; break;
    case SC_FORMULA_PROBABILITY: values[i] = b < 0.5 ? 1 - b : a; break;
    case SC_FORMULA_AT_MOST:
    case SC_FORMULA_MORE_THAN: values[i] = sc_tail_chance(step.kind, a, b, values[step.operands[2]]); break;
    default: values[i] = a; break;
    }
  }
}

/* It is n times the chance of exactly k hits in n - 1 trials. */
double sc_tail_slope(double p, double n, double k) {
  if (p <= 0 || p >= 1) return k == (p <= 0 ? 0 : n - 1) ? n : 0;
  long double ways = lgammal(n) - lgammal(k + 1) - lgammal(n - k);
  return n * (double)expl(ways + k * logl(p) + (n - 1 - k) * log1pl(-p));
}

typedef struct slopes {
  double a, b;
} slopes;

/* A divisor can be 0 only in code that does not run at these values. Of two equal operands, a maximum follows
 * the first. */
static slopes slopes_of(sc_tape_step step, const double *values, double own) {
  double a = values[step.operands[0]], b = values[step.operands[1]];
  switch (step.kind) {
  case SC_ADD: return (slopes){1, 1};
  case SC_SUBTRACT: return (slopes){1, -1};
  case SC_MULTIPLY: return (slopes){b, a};
  case SC_DIVIDE: return b == 0 ? (slopes){0, 0} : (slopes){1 / b, -own / b};
  case SC_MINIMUM: return (slopes){a <= b, a > b};
  case SC_MAXIMUM: return (slopes){a >= b, a < b};
  case SC_FORMULA_PROBABILITY: return b < 0.5 ? (slopes){0, -1} : (slopes){1, 0};
  case SC_FORMULA_AT_MOST: return (slopes){-sc_tail_slope(a, b, values[step.operands[2]]), 0};
  case SC_FORMULA_MORE_THAN: return (slopes){sc_tail_slope(a, b, values[step.operands[2]]), 0};
  case SC_FORMULA_PROBE:
  case SC_FORMULA_TOTAL: return (slopes){1, 0};
  default: return (slopes){0, 0};
  }
}

/* An infinite slope leaves alone the results that do not depend on the step. */
static void pass_on(sc_adjoint *restrict to, const sc_adjoint *restrict from, double slope) {
  if (slope == 0) return;
  if (isfinite(slope)) {
    for (size_t lane = 0; lane < SC_LANES; lane++) to->of[lane] += slope * from->of[lane];
  } else {
    for (size_t lane = 0; lane < SC_LANES; lane++)
      to->of[lane] += from->of[lane] == 0 ? 0 : slope * from->of[lane];
  }
}

void sc_tape_reverse(const sc_tape *tape, const uint32_t *seeds, size_t count, bool stops_at_totals,
                     sc_adjoint *adjoints) {
  memset(adjoints, 0, tape->steps.count * sizeof *adjoints);
  for (size_t lane = 0; lane < count; lane++) adjoints[seeds[lane]].of[lane] = 1;
  for (size_t i = tape->steps.count; i-- > 0;) {
    sc_tape_step step = tape->steps.items[i];
    if (stops_at_totals && step.kind == SC_FORMULA_TOTAL) continue;
    slopes slope = slopes_of(step, tape->values.items, tape->values.items[i]);
    pass_on(&adjoints[step.operands[0]], &adjoints[i], slope.a);
    pass_on(&adjoints[step.operands[1]], &adjoints[i], slope.b);
  }
}
