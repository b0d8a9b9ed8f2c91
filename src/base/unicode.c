#include "base/unicode.h"

#include <utf8proc.h>

static bool is_surrogate(uint32_t code_point) { return code_point >= 0xD800 && code_point <= 0xDFFF; }

size_t sc_utf8_read(sc_slice text, uint32_t *code_point) {
  static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
  if (!text.length) return 0;
  uint32_t lead = (unsigned char)text.bytes[0];
  size_t length = lead < 0x80 ? 1 : lead < 0xC0 ? 0 : lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : lead < 0xF8 ? 4 : 0;
  if (!length || length > text.length) return 0;
  uint32_t value = length == 1 ? lead : lead & (0x7FU >> length);
  for (size_t i = 1; i < length; i++) {
    if (!sc_utf8_continues(text.bytes[i])) return 0;
    value = value << 6 | ((unsigned char)text.bytes[i] & 0x3FU);
  }
  if (value < least[length] || value > SC_LAST_CODE_POINT || is_surrogate(value)) return 0;
  *code_point = value;
  return length;
}

size_t sc_utf8_write(uint32_t code_point, char bytes[4]) {
  static const unsigned char marks[] = {0, 0, 0xC0, 0xE0, 0xF0};
  size_t length = code_point < 0x80 ? 1 : code_point < 0x800 ? 2 : code_point < 0x10000 ? 3 : 4;
  for (size_t i = length - 1; i > 0; i--, code_point >>= 6) bytes[i] = (char)(0x80 | (code_point & 0x3F));
  bytes[0] = (char)(marks[length] | code_point);
  return length;
}

enum { ASCII_RUN = 32 };

static bool starts_ascii_run(const char *bytes) {
  uint64_t words[ASCII_RUN / 8];
  memcpy(words, bytes, sizeof words);
  return !((words[0] | words[1] | words[2] | words[3]) & 0x8080808080808080U);
}

size_t sc_utf8_valid_length(sc_slice text) {
  size_t at = 0;
  while (at < text.length) {
    uint32_t code_point;
    size_t step = text.length - at >= ASCII_RUN && starts_ascii_run(text.bytes + at)
                      ? ASCII_RUN
                      : sc_utf8_read((sc_slice){text.bytes + at, text.length - at}, &code_point);
    if (!step) break;
    at += step;
  }
  return at;
}

static void add_code_point(sc_buffer *buffer, uint32_t code_point) {
  char bytes[4];
  if (code_point == 0 || is_surrogate(code_point)) code_point = SC_REPLACEMENT_CHARACTER;
  sc_buffer_add(buffer, bytes, sc_utf8_write(code_point, bytes));
}

void sc_buffer_add_valid(sc_buffer *buffer, sc_slice text) {
  for (size_t at = 0; at < text.length;) {
    uint32_t code_point = 0;
    size_t length = sc_utf8_read((sc_slice){text.bytes + at, text.length - at}, &code_point);
    add_code_point(buffer, code_point);
    at += SC_MAX(length, 1);
  }
}

int32_t sc_hexadecimal(sc_slice text, size_t count) {
  if (text.length < count) return -1;
  int32_t value = 0;
  for (size_t i = 0; i < count; i++) {
    int digit = (unsigned char)text.bytes[i], letter = digit | 0x20;
    if (digit >= '0' && digit <= '9')
      value = value * 16 + (digit - '0');
    else if (letter >= 'a' && letter <= 'f')
      value = value * 16 + (letter - 'a' + 10);
    else
      return -1;
  }
  return value;
}

/* The UTF-16 unit of the \uXXXX at `at`, or -1. */
static int32_t escaped_unit(sc_slice text, size_t at) {
  if (at + 2 > text.length || text.bytes[at] != '\\' || text.bytes[at + 1] != 'u') return -1;
  return sc_hexadecimal((sc_slice){text.bytes + at + 2, text.length - at - 2}, 4);
}

/* Adds what the escape at `at` stands for, and returns its length. */
static size_t add_escape(sc_buffer *buffer, sc_slice text, size_t at) {
  int32_t high = escaped_unit(text, at), low = escaped_unit(text, at + 6);
  if (high >= 0xD800 && high < 0xDC00 && low >= 0xDC00 && low <= 0xDFFF) {
    add_code_point(buffer, (uint32_t)(0x10000 + ((high - 0xD800) << 10) + (low - 0xDC00)));
    return 12;
  }
  if (high >= 0) {
    add_code_point(buffer, (uint32_t)high);
    return 6;
  }
  static const char letters[] = "bfnrt", meanings[] = "\b\f\n\r\t";
  const char *letter = memchr(letters, text.bytes[at + 1], sizeof letters - 1);
  sc_buffer_add(buffer, letter ? &meanings[letter - letters] : &text.bytes[at + 1], 1);
  return 2;
}

