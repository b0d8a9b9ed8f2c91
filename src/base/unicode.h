/* UTF-8, and names that are written as JSON strings. */
#ifndef SC_BASE_UNICODE_H
#define SC_BASE_UNICODE_H

#include "base/buffer.h"

enum { SC_LAST_CODE_POINT = 0x10FFFF, SC_REPLACEMENT_CHARACTER = 0xFFFD };

static inline bool sc_utf8_continues(char byte) { return ((unsigned char)byte & 0xC0) == 0x80; }

/* Whether it starts a character that UTF-16 takes two units for. */
static inline bool sc_utf8_starts_pair(char byte) { return (unsigned char)byte >= 0xF0; }

/* Reads the code point that `text` starts with. Returns its length, or 0 if the bytes are not UTF-8. */
size_t sc_utf8_read(sc_slice text, uint32_t *code_point);

/* Returns the number of bytes written. */
size_t sc_utf8_write(uint32_t code_point, char bytes[4]);

/* The length of the longest prefix that is UTF-8. */
size_t sc_utf8_valid_length(sc_slice text);

/* Whether all is ASCII, and none of it is `unwanted`. It reads eight bytes at a time, the last with an
 * overlap. */
static inline bool sc_is_ascii_without(sc_slice text, char unwanted) {
  const uint64_t ones = 0x0101010101010101;
  uint64_t word, seen = 0;
  for (size_t i = 0; text.length < sizeof word && i < text.length; i++)
    seen |= text.bytes[i] == unwanted ? 0x80 : (unsigned char)text.bytes[i];
  for (size_t i = 0; text.length >= sizeof word && i < text.length; i += sizeof word) {
    memcpy(&word, text.bytes + SC_MIN(i, text.length - sizeof word), sizeof word);
    seen |= word | ((word ^ ones * (unsigned char)unwanted) - ones);
  }
  return !(seen & ones << 7);
}

/* Adds `text` with U+FFFD in place of each NUL and each byte that is not UTF-8. */
void sc_buffer_add_valid(sc_buffer *buffer, sc_slice text);

/* The value of `count` hexadecimal digits, or -1 if `text` does not start with that many. */
int32_t sc_hexadecimal(sc_slice text, size_t count);

/* What a token stands for: the JSON strings in it lose their quotes and escapes, and the rest stays. So
 * `"a b".cost` gives `a b.cost`. The result lies in `token` or in `scratch`. */
sc_slice sc_unescape(sc_slice token, sc_buffer *scratch);

/* The same for text that stands inside a string. */
sc_slice sc_unescape_bare(sc_slice token, sc_buffer *scratch);

/* One spelling for all that look the same: accents are composed, and a no-break space is a plain one. The
 * text may lie in `scratch`, and the result lies in either. */
sc_slice sc_normalise(sc_slice text, sc_buffer *scratch);

/* The same, but with the accents apart from their letters. */
sc_slice sc_decompose(sc_slice text, sc_buffer *scratch);

/* The name that a token stands for. */
static inline sc_slice sc_unquote(sc_slice token, sc_buffer *scratch) {
  return sc_normalise(sc_unescape(token, scratch), scratch);
}

/* The length of the no-break space that a string starts with, or 0. */
static inline size_t sc_no_break_space(const char *text) {
  return sc_starts_with(text, "\xC2\xA0") ? 2 : sc_starts_with(text, "\xE2\x80\xAF") ? 3 : 0;
}

bool sc_starts_with_curly_quote(sc_slice text);

/* Adds what a message calls the first character of `text`, with the cure for one that only looks right. */
void sc_buffer_name_character(sc_buffer *to, sc_slice text);

/* Adds `text` as a JSON string. */
void sc_buffer_add_quoted(sc_buffer *buffer, sc_slice text);

/* Adds a path as it stands in a URI. */
void sc_buffer_add_escaped_path(sc_buffer *buffer, const char *path);

#endif
