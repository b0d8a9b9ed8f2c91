#include "cli/sink.h"

/* Returns the file of "FORMAT=FILE", or NULL. */
static const char *read_output(const char *output, sc_format_name *format) {
  size_t length = strcspn(output, "=");
  bool is_known = sc_format_named((sc_slice){output, length}, format) && *format < SC_FORMAT_LATEX;
  return is_known && output[length] && output[length + 1] ? output + length + 1 : NULL;
}

/* Text before a document would keep it from being parsed. */
static bool displaces_text(const sc_options *options, sc_format_name format, const char *path) {
  sc_each (id, &options->given)
    if (*id == SC_OPTION_FORMAT) return false;
  return sc_is_standard_input(path) &&
         (format == SC_FORMAT_JSON || format == SC_FORMAT_SARIF || format == SC_FORMAT_JUNIT);
}

bool sc_sink_open(sc_sink *sink, const sc_options *options) {
  *sink = (sc_sink){.options = options, .has_prose = options->format == SC_FORMAT_TEXT};
  sc_format_name format;
  sc_each (output, &options->outputs) {
    const char *path = read_output(*output, &format);
    if (!path)
      return !sc_complain(
          "--output takes FORMAT=FILE, with text, json, markdown, github, sarif or junit, not '%s'", *output);
    if (sc_check_output(options, path)) return false;
    if (displaces_text(options, format, path)) sink->has_prose = false;
    for (const char *const *other = options->outputs.items; other < output; other++)
      if (strcmp(sc_without_dot(read_output(*other, &format)), sc_without_dot(path)) == 0)
        return !sc_complain("--output names %s twice", path);
  }
  return true;
}

/* ---- Text ---- */

static void add_prose(sc_page *page, sc_prose *prose, const sc_outcome *outcome, bool is_brief) {
  if (is_brief && !outcome->comparison && !outcome->report->states) {
    if (!prose->overview.cells.count) sc_start_overview(&prose->overview);
    sc_add_to_overview(&prose->overview, outcome);
  } else if (is_brief && outcome->comparison && !sc_has_news(outcome)) {
    prose->passed_over++;
  } else if (!sc_report_has_errors(outcome->report)) {
    if (prose->shown++) sc_page_end_line(page);
    sc_write_results(page, outcome);
  }
}

static void finish_prose(sc_page *page, sc_prose *prose) {
  if (prose->shown && prose->overview.cells.count) sc_page_end_line(page);
  sc_table_finish(&prose->overview, page, 0);
  if (prose->passed_over)
    sc_buffer_format(&page->text, "%sNo change in the results of %zu%s workflow%s.\n",
                     prose->shown ? "\n" : "", prose->passed_over, prose->shown ? " other" : "",
                     prose->passed_over == 1 ? "" : "s");
}

/* ---- Standard output gets text and JSON as they come, and all else is written at the end ---- */

void sc_sink_add(sc_sink *sink, sc_outcome outcome) {
  const sc_options *options = sink->options;
  outcome.has_stats = options->has_stats;
  outcome.is_strict = options->is_strict;
  outcome.runs_per_month = options->runs_per_month;
  sc_page page = sc_page_for(options, stdout);
  if (options->format == SC_FORMAT_TEXT && (!sink->is_brief || sc_has_news(&outcome)))
    sc_print_diagnostics(options, &outcome.report->diagnostics);
  if (sink->has_prose) add_prose(&page, &sink->prose, &outcome, sink->is_brief);
  if (options->format == SC_FORMAT_JSON) sc_write_json(&page, &outcome);
  sc_print(&page, stdout);
  if (options->format > SC_FORMAT_JSON || options->outputs.count) sc_review_add(&sink->review, &outcome);
  sc_status status = sc_status_of(options, &outcome);
  sink->status = SC_MAX(sink->status, status);
}

static void check_outputs(sc_sink *sink, const sc_search *search) {
  sc_format_name format;
  sc_each (output, &sink->options->outputs)
    sink->is_refused = sink->is_refused || sc_check_output_of_search(search, read_output(*output, &format));
  if (sink->is_refused) sink->status = SC_BAD_INPUT;
}

void sc_sink_add_search(sc_sink *sink, sc_search *search, size_t found) {
  check_outputs(sink, search);
  const char *path = sink->options->paths.items[0], *machine = sink->options->project.machine;
  if (!found && !search->diagnostics.list.count && machine)
    sc_diagnose_choice(&search->diagnostics, path, machine, &search->other_machines);
  if (!found && !search->diagnostics.list.count)
    sc_file_error(&search->diagnostics, path, "no-workflow",
                  "no .mini file, Step Functions definition or PRISM model with properties is here%s",
                  search->has_seen_cdk
                      ? ". sidecar does not run the CDK's code: run `cdk synth`, and check the folder cdk.out"
                      : "");
  if (search->diagnostics.list.count)
    sc_sink_add(sink, (sc_outcome){.file = search->diagnostics.list.items->file,
                                   .report = &(sc_report){.diagnostics = search->diagnostics}});
}

static sc_status write_review(const sc_sink *sink, sc_format_name format, const char *path) {
  static void (*const writers[])(sc_buffer *, const sc_review *) = {[SC_FORMAT_MARKDOWN] = sc_write_markdown,
                                                                    [SC_FORMAT_GITHUB] = sc_write_github,
                                                                    [SC_FORMAT_SARIF] = sc_write_sarif,
                                                                    [SC_FORMAT_JUNIT] = sc_write_junit};
  sc_page page = {0};
  sc_prose prose = {0};
  sc_each (outcome, &sink->review) {
    if (format == SC_FORMAT_JSON) sc_write_json(&page, outcome);
    if (format != SC_FORMAT_TEXT) continue;
    sc_write_diagnostics(&page, &outcome->report->diagnostics);
    add_prose(&page, &prose, outcome, sink->is_brief);
    if (!sc_strict_objection(outcome) || sc_report_has_errors(outcome->report)) continue;
    sc_page_format(&page, SC_PLAIN, "%s %s", sc_title_of(outcome), sc_strict_objection(outcome));
    sc_page_end_line(&page);
  }
  finish_prose(&page, &prose);
  if (writers[format]) writers[format](&page.text, &sink->review);
  sc_status status = sc_write_output(path, sc_buffer_slice(&page.text));
  sc_vector_free(&page.text);
  return status;
}

static void write_all(sc_sink *sink) {
  const sc_options *options = sink->options;
  sc_page page = sc_page_for(options, stdout);
  finish_prose(&page, &sink->prose);
  sc_print(&page, stdout);
  sc_format_name format = options->format;
  if (format > SC_FORMAT_JSON && write_review(sink, format, "-")) sink->status = SC_BAD_INPUT;
  sc_each (output, &options->outputs) {
    const char *path = read_output(*output, &format);
    if (write_review(sink, format, path)) sink->status = SC_BAD_INPUT;
  }
}

sc_status sc_sink_close(sc_sink *sink) {
  if (!sink->is_refused) write_all(sink);
  sc_review_free(&sink->review);
  return sink->status;
}
