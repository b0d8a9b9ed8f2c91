/* sidecar grammar, and sidecar tree */
#include "cli/output.h"

sc_status sc_command_grammar(sc_options *options) {
  sc_named_file named = {0};
  sc_report report = {0};
  sc_named_file_load(&named, options->paths.items[0], ".grammar", &report.diagnostics);
  sc_grammar *grammar =
      sc_report_has_errors(&report) ? NULL : sc_grammar_new(&named.file, &report.diagnostics);
  sc_diagnostics_finish(&report.diagnostics);

  sc_page page = sc_page_for(options, stdout);
  if (options->is_json) {
    sc_write_matrix_json(&page, &(sc_outcome){.file = named.file.name, .report = &report}, grammar);
  } else {
    sc_print_diagnostics(options, &report.diagnostics);
    if (grammar) sc_write_matrix(&page, grammar);
  }
  sc_print(&page, stdout);
  sc_status status = grammar ? SC_ALL_WELL : SC_BAD_INPUT;
  sc_grammar_free(grammar);
  sc_report_clear(&report);
  sc_vector_free(&named.text);
  return status;
}

sc_status sc_command_tree(sc_options *options) {
  sc_job *job = sc_open_job(options);
  if (sc_refuses_model(options, job)) {
    sc_job_free(job);
    return SC_BAD_INPUT;
  }
  sc_outcome outcome = sc_job_analyse(job);
  outcome.has_stats = options->has_stats;
  sc_page page = sc_page_for(options, stdout);
  if (!job->workflow) {
    sc_print_outcome(options, outcome);
  } else if (options->is_json) {
    sc_write_tree_json(&page, &outcome, job->workflow);
  } else {
    sc_print_diagnostics(options, &outcome.report->diagnostics);
    sc_write_tree(&page, job->workflow);
    sc_write_stats(&page, &outcome);
  }
  sc_print(&page, stdout);
  sc_status status = sc_report_has_errors(outcome.report) ? SC_BAD_INPUT : SC_ALL_WELL;
  sc_job_abandon(job);
  return status;
}
