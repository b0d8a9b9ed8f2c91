/* A module of Terraform's is a folder, whose files share their declarations. */
#ifndef SC_FORM_MODULE_H
#define SC_FORM_MODULE_H

#include "form/datum.h"

/* The form's own module, or one call of another. */
typedef struct sc_module {
  sc_reader *reader;
  char *folder;         /* from that of the form */
  const sc_datum *file; /* what the form holds, which is looked in first; NULL in a call */
  const struct sc_module *caller;
  const sc_datum *name, *inputs; /* of the call */
  size_t depth;                  /* the number of calls that lead to it */
} sc_module;

/* What the "locals", "variable" or "data" blocks have under a name, which for data is TYPE.NAME; or NULL. */
const sc_datum *sc_declaration(const sc_module *module, const char *kind, const char *name);

/* What a variable is unless it is given: in a root module what .tfvars files say, and else its default; or
 * NULL. */
const sc_datum *sc_default_of(const sc_module *module, const char *variable);

/* What one of its files holds; NULL if that is absent or broken, which is Terraform's to report. */
const sc_datum *sc_module_file(const sc_module *module, const char *name);

/* A form is read again when one of its files changes. This takes in those where what a module lacks may yet
 * be written. */
void sc_module_await(const sc_module *module);

/* The module that a `module` block calls; NULL if its source is no local folder, or the calls go in a circle.
 */
sc_module *sc_module_call(const sc_module *caller, const sc_datum *name, const sc_datum *inputs);

void sc_module_free(sc_module *module);

#endif
