#include "report/json.h"

#include "base/unicode.h"
#include "report/amount.h"
#include "report/confidence.h"

static void add_string(sc_buffer *to, const char *string) {
  sc_buffer valid = {0};
  sc_buffer_add_valid(&valid, sc_slice_of(string));
  sc_buffer_add_quoted(to, sc_buffer_slice(&valid));
  sc_vector_free(&valid);
}

static void start_value(sc_buffer *to, const char *key) {
  if (to->count && !strchr("{[\n", *sc_last(to))) sc_buffer_add_string(to, ", ");
  if (!key) return;
  add_string(to, key);
  sc_buffer_add_string(to, ": ");
}

void sc_put_open(sc_buffer *to, const char *key, char bracket) {
  start_value(to, key);
  sc_push(to, bracket);
}

void sc_put_string(sc_buffer *to, const char *key, const char *string) {
  start_value(to, key);
  add_string(to, string);
}

void sc_put_number(sc_buffer *to, const char *key, double number) {
  start_value(to, key);
  if (isnan(number))
    sc_buffer_add_string(to, "null");
  else if (isinf(number))
    add_string(to, number > 0 ? "inf" : "-inf");
  else
    sc_write_double(to, number);
}

static void add_results(sc_buffer *to, const char *key, const sc_results *results, bool may_be_exact) {
  sc_put_open(to, key, '{');
  sc_each (result, results) {
    if (result->exact && may_be_exact)
      sc_put_string(to, result->name, result->exact);
    else
      sc_put_number(to, result->name, result->value);
  }
  sc_push(to, '}');
}

static void add_changes(sc_buffer *to, const sc_outcome *outcome) {
  sc_put_open(to, "change", '{');
  const sc_results *now = &outcome->report->results;
  sc_each (result, now)
    sc_put_number(to, result->name, sc_result_change(outcome->earlier, now, result->name));
  sc_each (gone, outcome->earlier)
    if (!sc_report_find(outcome->report, gone->name)) sc_put_number(to, gone->name, 0 - gone->value);
  sc_push(to, '}');
}

static void add_month(sc_buffer *to, const char *key, const sc_outcome *outcome, const sc_results *results) {
  if (!outcome->runs_per_month) return;
  sc_put_open(to, key, '{');
  sc_put_number(to, "runs", outcome->runs_per_month);
  if (sc_results_find(results, "cost"))
    sc_put_number(to, "cost", outcome->runs_per_month * sc_results_value(results, "cost"));
  if (sc_results_find(results, "reliability"))
    sc_put_number(to, "failures", outcome->runs_per_month * sc_failure_in(results));
  sc_push(to, '}');
}

static void add_causes(sc_buffer *to, const sc_causes *causes) {
  sc_put_open(to, "causes", '[');
  sc_each (cause, causes) {
    sc_put_open(to, NULL, '{');
    sc_put_string(to, "what", cause->what);
    if (cause->file) sc_put_string(to, "file", cause->file);
    if (cause->line) sc_put_number(to, "line", (double)cause->line);
    add_results(to, "delta", &cause->effect.results, false);
    sc_push(to, '}');
  }
  sc_push(to, ']');
}

static void add_comparison(sc_buffer *to, const sc_outcome *outcome) {
  const sc_comparison *comparison = outcome->comparison;
  sc_put_string(to, "status", sc_status_name(outcome));
  if (comparison->base_file) sc_put_string(to, "base_file", comparison->base_file);
  if (comparison->base_machine) sc_put_string(to, "base_workflow", comparison->base_machine);
  if (!sc_base_results(outcome)) return;
  add_results(to, "base", sc_base_results(outcome), true);
  add_month(to, "base_monthly", outcome, sc_base_results(outcome));
  if (outcome->report->results.count) add_causes(to, &comparison->causes);
}

static void add_requirements(sc_buffer *to, const sc_outcome *outcome) {
  sc_put_open(to, "requirements", '[');
  sc_each (requirement, &outcome->report->requirements) {
    sc_put_open(to, NULL, '{');
    sc_put_string(to, "text", requirement->text);
    sc_put_string(to, "verdict", sc_verdict_name(requirement->verdict));
    sc_put_judgement(to, outcome, requirement);
    sc_push(to, '}');
  }
  sc_push(to, ']');
}

static void add_diagnostic(sc_buffer *to, const sc_diagnostic *diagnostic) {
  sc_put_open(to, NULL, '{');
  sc_put_string(to, "severity", sc_severity_name(diagnostic->severity));
  sc_put_string(to, "code", diagnostic->code);
  sc_put_string(to, "message", diagnostic->message);
  sc_put_string(to, "file", diagnostic->file);
  if (diagnostic->line) {
    sc_put_number(to, "line", (double)diagnostic->line);
    sc_put_number(to, "column", (double)diagnostic->column);
  }
  sc_push(to, '}');
}

static void add_stats(sc_buffer *to, const sc_outcome *outcome) {
  const sc_stats *stats = &outcome->report->stats;
  sc_put_open(to, "stats", '{');
  sc_put_number(to, "tokens_lexed", (double)stats->tokens_lexed);
  sc_put_number(to, "nodes_built", (double)stats->nodes_built);
  sc_put_number(to, "nodes_evaluated", (double)stats->nodes_evaluated);
  sc_put_number(to, "nodes", (double)stats->nodes);
  sc_put_number(to, "seconds", outcome->seconds);
  sc_push(to, '}');
}

void sc_put_start_outcome(sc_buffer *to, const sc_outcome *outcome) {
  sc_put_open(to, NULL, '{');
  sc_put_string(to, "file", outcome->file);
  if (outcome->machine) sc_put_string(to, "workflow", outcome->machine);
}

void sc_put_end_outcome(sc_buffer *to, const sc_outcome *outcome) {
  sc_put_open(to, "diagnostics", '[');
  sc_each (diagnostic, &outcome->report->diagnostics.list) add_diagnostic(to, diagnostic);
  sc_push(to, ']');
  if (outcome->has_stats) add_stats(to, outcome);
  sc_buffer_add_string(to, "}\n");
}

void sc_put_results(sc_buffer *to, const sc_outcome *outcome) {
  const sc_report *report = outcome->report;
  add_results(to, "results", &report->results, true);
  if (report->states) sc_put_number(to, "states", (double)report->states);
  if (outcome->earlier) add_changes(to, outcome);
  add_month(to, "monthly", outcome, &report->results);
  sc_put_confidence(to, outcome);
  add_requirements(to, outcome);
  add_results(to, "assumed", &report->assumed, false);
}

void sc_write_json(sc_page *page, const sc_outcome *outcome) {
  sc_put_start_outcome(&page->text, outcome);
  bool is_deleted = outcome->comparison && outcome->comparison->fate == SC_DELETED;
  if (!sc_report_has_errors(outcome->report) && !is_deleted) sc_put_results(&page->text, outcome);
  if (outcome->comparison) add_comparison(&page->text, outcome);
  sc_put_end_outcome(&page->text, outcome);
}
