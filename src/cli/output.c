#include "cli/output.h"

#include <errno.h>
#include <unistd.h>

#include "host/file.h"
#include "host/saving.h"

static bool suits_colour(FILE *stream) {
  const char *no_colour = getenv("NO_COLOR"), *terminal = getenv("TERM");
  return !(no_colour && *no_colour) && !(terminal && strcmp(terminal, "dumb") == 0) && isatty(fileno(stream));
}

sc_page sc_page_for(const sc_options *options, FILE *stream) {
  return (sc_page){.has_colour = options->colour == SC_COLOUR_AUTO ? suits_colour(stream)
                                                                   : options->colour == SC_COLOUR_ALWAYS};
}

/* A stream remembers that it has failed, but not why. */
static int output_error;

static bool put(sc_slice bytes, FILE *stream) {
  bool is_written =
      (!bytes.length || fwrite(bytes.bytes, 1, bytes.length, stream) == bytes.length) && fflush(stream) == 0;
  if (!is_written && stream == stdout && !output_error) output_error = errno;
  return is_written;
}

void sc_print(sc_page *page, FILE *stream) {
  put((sc_slice){page->text.items, page->text.count}, stream);
  sc_vector_free(&page->text);
}

sc_status sc_finish_output(void) {
  if (put(sc_slice_of(""), stdout) && !ferror(stdout)) return SC_ALL_WELL;
  return sc_complain("cannot write the output: %s", strerror(output_error ? output_error : errno));
}

sc_status sc_complain(const char *format, ...) {
  sc_buffer message = {0};
  SC_FORMAT_ARGUMENTS(&message, format);
  sc_page page = {0};
  sc_page_format(&page, SC_PLAIN, "sidecar: %s", sc_buffer_string(&message));
  sc_page_end_line(&page);
  sc_print(&page, stderr);
  sc_vector_free(&message);
  return SC_BAD_INPUT;
}

sc_status sc_complain_of_spelling(const sc_spelling *spelling, const char *otherwise, const char *format,
                                  ...) {
  sc_buffer message = {0};
  SC_FORMAT_ARGUMENTS(&message, format);
  sc_spelling_suggest(spelling, &message);
  sc_complain("%s%s", sc_buffer_string(&message), spelling->nearest ? "" : otherwise);
  sc_vector_free(&message);
  return SC_BAD_INPUT;
}

void sc_print_diagnostics(const sc_options *options, const sc_diagnostics *diagnostics) {
  if (!diagnostics->list.count) return;
  sc_page page = sc_page_for(options, stderr);
  sc_write_diagnostics(&page, diagnostics);
  sc_print(&page, stderr);
}

void sc_print_outcome(const sc_options *options, sc_outcome outcome) {
  sc_page page = sc_page_for(options, stdout);
  outcome.has_stats = options->has_stats;
  if (options->is_json) {
    sc_write_json(&page, &outcome);
  } else {
    sc_print_diagnostics(options, &outcome.report->diagnostics);
    if (!sc_report_has_errors(outcome.report)) sc_write_results(&page, &outcome);
  }
  sc_print(&page, stdout);
}

sc_status sc_print_errors(const sc_options *options, const sc_diagnostics *diagnostics) {
  if (!diagnostics->list.count) return SC_ALL_WELL;
  sc_print_outcome(options, (sc_outcome){.file = diagnostics->list.items[0].file,
                                         .report = &(sc_report){.diagnostics = *diagnostics}});
  return SC_BAD_INPUT;
}

static bool holds_workflow(const char *path) {
  sc_project project = {0};
  sc_search search = {.project = &project, .store = &sc_disk};
  sc_search_file(&search, path, false);
  bool holds = search.workflows.count > 0;
  sc_search_free(&search);
  sc_project_free(&project);
  return holds;
}

static bool is_regular_file(const char *path) {
  struct stat status;
  return !sc_is_standard_input(path) && stat(path, &status) == 0 && S_ISREG(status.st_mode);
}

static bool is_precious(const sc_options *options, const char *path) {
  char *target = realpath(path, NULL);
  bool found = target && (sc_ends_with(target, ".profile") || sc_ends_with(target, ".props") ||
                          sc_idiom_of(target, "") == SC_IN_PRISM || holds_workflow(target));
  free(target);
  sc_each (input, &options->paths) found |= sc_is_same_file(*input, path);
  sc_each (input, &options->project.profiles) found |= sc_is_same_file(*input, path);
  sc_each (input, &options->project.property_files) found |= sc_is_same_file(*input, path);
  return found || (options->grammar && sc_is_same_file(options->grammar, path)) ||
         (options->attrs && sc_is_same_file(options->attrs, path));
}

static sc_status refuse_output(const char *path) {
  return sc_complain("%s is a workflow, a profile or another input, and is not written over", path);
}

sc_status sc_check_output(const sc_options *options, const char *path) {
  return is_regular_file(path) && is_precious(options, path) ? refuse_output(path) : SC_ALL_WELL;
}

sc_status sc_check_output_of_job(const sc_job *job, const char *path) {
  return is_regular_file(path) && sc_job_reads(job, path) ? refuse_output(path) : SC_ALL_WELL;
}

sc_status sc_check_output_of_search(const sc_search *search, const char *path) {
  return is_regular_file(path) && sc_targets_read(&search->workflows, search->project, path)
             ? refuse_output(path)
             : SC_ALL_WELL;
}

sc_status sc_write_output(const char *path, sc_slice bytes) {
  if (sc_is_standard_input(path)) return put(bytes, stdout) ? SC_ALL_WELL : SC_BAD_INPUT;

  int error = sc_save(path, bytes);
  return error ? sc_complain("cannot write %s: %s", path, strerror(error)) : SC_ALL_WELL;
}

bool sc_mention_objection(const sc_options *options, const sc_outcome *outcome) {
  sc_outcome judged = *outcome;
  judged.is_strict = options->is_strict && !sc_report_has_errors(outcome->report);
  const char *objection = sc_strict_objection(&judged);
  if (objection && !options->is_json) sc_complain("%s %s", sc_title_of(outcome), objection);
  return objection;
}

sc_status sc_status_of(const sc_options *options, const sc_outcome *outcome) {
  if (sc_report_has_errors(outcome->report)) return SC_BAD_INPUT;
  return sc_mention_objection(options, outcome) || sc_count_unmet(outcome->report) ? SC_REQUIREMENT_FAILS
                                                                                   : SC_ALL_WELL;
}
