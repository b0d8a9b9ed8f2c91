/* From a workflow's trees to its report. Each stage runs only if those before it have found no error. */
#include "lang/mini/requirement.h"
#include "workflow/workflow.h"

typedef struct analysis {
  sc_workflow *workflow;
  sc_evaluator *evaluator;
  sc_report *report;
  sc_diagnostics *diagnostics;
  sc_operand subject; /* what a schema's results are of */
  sc_entries *results;
  sc_assumptions assumed;
} analysis;

static void check_syntax(analysis *self) {
  sc_each (source, &self->workflow->sources)
    if (!sc_source_is_in_prism(*source)) sc_tree_diagnose(&(*source)->tree, self->diagnostics);
}

/* ---- Binding ---- */

static bool has_one_item(sc_operand list) {
  size_t count = 0;
  sc_each_item (items, list) count++;
  return count == 1;
}

/* file = header ['begin' body 'end'] */
static void bind_mini(analysis *self, sc_source *source) {
  sc_operand file = sc_whole_text(&source->tree);
  sc_text *text = &source->tree.text;
  bool has_body = sc_operand_is(file, "workflow");
  sc_operand header = has_body ? sc_operand_in(file, 0) : file;
  sc_values_bind(&self->workflow->values, &source->sheet, header);
  if (source->kind == SC_SOURCE_OWN && has_body)
    self->subject = sc_operand_in(file, 1);
  else if (source->kind == SC_SOURCE_OWN)
    sc_error(self->diagnostics, text, SC_NOWHERE, "no-workflow",
             "there is no 'begin ... end' here, so nothing to analyse");
  else if (has_body)
    sc_error(self->diagnostics, text, sc_terminal_in(file, 0), "misplaced",
             "a profile holds declarations only");
  else if (source->kind != SC_SOURCE_PROFILE && !has_one_item(header))
    sc_error(self->diagnostics, text, sc_place_span(header.place), "syntax", "this cannot hold a ';'");
}

static void bind(analysis *self) {
  sc_each (source, &self->workflow->sources) {
    if ((*source)->tree.grammar == self->workflow->language->mini)
      bind_mini(self, *source);
    else
      self->subject = sc_whole_text(&(*source)->tree);
  }
}

/* ---- Evaluation ---- */

static void explain_failure(const analysis *self, sc_cell *failed) {
  if (!failed || !failed->has_failed || sc_diagnostics_failed(self->diagnostics)) return;
  const sc_cell *cell = sc_find_cycle(self->evaluator, failed);
  if (!cell) {
    sc_error(self->diagnostics, &failed->tree->text, SC_NOWHERE, "no-value",
             "the schema gives an empty phrase no value, or a value has too many digits");
    return;
  }
  sc_span span = sc_token_span(sc_first_token(sc_node_place(cell->node)));
  const char *name = sc_intern_token(self->evaluator, cell->tree, span)->text;
  if (cell->node->count > 1)
    sc_error(self->diagnostics, &cell->tree->text, span, "recursion",
             "'%s' calls itself, directly or through other procs", name);
  else
    sc_error(self->diagnostics, &cell->tree->text, span, "circular", "'%s' is defined through itself", name);
}

static void gather_diagnostics(const analysis *self) {
  sc_each (source, &self->workflow->sources)
    if ((*source)->sheet.cell) sc_report_notes(self->evaluator, (*source)->sheet.cell, self->diagnostics);
  sc_report_notes(self->evaluator, self->workflow->root, self->diagnostics);
  sc_each (source, &self->workflow->sources) explain_failure(self, (*source)->sheet.cell);
  explain_failure(self, self->workflow->root);
  sc_report_trap(self->evaluator, self->workflow->root, self->diagnostics);
}

/* Whether a declaration is used is known only when all that could use it has been evaluated. */
static void evaluate(analysis *self) {
  sc_workflow *workflow = self->workflow;
  workflow->root = workflow->asl     ? sc_asl_evaluate(workflow->asl, self->diagnostics, &self->assumed)
                   : workflow->prism ? sc_prism_evaluate(workflow->prism, self->diagnostics)
                                     : sc_attribution_results(workflow->attribution, self->subject);
  if (workflow->prism && sc_diagnostics_failed(self->diagnostics)) return;
  do {
    sc_each (source, &workflow->sources)
      if ((*source)->sheet.cell) sc_evaluate(self->evaluator, (*source)->sheet.cell);
  } while (sc_values_review(&workflow->values));
  gather_diagnostics(self);
}

/* ---- Results ---- */

