/* All about the part or the value at some place in a text. */
#ifndef SC_ASSIST_HOVER_H
#define SC_ASSIST_HOVER_H

#include "assist/timeline.h"

/* Lines of plain text in aligned columns, for the caller to free; or NULL. `token` is set to what they are
 * about. */
char *sc_hover(const sc_timeline *timeline, sc_source *source, uint32_t offset, sc_span *token);

#endif
