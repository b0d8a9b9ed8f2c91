/* Where a text differs from an earlier version of itself, and what it said there. Edits that touch merge, so
 * a trail grows with the difference and not with the number of edits. */
#ifndef SC_BASE_TRAIL_H
#define SC_BASE_TRAIL_H

#include "base/text.h"

typedef struct sc_site {
  sc_span span;     /* in the text as it is */
  sc_buffer former; /* what was there */
} sc_site;

/* A zeroed trail says that nothing has changed. */
typedef struct sc_trail {
  SC_VECTOR(sc_site) sites; /* in the order of the text, and apart */
  bool is_lost;             /* there were too many to keep up with */
} sc_trail;

void sc_trail_clear(sc_trail *trail);

/* Takes note of an edit that is about to be made. */
void sc_trail_note(sc_trail *trail, sc_text *text, sc_span removed, size_t inserted);

/* Moves an offset to its place in the other version. Returns false if that lacks the byte at the offset,
 * which then goes to the start of what is there instead. */
bool sc_trail_follow(const sc_trail *trail, uint32_t *offset);

#endif
