/* sidecar init: writes the assumed values to the profile as comments. So they stay assumed, and are reported
 * as such, until someone gives each a real number. */
#include <errno.h>

#include "base/unicode.h"
#include "cli/output.h"
#include "host/file.h"
#include "host/saving.h"

static const char heading[] =
    "// Assumed, not measured. To give a value, put it in its line and take away the slashes.";

/* Returns the number of lines added. */
static size_t add_missing(sc_buffer *lines, const char *profile, const sc_results *assumed,
                          const char *line_end) {
  size_t added = 0;
  sc_each (value, assumed) {
    sc_buffer start = {0};
    sc_buffer_add_string(&start, "param ");
    sc_buffer_add_quoted(&start, sc_slice_of(value->name));
    if (!strstr(profile, sc_buffer_string(&start))) {
      if (added++ == 0) sc_buffer_format(lines, "%s%s%s", *profile ? line_end : "", heading, line_end);
      sc_buffer_format(lines, "// %s = ", sc_buffer_string(&start));
      /* A share such as a third has no decimal, and the shares of a Choice must add up to 1. */
      sc_buffer decimal = {0};
      sc_write_double(&decimal, value->value);
      sc_buffer_format(lines, "%s;%s", decimal.count > DBL_DIG ? value->exact : sc_buffer_string(&decimal),
                       line_end);
      sc_vector_free(&decimal);
    }
    sc_vector_free(&start);
  }
  return added;
}

static sc_status append(const char *path, sc_buffer *profile, const sc_buffer *lines) {
  sc_buffer_add(profile, lines->items, lines->count);
  int error = sc_save(path, sc_buffer_slice(profile));
  return error ? sc_complain("cannot write %s: %s", path, strerror(error)) : SC_ALL_WELL;
}

static sc_status complete(const sc_options *options, const char *path, const sc_results *assumed) {
  sc_buffer profile = {0}, lines = {0};
  int error = sc_read_bytes(path, &profile);
  const char *text = sc_buffer_string(&profile), *line_end = strstr(text, "\r\n") ? "\r\n" : "\n";
  size_t added = add_missing(&lines, text, assumed, line_end);
  sc_status status = SC_ALL_WELL;
  if (error && error != ENOENT)
    status = sc_complain("cannot read %s: %s", path, strerror(error));
  else if (added && (strlen(text) != profile.count ||
                     sc_utf8_valid_length(sc_buffer_slice(&profile)) != profile.count))
    status = sc_complain("%s is not in UTF-8, so nothing can be added to it", path);
  else if (added)
    status = append(path, &profile, &lines);
  if (!status && !options->is_json) {
    sc_page page = {0};
    if (added)
      sc_page_format(&page, SC_PLAIN, "%s: %zu assumed value%s added", path, added, added == 1 ? "" : "s");
    else if (assumed->count)
      sc_page_format(&page, SC_PLAIN, "%s already lists every assumed value", path);
    else
      sc_page_format(&page, SC_PLAIN, "no value is assumed, so there is nothing to add");
    sc_page_end_line(&page);
    sc_print(&page, stdout);
  }
  sc_vector_free(&profile);
  sc_vector_free(&lines);
  return status;
}

static sc_status init(sc_options *options, const sc_target *target) {
  sc_job *job = sc_job_new(&options->project, target);
  sc_job_keep_form(job, target);
  sc_job_refresh(job);
  sc_outcome outcome = sc_job_analyse(job);
  bool has_errors = sc_report_has_errors(outcome.report);
  if (has_errors || options->is_json) sc_print_outcome(options, outcome);
  sc_status status =
      has_errors ? SC_BAD_INPUT : complete(options, job->own_profile, &outcome.report->assumed);
  sc_job_free(job);
  return status;
}

sc_status sc_command_init(sc_options *options) {
  const char *path = options->paths.items[0];
  if (sc_is_standard_input(path)) return sc_complain("init needs a file, to put the profile beside");
  sc_search search = {.project = &options->project, .store = &sc_disk};
  sc_search_file(&search, path, true);
  sc_search_finish(&search);
  sc_status status = search.workflows.count
                         ? SC_ALL_WELL
                         : sc_complain("%s has no machine called '%s'", path, options->project.machine);
  sc_each (target, &search.workflows)
    if (init(options, target)) status = SC_BAD_INPUT;
  sc_search_free(&search);
  return status;
}
