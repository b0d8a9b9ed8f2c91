/* Results for a person. The names that the built-in schemas use get their units; any others are shown bare.
 */
#include "report/figure.h"
#include "report/report.h"

enum { DIGITS = 4, BARE_DIGITS = 12, MOST_ASSUMED_SHOWN = 8 };

static const char mode_prefix[] = "failure.";

double sc_results_value(const sc_results *results, const char *name) {
  sc_each (result, results)
    if (strcmp(result->name, name) == 0) return result->value;
  return 0;
}

static bool is(const sc_result *result, const char *name) { return strcmp(result->name, name) == 0; }

static bool is_probability(const sc_result *result) {
  bool has_the_name =
      is(result, "reliability") || is(result, "failure") || sc_starts_with(result->name, mode_prefix);
  return has_the_name && result->value >= 0 && result->value <= 1;
}

/* The probability of failure knows how far the reliability is from 1 better than a subtraction does. */
static double rest_of(const sc_report *report, const sc_result *probability) {
  const sc_result *other = is(probability, "reliability") ? sc_report_find(report, "failure")
                           : is(probability, "failure")   ? sc_report_find(report, "reliability")
                                                          : NULL;
  return other ? other->value : 1 - probability->value;
}

static void write_amount(sc_buffer *to, const sc_outcome *outcome, const sc_result *result, double value) {
  bool is_time = is(result, "time") || is(result, "time_high"), is_cost = is(result, "cost");
  if (is_cost && outcome->is_in_dollars) sc_push(to, '$');
  sc_write_figure(to, value, is_time || is_cost || is(result, "transitions") ? DIGITS : BARE_DIGITS);
  if (is_time) sc_buffer_add_string(to, " s");
}

static void write_value(sc_buffer *to, const sc_outcome *outcome, const sc_result *result) {
  if (is_probability(result))
    sc_write_percentage(to, result->value, rest_of(outcome->report, result));
  else
    write_amount(to, outcome, result, result->value);
}

static void write_odds(sc_buffer *to, const sc_outcome *outcome, const sc_result *result) {
  if (!is_probability(result)) return;
  bool is_reliability = is(result, "reliability");
  double failure = is_reliability ? rest_of(outcome->report, result) : result->value;
  if (failure > 0 && failure <= 0.5) {
    sc_buffer_add_string(to, is_reliability ? "1 failure in " : "1 in ");
    sc_write_odds(to, failure);
    sc_buffer_add_string(to, is_reliability ? " runs" : "");
  } else if (is_reliability && failure > 0.5 && result->value > 0) {
    sc_buffer_add_string(to, "1 success in ");
    sc_write_odds(to, result->value);
    sc_buffer_add_string(to, " runs");
  }
}

static void add_change(sc_table *table, const sc_outcome *outcome, const sc_result *result) {
  sc_buffer text = {0};
  double before = outcome->earlier ? sc_results_value(outcome->earlier, result->name) : result->value,
         change = result->value - before;
  const sc_result *failure =
      is(result, "reliability") && outcome->earlier ? sc_report_find(outcome->report, "failure") : NULL;
  if (failure && failure->value < 0.5)
    change = (before = sc_results_value(outcome->earlier, "failure")) - failure->value;
  /* An edit may rebalance a list, and with that move the last digits. */
  if (fabs(change) > 1e-12 * fabs(before) || isinf(change)) {
    sc_push(&text, change > 0 ? '+' : '-');
    if (is_probability(result)) {
      sc_write_figure(&text, 100 * fabs(change), 3);
      sc_buffer_add_string(&text, " points");
    } else {
      write_amount(&text, outcome, result, fabs(change));
    }
  }
  bool is_known = is_probability(result) || is(result, "cost") || sc_starts_with(result->name, "time") ||
                  is(result, "transitions");
  sc_table_take(table,
                !is_known                                   ? SC_PLAIN
                : (change > 0) == is(result, "reliability") ? SC_GREEN
                                                            : SC_RED,
                &text);
}

