/* A text that takes an edit, and finds a line, in O(log n). Lines end in LF, CRLF or a lone CR. */
#ifndef SC_BASE_TEXT_H
#define SC_BASE_TEXT_H

#include "base/buffer.h"
#include "sidecar.h"

typedef struct sc_span {
  uint32_t offset, length;
} sc_span;

static inline uint32_t sc_span_end(sc_span span) { return span.offset + span.length; }

static inline sc_span sc_span_between(uint32_t start, uint32_t end) { return (sc_span){start, end - start}; }

/* Whether two spans overlap or meet. */
static inline bool sc_spans_touch(sc_span a, sc_span b) {
  return a.offset <= sc_span_end(b) && b.offset <= sc_span_end(a);
}

/* What a column counts. */
typedef enum sc_unit { SC_BYTES, SC_CODE_POINTS, SC_UTF16_UNITS } sc_unit;

/* Both from 0. */
typedef struct sc_position {
  uint32_t line, column;
} sc_position;

typedef struct sc_text {
  char *name;
  const struct sc_origin *origin; /* if it was made from another text; its owner sets this */
  uint32_t length;
  struct sc_text_piece *root;
  struct sc_text_piece *originals; /* the pieces that it was opened with, in one block */
  unsigned height;
  bool is_ascii; /* it has never held a character of several bytes */
  /* The stretch that was read last, which the next read is likely to want too. */
  const char *finger;
  sc_span finger_span;
  const struct sc_text_piece *finger_branch; /* whose child it is, or NULL */
  uint32_t finger_index;
  sc_buffer scratch;
} sc_text;

/* The file must be within SC_TEXT_LIMIT. */
void sc_text_open(sc_text *text, const sc_file *file);
void sc_text_close(sc_text *text);

/* Opening in three steps. The first returns a number of parts, which any threads may fill in any order. */
size_t sc_text_prepare(sc_text *text, const sc_file *file);
void sc_text_fill(sc_text *text, const sc_file *file, size_t part);
void sc_text_complete(sc_text *text);

/* A text that borrows the file's bytes, which can only be read. It is not closed. */
static inline sc_text sc_text_in_one_piece(const sc_file *file) {
  return (sc_text){.length = (uint32_t)file->length,
                   .finger = file->length ? file->text : "",
                   .finger_span = {0, (uint32_t)file->length}};
}

void sc_text_rename(sc_text *text, const char *name);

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
  size_t into = span.offset - text->finger_span.offset;
  if (SC_SELDOM(into + span.length >= text->finger_span.length)) return sc_text_gather(text, span);
  return (sc_slice){text->finger + into, span.length};
}

uint32_t sc_text_line(const sc_text *text, uint32_t offset);

sc_position sc_text_position(sc_text *text, uint32_t offset, sc_unit unit);

/* A position past the end of its line or of the text is at that end, and one inside a character at its start.
 */
uint32_t sc_text_offset(sc_text *text, sc_position position, sc_unit unit);

/* Where a line starts; the end of the text if it has no such line. */
uint32_t sc_text_line_start(sc_text *text, uint32_t line);

/* Where it ends, before its line break. */
uint32_t sc_text_line_end(sc_text *text, uint32_t line);

/* The byte at an offset; 0 outside the text. */
static inline char sc_text_byte(sc_text *text, uint32_t offset) {
  return (char)(offset < text->length ? *sc_text_run(text, offset).bytes : 0);
}

#endif
