/* Writes JSON on one line, with each number in the fewest digits that read back as the same double. */
#ifndef SC_REPORT_JSON_H
#define SC_REPORT_JSON_H

#include "report/report.h"

/* Each of these starts a value. `key` is NULL in an array. */
void sc_put_open(sc_buffer *to, const char *key, char bracket);
void sc_put_string(sc_buffer *to, const char *key, const char *string);
void sc_put_number(sc_buffer *to, const char *key, double number);

/* An outcome's object starts with its file, and ends with its diagnostics. */
void sc_put_start_outcome(sc_buffer *to, const sc_outcome *outcome);
void sc_put_end_outcome(sc_buffer *to, const sc_outcome *outcome);

/* What goes between the two, if there is no error. */
void sc_put_results(sc_buffer *to, const sc_outcome *outcome);

#endif
