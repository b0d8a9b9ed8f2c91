/* A text that takes an edit, and finds a line, in O(log n). Lines end in LF, CRLF or a lone CR. */
#ifndef SC_BASE_TEXT_H
#define SC_BASE_TEXT_H

#include "base/buffer.h"
#include "sidecar.h"

typedef struct sc_span {
  uint32_t offset, length;
} sc_span;

/* Both from 0. The column counts code points. */
typedef struct sc_position {
  uint32_t line, column;
} sc_position;

typedef struct sc_text {
  char *name;
  uint32_t length;
  struct sc_text_piece *root;
  unsigned height;
  /* The stretch that was read last, which the next read is likely to want too. */
  const char *finger;
  sc_span finger_span;
  sc_buffer scratch;
} sc_text;

/* The file must be within SC_TEXT_LIMIT. */
void sc_text_open(sc_text *text, const sc_file *file);
void sc_text_close(sc_text *text);

void sc_text_edit(sc_text *text, sc_span removed, sc_slice inserted);

void sc_text_move_finger(sc_text *text, uint32_t offset);

/* The bytes from `offset` on that lie together in memory: at least one, except at the end of the text. */
static inline sc_slice sc_text_run(sc_text *text, uint32_t offset) {
  if (offset - text->finger_span.offset >= text->finger_span.length) sc_text_move_finger(text, offset);
  uint32_t into = offset - text->finger_span.offset;
  return (sc_slice){text->finger + into, text->finger_span.length - into};
}

void sc_text_copy(sc_text *text, sc_span span, sc_buffer *to);

sc_slice sc_text_gather(sc_text *text, sc_span span);

/* The bytes of a span, until the text is next read or edited. */
static inline sc_slice sc_text_view(sc_text *text, sc_span span) {
  sc_slice run = sc_text_run(text, span.offset);
  return run.length >= span.length ? (sc_slice){run.bytes, span.length} : sc_text_gather(text, span);
}

sc_position sc_text_position(sc_text *text, uint32_t offset);

/* Where a line starts; the end of the text if it has no such line. */
uint32_t sc_text_line_start(sc_text *text, uint32_t line);

#endif
