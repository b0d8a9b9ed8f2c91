/* sidecar formula */
#include "report/formula.h"

#include "analysis/symbolic.h"
#include "cli/output.h"
#include "host/file.h"
#include "lang/mini/requirement.h"
#include "report/json.h"

typedef struct request {
  const sc_options *options;
  sc_workflow *twin;
  sc_symbolic_plan plan;
  sc_entries results; /* that were asked for */
} request;

static sc_status complain_of_name(const char *words, const char *name, const sc_strings *known) {
  sc_spelling spelling = {.written = name};
  sc_each (each, known) sc_spelling_offer(&spelling, *each);
  return sc_complain_of_spelling(&spelling, "", "%s '%s'", words, name);
}

/* To suggest a name it takes all that there are, which are the symbols when none is asked for. */
static sc_status complain_of_kept(const request *self, sc_workflow *workflow, const char *name) {
  sc_workflow *whole =
      sc_symbolic_twin(workflow, &(sc_symbolic_plan){.numbers = self->plan.numbers, .keeps_open = true});
  sc_strings names = {0};
  sc_symbolic_names(whole, &names);
  complain_of_name("the workflow has no value called", name, &names);
  sc_strings_free(&names);
  sc_workflow_free(whole);
  return SC_BAD_INPUT;
}

static sc_status check_kept(const request *self, sc_workflow *workflow) {
  sc_strings symbols = {0}, counts = {0};
  sc_status status = SC_ALL_WELL;
  sc_symbolic_names(self->twin, &symbols);
  sc_symbolic_fix_counts(self->twin, &counts);
  sc_each (name, &self->plan.kept) {
    if (!status && !sc_strings_have(&symbols, *name)) status = complain_of_kept(self, workflow, *name);
    if (sc_strings_have(&counts, *name))
      sc_complain("note: '%s' is a count, so it is replaced by its number", *name);
  }
  sc_strings_free(&symbols);
  sc_strings_free(&counts);
  return status;
}

/* A misspelt name would otherwise pass for one more symbol. */
static void mention_open_names(const sc_tape *tape) {
  enum { MOST_MENTIONED = 6 };
  sc_buffer names = {0};
  size_t count = 0;
  for (size_t i = 0; i < tape->inputs.count; i++)
    if (isnan(sc_tape_input(tape, i)->value) && count++ < MOST_MENTIONED)
      sc_buffer_format(&names, "%s%s", names.count ? ", " : "", sc_tape_input(tape, i)->name->text);
  if (count)
    sc_complain("note: these have no value, and are kept as symbols: %s%s", sc_buffer_string(&names),
                count > MOST_MENTIONED ? ", ..." : "");
  sc_vector_free(&names);
}

static sc_status choose_results(request *self) {
  const char *wanted = self->options->of;
  sc_strings names = {0};
  sc_each (result, &self->twin->figures) {
    sc_push(&names, sc_copy_string(result->name->text));
    if (!wanted || strcmp(wanted, result->name->text) == 0) sc_push(&self->results, *result);
  }
  sc_status status = wanted && !self->results.count
                         ? complain_of_name("there is no result called", wanted, &names)
                         : SC_ALL_WELL;
  sc_strings_free(&names);
  return status;
}

/* ---- Expanded ---- */

static void mention_limits(const request *self, sc_tape *tape, const char *result,
                           const sc_quotient *quotient) {
  if (sc_last(&quotient->denominator)->degree > 0) {
    sc_buffer text = {0};
    sc_write_polynomial(&text, tape, &quotient->denominator);
    sc_complain("note: %s is not valid where %s = 0", result,
                text.count < 200 ? sc_buffer_string(&text) : "its denominator");
    sc_vector_free(&text);
    if (!self->twin->prism) return;
  }
  sc_tape_add_guards(tape, &self->twin->evaluator.formulas, true);
  if (tape->guards.count)
    sc_complain("note: %s is not valid everywhere; without --expand it says where", result);
}

/* Adds nothing if it fails. */
static sc_status expand(const request *self, sc_entry result, sc_buffer *to) {
  static const char *const faults[] = {
      [SC_EXPLODES] = "would be too large expanded; name a few values with --keep, or leave out --expand",
      [SC_NOT_RATIONAL] = "takes the greater or the lesser of two terms, so it is no quotient of "
                          "polynomials; leave out --expand, or use --keep",
      [SC_ALWAYS_UNDEFINED] = "divides by 0 whatever the values are",
      [SC_NO_FLINT] = "cannot be expanded, since the FLINT library (" FLINT_SONAME ") is not installed"};
  if (self->twin->prism && sc_prism_is_infinite(self->twin->evaluator.working, result.value)) {
    sc_buffer_add_string(to, "inf");
    return SC_ALL_WELL;
  }
  sc_tape tape = {.is_for_reading = true, .spells_constants = true};
  sc_tape_add(&tape, sc_formula_of(result.value));
  sc_quotient quotient = {0};
  sc_expansion outcome = sc_expand(&tape, &quotient);
  if (outcome) {
    sc_complain("%s %s", result.name->text, faults[outcome]);
  } else {
    sc_write_quotient(to, &tape, &quotient);
    if (!self->options->is_json) mention_limits(self, &tape, result.name->text, &quotient);
  }
  sc_quotient_free(&quotient);
  sc_tape_free(&tape);
  return outcome ? SC_BAD_INPUT : SC_ALL_WELL;
}

