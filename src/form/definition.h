/* Finds where the definition of a machine in Terraform is written. */
#ifndef SC_FORM_DEFINITION_H
#define SC_FORM_DEFINITION_H

#include "form/filling.h"

typedef struct sc_definition {
  sc_term value; /* as far as it can be followed */
  sc_term path;  /* has a datum if the value is that of a file */
  bool is_template;
  sc_template template;
} sc_definition;

/* `written` has a datum. */
sc_definition sc_definition_of(sc_evaluation *evaluation, sc_term written);

/* Whether it is plainly a machine's, even if it cannot be read. */
bool sc_looks_like_machine(sc_term written);

typedef enum sc_say { SC_HAS_NO_SAY, SC_COMPLETES_IT, SC_GIVES_IT } sc_say;

/* What the form's own call does to the definition of a machine in the module. */
sc_say sc_say_of_call(sc_term written);

#endif
