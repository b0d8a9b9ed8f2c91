/* Text as editors save it. */
#ifndef SC_BASE_DECODE_H
#define SC_BASE_DECODE_H

#include "base/buffer.h"

/* Turns a file's bytes into UTF-8 with no byte-order mark. They may be UTF-8, UTF-16, UTF-32 or Windows-1252.
 * Returns false if they are not what their start says. */
bool sc_decode(sc_buffer *bytes);

#endif
