#include "page/model.h"

#include "analysis/symbolic.h"
#include "lang/asl/part.h"
#include "lang/mini/requirement.h"
#include "report/explanation.h"
#include "report/json.h"

/* A longer fraction goes as a double. */
enum { MOST_FRACTION_LIMBS = 64 };

static const char *const kind_names[SC_FORMULA_KINDS] = {
    [SC_ADD] = "+",
    [SC_SUBTRACT] = "-",
    [SC_MULTIPLY] = "*",
    [SC_DIVIDE] = "/",
    [SC_MINIMUM] = "min",
    [SC_MAXIMUM] = "max",
    [SC_FORMULA_CONSTANT] = "constant",
    [SC_FORMULA_SYMBOL] = "symbol",
    [SC_FORMULA_PROBABILITY] = "probability",
    [SC_FORMULA_AT_MOST] = "at most",
    [SC_FORMULA_MORE_THAN] = "more than",
    [SC_FORMULA_PROBE] = "probe",
    [SC_FORMULA_TOTAL] = "total",
    [SC_FORMULA_GUARD] = "guard",
};

/* ---- Twins ---- */

sc_workflow *sc_model_twin(sc_workflow *workflow, sc_numbers numbers, sc_strings *counts) {
  sc_workflow *twin = sc_symbolic_twin(workflow, &(sc_symbolic_plan){.numbers = numbers});
  sc_strings_free(counts);
  sc_symbolic_fix_counts(twin, counts);
  if (!sc_report_has_errors(&twin->report)) return twin;
  sc_workflow_free(twin);
  return NULL;
}

/* ---- Findings ---- */

static void put_results(sc_buffer *to, const char *key, const sc_results *results) {
  sc_put_open(to, key, '[');
  sc_each (result, results) {
    sc_put_open(to, NULL, '{');
    sc_put_string(to, "name", result->name);
    sc_put_number(to, "value", result->value);
    sc_push(to, '}');
  }
  sc_push(to, ']');
}

static void put_requirement(sc_buffer *to, const sc_requirement *requirement) {
  sc_put_open(to, NULL, '{');
  sc_put_string(to, "text", requirement->text);
  sc_put_string(to, "verdict", sc_verdict_name(requirement->verdict));
  sc_put_number(to, "left", requirement->left);
  sc_put_number(to, "right", requirement->right);
  sc_push(to, '}');
}

void sc_put_findings(sc_buffer *to, const sc_outcome *outcome) {
  const sc_report *report = outcome->report;
  sc_put_string(to, "file", outcome->file);
  sc_put_string(to, "currency", outcome->is_in_dollars ? "$" : "");
  put_results(to, "results", &report->results);
  put_results(to, "assumed", &report->assumed);
  sc_put_open(to, "requirements", '[');
  sc_each (requirement, &report->requirements) put_requirement(to, requirement);
  sc_push(to, ']');
  sc_put_open(to, "warnings", '[');
  sc_each (warning, &report->diagnostics.list) {
    char *text = warning->line
                     ? sc_format("%s:%zu: %s", warning->file, (size_t)warning->line, warning->message)
                     : sc_format("%s: %s", warning->file, warning->message);
    sc_put_string(to, NULL, text);
    free(text);
  }
  sc_push(to, ']');
}

/* ---- Tapes ---- */

static void put_fraction(sc_buffer *to, sc_domain *fractions, sc_number exact) {
  mpq_srcptr fraction = sc_fraction(fractions, exact);
  if (mpz_size(mpq_numref(fraction)) + mpz_size(mpq_denref(fraction)) > MOST_FRACTION_LIMBS) return;
  sc_buffer text = {0};
  sc_write_fraction(&text, fractions, exact);
  sc_put_string(to, "exact", sc_buffer_string(&text));
  sc_vector_free(&text);
}

static void put_step(sc_buffer *to, sc_domain *fractions, sc_tape_step step, const sc_formula *formula) {
  size_t arity = sc_formula_arity(step.kind);
  sc_put_open(to, NULL, '{');
  sc_put_string(to, "kind", kind_names[step.kind]);
  for (size_t i = 0; i < arity; i++) sc_put_number(to, (char[]){"abc"[i], '\0'}, step.operands[i]);
  if (step.kind == SC_FORMULA_SYMBOL) sc_put_string(to, "name", formula->name->text);
  if (step.kind == SC_FORMULA_GUARD) sc_put_number(to, "orders", step.orders);
  if (!arity) sc_put_number(to, "value", formula->value);
  if (!arity && formula->exact.object) put_fraction(to, fractions, formula->exact);
  if (arity && formula->exact.object) sc_buffer_add_string(to, ", \"isExact\": true");
  sc_push(to, '}');
}

