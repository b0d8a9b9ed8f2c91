/* From the paths on the command line to workflows that a command can work on. */
#include "cli/output.h"
#include "host/file.h"
#include "lang/mini/requirement.h"
#include "learn/needs.h"

sc_search sc_find_workflows(sc_options *options, sc_store *store) {
  sc_search search = {.project = &options->project, .store = store, .threads = sc_count_cores()};
  sc_each (path, &options->paths) {
    if (!sc_is_folder(*path))
      sc_search_file(&search, *path, true);
    else if (options->grammar)
      sc_file_error(&search.diagnostics, *path, "unsupported",
                    "with --grammar, name the files rather than their folder");
    else
      sc_search_folder(&search, *path);
  }
  return search;
}

void sc_mention_passed_over(const sc_search *search) {
  sc_each (note, &search->notes) sc_complain("note: %s", *note);
}

bool sc_refuses_model(const sc_options *options, const sc_job *job) {
  if (!job->workflow || !job->workflow->prism) return false;
  sc_complain("%s takes Mini or a Step Functions definition, not a PRISM model", options->command);
  return true;
}

sc_status sc_complain_of_no_results(const sc_options *options, sc_outcome outcome) {
  if (sc_report_has_errors(outcome.report))
    sc_print_outcome(options, outcome);
  else if (outcome.report->states)
    sc_complain("%s needs a property that is a number: add --prop or --props", options->command);
  else
    sc_complain("%s needs a schema: add --attrs", options->command);
  return SC_BAD_INPUT;
}

bool sc_lacks_results(const sc_options *options, const sc_job *job, sc_outcome outcome) {
  return (sc_report_has_errors(outcome.report) || !job->workflow->root) &&
         sc_complain_of_no_results(options, outcome);
}

sc_job *sc_open_job(sc_options *options) {
  sc_search search = {.project = &options->project, .store = &sc_disk};
  sc_search_file(&search, options->paths.items[0], true);
  sc_search_finish(&search);
  sc_target whole = {.path = sc_copy_string(options->paths.items[0])};
  sc_job *job = sc_job_new(&options->project, search.workflows.count == 1 ? search.workflows.items : &whole);
  sc_job_refresh(job);
  if (options->project.machine && job->workflow && !job->form)
    sc_complain("note: --workflow has no effect, since %s is no template", sc_name_of_path(whole.path));
  sc_target_free(&whole);
  sc_search_free(&search);
  return job;
}

sc_job *sc_open_for_formulas(sc_options *options, bool keeps_names) {
  sc_job *job = sc_open_job(options);
  if (!keeps_names && sc_job_is_ready_for_twin(job)) return job;
  sc_outcome outcome = sc_job_analyse(job);
  bool is_asked_nothing = outcome.report->states && !outcome.report->results.count;
  if (job->workflow && job->workflow->root && !is_asked_nothing) return job;
  sc_complain_of_no_results(options, outcome);
  sc_job_abandon(job);
  return NULL;
}

void sc_mention_assumed(size_t count) {
  sc_buffer text = {0};
  sc_write_assumed_count(&text, count);
  if (count) sc_complain("note: these figures %s; see sidecar check", sc_buffer_string(&text));
  sc_vector_free(&text);
}

void sc_mention_misspelt_results(const sc_workflow *workflow) {
  for (const sc_symbol *need = NULL; (need = sc_next_need(workflow, need));) {
    if (sc_need_is_met(need) || !sc_is_demanded(&need->value_cell)) continue;
    const char *result = sc_result_like(&workflow->values, need->name->text);
    if (result)
      sc_complain("note: a requirement reads '%s', which has no value; did you mean the result '%s'?",
                  need->name->text, result);
  }
}

void sc_mention_skipped_gates(sc_job *job) {
  static bool has_looked; /* every workflow has the same ones */
  if (has_looked || sc_report_has_errors(sc_job_report(job))) return;
  has_looked = true;
  for (const sc_demand *demand = job->workflow->values.demands; demand; demand = demand->next)
    if (demand->is_about_base && strcmp(demand->cell.tree->text.name, SC_REQUIREMENT_FILE) == 0)
      sc_complain("note: --require '%s' is skipped, since only diff has a base", demand->text);
}
