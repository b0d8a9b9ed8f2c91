/* What the ${...} in a template of Terraform's are filled in with. */
#ifndef SC_FORM_FILLING_H
#define SC_FORM_FILLING_H

#include "form/expression.h"

/* What the names in a template mean. */
typedef struct sc_template {
  const sc_module *module;
  sc_term variables;
} sc_template;

/* The text of an expression in one of a template's scalars; NULL unless it is written out, or is the
 * jsonencode of what is. */
const char *sc_filling_of(sc_evaluation *evaluation, const sc_template *template, const sc_datum *scalar,
                          sc_slice expression);

#endif
