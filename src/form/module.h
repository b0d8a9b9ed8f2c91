/* A module of Terraform's is a folder, whose files share their declarations. */
#ifndef SC_FORM_MODULE_H
#define SC_FORM_MODULE_H

#include "form/datum.h"

typedef struct sc_module {
  sc_reader *reader;
  const sc_datum *file; /* what the file in hand holds, which is looked in first */
} sc_module;

/* What the "locals", "variable" or "data" blocks have under a name, which for data is TYPE.NAME; or NULL. */
const sc_datum *sc_declaration(const sc_module *module, const char *kind, const char *name);

#endif
