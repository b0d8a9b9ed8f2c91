/* Formulas for people, and as code that needs no sidecar. */
#ifndef SC_REPORT_FORMULA_H
#define SC_REPORT_FORMULA_H

#include "analysis/expansion.h"
#include "report/notation.h"
#include "report/report.h"

/* These four take a tape that is for reading, with its guards. */
void sc_write_formulas(sc_page *page, const sc_tape *tape);
void sc_write_formulas_json(sc_page *page, const sc_outcome *outcome, const sc_tape *tape);
void sc_put_validity(sc_buffer *to, const sc_tape *tape); /* "terms" and "not_valid_where" alone */
void sc_write_latex(sc_buffer *to, const sc_tape *tape);

/* Adds a name, in quotes if it could be misread in a formula. A keyword of Mini is no keyword there. */
void sc_write_name(sc_buffer *to, const char *name);

/* With + - * / and ^. */
void sc_write_polynomial(sc_buffer *to, const sc_tape *tape, const sc_polynomial *polynomial);
void sc_write_quotient(sc_buffer *to, const sc_tape *tape, const sc_quotient *quotient);

/* `prefix` starts every name that the code defines, and is an identifier. */
void sc_write_c(sc_buffer *to, const sc_tape *tape, const char *prefix);
void sc_write_python(sc_buffer *to, const sc_tape *tape);

typedef struct sc_alert {
  const char *text;
  uint32_t sides[2]; /* steps */
  unsigned orders;
} sc_alert;

typedef struct sc_rule_plan {
  const char *workflow; /* the label that its series have */
  const char **series;  /* by input: a PromQL expression, or NULL for the usual one */
  SC_VECTOR(sc_alert) alerts;
  bool has_properties; /* the names of the results are any text */
} sc_rule_plan;

/* A Prometheus rule file. The tape has no tail of a binomial. */
void sc_write_promql(sc_buffer *to, const sc_tape *tape, const sc_rule_plan *plan);

/* "<=" and the like. */
const char *sc_relation_text(unsigned orders);

#endif
