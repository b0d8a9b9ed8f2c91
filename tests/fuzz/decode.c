/* The bytes of a file. They are decoded by the program, and again here, with neither iconv nor our UTF-8. */
#include "base/decode.h"
#include "fuzz.h"

enum { MARK = 0xFEFF, HIGH = 0xD800, LOW = 0xDC00, PAST_LOW = 0xE000, PLANE = 0x10000, LAST = 0x10FFFF };

typedef struct encoding {
  size_t unit; /* its bytes; 0 for Windows-1252 */
  bool is_big_endian;
} encoding;

static const encoding utf8 = {.unit = 1}, windows = {0},
                      wide[] = {{4, false}, {4, true}, {2, false}, {2, true}};

typedef SC_VECTOR(uint32_t) characters;

/* ---- Writing ---- */

static void put_unit(sc_buffer *to, encoding how, uint32_t unit) {
  for (size_t i = 0; i < how.unit; i++)
    sc_push(to, (char)(unit >> 8 * (how.is_big_endian ? how.unit - 1 - i : i)));
}

static void put(sc_buffer *to, encoding how, uint32_t code) {
  if (how.unit == 1 && code >= 0x80) {
    int more = 1 + (code >= 0x800) + (code >= PLANE);
    put_unit(to, how, 0xFF80U >> more | code >> 6 * more);
    while (more--) put_unit(to, how, 0x80 | (code >> 6 * more & 0x3F));
  } else if (how.unit == 2 && code >= PLANE) {
    put_unit(to, how, HIGH + (code - PLANE) / 0x400);
    put_unit(to, how, LOW + code % 0x400);
  } else {
    put_unit(to, how, code);
  }
}

static sc_buffer encoded(const characters *text, encoding how, bool has_mark) {
  sc_buffer bytes = {0};
  if (has_mark) put(&bytes, how, MARK);
  sc_each (code, text) put(&bytes, how, *code);
  return bytes;
}

/* ---- Reading. What is cut short or undefined is more than LAST. ---- */

static uint32_t take_unit(sc_slice *rest, encoding how) {
  if (rest->length < how.unit) return LAST + 1;
  uint32_t unit = 0;
  for (size_t i = 0; i < how.unit; i++)
    unit = unit << 8 | (uint8_t)rest->bytes[how.is_big_endian ? i : how.unit - 1 - i];
  *rest = (sc_slice){rest->bytes + how.unit, rest->length - how.unit};
  return unit;
}

static uint32_t take_windows(sc_slice *rest) {
  static const uint16_t row[] = u"€?‚ƒ„…†‡ˆ‰Š‹Œ?Ž??‘’“”•–—˜™š›œ?žŸ";
  uint32_t byte = take_unit(rest, utf8);
  return byte < 0x80 || byte >= 0xA0 ? byte : row[byte - 0x80] == '?' ? LAST + 1 : row[byte - 0x80];
}

static uint32_t take_utf8(sc_slice *rest) {
  static const uint32_t least[] = {0, 0x80, 0x800, PLANE};
  uint32_t first = take_unit(rest, utf8);
  int more = (first >= 0xC0) + (first >= 0xE0) + (first >= 0xF0);
  if (!more || first >= 0xF8) return first < 0x80 ? first : LAST + 1;
  uint32_t code = first & 0x3FU >> more;
  for (int i = 0; i < more; i++) {
    uint32_t next = take_unit(rest, utf8);
    if (next >> 6 != 2) return LAST + 1;
    code = code << 6 | (next & 0x3F);
  }
  return code < least[more] ? LAST + 1 : code;
}

static uint32_t take(sc_slice *rest, encoding how) {
  if (how.unit < 2) return how.unit ? take_utf8(rest) : take_windows(rest);
  uint32_t first = take_unit(rest, how);
  if (how.unit == 4 || first < HIGH || first >= LOW) return first;
  uint32_t second = take_unit(rest, how);
  return second < LOW || second >= PAST_LOW ? LAST + 1 : PLANE + (first - HIGH) * 0x400 + (second - LOW);
}

static bool has_mark(sc_slice bytes, encoding how) { return bytes.length && take(&bytes, how) == MARK; }

static bool is_character(uint32_t code) { return code <= LAST && (code < HIGH || code >= PAST_LOW); }

static bool read_as(sc_slice bytes, encoding how, characters *text) {
  text->count = 0;
  if (has_mark(bytes, how)) take(&bytes, how);
  while (bytes.length) {
    uint32_t code = take(&bytes, how);
    if (!is_character(code)) return false;
    sc_push(text, code);
  }
  return true;
}

