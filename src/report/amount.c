#include "report/amount.h"

#include "report/figure.h"

enum { FEW_DIGITS = 3, DIGITS = 4, BARE_DIGITS = 12 };

static bool is(const char *name, const char *other) { return strcmp(name, other) == 0; }

static bool is_time(const char *name) { return is(name, "time") || is(name, "time_high"); }

static bool has_unit(const char *name) {
  return is_time(name) || is(name, "cost") || is(name, "transitions");
}

bool sc_is_probability(const sc_result *result) {
  return sc_names_probability(result->name) && result->value >= 0 && result->value <= 1;
}

double sc_rest_of(const sc_results *results, const sc_result *probability) {
  const sc_result *other = is(probability->name, "reliability") ? sc_results_find(results, "failure")
                           : is(probability->name, "failure")   ? sc_results_find(results, "reliability")
                                                                : NULL;
  return other && sc_failure_is_the_rest(results) ? other->value : 1 - probability->value;
}

double sc_failure_in(const sc_results *results) {
  return sc_rest_of(results, sc_results_find(results, "reliability"));
}

const sc_result *sc_time_high_of(const sc_results *results) {
  const sc_result *low = sc_results_find(results, "time"), *high = sc_results_find(results, "time_high");
  return low && high && high->value <= low->value * (1 + 1e-12) ? NULL : high;
}

const char *sc_unit_before(const sc_outcome *outcome, const char *name) {
  return is(name, "cost") && outcome->is_in_dollars ? "$" : "";
}

const char *sc_unit_after(const char *name) { return is_time(name) ? " s" : ""; }

void sc_write_amount(sc_buffer *to, const sc_outcome *outcome, const char *name, double value, int digits) {
  if (isinf(value) && outcome->report->states) {
    sc_buffer_add_string(to, "infinite");
    return;
  }
  sc_buffer_add_string(to, sc_unit_before(outcome, name));
  sc_write_figure(to, value, has_unit(name) ? digits : BARE_DIGITS);
  sc_buffer_add_string(to, sc_unit_after(name));
}

void sc_write_result(sc_buffer *to, const sc_outcome *outcome, const sc_results *results, const char *name) {
  sc_result result = {name, sc_results_value(results, name), NULL};
  if (sc_is_probability(&result))
    sc_write_percentage(to, result.value, sc_rest_of(results, &result));
  else
    sc_write_amount(to, outcome, name, result.value, DIGITS);
}

void sc_write_times_in(sc_buffer *to, const sc_outcome *outcome, const sc_results *results, int digits) {
  bool has_bounds = sc_time_high_of(results) != NULL;
  const char *last = has_bounds ? "time_high" : "time";
  if (has_bounds) sc_write_figure(to, sc_results_value(results, "time"), digits);
  if (has_bounds) sc_buffer_add_string(to, " to ");
  sc_write_amount(to, outcome, last, sc_results_value(results, last), digits);
}

void sc_write_times(sc_buffer *to, const sc_outcome *outcome, const sc_results *results) {
  sc_write_times_in(to, outcome, results, DIGITS);
}

void sc_write_change_in(sc_buffer *to, const sc_outcome *outcome, const char *name, double change,
                        int digits) {
  sc_push(to, change > 0 ? '+' : '-');
  if (!sc_names_probability(name) || fabs(change) > 1) {
    sc_write_amount(to, outcome, name, fabs(change), digits);
    return;
  }
  sc_write_figure(to, 100 * fabs(change), FEW_DIGITS);
  sc_buffer_add_string(to, " points");
}

void sc_write_change(sc_buffer *to, const sc_outcome *outcome, const char *name, double change) {
  sc_write_change_in(to, outcome, name, change, DIGITS);
}

sc_style sc_style_of_change(const char *name, double change) {
  if (change == 0 || !(sc_names_probability(name) || has_unit(name))) return SC_PLAIN;
  return (change > 0) == is(name, "reliability") ? SC_GREEN : SC_RED;
}

/* Cents, while they matter. */
static void write_dollars(sc_buffer *to, double amount) {
  sc_push(to, '$');
  if (amount >= 0.1 && amount < 999.995)
    sc_buffer_format(to, "%.2f", amount);
  else
    sc_write_figure(to, amount, FEW_DIGITS);
}

static void write_runs(sc_buffer *to, double count) { sc_write_figure(to, count, FEW_DIGITS); }

static void write_monthly_change(sc_buffer *to, double change, void (*write)(sc_buffer *, double)) {
  if (change == 0) return;
  sc_buffer_add_string(to, change > 0 ? " (+" : " (-");
  write(to, fabs(change));
  sc_push(to, ')');
}

void sc_write_month(sc_buffer *to, const sc_outcome *outcome) {
  const sc_results *now = &outcome->report->results,
                   *base = sc_base_results(outcome) ? sc_base_results(outcome) : now;
  bool has_cost = sc_results_find(now, "cost"), can_fail = sc_results_find(now, "reliability");
  double runs = outcome->runs_per_month;
  if (!runs || !(has_cost || can_fail)) return;
  sc_buffer_add_string(to, "At ");
  sc_write_figure(to, runs, BARE_DIGITS);
  sc_buffer_add_string(to, " runs a month: ");
  if (has_cost) {
    write_dollars(to, runs * sc_results_value(now, "cost"));
    write_monthly_change(to, runs * sc_result_change(base, now, "cost"), write_dollars);
  }
  if (!can_fail) return;
  sc_buffer_add_string(to, has_cost ? " and " : "");
  write_runs(to, runs * sc_failure_in(now));
  sc_buffer_add_string(to, " failed runs");
  write_monthly_change(to, -runs * sc_result_change(base, now, "reliability"), write_runs);
}
