/* Text as editors save it. */
#ifndef SC_BASE_DECODE_H
#define SC_BASE_DECODE_H

#include <iconv.h>

#include "base/buffer.h"

/* Turns a file's bytes into UTF-8 with no byte-order mark. They may be UTF-8, UTF-16, UTF-32, Windows-1252,
 * or UTF-8 with some of that pasted in. Returns false if they are not what their start says. */
bool sc_decode(sc_buffer *bytes);

/* The same for one line or one word, which has no zero bytes. What is neither UTF-8 nor Windows-1252 stays.
 */
void sc_decode_line(sc_buffer *line);

/* For a text that is read as it comes. A zeroed one is at its start. */
typedef struct sc_decoder {
  bool has_started, is_wide;
  iconv_t converter;
  sc_buffer waiting; /* a part of a character, or too little to tell the encoding by */
} sc_decoder;

/* Adds the next bytes to `text`: UTF-16 and UTF-32 as UTF-8, and others as they are, for sc_decode_line. No
 * bytes mean the end. */
void sc_decoder_take(sc_decoder *decoder, sc_slice bytes, sc_buffer *text);

/* It is then at the start of another text. */
void sc_decoder_clear(sc_decoder *decoder);

#endif
