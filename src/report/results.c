/* Results for a person at a terminal. */
#include "report/amount.h"
#include "report/causes.h"
#include "report/confidence.h"
#include "report/figure.h"

enum { DIGITS = 4, MOST_ASSUMED_SHOWN = 8 };

static const char mode_prefix[] = "failure.";

static bool is(const sc_result *result, const char *name) { return strcmp(result->name, name) == 0; }

static void write_value(sc_buffer *to, const sc_outcome *outcome, const sc_result *result) {
  sc_write_result(to, outcome, &outcome->report->results, result->name);
}

static void write_odds(sc_buffer *to, const sc_outcome *outcome, const sc_result *result) {
  if (!sc_is_probability(result)) return;
  bool is_reliability = is(result, "reliability");
  double failure = is_reliability ? sc_rest_of(&outcome->report->results, result) : result->value;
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
  double change =
      outcome->earlier ? sc_result_change(outcome->earlier, &outcome->report->results, result->name) : 0;
  if (change != 0) sc_write_change(&text, outcome, result->name, change);
  sc_table_take(table, sc_style_of_change(result->name, change), &text);
}

static void add_result(sc_table *table, const sc_outcome *outcome, const sc_result *result,
                       const char *indent, const char *label) {
  sc_buffer text = {0};
  sc_table_add(table, SC_PLAIN, "%s%s", indent, label);
  if (sc_base_results(outcome) && outcome->earlier) {
    sc_write_result(&text, outcome, outcome->earlier, result->name);
    sc_table_take(table, SC_FAINT, &text);
  }
  write_value(&text, outcome, result);
  sc_table_take(table, *indent ? SC_PLAIN : SC_BOLD, &text);
  add_change(table, outcome, result);
  sc_write_interval(&text, outcome, result->name);
  if (outcome->confidence) sc_table_take(table, SC_PLAIN, &text);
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
  for (size_t i = 0; outcome->confidence && i < outcome->confidence->results.count; i++) {
    const char *name = outcome->confidence->results.items[i].name;
    if (sc_starts_with(name, mode_prefix) && !sc_results_find(&modes, name))
      sc_push(&modes, (sc_result){.name = name});
  }
  sc_sort(&modes, compare_likelihood);
  sc_each (mode, &modes) add_result(table, outcome, mode, "  ", mode->name + strlen(mode_prefix));
  sc_vector_free(&modes);
}

