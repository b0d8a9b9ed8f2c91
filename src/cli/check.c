/* sidecar check */
#include "cli/output.h"
#include "host/file.h"

static void drop_repeats(sc_strings *paths) {
  sc_names seen = {0};
  size_t kept = 0;
  sc_each (path, paths) {
    if (sc_intern(&seen, sc_slice_of(*path + (sc_starts_with(*path, "./") ? 2 : 0)))->mark++)
      free(*path);
    else
      paths->items[kept++] = *path;
  }
  paths->count = kept;
  sc_names_free(&seen);
}

void sc_find_workflows(const sc_options *options, sc_search *search) {
  sc_each (path, &options->paths) {
    if (!sc_is_folder(*path))
      sc_push(&search->workflows, sc_copy_string(*path));
    else if (options->grammar)
      sc_file_error(&search->diagnostics, *path, "unsupported",
                    "with --grammar, name the files rather than their folder");
    else
      sc_search_folder(search, *path);
  }
  drop_repeats(&search->workflows);
}

sc_status sc_status_of(const sc_options *options, const sc_outcome *outcome) {
  const sc_report *report = outcome->report;
  if (sc_report_has_errors(report)) return SC_BAD_INPUT;
  if (options->is_strict && (report->assumed.count || report->diagnostics.list.count)) {
    if (!options->is_json)
      sc_complain("%s has %s, which --strict does not allow", outcome->file,
                  report->assumed.count ? "assumed values" : "warnings");
    return SC_REQUIREMENT_FAILS;
  }
  sc_each (requirement, &report->requirements)
    if (requirement->verdict != SC_HOLDS) return SC_REQUIREMENT_FAILS;
  return SC_ALL_WELL;
}

/* With no `overview`, it prints the results in full. */
static sc_status check(sc_options *options, const char *path, sc_table *overview) {
  sc_job *job = sc_job_new(&options->project, path);
  sc_job_refresh(job);
  sc_outcome outcome = sc_job_analyse(job);
  if (overview) {
    sc_print_diagnostics(options, &outcome.report->diagnostics);
    sc_add_to_overview(overview, &outcome);
  } else {
    sc_print_outcome(options, outcome);
  }
  sc_status status = sc_status_of(options, &outcome);
  sc_job_free(job);
  return status;
}

sc_status sc_command_check(sc_options *options) {
  sc_search search = {0};
  sc_find_workflows(options, &search);
  if (!search.workflows.count && !search.diagnostics.list.count)
    sc_file_error(&search.diagnostics, options->paths.items[0], "no-workflow",
                  "no .mini file and no Step Functions definition in JSON is here");
  sc_status status = sc_print_errors(options, &search.diagnostics);

  /* A row has no room for fractions, for counts of work, or for the results of another schema. */
  bool fits_a_row = !options->is_json && !options->has_stats && !options->attrs && !options->grammar &&
                    options->project.arithmetic == SC_DOUBLE;
  bool has_rows = fits_a_row && search.workflows.count > (search.folders.count ? 0 : 1);
  sc_table overview = {0};
  if (has_rows) sc_start_overview(&overview);
  sc_each (path, &search.workflows) {
    if (!has_rows && !options->is_json && path != search.workflows.items) (void)putchar('\n');
    sc_status own = check(options, *path, has_rows ? &overview : NULL);
    status = SC_MAX(status, own);
  }
  sc_page page = sc_page_for(options, stdout);
  sc_table_finish(&overview, &page, 0);
  sc_print(&page, stdout);
  sc_search_free(&search);
  return status;
}