static void put_named_step(sc_buffer *to, const char *name, uint32_t step) {
  sc_put_open(to, NULL, '{');
  sc_put_string(to, "name", name);
  sc_put_number(to, "step", step);
  sc_push(to, '}');
}

static void put_tape(sc_buffer *to, const sc_workflow *twin, const sc_tape *tape, size_t inputs) {
  sc_put_open(to, "steps", '[');
  for (size_t i = 0; i < tape->steps.count; i++)
    put_step(to, twin->evaluator.formulas.fractions, tape->steps.items[i], tape->formulas.items[i]);
  sc_push(to, ']');
  sc_put_open(to, "outputs", '[');
  sc_each (output, &tape->outputs) put_named_step(to, output->name, output->step);
  sc_push(to, ']');
  sc_put_open(to, "inputs", '[');
  for (size_t i = 0; i < inputs; i++)
    put_named_step(to, sc_tape_input(tape, i)->name->text, tape->inputs.items[i]);
  sc_push(to, ']');
}

/* ---- The plain formulas ---- */

/* It stays in postfix, so that the page can carry the results' doubt through it as `check` does. */
static void put_demand(sc_buffer *to, sc_tape *tape, const sc_demand *demand) {
  sc_put_open(to, NULL, '{');
  sc_put_string(to, "text", demand->text);
  sc_put_number(to, "orders", demand->orders);
  sc_put_open(to, "postfix", '[');
  sc_each (step, &demand->steps) {
    sc_put_open(to, NULL, '{');
    if (step->kind == SC_POSTFIX_NUMBER)
      sc_put_number(to, "step", sc_tape_add(tape, sc_formula_of(step->number)));
    if (step->kind == SC_POSTFIX_RESULT) sc_put_string(to, "result", step->result->text);
    if (step->kind == SC_POSTFIX_APPLY) sc_put_string(to, "apply", kind_names[step->operation]);
    sc_push(to, '}');
  }
  sc_buffer_add_string(to, "]}");
}

/* What is assumed of a Choice is what the given shares leave, so it moves with them. */
static void put_assumed(sc_buffer *to, sc_tape *tape, const sc_asl *machine) {
  sc_put_open(to, "assumed", '[');
  for (const sc_name *name = NULL; machine && (name = sc_names_next(&machine->evaluator->names, name));) {
    const sc_label *label = name->label;
    if (!label) continue;
    sc_each (entry, &label->states->assumed)
      put_named_step(to, sc_assumption_name(&machine->evaluator->names, entry)->text,
                     sc_tape_add(tape, sc_formula_of(entry->value)));
  }
  sc_push(to, ']');
}

void sc_put_guarded_formulas(sc_buffer *to, sc_workflow *twin) {
  sc_tape tape = {0};
  sc_tape_add_outputs(&tape, &twin->figures);
  sc_put_open(to, "guarded", '{');
  sc_put_open(to, "demands", '[');
  sc_demands_sort(&twin->values);
  for (const sc_demand *demand = twin->values.demands; demand; demand = demand->next)
    if (!demand->is_about_base) put_demand(to, &tape, demand);
  sc_push(to, ']');
  put_assumed(to, &tape, twin->asl);
  size_t inputs_that_matter = tape.inputs.count;
  sc_tape_add_guards(&tape, &twin->evaluator.formulas, false);
  put_tape(to, twin, &tape, inputs_that_matter);
  sc_push(to, '}');
  sc_tape_free(&tape);
}

/* ---- The probed formulas ---- */

/* A probe that is not on the tape has no bearing on the results. */
static void put_stakes(sc_buffer *to, const sc_cell *cell) {
  sc_stakes stakes = {0};
  sc_add_stakes(&stakes, cell);
  sc_put_open(to, "stakes", '[');
  sc_each (stake, &stakes) {
    if (!sc_tape_has(sc_formula_of(stake->probe))) continue;
    sc_put_open(to, NULL, '{');
    sc_put_number(to, "step", sc_tape_step_of(sc_formula_of(stake->probe)));
    sc_put_string(to, "burden", sc_burden_names[stake->burden]);
    sc_buffer_add_string(to, stake->counts_runs ? ", \"countsRuns\": true}" : "}");
  }
  sc_push(to, ']');
  sc_vector_free(&stakes);
}

static void put_part(sc_buffer *to, const sc_share *part) {
  sc_open_part(to, part);
  if (part->cell) put_stakes(to, part->cell);
  sc_push(to, '}');
}

void sc_put_probed_formulas(sc_buffer *to, const sc_workflow *twin, const sc_explanation *explanation,
                            size_t ranked) {
  sc_put_open(to, "probed", '{');
  put_tape(to, twin, &explanation->tape, ranked);
  sc_put_open(to, "parts", '[');
  sc_each (part, &explanation->parts) put_part(to, part);
  sc_buffer_add_string(to, "]}");
}
