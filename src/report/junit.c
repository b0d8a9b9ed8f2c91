/* JUnit's XML. A workflow is a suite, with a case for its analysis and one for each requirement. */
#include "report/review.h"

typedef struct tally {
  size_t tests, failures, errors;
} tally;

/* XML 1.0 has no way to write most controls, U+FFFE or U+FFFF. Line breaks stay, and the rest go as on a
 * terminal. */
static void add_text(sc_buffer *to, const char *text, const char *line_break) {
  sc_page safe = {0};
  for (size_t length; *text; text += length + (text[length] == '\n')) {
    sc_page_add(&safe, SC_PLAIN, (sc_slice){text, length = strcspn(text, "\n")});
    if (text[length]) sc_push(&safe.text, '\n');
  }
  for (const char *at = sc_buffer_string(&safe.text); *at; at++) {
    if (sc_starts_with(at, "\xEF\xBF\xBE") || sc_starts_with(at, "\xEF\xBF\xBF"))
      sc_buffer_add_string(to, "\xEF\xBF\xBD"), at += 2;
    else if (strchr("&<>\"", *at))
      sc_buffer_add_string(to, *at == '&' ? "&amp;" : *at == '<' ? "&lt;" : *at == '>' ? "&gt;" : "&quot;");
    else if (*at == '\n')
      sc_buffer_add_string(to, line_break);
    else
      sc_push(to, *at);
  }
  sc_vector_free(&safe.text);
}

static void add_attribute(sc_buffer *to, const char *name, const char *value) {
  sc_buffer_format(to, " %s=\"", name);
  add_text(to, value, "&#10;");
  sc_push(to, '"');
}

static void add_tally(sc_buffer *to, tally counts) {
  sc_buffer_format(to, " tests=\"%zu\" failures=\"%zu\" errors=\"%zu\">\n", counts.tests, counts.failures,
                   counts.errors);
}

/* `trouble` is "failure", "error", or NULL for a case that passes. */
static void add_case(sc_buffer *to, tally *counts, const sc_outcome *outcome, const char *name,
                     const char *trouble, const char *message, const char *details) {
  counts->tests++;
  sc_buffer_add_string(to, "    <testcase");
  add_attribute(to, "name", name);
  add_attribute(to, "classname", sc_title_of(outcome));
  add_attribute(to, "file", outcome->file);
  sc_buffer_add_string(to, trouble ? ">\n" : "/>\n");
  if (!trouble) return;
  ++*(*trouble == 'e' ? &counts->errors : &counts->failures);
  sc_buffer_format(to, "      <%s", trouble);
  add_attribute(to, "message", message);
  sc_push(to, '>');
  add_text(to, details, "\n");
  sc_buffer_format(to, "</%s>\n    </testcase>\n", trouble);
}

static const char *first_error(const sc_report *report) {
  sc_each (diagnostic, &report->diagnostics.list)
    if (diagnostic->severity == SC_ERROR) return diagnostic->message;
  return "";
}

static void add_cases(sc_buffer *to, tally *counts, const sc_outcome *outcome, const char *details) {
  const sc_report *report = outcome->report;
  const char *objection = sc_strict_objection(outcome);
  bool has_errors = sc_report_has_errors(report);
  add_case(to, counts, outcome, "analysis", has_errors ? "error" : NULL, first_error(report), details);
  if (outcome->is_strict && !has_errors)
    add_case(to, counts, outcome, "--strict", objection ? "failure" : NULL, objection, details);
  sc_each (requirement, &report->requirements) {
    sc_buffer message = {0};
    sc_write_failure(&message, outcome, requirement);
    add_case(to, counts, outcome, requirement->text, requirement->verdict == SC_HOLDS ? NULL : "failure",
             sc_buffer_string(&message), message.items);
    sc_vector_free(&message);
  }
}

static void add_suite(sc_buffer *to, tally *total, const sc_outcome *outcome) {
  sc_page details = {0};
  sc_buffer cases = {0};
  tally counts = {0};
  sc_write_diagnostics(&details, &outcome->report->diagnostics);
  if (!sc_report_has_errors(outcome->report)) sc_write_results(&details, outcome);
  add_cases(&cases, &counts, outcome, sc_buffer_string(&details.text));
  sc_buffer_add_string(to, "  <testsuite");
  add_attribute(to, "name", sc_title_of(outcome));
  add_tally(to, counts);
  sc_buffer_format(to, "%s    <system-out>", sc_buffer_string(&cases));
  add_text(to, sc_buffer_string(&details.text), "\n");
  sc_buffer_add_string(to, "</system-out>\n  </testsuite>\n");
  *total =
      (tally){total->tests + counts.tests, total->failures + counts.failures, total->errors + counts.errors};
  sc_vector_free(&details.text);
  sc_vector_free(&cases);
}

void sc_write_junit(sc_buffer *to, const sc_review *review) {
  sc_buffer suites = {0};
  tally total = {0};
  sc_each (outcome, review) add_suite(&suites, &total, outcome);
  sc_buffer_add_string(to, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites name=\"sidecar\"");
  add_tally(to, total);
  sc_buffer_format(to, "%s</testsuites>\n", sc_buffer_string(&suites));
  sc_vector_free(&suites);
}
