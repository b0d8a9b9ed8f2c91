/* Data from Terraform's language, in the shape that its JSON syntax has: a block's labels are nested keys.
 * Only literals, lists, objects, names and calls are understood. A name is {"Ref": NAME}, a call {"Fn::NAME":
 * [...]}, a list {SC_LIST_KEY: [...]}, and any other expression an empty sequence. A string keeps its ${...}.
 */
#ifndef SC_FORM_HCL_H
#define SC_FORM_HCL_H

#include "form/datum.h"

/* An object has this key if it has some that only Terraform can work out. */
#define SC_COMPUTED_KEY "${}"

#define SC_LIST_KEY "Fn::[]"

/* The expression that is a part of a string, at the string's place. */
sc_datum *sc_read_expression(sc_reader *reader, const sc_datum *string, sc_slice part);

/* The expression in a string that is one "${...}" and no more, at the string's place; or NULL. Takes NULL. */
const sc_datum *sc_interpolated(sc_reader *reader, const sc_datum *string);

#endif