static void add_result(sc_table *table, const sc_outcome *outcome, const sc_result *result,
                       const char *indent, const char *label) {
  sc_buffer text = {0};
  sc_table_add(table, SC_PLAIN, "%s%s", indent, label);
  write_value(&text, outcome, result);
  sc_table_take(table, *indent ? SC_PLAIN : SC_BOLD, &text);
  add_change(table, outcome, result);
  write_odds(&text, outcome, result);
  sc_table_take(table, SC_PLAIN, &text);
  sc_table_add(table, SC_FAINT, "%s", result->exact ? result->exact : "");
  sc_table_end_row(table);
}

static int compare_likelihood(const void *left, const void *right) {
  const sc_result *a = left, *b = right;
  return a->value != b->value ? SC_ORDER(b->value, a->value) : strcmp(a->name, b->name);
}

static void add_modes(sc_table *table, const sc_outcome *outcome) {
  sc_results modes = {0};
  sc_each (result, &outcome->report->results)
    if (sc_starts_with(result->name, mode_prefix)) sc_push(&modes, *result);
  for (size_t i = 0; outcome->earlier && i < outcome->earlier->count; i++) {
    const char *name = outcome->earlier->items[i].name;
    if (sc_starts_with(name, mode_prefix) && !sc_report_find(outcome->report, name))
      sc_push(&modes, (sc_result){.name = name});
  }
  sc_sort(&modes, compare_likelihood);
  sc_each (mode, &modes) add_result(table, outcome, mode, "  ", mode->name + strlen(mode_prefix));
  sc_vector_free(&modes);
}

/* The upper bound on the time, if it says more than the lower one. */
static const sc_result *time_high_of(const sc_report *report) {
  const sc_result *low = sc_report_find(report, "time"), *high = sc_report_find(report, "time_high");
  return low && high && high->value <= low->value * (1 + 1e-12) ? NULL : high;
}

static void write_figures(sc_page *page, const sc_outcome *outcome) {
  sc_table table = {0};
  const sc_result *high = time_high_of(outcome->report);
  sc_each (result, &outcome->report->results) {
    if (sc_starts_with(result->name, mode_prefix) || (is(result, "time_high") && !high)) continue;
    const char *label = result == high               ? "time, at most"
                        : high && is(result, "time") ? "time, at least"
                                                     : result->name;
    add_result(&table, outcome, result, "", label);
    if (is(result, "failure")) add_modes(&table, outcome);
  }
  sc_table_finish(&table, page, 2);
}

void sc_write_sides(sc_buffer *to, const sc_requirement *requirement) {
  double gap = fabs(requirement->left - requirement->right) / fabs(requirement->left);
  sc_push(to, '(');
  sc_write_figure(to, requirement->left,
                  gap > 0 && gap < 1e-3 ? (int)fmin(ceil(-log10(gap)) + 1, DBL_DECIMAL_DIG) : DIGITS);
  sc_buffer_add_string(to, " against ");
  sc_write_figure(to, requirement->right, DBL_DIG);
  sc_buffer_add_string(to, requirement->verdict == SC_UNDECIDED ? ": too near to tell)" : ")");
}

static void write_requirements(sc_page *page, const sc_report *report) {
  static const sc_style styles[] = {[SC_HOLDS] = SC_GREEN, [SC_FAILS] = SC_RED, [SC_UNDECIDED] = SC_YELLOW};
  sc_table table = {0};
  sc_each (requirement, &report->requirements) {
    sc_buffer text = {0};
    sc_table_add(&table, styles[requirement->verdict], "%s", sc_verdict_name(requirement->verdict));
    sc_table_add(&table, SC_PLAIN, "%s", requirement->text);
    sc_write_sides(&text, requirement);
    sc_table_take(&table, SC_FAINT, &text);
    sc_table_end_row(&table);
  }
  if (report->requirements.count) sc_page_end_line(page);
  sc_table_finish(&table, page, 2);
}

