/* Results, and changes in them, with their units. The names that the built-in schemas use have units; others
 * have none. */
#ifndef SC_REPORT_AMOUNT_H
#define SC_REPORT_AMOUNT_H

#include "report/report.h"

bool sc_is_probability(const sc_result *result);

/* 1 minus a probability. The failure knows how far the reliability is from 1 better than a subtraction does.
 */
double sc_rest_of(const sc_results *results, const sc_result *probability);

/* The probability of failure, of results that have a reliability. */
double sc_failure_in(const sc_results *results);

/* The upper bound on the time, if it says more than the lower one. */
const sc_result *sc_time_high_of(const sc_results *results);

/* "$" and " s", or nothing, for a result that is no probability. */
const char *sc_unit_before(const sc_outcome *outcome, const char *name);
const char *sc_unit_after(const char *name);

/* "99.9%", "$0.0031", "0.82 s" */
void sc_write_result(sc_buffer *to, const sc_outcome *outcome, const sc_results *results, const char *name);

/* "0.82 s", or "0.82 to 1.3 s" */
void sc_write_times(sc_buffer *to, const sc_outcome *outcome, const sc_results *results);

/* "-9.9 points", "+$0.002" */
void sc_write_change(sc_buffer *to, const sc_outcome *outcome, const char *name, double change);

/* A result that is no probability, and those two, with so many digits for what has a unit. */
void sc_write_amount(sc_buffer *to, const sc_outcome *outcome, const char *name, double value, int digits);
void sc_write_times_in(sc_buffer *to, const sc_outcome *outcome, const sc_results *results, int digits);
void sc_write_change_in(sc_buffer *to, const sc_outcome *outcome, const char *name, double change,
                        int digits);

/* Green if it is for the better, and red if it is for the worse. */
sc_style sc_style_of_change(const char *name, double change);

/* "At 1,000 runs a month: $5.08 (+$0.30) and 20 failed runs (+9)"; or nothing, if that is not known. */
void sc_write_month(sc_buffer *to, const sc_outcome *outcome);

#endif