/* A map gives its total, and each entry that is not 0. */
static void add_map(analysis *self, sc_name *name, const sc_map *map) {
  sc_domain *domain = self->evaluator->working;
  sc_push(self->results, (sc_entry){name, sc_map_total(domain, map)});
  size_t first = self->results->count;
  sc_each_entry (entry, map)
    if (sc_sign(domain, entry->value) != 0)
      sc_push(
          self->results,
          (sc_entry){sc_intern_joined(&self->evaluator->names, name, ".", entry->name->text), entry->value});
  qsort(self->results->items + first, self->results->count - first, sizeof(sc_entry), sc_entry_compare_text);
}

static void gather_attributes(analysis *self) {
  const sc_workflow *workflow = self->workflow;
  const sc_value *value = workflow->asl ? sc_asl_values(workflow->asl) : sc_attributes_of(workflow->root);
  sc_each (result, workflow->values.results) {
    sc_name *name = sc_intern(&self->evaluator->names, sc_slice_of(result->name));
    if (result->type == SC_TYPE_MAP)
      add_map(self, name, value->map);
    else
      sc_push(self->results, (sc_entry){name, value->number});
    value++;
  }
}

static void gather_properties(analysis *self) {
  sc_each (result, sc_prism_results(self->workflow->prism)) sc_push(self->results, *result);
  self->report->states = sc_prism_states(self->workflow->prism);
}

static void gather_results(analysis *self) {
  (self->workflow->prism ? gather_properties : gather_attributes)(self);
  sc_each (result, self->results) {
    const sc_domain *domain = self->evaluator->working;
    if (!domain->trouble && (domain->methods || !isnan(result->value.real))) continue;
    sc_error(self->diagnostics, &self->workflow->root->tree->text, SC_NOWHERE, "too-large",
             "'%s' is too large to work with", result->name->text);
    return;
  }
}

static void judge(analysis *self) {
  if (self->workflow->skips_requirements) return;
  sc_demands_sort(&self->workflow->values);
  for (const sc_demand *demand = self->workflow->values.demands; demand; demand = demand->next) {
    sc_requirement requirement;
    if (sc_demand_applies(&self->workflow->values, demand) &&
        sc_demand_judge(self->evaluator, demand, self->results, &requirement, self->diagnostics))
      sc_push(&self->report->requirements, requirement);
  }
}

/* A property that is undecided has been tried in fractions already. */
static bool has_ties(const analysis *self) {
  const sc_values *values = &self->workflow->values;
  const sc_demand *demand = values->demands;
  sc_each (requirement, &self->report->requirements) {
    while (!sc_demand_applies(values, demand)) demand = demand->next;
    if (requirement->verdict == SC_UNDECIDED && demand->cell.node) return true;
    demand = demand->next;
  }
  return false;
}

/* The base's results as fractions, if those are needed and can be had. */
static const sc_results *sharpest_base(sc_workflow *workflow) {
  if (workflow->base_texts.sources.count && !workflow->values.is_own_base) {
    sc_workflow *exact = sc_snapshot_revive(&workflow->base_texts, SC_FRACTIONS);
    exact->skips_requirements = true;
    sc_report_copy(&workflow->exact_base, sc_workflow_analyse(exact));
    sc_workflow_free(exact);
    sc_snapshot_free(&workflow->base_texts);
  }
  return workflow->exact_base.results.count ? &workflow->exact_base.results : workflow->values.base;
}

/* Has a twin over other numbers analyse the texts. Its work counts as the workflow's. */
static sc_workflow *consult(const analysis *self, sc_numbers numbers) {
  sc_workflow **referee = &self->workflow->referees[numbers];
  if (!*referee) *referee = sc_workflow_twin(self->workflow, numbers);
  (*referee)->values.base = sharpest_base(self->workflow);
  (*referee)->values.keeps_exact = true;
  (*referee)->values.is_own_base = self->workflow->values.is_own_base;
  self->evaluator->stats.nodes_evaluated += sc_workflow_analyse(*referee)->stats.nodes_evaluated;
  return *referee;
}

/* Fractions may also show that what looked like a tie divides by zero. */
static void decide_by_fractions(analysis *self) {
  sc_workflow *twin = consult(self, SC_FRACTIONS);
  const sc_report *exact = &twin->report;
  for (size_t i = 0; i < exact->requirements.count; i++) {
    sc_requirement *own = &self->report->requirements.items[i], decided = exact->requirements.items[i];
    if (own->verdict != SC_UNDECIDED) continue;
    own->verdict = decided.verdict;
    own->left = decided.left;
    own->right = decided.right;
  }
  if (sc_report_has_errors(exact) && !strstr("too-large unsupported", exact->diagnostics.list.items->code)) {
    SC_SWAP(*self->diagnostics, twin->report.diagnostics);
  }
}