/* UTF-8 with bytes of Windows-1252 in it. That takes a character from Latin-1 or of punctuation, or more
 * characters than such bytes. */
static bool is_mixed(sc_slice bytes, characters *text) {
  long lead = 0;
  bool is_telling = false;
  for (text->count = 0; bytes.length;) {
    sc_slice rest = bytes;
    uint32_t code = take_utf8(&rest);
    if (is_character(code)) {
      is_telling |= code >= 0x80 && (code >> 8 == 0 || code >> 8 == 0x20);
      lead += code >= 0x80;
      bytes = rest;
    } else {
      code = take_windows(&bytes);
      lead--;
    }
    sc_push(text, code);
  }
  return is_telling || lead > 0;
}

static bool read_narrow(sc_slice bytes, characters *text) {
  if (!is_mixed(bytes, text)) return read_as(bytes, windows, text);
  sc_each (code, text)
    if (!is_character(*code)) return false;
  return true;
}

/* A mark decides. Without one, a zero byte in just one of the first two places means UTF-16. */
static bool read_file(sc_slice bytes, encoding *how, characters *text) {
  for (size_t i = 0; i < SC_COUNT(wide); i++)
    if (has_mark(bytes, wide[i])) return read_as(bytes, *how = wide[i], text);
  if (bytes.length && bytes.length % 2 == 0 && !bytes.bytes[0] != !bytes.bytes[1])
    return read_as(bytes, *how = (encoding){2, !bytes.bytes[0]}, text);
  return read_as(bytes, *how = utf8, text) || (!has_mark(bytes, utf8) && read_narrow(bytes, text));
}

/* ---- What must hold ---- */

static void expect(sc_buffer *decoded, const characters *text, const char *what) {
  sc_buffer expected = encoded(text, utf8, false);
  if (decoded->count != expected.count ||
      memcmp(sc_buffer_string(decoded), sc_buffer_string(&expected), expected.count) != 0)
    fail("%s is decoded as another text", what);
  sc_vector_free(&expected);
  sc_vector_free(decoded);
}

static sc_buffer copy_of(sc_slice bytes) {
  sc_buffer copy = {0};
  sc_buffer_add(&copy, bytes.bytes, bytes.length);
  return copy;
}

static sc_buffer streamed(sc_slice bytes, size_t step) {
  sc_decoder decoder = {0};
  sc_buffer text = {0};
  for (size_t at = 0; at < bytes.length; at += step)
    sc_decoder_take(&decoder, (sc_slice){bytes.bytes + at, SC_MIN(step, bytes.length - at)}, &text);
  sc_decoder_take(&decoder, sc_slice_of(""), &text);
  sc_decoder_clear(&decoder);
  return text;
}

/* However it is cut, a stream gives the same; and if it is sound, what the file does. */
static void check_stream(sc_slice bytes, const characters *text) {
  sc_buffer whole = streamed(bytes, bytes.length), cut = streamed(bytes, 1 + bytes.length % 7);
  if (whole.count != cut.count || memcmp(sc_buffer_string(&whole), sc_buffer_string(&cut), cut.count) != 0)
    fail("a stream depends on how it is cut");
  sc_vector_free(&cut);
  if (text) {
    sc_decode_line(&whole);
    expect(&whole, text, "a stream");
  }
  sc_vector_free(&whole);
}

/* Few inputs are long and sound in a wide encoding, so each text is also saved in all of those. */
static void check_saved(const characters *text) {
  if (text->count && !text->items[0]) return; /* UTF-16LE would start as UTF-32LE does */
  for (size_t i = 0; i < SC_COUNT(wide); i++) {
    sc_buffer bytes = encoded(text, wide[i], true);
    check_stream(sc_buffer_slice(&bytes), text);
    if (!sc_decode(&bytes)) fail("a text in UTF-%zu is refused", 8 * wide[i].unit);
    expect(&bytes, text, "a saved text");
  }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  sc_slice bytes = {(const char *)data, size};
  characters text = {0};
  encoding how;
  sc_buffer decoded = copy_of(bytes);
  bool is_text = read_file(bytes, &how, &text);
  if (sc_decode(&decoded) != is_text) fail(is_text ? "a text is refused" : "what is no text is taken");
  if (is_text) expect(&decoded, &text, "a file");
  if (is_text) check_saved(&text);
  /* A stream cannot wait to see whether its length is odd. */
  check_stream(bytes, is_text && (how.unit > 1 || !memchr(data, 0, SC_MIN(size, 2))) ? &text : NULL);
  sc_vector_free(&decoded);
  sc_vector_free(&text);
  return 0;
}
