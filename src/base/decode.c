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

static const char windows[] = "WINDOWS-1252";

/* Whether bytes that are not all UTF-8 have some that is no accident. Windows-1252 forms a little by chance,
 * as in „Gruß“, but hardly ever that of a Latin letter or of punctuation, nor for most of its bytes. */
static bool is_partly_utf8(sc_slice bytes) {
  size_t characters = 0, strays = 0;
  for (size_t at = 0, length; at < bytes.length; at += SC_MAX(length, 1)) {
    uint32_t code_point;
    length = sc_utf8_read((sc_slice){bytes.bytes + at, bytes.length - at}, &code_point);
    if (length > 1 && (code_point <= 0xFF || (code_point >= 0x2000 && code_point <= 0x20FF))) return true;
    characters += length > 1;
    strays += !length;
  }
  return characters > strays;
}

/* NULL for UTF-8. */
static const char *encoding_of(sc_buffer *bytes) {
  if (starts_with(bytes, "\xEF\xBB\xBF", 3)) return NULL;
  const char *wide = wide_encoding_of(bytes, bytes->count % 2 == 0);
  return wide ? wide : is_utf8(bytes) ? NULL : windows;
}

/* As iconv, for the bytes that are not UTF-8. The rest is copied. */
static size_t convert_strays(iconv_t converter, char **from, size_t *unread, char **to, size_t *room) {
  assert(*to);
  while (*unread) {
    size_t kept = sc_utf8_valid_length((sc_slice){*from, *unread}), stray = kept < *unread;
    *to = mempcpy(*to, *from, kept), *room -= kept;
    *from += kept, *unread -= kept + stray;
    if (iconv(converter, from, &stray, to, room) == (size_t)-1) return (size_t)-1;
  }
  return 0;
}

/* If it fails, the bytes stay as they are. */
static bool convert(sc_buffer *bytes, const char *encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if ((intptr_t)converter == -1) return false;
  sc_buffer text = {0};
  sc_reserve(&text, 3 * bytes->count);
  char *from = bytes->items, *to = text.items;
  size_t unread = bytes->count, room = text.capacity;
  bool is_mixed = encoding == windows && is_partly_utf8((sc_slice){from, unread});
  bool converted = (is_mixed ? convert_strays : iconv)(converter, &from, &unread, &to, &room) != (size_t)-1;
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
  if (!is_utf8(line)) convert(line, windows);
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
