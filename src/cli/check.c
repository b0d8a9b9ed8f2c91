/* sidecar check */
#include "cli/sink.h"

static void drop_repeats(sc_strings *paths) {
  sc_names seen = {0};
  size_t kept = 0;
  sc_each (path, paths) {
    if (sc_intern(&seen, sc_slice_of(sc_without_dot(*path)))->mark++)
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

sc_status sc_command_check(sc_options *options) {
  sc_sink sink;
  if (!sc_sink_open(&sink, options)) return SC_BAD_INPUT;
  sc_search search = {0};
  sc_find_workflows(options, &search);
  sc_sink_add_search(&sink, &search, search.workflows.count);

  /* A row has no room for fractions, for counts of work, for a month, or for the results of another schema.
   */
  bool fits_a_row = !options->has_stats && !options->attrs && !options->grammar && !options->runs_per_month &&
                    options->project.arithmetic == SC_DOUBLE;
  sink.is_brief = fits_a_row && search.workflows.count > (search.folders.count ? 0 : 1);
  sc_each (path, &search.workflows) {
    sc_job *job = sc_job_new(&options->project, *path);
    sc_job_refresh(job);
    sc_sink_add(&sink, sc_job_analyse(job));
    sc_job_free(job);
  }
  sc_search_free(&search);
  return sc_sink_close(&sink);
}