/* Which guards matter depends on the results, but their terms are not to be listed. */
static void put_validity(const request *self, sc_buffer *to) {
  sc_tape whole = {.is_for_reading = true}, guards = {.is_for_reading = true};
  sc_tape_add_outputs(&whole, &self->results);
  sc_tape_add_guards(&whole, &self->twin->evaluator.formulas, true);
  sc_formula_list chosen = {0};
  sc_each (guard, &whole.guards) sc_push(&chosen, whole.formulas.items[*guard]);
  sc_tape_free(&whole);
  sc_each (guard, &chosen) {
    uint32_t step = sc_tape_add(&guards, *guard);
    sc_push(&guards.guards, step);
  }
  sc_put_validity(to, &guards);
  sc_vector_free(&chosen);
  sc_tape_free(&guards);
}

static sc_status write_expanded(const request *self, sc_page *page, const sc_outcome *outcome) {
  sc_status status = SC_ALL_WELL;
  bool is_json = self->options->is_json;
  if (is_json) sc_put_start_outcome(&page->text, outcome);
  if (is_json) sc_put_open(&page->text, "formulas", '{');
  sc_each (result, &self->results) {
    sc_buffer line = {0};
    if (!self->options->of && !is_json) {
      sc_write_name(&line, result->name->text);
      sc_buffer_add_string(&line, " = ");
    }
    if (expand(self, *result, &line)) {
      status = SC_BAD_INPUT;
    } else if (is_json) {
      sc_put_string(&page->text, result->name->text, sc_buffer_string(&line));
    } else {
      sc_page_add(page, SC_PLAIN, sc_buffer_slice(&line));
      sc_page_end_line(page);
    }
    sc_vector_free(&line);
  }
  if (!is_json) return status;
  sc_push(&page->text, '}');
  put_validity(self, &page->text);
  sc_put_end_outcome(&page->text, outcome);
  return status;
}

/* ---- Prometheus rules ---- */

static void add_alerts(const request *self, sc_tape *tape, sc_rule_plan *plan) {
  sc_workflow *twin = self->twin;
  sc_demands_sort(&twin->values);
  for (const sc_demand *demand = twin->values.demands; demand; demand = demand->next) {
    if (demand->is_about_base) continue;
    sc_number sides[2];
    sc_demand_sides(&twin->evaluator, demand, &twin->figures, sides);
    sc_alert alert = {.text = demand->text, .orders = demand->orders};
    for (size_t i = 0; i < 2; i++) alert.sides[i] = sc_tape_add(tape, sc_formula_of(sides[i]));
    sc_push(&plan->alerts, alert);
  }
}

static sc_status write_rules(const request *self, sc_buffer *to, sc_tape *tape) {
  const sc_options *options = self->options;
  const char *base = sc_base_name(options->paths.items[0]);
  char *workflow = options->name ? sc_copy_string(options->name) : sc_copy_bytes(base, strcspn(base, "."));
  sc_rule_plan plan = {.workflow = workflow, .has_properties = self->twin->prism != NULL};
  add_alerts(self, tape, &plan);
  plan.series = sc_new_array(const char *, tape->inputs.count);
  for (size_t i = 0; i < tape->inputs.count; i++)
    sc_each (series, &options->series)
      if (strcmp(series->name, sc_tape_input(tape, i)->name->text) == 0) plan.series[i] = series->expression;
  sc_status status = SC_ALL_WELL;
  if (self->twin->evaluator.working->trouble)
    status = sc_complain("a requirement divides by zero");
  else if (sc_tape_has_tails(tape))
    status = sc_complain("PromQL cannot count the failures that a large Map tolerates; use --keep to leave "
                         "out the values inside it");
  else
    sc_write_promql(to, tape, &plan);
  sc_vector_free(&plan.alerts);
  free(plan.series);
  free(workflow);
  return status;
}

/* ---- The command ---- */

/* Code has every value that was named, so that its callers need not know which of them matter. */
static void add_kept(const request *self, sc_tape *tape) {
  const sc_formulas *formulas = &self->twin->evaluator.formulas;
  sc_each (name, &self->plan.kept)
    for (sc_formula *each = NULL; (each = sc_formulas_next(formulas, each));)
      if (each->kind == SC_FORMULA_SYMBOL && strcmp(each->name->text, *name) == 0) sc_tape_add(tape, each);
}

