#include "base/decode.h"

#include <errno.h>

#include "base/unicode.h"

static bool starts_with(const sc_buffer *bytes, const char *mark, size_t length) {
  return bytes->count >= length && memcmp(bytes->items, mark, length) == 0;
}

/* UTF-16 or UTF-32, or else NULL. Without a mark, UTF-16 shows by the zero byte of a first character that is
 * ASCII. */
static const char *wide_encoding_of(const sc_buffer *bytes, bool may_be_utf16) {
  if (starts_with(bytes, "\xFF\xFE\0\0", 4)) return "UTF-32LE";
  if (starts_with(bytes, "\0\0\xFE\xFF", 4)) return "UTF-32BE";
  may_be_utf16 &= bytes->count >= 2;
  if (starts_with(bytes, "\xFF\xFE", 2) || (may_be_utf16 && bytes->items[0] && !bytes->items[1]))
    return "UTF-16LE";
  if (starts_with(bytes, "\xFE\xFF", 2) || (may_be_utf16 && !bytes->items[0] && bytes->items[1]))
    return "UTF-16BE";
  return NULL;
}

static bool is_utf8(sc_buffer *bytes) { return sc_utf8_valid_length(sc_buffer_slice(bytes)) == bytes->count; }

/* NULL for UTF-8. */
static const char *encoding_of(sc_buffer *bytes) {
  if (starts_with(bytes, "\xEF\xBB\xBF", 3)) return NULL;
  const char *wide = wide_encoding_of(bytes, bytes->count % 2 == 0);
  return wide ? wide : is_utf8(bytes) ? NULL : "WINDOWS-1252";
}

/* If it fails, the bytes stay as they are. */
static bool convert(sc_buffer *bytes, const char *encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if ((intptr_t)converter == -1) return false;
  sc_buffer text = {0};
  sc_reserve(&text, 3 * bytes->count);
  char *from = bytes->items, *to = text.items;
  size_t unread = bytes->count, room = text.capacity;
  bool converted = iconv(converter, &from, &unread, &to, &room) != (size_t)-1;
  iconv_close(converter);
  text.count = text.capacity - room;
  sc_buffer *spare = converted ? bytes : &text;
  sc_vector_free(spare);
  if (converted) *bytes = text;
  return converted;
}

static void drop_mark(sc_buffer *text) {
  if (starts_with(text, "\xEF\xBB\xBF", 3)) memmove(text->items, text->items + 3, text->count -= 3);
}

bool sc_decode(sc_buffer *bytes) {
  const char *encoding = encoding_of(bytes);
  if (encoding && !convert(bytes, encoding)) return false;
  drop_mark(bytes);
  return encoding || is_utf8(bytes);
}

void sc_decode_line(sc_buffer *line) {
  drop_mark(line);
  if (!is_utf8(line)) convert(line, "WINDOWS-1252");
}

/* ---- Streams ---- */

static void start(sc_decoder *decoder) {
  const char *encoding = wide_encoding_of(&decoder->waiting, true);
  if (encoding) decoder->converter = iconv_open("UTF-8", encoding);
  decoder->is_wide = encoding && (intptr_t)decoder->converter != -1;
  decoder->has_started = true;
}

/* A stream cannot be refused whole, so a unit that is no character becomes a '?', which spoils only its line.
 */
static void convert_waiting(sc_decoder *decoder, sc_buffer *text) {
  enum { UNIT = 2 };
  sc_reserve(text, 2 * decoder->waiting.count);
  char *from = decoder->waiting.items, *to = text->items + text->count;
  size_t unread = decoder->waiting.count, room = text->capacity - text->count;
  while (iconv(decoder->converter, &from, &unread, &to, &room) == (size_t)-1 && errno == EILSEQ) {
    *to++ = '?', room--;
    from += UNIT, unread -= UNIT;
  }
  text->count = text->capacity - room;
  memmove(decoder->waiting.items, from, decoder->waiting.count = unread);
}

void sc_decoder_take(sc_decoder *decoder, sc_slice bytes, sc_buffer *text) {
  enum { LONGEST_MARK = 4 };
  sc_buffer *waiting = &decoder->waiting;
  sc_buffer_add(waiting, bytes.bytes, bytes.length);
  if (!waiting->count || (!decoder->has_started && bytes.length && waiting->count < LONGEST_MARK)) return;
  if (!decoder->has_started) start(decoder);
  if (decoder->is_wide) {
    convert_waiting(decoder, text);
    if (!bytes.length && waiting->count) sc_push(text, '?');
  } else {
    sc_buffer_add(text, waiting->items, waiting->count);
  }
  if (!decoder->is_wide || !bytes.length) waiting->count = 0;
}

void sc_decoder_clear(sc_decoder *decoder) {
  if (decoder->is_wide) iconv_close(decoder->converter);
  sc_vector_free(&decoder->waiting);
  *decoder = (sc_decoder){0};
}
