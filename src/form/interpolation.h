/* Finds the ends of the ${...} and %{...} in a text, and fills them in. */
#ifndef SC_FORM_INTERPOLATION_H
#define SC_FORM_INTERPOLATION_H

#include "form/datum.h"

/* The length of the "${...}" that a text starts with, braces and strings inside it included; or 0. */
size_t sc_measure_interpolation(const char *text);

/* The same for Terraform's "%{...}". */
size_t sc_measure_directive(const char *text);

/* To Terraform, "$${" and "%%{" are an opener as mere text. Returns the length of such a one, or 0. */
static inline size_t sc_measure_escaped_opener(const char *text) {
  return sc_starts_with(text, "$${") || sc_starts_with(text, "%%{") ? strlen("$${") : 0;
}

/* What a "${...}" has between its braces, without spacing. */
sc_slice sc_inside_of(sc_slice placeholder);

/* The value of one of a scalar's placeholders, or NULL. */
typedef const char *sc_filler(void *context, const sc_datum *scalar, sc_slice placeholder);

/* A string in the scalar's place, with the values of the placeholders after its first `kept` bytes. NULL
 * unless all of them are known, and have no placeholders of their own. */
const sc_datum *sc_fill_in(sc_reader *reader, const sc_datum *scalar, size_t kept, sc_filler *fill,
                           void *context);

#endif
