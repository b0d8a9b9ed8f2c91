/* sidecar sweep. The formula answers for most points. Any that it has a doubt about is set in the workflow
 * and analysed in the usual way, which gives either its results or the error that it has. */
#include <unistd.h>

#include "analysis/symbolic.h"
#include "cli/output.h"
#include "cli/progress.h"
#include "cli/sweep_columns.h"
#include "host/crew.h"
#include "host/file.h"

typedef struct sweep {
  const sc_options *options;
  sc_workflow *workflow, *twin;
  sc_symbolic_plan plan; /* of the twin */
  sc_points points;
  sc_tape tape;
  sc_strings results;
  sc_crew crew;
  size_t bad_points;
} sweep;

static sc_status open_points(sweep *self) {
  const sc_options *options = self->options;
  if ((options->points != NULL) == (options->ranges.count > 0))
    return sc_complain("sweep needs either --vary NAME=FROM:TO:STEP or --points CSV");
  if (options->points && sc_is_standard_input(options->points) &&
      sc_is_standard_input(options->paths.items[0]))
    return sc_complain("standard input can be read only once, so it cannot be the points too");
  sc_each (range, &options->ranges) {
    const char *fault = sc_points_vary(&self->points, *range);
    if (fault) return sc_complain("--vary %s: %s", *range, fault);
  }
  sc_diagnostics diagnostics = {0};
  if (options->points) sc_points_open(&self->points, options->points, &diagnostics);
  sc_status status = sc_print_errors(options, &diagnostics);
  sc_diagnostics_free(&diagnostics);
  return status;
}

/* ---- The formula ---- */

/* A name that has no value yet is tried at these, since any number will do that is in its range. */
static const char *const trial_values[] = {"0", "1"};

static void make_twin(sweep *self) {
  sc_each (name, &self->points.names) sc_push(&self->plan.kept, (const char *)*name);
  for (size_t attempt = 0; attempt < SC_COUNT(trial_values); attempt++) {
    sc_workflow_free(self->twin);
    self->plan.stand_in = trial_values[attempt];
    self->twin = sc_symbolic_twin(self->workflow, &self->plan);
    if (!sc_report_has_errors(&self->twin->report) || sc_symbolic_is_too_large(self->twin)) return;
  }
}

static bool has_formula(const sweep *self) { return !sc_report_has_errors(&self->twin->report); }

/* Errors that other values could mend leave the sweep without a formula. Any others end it. */
static sc_status check_twin(const sweep *self) {
  const sc_report *report = &self->twin->report;
  sc_each (each, &report->diagnostics.list)
    if (each->severity == SC_ERROR &&
        !sc_is_among(each->code, "too-large out-of-range division-by-zero endless-loop no-formula"))
      return sc_print_errors(self->options, &report->diagnostics);
  sc_each (name, &self->points.names) {
    const sc_diagnostic *complaint = sc_report_on_setting(report, *name);
    if (!complaint || complaint->severity != SC_WARNING) continue;
    if (strcmp(complaint->code, "unused") == 0)
      return sc_complain("cannot vary '%s': %s%s", *name, complaint->message,
                         self->points.path ? " (the first line of --points names a value in each column)"
                                           : "");
    sc_complain("warning: %s", complaint->message);
  }
  return SC_ALL_WELL;
}

static bool is_about_varied(const sweep *self, const sc_report *report, const sc_diagnostic *diagnostic) {
  sc_each (name, &self->points.names)
    if (sc_report_on_setting(report, *name) == diagnostic) return true;
  return false;
}

/* Errors silence warnings, and a varied name that has no value is an error to the workflow alone. */
static void print_warnings(const sweep *self) {
  const sc_report *report =
      &(sc_report_has_errors(&self->workflow->report) ? self->twin : self->workflow)->report;
  sc_diagnostics warnings = {0};
  sc_each (each, &report->diagnostics.list)
    if (each->severity == SC_WARNING && !is_about_varied(self, report, each))
      sc_diagnostics_add(&warnings, each);
  sc_print_diagnostics(self->options, &warnings);
  sc_diagnostics_free(&warnings);
}

static size_t count_assumed(const sweep *self) {
  if (has_formula(self)) return self->twin->assumed_count;
  size_t count = 0;
  sc_each (value, &self->workflow->report.assumed)
    count += !sc_names_find(&self->points.known, sc_slice_of(value->name));
  return count;
}

/* A mode that the twin lacks is 0 wherever its guards hold. */
static void fill_tape(sweep *self) {
  sc_evaluator *evaluator = &self->twin->evaluator;
  const sc_entries *figures = &self->twin->figures;
  sc_entries outputs = {0};
  size_t next = 0;
  sc_each (result, &self->results) {
    sc_name *name = sc_intern(&evaluator->names, sc_slice_of(*result));
    bool is_figure = next < figures->count && figures->items[next].name == name;
    sc_push(&outputs, is_figure ? figures->items[next++] : (sc_entry){name, evaluator->working->zero});
  }
  sc_tape_add_outputs(&self->tape, &outputs);
  sc_tape_add_guards(&self->tape, &evaluator->formulas, false);
  sc_vector_free(&outputs);
}