/* One fraction that is too long spoils them all, whereas formulas still fold those results that are short. */
static void decide_by_formulas(analysis *self) {
  sc_workflow *twin = consult(self, SC_FORMULAS);
  sc_requirement *own = self->report->requirements.items;
  bool has_formulas = !sc_report_has_errors(&twin->report);
  sc_demands_sort(&twin->values);
  for (const sc_demand *demand = twin->values.demands; has_formulas && demand; demand = demand->next) {
    if (!sc_demand_applies(&twin->values, demand)) continue;
    if (own->verdict == SC_UNDECIDED)
      own->verdict = sc_demand_judge_folded(&twin->evaluator, demand, &twin->figures);
    own++;
  }
}

static void break_ties(analysis *self) {
  if (has_ties(self)) decide_by_fractions(self);
  if (!sc_report_has_errors(self->report) && has_ties(self)) decide_by_formulas(self);
}

/* A sum of rounded probabilities can come out a last digit above 1. */
static double tidied(const char *name, double value) {
  if (value > 1 && value < 1 + 1e-9 && sc_names_probability(name)) return 1;
  return fabs(value) < SC_NEGLIGIBLE ? 0 : value;
}

static char *exact_text(const analysis *self, sc_domain *exact, sc_number number) {
  if (self->workflow->prism && sc_prism_is_infinite(exact, number)) return sc_copy_string("inf");
  sc_buffer text = {0};
  sc_write_fraction(&text, exact, number);
  return sc_buffer_take(&text);
}

static void publish_results(const analysis *self) {
  sc_domain *domain = self->evaluator->working;
  sc_each (result, self->results)
    sc_report_add(self->report, &self->report->results, result->name->text,
                  tidied(result->name->text, sc_approximate(domain, result->value)),
                  domain == self->evaluator->exact ? exact_text(self, domain, result->value) : NULL);
}

/* Most assumed values are one of a few numbers, which one shortly before has had. */
static const sc_result *earlier_equal(const analysis *self, size_t index) {
  enum { LOOKED_BACK = 4 };
  const sc_assumption *all = self->assumed.items;
  for (size_t back = 1; back <= SC_MIN(LOOKED_BACK, index); back++)
    if (all[index - back].value.object == all[index].value.object)
      return &self->report->assumed.items[index - back];
  return NULL;
}

static void publish_assumed(const analysis *self) {
  sc_report *report = self->report;
  sc_domain *exact = self->evaluator->exact;
  size_t size = 0;
  sc_each (each, &self->assumed) size += each->stem->length + strlen(each->ending) + 1;
  char *name = sc_allocate(size);
  sc_push(&report->strings, name);
  sc_reserve(&report->assumed, self->assumed.count);
  sc_each (each, &self->assumed) {
    const sc_result *earlier = earlier_equal(self, report->assumed.count);
    if (earlier)
      sc_push(&report->assumed, (sc_result){name, earlier->value, earlier->exact});
    else
      sc_report_add(report, &report->assumed, name, tidied("", sc_approximate(exact, each->value)),
                    exact_text(self, exact, each->value));
    name = stpcpy(mempcpy(name, each->stem->text, each->stem->length), each->ending) + 1;
  }
}

static void publish(analysis *self) {
  publish_results(self);
  if (self->assumed.count) publish_assumed(self);
}

const sc_report *sc_workflow_analyse(sc_workflow *workflow) {
  static void (*const stages[])(analysis *) = {check_syntax, bind,       evaluate, gather_results,
                                               judge,        break_ties, publish};
  sc_report *report = &workflow->report;
  sc_evaluator *evaluator = &workflow->evaluator;
  sc_report_clear(report);
  workflow->figures.count = 0;
  workflow->root = NULL;
  sc_evaluator_sweep(evaluator);
  sc_values_sweep(&workflow->values);
  sc_resume(evaluator);

  analysis self = {.workflow = workflow,
                   .evaluator = evaluator,
                   .report = report,
                   .results = &workflow->figures,
                   .diagnostics = &report->diagnostics};
  enum { STAGES_TO_PARSE = 1, STAGES_TO_BIND = 2, STAGES_OF_FORMULAS = 4 };
  size_t count = !workflow->values.results      ? STAGES_TO_PARSE
                 : workflow->only_binds         ? STAGES_TO_BIND
                 : evaluator->working->formulas ? STAGES_OF_FORMULAS
                                                : SC_COUNT(stages);
  sc_pool_look_ahead(&evaluator->pool, workflow->language->grammar->threads > 1);
  for (size_t i = 0; i < count && !sc_report_has_errors(report); i++) stages[i](&self);
  sc_pool_look_ahead(&evaluator->pool, false);
  if (sc_report_has_errors(report)) report->requirements.count = 0;
  sc_diagnostics_finish(&report->diagnostics);
  workflow->assumed_count = self.assumed.count;
  sc_vector_free(&self.assumed);

  report->stats = evaluator->stats;
  evaluator->stats = (sc_stats){.nodes = evaluator->stats.nodes};
  return report;
}
