/* sidecar explain */
#include "analysis/symbolic.h"
#include "cli/output.h"
#include "report/explanation.h"
#include "report/json.h"

static void print(const sc_options *options, const sc_outcome *outcome, sc_workflow *twin) {
  sc_explanation explanation;
  sc_explain(&explanation, twin);
  sc_page page = sc_page_for(options, stdout);
  if (options->is_json) {
    sc_put_start_outcome(&page.text, outcome);
    sc_put_results(&page.text, outcome);
    sc_put_explanation(&page.text, &explanation);
    sc_put_end_outcome(&page.text, outcome);
  } else {
    sc_print_diagnostics(options, &outcome->report->diagnostics);
    sc_write_results(&page, outcome);
    sc_write_explanation(&page, &explanation, sc_workflow_source(twin)->tree.text.name);
  }
  sc_print(&page, stdout);
  sc_explanation_free(&explanation);
}

static sc_workflow *probed_twin(sc_workflow *workflow) {
  sc_workflow *twin = sc_symbolic_twin(workflow, &(sc_symbolic_plan){.numbers = SC_PROBED_FORMULAS});
  sc_strings counts = {0};
  if (!sc_symbolic_is_too_large(twin)) sc_symbolic_fix_counts(twin, &counts);
  sc_strings_free(&counts);
  return twin;
}

/* Makes the twin if there is none yet. */
static sc_status explain(const sc_options *options, sc_job *job, sc_workflow **twin) {
  sc_outcome outcome = sc_job_estimate(job, sc_job_analyse(job));
  outcome.has_stats = options->has_stats;
  if (sc_lacks_results(options, job, outcome)) return SC_BAD_INPUT;
  sc_mention_skipped_gates(job);
  if (!*twin) *twin = probed_twin(job->workflow);
  if (sc_report_has_errors(&(*twin)->report)) return sc_print_errors(options, &(*twin)->report.diagnostics);
  print(options, &outcome, *twin);
  return sc_status_of(options, &outcome);
}

/* The formulas come before the numbers, so that too many terms are refused sooner. */
sc_status sc_command_explain(sc_options *options) {
  sc_job *job = sc_open_job(options);
  sc_workflow *twin = sc_job_is_ready_for_twin(job) ? probed_twin(job->workflow) : NULL;
  sc_status status = twin && sc_symbolic_is_too_large(twin)
                         ? sc_print_errors(options, &twin->report.diagnostics)
                         : explain(options, job, &twin);
  sc_abandon(twin);
  sc_job_abandon(job);
  return status;
}