static void compile(sweep *self) {
  self->results = sc_sweep_columns(self->workflow, self->twin, &self->plan, &self->points);
  if (has_formula(self)) fill_tape(self);
  sc_crew_open(&self->crew, has_formula(self) ? &self->tape : NULL, &self->points.names);
}

/* ---- Rows ---- */

static void show_progress(const sc_points *points) {
  size_t rows = points->path ? points->row : points->done;
  if (points->size)
    sc_show_progress("%.0f%%, %zu rows", 100 * (double)points->done / (double)points->size, rows);
  else
    sc_show_progress("%zu rows", rows);
}

static void complain_of_point(sweep *self, const sc_worker *worker, size_t point, const char *code,
                              const char *reason) {
  if (self->bad_points++ >= SC_DIAGNOSTIC_LIMIT) return;
  sc_buffer message = {0};
  sc_buffer_format(&message, "row %zu", worker->batch.rows.items[point]);
  for (size_t i = 0; i < self->points.names.count; i++)
    sc_buffer_format(&message, "%s%s=%s", i ? ", " : " (", self->points.names.items[i],
                     sc_worker_value(worker, point, i));
  sc_diagnostics diagnostics = {0};
  sc_file_error(&diagnostics, self->points.path ? self->points.path : "<vary>", code, "%s): %s",
                sc_buffer_string(&message), reason);
  sc_hide_progress();
  sc_print_diagnostics(self->options, &diagnostics);
  sc_diagnostics_free(&diagnostics);
  sc_vector_free(&message);
}

/* Such an error is not the row's fault, so its place matters. */
static bool is_there_anyway(const sweep *self, const sc_diagnostic *error) {
  return !has_formula(self) &&
         strcmp(self->twin->report.diagnostics.list.items->message, error->message) == 0;
}

/* NULL if the point has no results. */
static const sc_report *analyse_point(sweep *self, const sc_worker *worker, size_t point) {
  for (size_t i = 0; i < self->points.names.count; i++) {
    const char *value = sc_worker_value(worker, point, i);
    if (isnan(sc_read_decimal(value))) {
      complain_of_point(self, worker, point, "bad-points", "each column needs one number");
      return NULL;
    }
    char *number = sc_decimal_in_mini(value);
    sc_workflow_set(self->workflow, self->points.names.items[i], number);
    free(number);
  }
  const sc_report *report = sc_workflow_analyse(self->workflow);
  if (!sc_report_has_errors(report)) return report;
  const sc_diagnostic *error = report->diagnostics.list.items;
  if (!self->bad_points && is_there_anyway(self, error)) {
    sc_hide_progress();
    sc_print_diagnostics(self->options, &report->diagnostics);
  }
  complain_of_point(self, worker, point, error->code, error->message);
  return NULL;
}

static void print_rows(sweep *self, const sc_worker *worker) {
  sc_page page = {0};
  size_t copied = 0;
  sc_each (gap, &worker->gaps) {
    sc_buffer_add(&page.text, worker->rows.items + copied, gap->offset - copied);
    copied = gap->offset;
    const sc_report *report = analyse_point(self, worker, gap->point);
    sc_each (name, &self->results) {
      sc_push(&page.text, ',');
      if (report) sc_write_csv_number(&page.text, sc_results_value(&report->results, *name));
    }
  }
  if (worker->rows.count) sc_buffer_add(&page.text, worker->rows.items + copied, worker->rows.count - copied);
  sc_print(&page, stdout);
}

static void print_header(const sweep *self) {
  sc_page page = {0};
  for (size_t i = 0, names = self->points.names.count; i < names + self->results.count; i++) {
    if (i) sc_push(&page.text, ',');
    sc_write_csv_text(&page.text, i < names ? self->points.names.items[i] : self->results.items[i - names]);
  }
  sc_push(&page.text, '\n');
  sc_print(&page, stdout);
}

static sc_status run(sweep *self) {
  make_twin(self);
  if (check_twin(self)) return SC_BAD_INPUT;
  print_warnings(self);
  sc_mention_assumed(count_assumed(self));
  compile(self);
  print_header(self);
  self->workflow->skips_requirements = true;
  while (!ferror(stdout) && sc_crew_work(&self->crew, &self->points)) {
    for (size_t i = 0; i < self->crew.count; i++) print_rows(self, &self->crew.workers[i]);
    if (!isatty(STDOUT_FILENO)) show_progress(&self->points);
  }
  sc_hide_progress();
  sc_crew_close(&self->crew);
  if (self->points.error)
    return sc_complain("cannot read all of %s: %s", self->points.path, strerror(self->points.error));
  if (self->bad_points > SC_DIAGNOSTIC_LIMIT)
    sc_complain("%zu rows in all have no results", self->bad_points);
  return self->bad_points ? SC_BAD_INPUT : SC_ALL_WELL;
}

sc_status sc_command_sweep(sc_options *options) {
  sweep self = {.options = options, .plan.numbers = SC_FORMULAS};
  sc_job *job = open_points(&self) ? NULL : sc_open_for_formulas(options, true);
  self.workflow = job ? job->workflow : NULL;
  sc_status status = job ? run(&self) : SC_BAD_INPUT;
  sc_tape_free(&self.tape);
  sc_strings_free(&self.results);
  sc_vector_free(&self.plan.kept);
  sc_abandon(self.twin);
  sc_points_close(&self.points);
  if (job) sc_job_abandon(job);
  return status;
}