sc_slice sc_unescape(sc_slice token, sc_buffer *scratch) {
  const char *quote = memchr(token.bytes, '"', token.length);
  if (!quote) return token;
  sc_slice inside = {token.bytes + 1, token.length - 2};
  if (quote == token.bytes && token.length >= 2 &&
      memchr(inside.bytes, '"', inside.length + 1) == inside.bytes + inside.length &&
      !memchr(inside.bytes, '\\', inside.length))
    return inside;
  return sc_unescape_bare(token, scratch);
}

sc_slice sc_unescape_bare(sc_slice token, sc_buffer *scratch) {
  scratch->count = 0;
  for (size_t at = 0; at < token.length;) {
    if (token.bytes[at] == '\\' && at + 1 < token.length) {
      at += add_escape(scratch, token, at);
      continue;
    }
    if (token.bytes[at] != '"') sc_push(scratch, token.bytes[at]);
    at++;
  }
  return sc_buffer_slice(scratch);
}

/* Ordering a run of accents takes time in the square of its length, and no name is so long. */
enum { LONGEST_NORMALISED = 4096 };

static utf8proc_int32_t plain_space(utf8proc_int32_t code_point, void *nothing) {
  (void)nothing;
  return code_point == 0xA0 || code_point == 0x202F ? ' ' : code_point;
}

static sc_slice respell(sc_slice text, utf8proc_option_t accents, sc_buffer *scratch) {
  if (text.length > LONGEST_NORMALISED) return text;
  size_t ascii = 0;
  while (ascii < text.length && !(text.bytes[ascii] & 0x80)) ascii++;
  if (ascii == text.length) return text;
  utf8proc_uint8_t *normal = NULL;
  utf8proc_ssize_t length =
      utf8proc_map_custom((const utf8proc_uint8_t *)text.bytes, (utf8proc_ssize_t)text.length, &normal,
                          UTF8PROC_STABLE | accents, plain_space, NULL);
  if (length == UTF8PROC_ERROR_NOMEM) sc_allocated(NULL);
  if (length < 0) return text;
  scratch->count = 0;
  sc_buffer_add(scratch, (char *)normal, (size_t)length);
  free(normal);
  return sc_buffer_slice(scratch);
}

sc_slice sc_normalise(sc_slice text, sc_buffer *scratch) { return respell(text, UTF8PROC_COMPOSE, scratch); }

sc_slice sc_decompose(sc_slice text, sc_buffer *scratch) {
  return respell(text, UTF8PROC_DECOMPOSE, scratch);
}

bool sc_starts_with_curly_quote(sc_slice text) {
  uint32_t code_point = 0;
  return sc_utf8_read(text, &code_point) && code_point >= 0x2018 && code_point <= 0x201F;
}

void sc_buffer_name_character(sc_buffer *to, sc_slice text) {
  uint32_t code_point = 0;
  size_t length = sc_utf8_read(text, &code_point);
  if (!length)
    sc_buffer_format(to, "byte 0x%02X, which is not UTF-8", (unsigned char)*text.bytes);
  else if (code_point > ' ' && code_point <= '~')
    sc_buffer_format(to, "character '%c'", *text.bytes);
  else if (sc_starts_with_curly_quote(text))
    sc_buffer_format(to, "curly quote %.*s; use a straight one", (int)length, text.bytes);
  else if (code_point == 0xA0 || code_point == 0x202F)
    sc_buffer_format(to, "no-break space (U+%04X); use a plain one", code_point);
  else
    sc_buffer_format(to, "character U+%04X", code_point);
}

void sc_buffer_add_quoted(sc_buffer *buffer, sc_slice text) {
  sc_push(buffer, '"');
  for (size_t i = 0; i < text.length; i++) {
    char byte = text.bytes[i];
    if (byte == '"' || byte == '\\') sc_push(buffer, '\\');
    if ((unsigned char)byte < 0x20)
      sc_buffer_format(buffer, "\\u%04x", (unsigned)byte);
    else
      sc_push(buffer, byte);
  }
  sc_push(buffer, '"');
}

void sc_buffer_add_escaped_path(sc_buffer *buffer, const char *path) {
  for (; *path; path++) {
    char lower = (char)(*path | ('a' - 'A'));
    if ((lower >= 'a' && lower <= 'z') || strchr("0123456789/-._~", *path))
      sc_push(buffer, *path);
    else
      sc_buffer_format(buffer, "%%%02X", (unsigned char)*path);
  }
}
