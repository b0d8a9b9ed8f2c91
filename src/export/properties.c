#include "export/properties.h"

#include "export/lexical.h"
#include "lang/mini/requirement.h"

typedef struct writer {
  sc_buffer *to;
  sc_encoder *encoder;
  sc_names names; /* of the properties */
} writer;

static const char *target_of(sc_encoder *encoder, const char *result) {
  const char *dot = strchr(result, '.');
  if (dot) return sc_encode_text(encoder, "\"failed\" & mode=%s", sc_encode_mode(encoder, dot + 1));
  if (!sc_names_probability(result)) return "\"ended\"";
  return strcmp(result, "failure") == 0 ? "\"failed\"" : "\"succeeded\"";
}

/* `question` is "=?" or a bound. */
static void write_property(writer *self, const char *words, const char *result, const char *question,
                           const char *answer) {
  sc_encoder *encoder = self->encoder;
  const char *measure = sc_names_probability(result) ? "P" : sc_encode_text(encoder, "R{\"%s\"}", result);
  char *name = sc_prism_identifier(&self->names, words);
  if (answer) sc_buffer_format(self->to, "// RESULT: %s\n", answer);
  sc_buffer_format(self->to, "\"%s\": %s%s [ F %s ];\n", name, measure, question, target_of(encoder, result));
  free(name);
}

static void write_result(writer *self, const sc_result *result) {
  sc_write_prism_comment(self->to, "\n", result->name);
  write_property(self, result->name, result->name, "=?",
                 isfinite(result->value) ? sc_encode_number(self->encoder, result->value) : NULL);
}

/* ---- Requirements ---- */

/* slope * result + offset; or, if it is not linear, an expression that has no such form. */
typedef struct line {
  const sc_name *result; /* may be NULL, and then the slope is 0 */
  sc_number slope, offset;
  bool is_linear;
} line;

static line combine(sc_domain *exact, sc_operation operation, line a, line b) {
  bool is_sum = operation == SC_ADD || operation == SC_SUBTRACT;
  bool suits = is_sum ? !a.result || !b.result || a.result == b.result
                      : !b.result || (!a.result && operation == SC_MULTIPLY);
  if (!a.is_linear || !b.is_linear || !suits) return (line){0};
  sc_number slope = is_sum     ? sc_apply(exact, operation, a.slope, b.slope)
                    : b.result ? sc_multiply(exact, a.offset, b.slope)
                               : sc_apply(exact, operation, a.slope, b.offset);
  return (line){a.result ? a.result : b.result, slope, sc_apply(exact, operation, a.offset, b.offset), true};
}

/* The left side minus the right one. */
static line gap_of(sc_domain *exact, const sc_demand *demand) {
  line *stack = sc_new_array(line, demand->steps.count), *top = stack;
  sc_each (step, &demand->steps) {
    if (step->kind == SC_POSTFIX_APPLY) {
      top--;
      top[-1] = combine(exact, step->operation, top[-1], top[0]);
    } else if (step->kind == SC_POSTFIX_NUMBER) {
      *top++ = (line){NULL, exact->zero, step->number, true};
    } else {
      *top++ = (line){step->result, exact->one, exact->zero, true};
    }
  }
  line gap = combine(exact, SC_SUBTRACT, stack[0], stack[1]);
  free(stack);
  return gap;
}

/* Such as ">=0.99". NULL if there is none that PRISM takes. */
static const char *bound_of(sc_encoder *encoder, sc_domain *exact, const sc_demand *demand, line gap) {
  if (!gap.is_linear || sc_sign(exact, gap.slope) == 0) return NULL;
  sc_number limit = sc_divide(exact, sc_subtract(exact, exact->zero, gap.offset), gap.slope);
  double nearest = sc_approximate(exact, limit);
  bool is_too_high =
      sc_names_probability(gap.result->text) ? sc_compare(exact, limit, exact->one) > 0 : isinf(nearest);
  if (exact->trouble || nearest < 0 || is_too_high) return NULL;
  bool is_upper = ((demand->orders & SC_LESS) != 0) == (sc_sign(exact, gap.slope) > 0);
  return sc_encode_text(encoder, "%s%s%s", is_upper ? "<" : ">", demand->orders & SC_EQUAL ? "=" : "",
                        sc_encode_number(encoder, nearest));
}

static void write_requirement(writer *self, sc_domain *exact, const sc_demand *demand, size_t number,
                              sc_verdict verdict) {
  static const char *const answers[] = {[SC_HOLDS] = "true", [SC_FAILS] = "false", [SC_UNDECIDED] = NULL};
  line gap = gap_of(exact, demand);
  const char *bound = bound_of(self->encoder, exact, demand, gap);
  sc_write_prism_comment(self->to, "\n", sc_encode_text(self->encoder, "require %s", demand->text));
  if (bound)
    write_property(self, sc_encode_text(self->encoder, "requirement %zu", number), gap.result->text, bound,
                   answers[verdict]);
  else
    sc_buffer_add_string(self->to, "// is left out: PCTL can only hold one result to a bound in its range\n");
  exact->trouble = SC_NO_TROUBLE;
  sc_domain_sweep(exact);
}

void sc_write_properties(sc_buffer *to, sc_encoder *encoder, sc_workflow *workflow) {
  writer self = {to, .encoder = encoder};
  const sc_report *report = &workflow->report;
  sc_each (result, &report->results) write_result(&self, result);
  size_t judged = 0;
  for (const sc_demand *demand = workflow->values.demands; demand; demand = demand->next) {
    if (!sc_demand_applies(&workflow->values, demand)) continue;
    sc_verdict verdict = report->requirements.items[judged++].verdict;
    write_requirement(&self, workflow->evaluator.exact, demand, judged, verdict);
  }
  sc_names_free(&self.names);
}
