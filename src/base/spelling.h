/* Finds the known name that a misspelt one most likely meant. */
#ifndef SC_BASE_SPELLING_H
#define SC_BASE_SPELLING_H

#include "base/buffer.h"

/* Start with `{.written = name}`, and offer every known name. The outcome does not depend on their order. */
typedef struct sc_spelling {
  const char *written;
  const char *nearest; /* NULL while nothing is near enough */
  size_t distance;
} sc_spelling;

void sc_spelling_offer(sc_spelling *spelling, const char *known);

/* A stricter test, for where an unknown name is no mistake in itself: whether one name is the other cut short
 * or mistyped. Names that differ in their digits, as http500 and http503 do, are not. */
bool sc_is_slip_for(const char *written, const char *known);

/* Adds "; did you mean 'NEAREST'?" if there is a nearest name. */
void sc_spelling_suggest(const sc_spelling *spelling, sc_buffer *message);

/* Not tolower, to which a Turkish locale's 'I' is no capital 'i'. */
static inline char sc_lowered(char byte) { return (char)(byte >= 'A' && byte <= 'Z' ? byte | 0x20 : byte); }

/* Whether a string starts with so many bytes of another, but for their case. */
bool sc_starts_like(const char *string, const char *start, size_t length);

#endif
