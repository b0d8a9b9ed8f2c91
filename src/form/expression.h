/* Works out as much of Terraform's expressions as is written out. */
#ifndef SC_FORM_EXPRESSION_H
#define SC_FORM_EXPRESSION_H

#include "form/module.h"

/* An expression, and the module whose names it uses. */
typedef struct sc_term {
  const sc_datum *datum; /* may be NULL */
  const sc_module *module;
} sc_term;

/* The work on one value. Set what is wanted, and zero the rest. */
typedef struct sc_evaluation {
  bool takes_defaults; /* of variables, though a deployment may have other values */
  bool ignores_call;   /* the inputs of the form's own call count for nothing */
  sc_term variables;   /* of the template whose names it meets */
  size_t steps;
  const sc_module *asked; /* the outermost whose variable it has met; or NULL */
  bool is_from_call;      /* it has met an input of the form's own call */
  bool lacks_input;       /* it has met a variable that nothing gives */
  bool is_anchored;       /* its path starts with path.module, and so not from the root module */
} sc_evaluation;

/* What a term stands for, through names, "${...}", upper, lower and coalesce. A name that leads nowhere
 * stays. */
sc_term sc_follow(sc_evaluation *evaluation, sc_term term);

/* The same for a definition, which is left as it is by decoding it and encoding it again. */
sc_term sc_source_of(sc_evaluation *evaluation, sc_term definition);

/* The path that a term spells, from the folder of the form, for the caller to free; or NULL. */
char *sc_path_of_term(sc_evaluation *evaluation, sc_term term);

/* Whether it is written as one, and is no name, call or list. */
bool sc_is_object(const sc_datum *datum);

static inline sc_term sc_term_member(sc_term term, const char *key) {
  return (sc_term){sc_datum_get(term.datum, key), term.module};
}

/* Its datum is NULL unless the term is a call of that function. */
static inline sc_term sc_term_argument(sc_term term, const char *function, size_t index) {
  return (sc_term){sc_datum_item(sc_datum_get(term.datum, function), index), term.module};
}

#endif
