#include "report/plan.h"

#include "report/figure.h"
#include "report/json.h"

enum { DIGITS = 6 };

static void add_figure(sc_table *table, sc_style style, double value) {
  sc_buffer text = {0};
  sc_write_figure(&text, value, DIGITS);
  sc_table_take(table, style, &text);
}

static int compare_spending(const void *left, const void *right) {
  const sc_trial_subject *a = left, *b = right;
  double difference = b->trials * b->cost - a->trials * a->cost;
  return difference != 0 ? SC_ORDER(difference, 0) : strcmp(a->name, b->name);
}

static void write_trials(sc_page *page, const sc_plan *plan) {
  static const char *const heads[] = {"test", "more trials", "so far", "cost"};
  sc_table table = {0};
  for (size_t i = 0; i < SC_COUNT(heads); i++) sc_table_add(&table, SC_FAINT, "%s", heads[i]);
  SC_VECTOR(sc_trial_subject) tested = {0};
  sc_each (subject, &plan->subjects)
    if (subject->trials > 0) sc_push(&tested, *subject);
  sc_sort(&tested, compare_spending);
  sc_each (subject, &tested) {
    sc_table_end_row(&table);
    sc_table_add(&table, SC_PLAIN, "%s", subject->name);
    add_figure(&table, SC_BOLD, subject->trials);
    add_figure(&table, SC_PLAIN, subject->trials_made);
    add_figure(&table, SC_PLAIN, subject->trials * subject->cost);
  }
  sc_table_finish(&table, page, 2);
  sc_vector_free(&tested);
}

static void write_forecasts(sc_page *page, const sc_report *report, const sc_plan *plan) {
  sc_buffer_add_string(&page->text, "\n  That spends ");
  sc_write_figure(&page->text, plan->spent, DIGITS);
  sc_buffer_add_string(&page->text, " of ");
  sc_write_figure(&page->text, plan->budget, DIGITS);
  sc_buffer_add_string(&page->text, ". If the new trials go as the old ones did:\n");
  sc_table table = {0};
  for (size_t i = 0; i < report->requirements.count; i++) {
    if (report->requirements.items[i].verdict != SC_UNDECIDED) continue;
    sc_table_add(&table, SC_PLAIN, "%s", sc_verdict_name(plan->forecasts.items[i]));
    sc_table_add(&table, SC_PLAIN, "%s", report->requirements.items[i].text);
    sc_table_end_row(&table);
  }
  sc_table_finish(&table, page, 4);
}

static const char *why_no_trials(const sc_report *report, const sc_plan *plan) {
  bool has_undecided = false;
  sc_each (requirement, &report->requirements) has_undecided |= requirement->verdict == SC_UNDECIDED;
  return !report->requirements.count ? "there is no requirement to decide. Add one with --require"
         : !has_undecided            ? "every requirement is decided"
         : plan->lacks_budget        ? "the budget pays for no trial that would help"
                                     : "no trial was found that would help";
}

void sc_write_plan(sc_page *page, const sc_outcome *outcome, const sc_plan *plan) {
  sc_page_end_line(page);
  if (plan->spent == 0) {
    sc_buffer_format(&page->text, "  Nothing to test: %s.\n", why_no_trials(outcome->report, plan));
    return;
  }
  write_trials(page, plan);
  write_forecasts(page, outcome->report, plan);
}

void sc_put_plan(sc_buffer *to, const sc_outcome *outcome, const sc_plan *plan) {
  sc_put_open(to, "plan", '{');
  sc_put_number(to, "budget", plan->budget);
  sc_put_number(to, "spent", plan->spent);
  sc_put_open(to, "trials", '{');
  sc_each (subject, &plan->subjects) sc_put_number(to, subject->name, subject->trials);
  sc_push(to, '}');
  sc_put_open(to, "forecast", '[');
  for (size_t i = 0; i < plan->forecasts.count; i++) {
    sc_put_open(to, NULL, '{');
    sc_put_string(to, "text", outcome->report->requirements.items[i].text);
    sc_put_string(to, "verdict", sc_verdict_name(plan->forecasts.items[i]));
    sc_push(to, '}');
  }
  sc_buffer_add_string(to, "]}");
}
