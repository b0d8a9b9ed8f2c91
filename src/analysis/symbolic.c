/* A value is kept by a setting that makes it a symbol. So changing the symbol means what setting the value
 * does: a kept reliability, for one, scales the op's failure modes. */
#include "analysis/symbolic.h"

#include "analysis/tape.h"
#include "lang/asl/aws.h"
#include "lang/mini/symbol.h"

/* NULL if it has none. */
static char *current_value(sc_workflow *workflow, const char *name) {
  sc_evaluator *evaluator = &workflow->evaluator;
  sc_each (assumed, &workflow->report.assumed)
    if (strcmp(assumed->name, name) == 0) return sc_copy_string(assumed->exact);
  sc_number value;
  if (sc_values_find(&workflow->values, sc_intern(&evaluator->names, sc_slice_of(name)), &value) ||
      (workflow->prism && (value = sc_prism_constant(workflow->prism, name)).object)) {
    sc_buffer text = {0};
    sc_write_fraction(&text, evaluator->exact, value);
    return sc_buffer_take(&text);
  }
  const char *price = workflow->asl ? sc_default_price(name) : NULL;
  return price ? sc_copy_string(price) : NULL;
}

static bool declares_modes(const sc_symbol *op) {
  for (const sc_declaration *each = op ? op->declarations : NULL; each; each = each->next)
    sc_each (definition, &each->definitions)
      if (definition->key.role == SC_ROLE_MODE) return true;
  return false;
}

static bool wipes_out_modes(sc_evaluator *evaluator, const sc_formula *formula) {
  static const char field[] = ".reliability";
  if (formula->kind != SC_FORMULA_SYMBOL || formula->value != 1 || !sc_ends_with(formula->name->text, field))
    return false;
  sc_slice op = {formula->name->text, strlen(formula->name->text) - strlen(field)};
  return declares_modes(sc_intern(&evaluator->names, op)->meaning);
}

/* A reliability of 1 wipes out the modes of weaker sources, so `--set` finds none to scale. A symbol in its
 * place would bring them back; it has to come after it, as the setting would. */
static void set_perfect_reliabilities(sc_workflow *twin) {
  sc_strings names = {0};
  for (const sc_formula *each = NULL; (each = sc_formulas_next(&twin->evaluator.formulas, each));)
    if (wipes_out_modes(&twin->evaluator, each)) sc_push(&names, sc_copy_string(each->name->text));
  sc_strings_sort(&names);
  sc_each (name, &names) sc_workflow_set_keeping(twin, *name, "1", SC_KEEPS_ALL);
  if (names.count) sc_workflow_analyse(twin);
  sc_strings_free(&names);
}

sc_workflow *sc_symbolic_twin(sc_workflow *workflow, const sc_symbolic_plan *plan) {
  sc_workflow *twin = sc_workflow_twin(workflow, plan->numbers);
  twin->values.keeps_all = !plan->kept.count;
  twin->values.keeps_open = plan->keeps_open;
  twin->values.keeps_exact = plan->keeps_exact;
  if (twin->prism) sc_prism_answer_only(twin->prism, plan->only);
  sc_each (kept, &plan->kept) {
    char *value = current_value(workflow, *kept);
    if (value || plan->stand_in)
      sc_workflow_set_keeping(twin, *kept, value ? value : plan->stand_in, SC_KEEPS_ALL);
    free(value);
  }
  sc_workflow_analyse(twin);
  set_perfect_reliabilities(twin);
  return twin;
}

static bool guards_a_count(const sc_formula *formula) {
  return formula->kind == SC_FORMULA_GUARD && formula->purpose == SC_TO_COUNT;
}

bool sc_symbolic_has_counts(const sc_workflow *twin) {
  for (const sc_formula *each = NULL; (each = sc_formulas_next(&twin->evaluator.formulas, each));)
    if (guards_a_count(each)) return true;
  return false;
}

static void reach(sc_formula_list *reached, sc_formula *formula) {
  if (!formula->mark++) sc_push(reached, formula);
}

void sc_symbolic_fix_counts(sc_workflow *twin, sc_strings *counts) {
  sc_evaluator *evaluator = &twin->evaluator;
  sc_formula_list reached = {0};
  for (sc_formula *each = NULL; (each = sc_formulas_next(&evaluator->formulas, each));)
    if (guards_a_count(each)) reach(&reached, each);
  for (size_t i = 0; i < reached.count; i++)
    for (size_t j = 0; j < sc_formula_arity(reached.items[i]->kind); j++)
      reach(&reached, reached.items[i]->operands[j]);

  sc_each (each, &reached) {
    (*each)->mark = 0;
    if ((*each)->kind != SC_FORMULA_SYMBOL) continue;
    sc_buffer value = {0};
    sc_write_fraction(&value, evaluator->formulas.fractions, (*each)->exact);
    sc_push(counts, sc_copy_string((*each)->name->text));
    sc_workflow_set_keeping(twin, *sc_last(counts), sc_buffer_string(&value), SC_KEEPS_NONE);
    sc_vector_free(&value);
  }
  sc_strings_sort(counts);
  if (reached.count) sc_workflow_analyse(twin);
  sc_vector_free(&reached);
}

void sc_symbolic_names(const sc_workflow *twin, sc_strings *names) {
  for (const sc_formula *each = NULL; (each = sc_formulas_next(&twin->evaluator.formulas, each));)
    if (each->kind == SC_FORMULA_SYMBOL) sc_push(names, sc_copy_string(each->name->text));
  sc_strings_sort(names);
}
