/* Intervals, and the verdicts that follow from them. Each of these does nothing for an outcome that has none.
 */
#ifndef SC_REPORT_CONFIDENCE_H
#define SC_REPORT_CONFIDENCE_H

#include "report/report.h"

/* "97.1% to 98.9%", rounded outward. */
void sc_write_interval(sc_buffer *to, const sc_outcome *outcome, const char *name);

/* "(0.971 to 0.989 against 0.975; holds up to 80% confidence)". Returns whether it has written anything,
 * which it does only if observations bear on the requirement. */
bool sc_write_judgement(sc_buffer *to, const sc_outcome *outcome, const sc_requirement *requirement);

/* A few sentences on what the intervals cover, and what they do not. */
sc_strings sc_coverage_of(const sc_outcome *outcome);

/* Whether those sentences hold a warning. */
bool sc_coverage_has_caveat(const sc_outcome *outcome);

/* The intervals of the main results, and those sentences, as one line. */
void sc_write_summary_of_intervals(sc_buffer *to, const sc_outcome *outcome);

/* The members of an outcome's object, and of a requirement's. */
void sc_put_confidence(sc_buffer *to, const sc_outcome *outcome);
void sc_put_judgement(sc_buffer *to, const sc_outcome *outcome, const sc_requirement *requirement);

#endif
