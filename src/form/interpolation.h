/* Finds the ends of the ${...} and %{...} in a text. */
#ifndef SC_FORM_INTERPOLATION_H
#define SC_FORM_INTERPOLATION_H

#include "base/buffer.h"

/* The length of the "${...}" that a text starts with, braces and strings inside it included; or 0. */
size_t sc_measure_interpolation(const char *text);

/* The same for Terraform's "%{...}". */
size_t sc_measure_directive(const char *text);

/* To Terraform, "$${" and "%%{" are an opener as mere text. Returns the length of such a one, or 0. */
static inline size_t sc_measure_escaped_opener(const char *text) {
  return sc_starts_with(text, "$${") || sc_starts_with(text, "%%{") ? strlen("$${") : 0;
}

#endif
