/* Judges a requirement. The calculation is exact, so the only doubt is that of the results which go in. */
#include "lang/mini/requirement.h"
#include "lang/mini/symbol.h"

/* The share by which a result in doubles may be off: far more than its rounding errors come to. */
static const double result_doubt = 1e-9;

typedef struct estimate {
  sc_number value; /* exact */
  double doubt;    /* how far from it the truth may lie */
} estimate;

static sc_number value_of_result(const sc_evaluator *evaluator, const sc_entries *results,
                                 const sc_name *name) {
  sc_each (result, results)
    if (result->name == name) return result->value;
  return evaluator->working->zero;
}

static estimate estimate_of_double(sc_domain *exact, double result) {
  double value = fmin(fmax(result, -DBL_MAX), DBL_MAX);
  return (estimate){sc_from_double(exact, value),
                    value == 0 ? 0 : fmax(fabs(value) * result_doubt, SC_NEGLIGIBLE)};
}

static estimate estimate_of(sc_evaluator *evaluator, const sc_entries *results, const sc_postfix *step) {
  const sc_values *values = sc_values_of(evaluator);
  if (step->kind == SC_POSTFIX_NUMBER) return (estimate){step->number, 0};
  if (step->is_of_base && !values->is_own_base) {
    const sc_result *old = sc_results_find(values->base, step->result->text);
    if (old && old->exact) return (estimate){sc_read_fraction(evaluator->exact, old->exact), 0};
    estimate rounded = estimate_of_double(evaluator->exact, old ? old->value : 0);
    /* A report shows as 0 what is too small for doubles. */
    if (old && rounded.doubt == 0) rounded.doubt = SC_NEGLIGIBLE;
    return rounded;
  }
  sc_number result = value_of_result(evaluator, results, step->result);
  return evaluator->working == evaluator->exact ? (estimate){result, 0}
                                                : estimate_of_double(evaluator->exact, result.real);
}

/* A failure mode that cannot occur counts as 0, and so would a misspelt one. */
static void check_spelling(sc_evaluator *evaluator, const sc_demand *demand, const sc_entries *results,
                           const sc_name *name, sc_diagnostics *diagnostics) {
  enum { A_SLIP = 2 };
  const char *dot = strchr(name->text, '.'), *meant = NULL;
  if (!dot) return;
  sc_spelling spelling = {.written = dot + 1};
  sc_each (result, results) {
    if (result->name == name) return;
    if (strncmp(result->name->text, name->text, (size_t)(dot - name->text) + 1) != 0) continue;
    const char *last_word = strrchr(result->name->text, '.') + 1, *mode = strchr(result->name->text, '.') + 1;
    sc_spelling_offer(&spelling, mode);
    if (spelling.nearest == mode && spelling.distance <= A_SLIP) meant = result->name->text;
    if (sc_starts_like(last_word, spelling.written, strlen(spelling.written) + 1) ||
        (!meant && sc_is_slip_for(spelling.written, mode)))
      meant = result->name->text;
  }
  if (meant && !sc_is_declared_mode(evaluator, spelling.written))
    sc_warning(diagnostics, &demand->cell.tree->text, sc_place_span(sc_node_place(demand->cell.node)),
               "impossible-mode", "no run ends in mode '%s'; did you mean '%s'?", spelling.written, meant);
}

static double size_of(const sc_domain *exact, sc_number value) { return fabs(sc_approximate(exact, value)); }

static estimate combine(sc_domain *exact, sc_operation operation, estimate a, estimate b) {
  double a_size = size_of(exact, a.value), b_size = size_of(exact, b.value);
  if (operation == SC_DIVIDE && b.doubt > 0 && b_size <= b.doubt) return (estimate){exact->zero, INFINITY};
  estimate result = {sc_apply(exact, operation, a.value, b.value), a.doubt + b.doubt};
  if (result.doubt == 0) return result;
  if (operation == SC_MULTIPLY) result.doubt = a_size * b.doubt + b_size * a.doubt + a.doubt * b.doubt;
  if (operation == SC_DIVIDE)
    result.doubt = (a.doubt + size_of(exact, result.value) * b.doubt) / (b_size - b.doubt);
  return result;
}

static sc_verdict verdict_for(const sc_demand *demand, int comparison) {
  return demand->orders & sc_order_of(comparison) ? SC_HOLDS : SC_FAILS;
}