/* Code that took the wrong branch would give a wrong number without a word. */
static void mention_branches(const request *self, sc_tape *tape) {
  sc_tape_add_guards(tape, &self->twin->evaluator.formulas, true);
  sc_each (guard, &tape->guards) {
    if (tape->steps.items[*guard].orders == (SC_LESS | SC_GREATER)) continue;
    sc_complain("note: the way to calculate this hangs on a kept value, so it is not valid everywhere; "
                "--format text says where");
    return;
  }
}

static sc_status write_formulas(const request *self, sc_page *page, const sc_outcome *outcome) {
  sc_format_name format = self->options->format;
  sc_tape tape = {.is_for_reading = format <= SC_FORMAT_LATEX};
  sc_status status = SC_ALL_WELL;
  if (format == SC_FORMAT_C || format == SC_FORMAT_PYTHON) add_kept(self, &tape);
  sc_tape_add_outputs(&tape, &self->results);
  if (tape.is_for_reading) sc_tape_add_guards(&tape, &self->twin->evaluator.formulas, true);
  switch (format) {
  case SC_FORMAT_JSON: sc_write_formulas_json(page, outcome, &tape); break;
  case SC_FORMAT_LATEX: sc_write_latex(&page->text, &tape); break;
  case SC_FORMAT_C:
    sc_write_c(&page->text, &tape, self->options->name ? self->options->name : "sidecar");
    break;
  case SC_FORMAT_PYTHON: sc_write_python(&page->text, &tape); break;
  case SC_FORMAT_PROMQL: status = write_rules(self, &page->text, &tape); break;
  default: sc_write_formulas(page, &tape); break;
  }
  if (format != SC_FORMAT_JSON) mention_open_names(&tape);
  if (!tape.is_for_reading) mention_branches(self, &tape);
  sc_tape_free(&tape);
  return status;
}

/* Errors silence warnings, and a name with no value is an error to the workflow alone. */
static const sc_diagnostics *warnings_of(const request *self, const sc_workflow *workflow) {
  return &(workflow->report.results.count ? workflow : self->twin)->report.diagnostics;
}

static sc_status answer(request *self, const sc_job *job) {
  const sc_options *options = self->options;
  const sc_report *report = &self->twin->report;
  if (sc_report_has_errors(report)) return sc_print_errors(options, &report->diagnostics);
  size_t assumed = self->twin->assumed_count; /* before the counts among them are set */
  if (check_kept(self, job->workflow)) return SC_BAD_INPUT;
  if (sc_report_has_errors(report)) return sc_print_errors(options, &report->diagnostics);
  if (choose_results(self)) return SC_BAD_INPUT;
  sc_outcome outcome = {.file = sc_job_path(job),
                        .machine = sc_job_machine(job),
                        .report = &(sc_report){.diagnostics = *warnings_of(self, job->workflow)}};
  if (!options->is_json) sc_print_diagnostics(options, &outcome.report->diagnostics);
  sc_mention_assumed(assumed);
  sc_mention_misspelt_results(self->twin);
  sc_page page = sc_page_for(options, stdout);
  sc_status status = (options->expands ? write_expanded : write_formulas)(self, &page, &outcome);
  sc_print(&page, stdout);
  return status;
}

static sc_status check_options(const sc_options *options) {
  static const char letters[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_0123456789";
  const char *name = options->name;
  if (options->expands && options->format > SC_FORMAT_JSON)
    return sc_complain("--expand goes with --format text or json");
  if (options->series.count && options->format != SC_FORMAT_PROMQL)
    return sc_complain("--series goes with --format promql");
  if (options->format == SC_FORMAT_C && name && (*name < 'A' || name[strspn(name, letters)]))
    return sc_complain("--name must be an identifier of C, which '%s' is not", name);
  return SC_ALL_WELL;
}

sc_status sc_command_formula(sc_options *options) {
  sc_job *job = check_options(options)
                    ? NULL
                    : sc_open_for_formulas(options, options->kept.count || options->series.count);
  if (!job) return SC_BAD_INPUT;
  request self = {.options = options,
                  .plan = {.numbers = SC_FORMULAS, .keeps_open = true, .keeps_exact = options->expands}};
  if (options->format != SC_FORMAT_PROMQL) self.plan.only = options->of; /* alerts may need any result */
  sc_each (name, &options->kept) sc_push(&self.plan.kept, (const char *)*name);
  sc_each (series, &options->series) sc_push(&self.plan.kept, (const char *)series->name);
  self.twin = sc_symbolic_twin(job->workflow, &self.plan);
  sc_status status = answer(&self, job);
  sc_vector_free(&self.results);
  sc_vector_free(&self.plan.kept);
  sc_abandon(self.twin);
  sc_job_abandon(job);
  return status;
}