static void write_figures(sc_page *page, const sc_outcome *outcome) {
  sc_table table = {0};
  const sc_result *high = sc_time_high_of(&outcome->report->results);
  if (sc_base_results(outcome) && outcome->earlier) {
    static const char *const heads[] = {"", "base", "now"};
    for (size_t i = 0; i < SC_COUNT(heads); i++) sc_table_add(&table, SC_FAINT, "%s", heads[i]);
    sc_table_end_row(&table);
  }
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

void sc_write_sides(sc_buffer *to, const sc_report *report, const sc_requirement *requirement) {
  if (isnan(requirement->left)) return;
  double gap = fabs(requirement->left - requirement->right) / fabs(requirement->left);
  int digits = gap > 0 && gap < 1e-3 ? (int)fmin(ceil(-log10(gap)) + 1, DBL_DECIMAL_DIG) : DIGITS;
  sc_push(to, '(');
  if (requirement->left == INFINITY && report->states)
    sc_buffer_add_string(to, "infinite");
  else
    sc_write_figure(to, requirement->left, digits);
  sc_buffer_add_string(to, " against ");
  sc_write_limit(to, requirement->right, digits);
  sc_buffer_add_string(to, requirement->verdict == SC_UNDECIDED ? ": too near to tell)" : ")");
}

void sc_write_grounds(sc_buffer *to, const sc_outcome *outcome, const sc_requirement *requirement) {
  if (!sc_write_judgement(to, outcome, requirement)) sc_write_sides(to, outcome->report, requirement);
}

static void write_requirements(sc_page *page, const sc_outcome *outcome) {
  const sc_report *report = outcome->report;
  static const sc_style styles[] = {[SC_HOLDS] = SC_GREEN, [SC_FAILS] = SC_RED, [SC_UNDECIDED] = SC_YELLOW};
  sc_table table = {0};
  sc_each (requirement, &report->requirements) {
    sc_buffer text = {0};
    sc_table_add(&table, styles[requirement->verdict], "%s", sc_verdict_name(requirement->verdict));
    sc_table_add(&table, SC_PLAIN, "%s", requirement->text);
    sc_write_grounds(&text, outcome, requirement);
    sc_table_take(&table, SC_FAINT, &text);
    sc_table_end_row(&table);
  }
  if (report->requirements.count) sc_page_end_line(page);
  sc_table_finish(&table, page, 2);
}

static void write_coverage(sc_page *page, const sc_outcome *outcome) {
  if (!outcome->confidence) return;
  sc_strings sentences = sc_coverage_of(outcome);
  sc_page_end_line(page);
  sc_each (sentence, &sentences) {
    sc_page_format(page, sc_coverage_has_caveat(outcome) ? SC_YELLOW : SC_FAINT, "  %s", *sentence);
    sc_page_end_line(page);
  }
  sc_strings_free(&sentences);
}

void sc_write_assumed_count(sc_buffer *to, size_t count) {
  sc_buffer_format(to, "rest on %zu assumed value%s", count, count == 1 ? "" : "s");
}

static void write_assumed(sc_page *page, const sc_outcome *outcome) {
  const sc_results *assumed = &outcome->report->assumed;
  if (!assumed->count) return;
  sc_page_end_line(page);
  sc_buffer count = {0};
  sc_write_assumed_count(&count, assumed->count);
  sc_page_format(page, SC_YELLOW, "  These figures %s.", sc_buffer_string(&count));
  sc_vector_free(&count);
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

void sc_write_stats(sc_page *page, const sc_outcome *outcome) {
  if (!outcome->has_stats) return;
  const sc_stats *stats = &outcome->report->stats;
  sc_buffer_format(&page->text, "\n  %zu tokens lexed, %zu nodes built, %zu of %zu evaluated, %.3f ms\n",
                   stats->tokens_lexed, stats->nodes_built, stats->nodes_evaluated, stats->nodes,
                   1000 * outcome->seconds);
}

static void write_title(sc_page *page, const sc_outcome *outcome) {
  sc_buffer headline = {0};
  if (outcome->comparison)
    sc_write_headline(&headline, outcome);
  else if (outcome->report->states)
    sc_buffer_format(&headline, "%zu state%s%s", outcome->report->states,
                     outcome->report->states == 1 ? "" : "s",
                     outcome->report->results.count || outcome->report->requirements.count
                         ? ""
                         : "; --prop or --props asks about them");
  else if (!outcome->report->results.count)
    sc_buffer_add_string(&headline, "no errors");
  sc_page_format(page, SC_BOLD, "%s", sc_title_of(outcome));
  if (headline.count) sc_page_format(page, SC_PLAIN, ": %s", sc_buffer_string(&headline));
  sc_page_end_line(page);
  sc_vector_free(&headline);
}

static void write_month(sc_page *page, const sc_outcome *outcome) {
  sc_buffer month = {0};
  sc_write_month(&month, outcome);
  if (month.count) sc_buffer_format(&page->text, "\n  %s\n", sc_buffer_string(&month));
  sc_vector_free(&month);
}

void sc_write_results(sc_page *page, const sc_outcome *outcome) {
  write_title(page, outcome);
  sc_outcome shown = *outcome;
  if (outcome->comparison && outcome->comparison->fate == SC_DELETED)
    shown.report = &outcome->comparison->base;
  else if (outcome->comparison && outcome->comparison->causes.count)
    shown.earlier = sc_base_results(outcome);
  write_figures(page, &shown);
  write_month(page, outcome);
  if (outcome->comparison) sc_write_causes(page, outcome);
  write_requirements(page, outcome);
  write_coverage(page, outcome);
  write_assumed(page, outcome);
  sc_write_stats(page, outcome);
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
  const sc_result *result = sc_report_find(outcome->report, name);
  sc_buffer text = {0};
  if (result && is(result, "failure")) write_odds(&text, outcome, result);
  if (result && is(result, "time")) sc_write_times(&text, outcome, &outcome->report->results);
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
  sc_table_add(table, SC_BOLD, "%s", sc_title_of(outcome));
  if (sc_report_has_errors(report)) {
    sc_table_add(table, SC_RED, "has errors");
  } else {
    for (size_t i = 0; i < SC_COUNT(columns); i++) add_column(table, outcome, columns[i]);
    sc_table_add(table, report->assumed.count ? SC_YELLOW : SC_PLAIN, "%zu", report->assumed.count);
    add_verdicts(table, report);
  }
  sc_table_end_row(table);
}