static sc_verdict verdict_on(sc_domain *exact, const sc_demand *demand, estimate left, estimate right) {
  estimate gap = combine(exact, SC_SUBTRACT, left, right);
  if (gap.doubt != 0 && !(size_of(exact, gap.value) > gap.doubt)) return SC_UNDECIDED;
  return verdict_for(demand, sc_sign(exact, gap.value));
}

/* An infinite result has been standing in as the greatest double, and a tiny one as SC_TINY. */
static double shown(const sc_domain *exact, estimate side) {
  double value = sc_approximate(exact, side.value);
  return fabs(value) == DBL_MAX ? copysign(INFINITY, value) : fabs(value) < SC_NEGLIGIBLE ? 0 : value;
}

static sc_requirement requirement_at(const sc_demand *demand, sc_span span, sc_verdict verdict, double left,
                                     double right) {
  const sc_text *text = &demand->cell.tree->text;
  return (sc_requirement){demand->text, verdict,     left,        right,
                          text->name,   span.offset, span.length, sc_text_line(text, span.offset) + 1};
}

static sc_requirement as_ruled(const sc_domain *working, const sc_demand *demand) {
  const sc_ruling *ruling = &demand->ruling;
  return requirement_at(demand, ruling->span, ruling->verdict,
                        ruling->shows_sides ? sc_approximate(working, ruling->sides[0]) : NAN,
                        ruling->shows_sides ? sc_approximate(working, ruling->sides[1]) : NAN);
}

bool sc_demand_judge(sc_evaluator *evaluator, const sc_demand *demand, const sc_entries *results,
                     sc_requirement *requirement, sc_diagnostics *diagnostics) {
  if (!demand->cell.node) {
    *requirement = as_ruled(evaluator->working, demand);
    return true;
  }
  sc_domain *exact = evaluator->exact;
  estimate *stack = sc_new_array(estimate, demand->steps.count), *top = stack;
  sc_each (step, &demand->steps) {
    if (step->kind == SC_POSTFIX_RESULT && !step->is_of_base)
      check_spelling(evaluator, demand, results, step->result, diagnostics);
    if (step->kind == SC_POSTFIX_APPLY) {
      top--;
      top[-1] = combine(exact, step->operation, top[-1], top[0]);
    } else {
      *top++ = estimate_of(evaluator, results, step);
    }
  }
  *requirement = requirement_at(demand, sc_place_span(sc_node_place(demand->cell.node)),
                                verdict_on(exact, demand, stack[0], stack[1]), shown(exact, stack[0]),
                                shown(exact, stack[1]));
  free(stack);
  sc_trouble trouble = exact->trouble;
  exact->trouble = SC_NO_TROUBLE;
  if (trouble) sc_report_trouble(trouble, &demand->cell, diagnostics);
  return !trouble;
}

void sc_demand_sides(sc_evaluator *evaluator, const sc_demand *demand, const sc_entries *results,
                     sc_number sides[2]) {
  const sc_entries *base = sc_values_of(evaluator)->base_figures;
  sc_number *stack = sc_new_array(sc_number, demand->steps.count), *top = stack;
  sc_each (step, &demand->steps) {
    if (step->kind == SC_POSTFIX_APPLY) {
      top--;
      top[-1] = sc_apply(evaluator->working, step->operation, top[-1], top[0]);
    } else {
      *top++ = step->kind == SC_POSTFIX_NUMBER
                   ? step->number
                   : value_of_result(evaluator, step->is_of_base && base ? base : results, step->result);
    }
  }
  memcpy(sides, demand->cell.node ? stack : demand->ruling.sides, 2 * sizeof *stack);
  free(stack);
}

sc_verdict sc_demand_judge_folded(sc_evaluator *evaluator, const sc_demand *demand,
                                  const sc_entries *results) {
  if (demand->is_about_base && !sc_values_of(evaluator)->is_own_base) return SC_UNDECIDED;
  sc_number sides[2];
  sc_demand_sides(evaluator, demand, results, sides);
  sc_number gap = sc_subtract(evaluator->working, sides[0], sides[1]);
  if (evaluator->working->trouble || sc_formula_of(gap)->kind != SC_FORMULA_CONSTANT) return SC_UNDECIDED;
  return verdict_for(demand, sc_sign(evaluator->working, gap));
}