static void write_assumed(sc_page *page, const sc_outcome *outcome) {
  const sc_results *assumed = &outcome->report->assumed;
  if (!assumed->count) return;
  sc_page_end_line(page);
  sc_page_format(page, SC_YELLOW, "  These figures rest on %zu assumed value%s.", assumed->count,
                 assumed->count == 1 ? "" : "s");
  if (outcome->profile)
    sc_page_format(page, SC_PLAIN, " `sidecar init` writes %s out to %s.",
                   assumed->count == 1 ? "it" : "them", outcome->profile);
  sc_page_end_line(page);
  sc_table table = {0};
  size_t shown = assumed->count > MOST_ASSUMED_SHOWN ? MOST_ASSUMED_SHOWN - 1 : assumed->count;
  for (size_t i = 0; i < shown; i++) {
    sc_buffer text = {0};
    sc_table_add(&table, SC_FAINT, "%s", assumed->items[i].name);
    sc_write_figure(&text, assumed->items[i].value, DIGITS);
    sc_table_take(&table, SC_FAINT, &text);
    sc_table_end_row(&table);
  }
  if (shown < assumed->count) sc_table_add(&table, SC_FAINT, "and %zu more", assumed->count - shown);
  sc_table_finish(&table, page, 4);
}

static void write_stats(sc_buffer *to, const sc_outcome *outcome) {
  const sc_stats *stats = &outcome->report->stats;
  sc_buffer_format(to, "%zu tokens lexed, %zu nodes built, %zu of %zu evaluated, %.3f ms",
                   stats->tokens_lexed, stats->nodes_built, stats->nodes_evaluated, stats->nodes,
                   1000 * outcome->seconds);
}

void sc_write_results(sc_page *page, const sc_outcome *outcome) {
  sc_page_format(page, SC_BOLD, "%s", outcome->file);
  if (!outcome->report->results.count) sc_page_format(page, SC_PLAIN, ": no errors");
  sc_page_end_line(page);
  write_figures(page, outcome);
  write_requirements(page, outcome->report);
  write_assumed(page, outcome);
  if (!outcome->has_stats) return;
  sc_buffer_add_string(&page->text, "\n  ");
  write_stats(&page->text, outcome);
  sc_page_end_line(page);
}

/* ---- One row for each workflow ---- */

static const char *const columns[] = {"reliability", "failure", "cost", "time"};

void sc_start_overview(sc_table *table) {
  sc_table_add(table, SC_FAINT, "workflow");
  for (size_t i = 0; i < SC_COUNT(columns); i++) sc_table_add(table, SC_FAINT, "%s", columns[i]);
  sc_table_add(table, SC_FAINT, "assumed");
  sc_table_add(table, SC_FAINT, "requirements");
  sc_table_end_row(table);
}

static void add_column(sc_table *table, const sc_outcome *outcome, const char *name) {
  const sc_result *result = sc_report_find(outcome->report, name), *high = time_high_of(outcome->report);
  sc_buffer text = {0};
  if (result && is(result, "failure")) write_odds(&text, outcome, result);
  if (result && is(result, "time") && high) {
    sc_write_figure(&text, result->value, DIGITS);
    sc_buffer_add_string(&text, " to ");
    write_value(&text, outcome, high);
  }
  if (result && !text.count) write_value(&text, outcome, result);
  if (!result) sc_push(&text, '-');
  sc_table_take(table, SC_PLAIN, &text);
}

static void add_verdicts(sc_table *table, const sc_report *report) {
  sc_buffer text = {0};
  sc_each (requirement, &report->requirements)
    if (requirement->verdict != SC_HOLDS)
      sc_buffer_format(&text, "%s%s: %s", text.count ? "; " : "", sc_verdict_name(requirement->verdict),
                       requirement->text);
  if (text.count)
    sc_table_take(table, SC_RED, &text);
  else if (report->requirements.count)
    sc_table_add(table, SC_GREEN, "%zu hold%s", report->requirements.count,
                 report->requirements.count == 1 ? "s" : "");
  else
    sc_table_add(table, SC_PLAIN, "-");
}

void sc_add_to_overview(sc_table *table, const sc_outcome *outcome) {
  const sc_report *report = outcome->report;
  sc_table_add(table, SC_BOLD, "%s", outcome->file);
  if (sc_report_has_errors(report)) {
    sc_table_add(table, SC_RED, "has errors");
  } else {
    for (size_t i = 0; i < SC_COUNT(columns); i++) add_column(table, outcome, columns[i]);
    sc_table_add(table, report->assumed.count ? SC_YELLOW : SC_PLAIN, "%zu", report->assumed.count);
    add_verdicts(table, report);
  }
  sc_table_end_row(table);
}
