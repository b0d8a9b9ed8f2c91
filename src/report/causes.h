/* A comparison in words. Each function takes an outcome that has one. */
#ifndef SC_REPORT_CAUSES_H
#define SC_REPORT_CAUSES_H

#include "report/report.h"

/* "reliability 99.9% to 90%: the retry around `pay` was removed, line 5" */
void sc_write_headline(sc_buffer *to, const sc_outcome *outcome);

/* "line 5" in the workflow's own file, "order.profile:3" in another, "--set", or nothing. */
void sc_write_cause_place(sc_buffer *to, const sc_outcome *outcome, const sc_cause *cause);

/* "reliability -9.9 points, cost -0.2" */
void sc_write_effect(sc_buffer *to, const sc_outcome *outcome, const sc_cause *cause);

/* The causes with the most effect, up to `most` of them and in their order; the caller frees the vector. */
typedef SC_VECTOR(const sc_cause *) sc_chosen_causes;
sc_chosen_causes sc_main_causes(const sc_outcome *outcome, size_t most);

/* A table for a terminal. */
void sc_write_causes(sc_page *page, const sc_outcome *outcome);

#endif
