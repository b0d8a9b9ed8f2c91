#include "base/decode.h"

#include <iconv.h>

#include "base/unicode.h"

static bool starts_with(const sc_buffer *bytes, const char *mark, size_t length) {
  return bytes->count >= length && memcmp(bytes->items, mark, length) == 0;
}

/* NULL for UTF-8. Without a mark, UTF-16 shows by the zero byte of a first character that is ASCII. */
static const char *encoding_of(sc_buffer *bytes) {
  if (starts_with(bytes, "\xEF\xBB\xBF", 3)) return NULL;
  if (starts_with(bytes, "\xFF\xFE\0\0", 4)) return "UTF-32LE";
  if (starts_with(bytes, "\0\0\xFE\xFF", 4)) return "UTF-32BE";
  bool may_be_utf16 = bytes->count >= 2 && bytes->count % 2 == 0;
  if (starts_with(bytes, "\xFF\xFE", 2) || (may_be_utf16 && bytes->items[0] && !bytes->items[1]))
    return "UTF-16LE";
  if (starts_with(bytes, "\xFE\xFF", 2) || (may_be_utf16 && !bytes->items[0] && bytes->items[1]))
    return "UTF-16BE";
  return sc_utf8_valid_length(sc_buffer_slice(bytes)) == bytes->count ? NULL : "WINDOWS-1252";
}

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
  sc_vector_free(bytes);
  *bytes = text;
  return converted;
}

bool sc_decode(sc_buffer *bytes) {
  const char *encoding = encoding_of(bytes);
  if (encoding && !convert(bytes, encoding)) return false;
  if (starts_with(bytes, "\xEF\xBB\xBF", 3)) memmove(bytes->items, bytes->items + 3, bytes->count -= 3);
  return encoding || sc_utf8_valid_length(sc_buffer_slice(bytes)) == bytes->count;
}
