/* Terraform's override files, whose blocks amend those of the same names in the other files of their folder.
 */
#ifndef SC_FORM_OVERRIDE_H
#define SC_FORM_OVERRIDE_H

#include "form/module.h"

/* A block's body or a local's value, which may be NULL, with its overrides. For a resource or data the name
 * is TYPE.NAME. */
const sc_datum *sc_overridden(const sc_module *module, const char *kind, const char *name,
                              const sc_datum *original);

/* Whether a file that may make machines has such a block, for an override to amend. */
bool sc_has_original(const sc_module *module, const char *kind, const char *name);

#endif
