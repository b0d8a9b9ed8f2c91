#include "learn/json_reader.h"

#include <ctype.h>

#include "base/hash.h"
#include "base/unicode.h"

/* CloudWatch takes no event of over 1 MB, and Step Functions no payload of over 256 KiB. */
enum { LONGEST_STRING = 4 << 20, DEEPEST = 1 << 20 };

enum { LONGEST_CHARACTER = 4 };

void sc_json_reader_restart(sc_json_reader *reader, sc_stream *stream) {
  reader->stream = stream;
  reader->fault = NULL;
  reader->closers.count = 0;
}

void sc_json_reader_free(sc_json_reader *reader) {
  sc_vector_free(&reader->closers);
  sc_vector_free(&reader->written);
  sc_vector_free(&reader->unescaped);
}

/* A stream may be UTF-8 or Windows-1252, and is decoded only within strings. */
static bool is_at_curly_quote(sc_stream *stream) {
  int byte = sc_stream_peek(stream);
  return (byte >= 0x91 && byte <= 0x94) ||
         sc_starts_with_curly_quote(sc_stream_ahead(stream, LONGEST_CHARACTER));
}

static bool take_no_break_space(sc_stream *stream) {
  sc_slice ahead = sc_stream_ahead(stream, LONGEST_CHARACTER);
  char start[LONGEST_CHARACTER + 1] = {0};
  memcpy(start, ahead.bytes, SC_MIN(ahead.length, LONGEST_CHARACTER));
  size_t length = *start == '\xA0' ? 1 : sc_no_break_space(start);
  stream->taken += length;
  return length;
}

static sc_json_token fail(sc_json_reader *reader, const char *fault) {
  if (is_at_curly_quote(reader->stream)) fault = "unexpected curly quote; use a straight one";
  reader->fault = sc_stream_peek(reader->stream) == EOF ? "the text ends in the middle of a value" : fault;
  return SC_JSON_TOKEN_END;
}

static int peek_past_space(sc_stream *stream) {
  int byte;
  do
    while ((byte = sc_stream_peek(stream)) == ' ' || byte == '\n' || byte == '\r' || byte == '\t')
      stream->taken++;
  while (byte >= 0x80 && take_no_break_space(stream));
  return byte;
}

static bool take(sc_stream *stream, char sign) {
  bool is_there = peek_past_space(stream) == sign;
  stream->taken += is_there;
  return is_there;
}

static void keep(sc_json_reader *reader, const char *bytes, size_t length) {
  sc_buffer_add(&reader->written, bytes, SC_MIN(length, LONGEST_STRING - reader->written.count));
}

/* How much of a text is surely inside the string that it starts in. */
static size_t measure_inside(sc_json_reader *reader, sc_slice text) {
  size_t at = 0;
  for (unsigned char byte; at < text.length && (byte = (unsigned char)text.bytes[at]) != '"' && byte >= ' ';
       at++) {
    if (byte != '\\') continue;
    if (at + 1 == text.length || (unsigned char)text.bytes[at + 1] < ' ') break;
    reader->has_escapes = true;
    at++;
  }
  return at;
}

static sc_json_token read_string(sc_json_reader *reader, sc_json_token token) {
  enum { LONGEST_STEP = 2 };
  sc_stream *stream = reader->stream;
  size_t length;
  do {
    sc_slice ahead = sc_stream_ahead(stream, LONGEST_STEP);
    length = measure_inside(reader, ahead);
    keep(reader, ahead.bytes, length);
    stream->taken += length;
  } while (length && sc_stream_peek(stream) != '"');
  if (sc_stream_peek(stream) != '"') return fail(reader, "this string lacks its closing quote");
  stream->taken++;
  return token;
}

static bool is_word(const char *text) {
  return (*text && !text[strspn(text, "0123456789+-.eE")]) || strcmp(text, "true") == 0 ||
         strcmp(text, "false") == 0 || strcmp(text, "null") == 0;
}

static sc_json_token read_word(sc_json_reader *reader) {
  for (int byte; isalnum(byte = sc_stream_peek(reader->stream)) || byte == '-' || byte == '+' || byte == '.';)
    keep(reader, &reader->stream->text.items[reader->stream->taken++], 1);
  return is_word(sc_buffer_string(&reader->written)) ? SC_JSON_TOKEN_WORD : fail(reader, "expected a value");
}

static sc_json_token open_bracket(sc_json_reader *reader, char closer, sc_json_token token) {
  if (reader->closers.count == DEEPEST) return fail(reader, "this is nested over a million deep");
  sc_push(&reader->closers, closer);
  return token;
}

static sc_json_token read_value(sc_json_reader *reader) {
  return take(reader->stream, '"')   ? read_string(reader, SC_JSON_TOKEN_STRING)
         : take(reader->stream, '{') ? open_bracket(reader, '}', SC_JSON_TOKEN_OBJECT)
         : take(reader->stream, '[') ? open_bracket(reader, ']', SC_JSON_TOKEN_ARRAY)
                                     : read_word(reader);
}

/* Files that have been joined have byte-order marks in the middle. */
static bool take_mark(sc_stream *stream) {
  static const char mark[] = "\xEF\xBB\xBF";
  sc_slice ahead = sc_stream_ahead(stream, strlen(mark));
  bool is_there = ahead.length >= strlen(mark) && memcmp(ahead.bytes, mark, strlen(mark)) == 0;
  if (is_there) stream->taken += strlen(mark);
  return is_there;
}

static bool take_heading(sc_stream *stream) {
  if (!isdigit(sc_stream_peek(stream))) return false;
  for (int byte; (byte = sc_stream_peek(stream)) != EOF && byte != '{' && byte != '\n' && byte != '\r';)
    stream->taken++;
  return true;
}

static sc_json_token read_outermost(sc_json_reader *reader) {
  do
    if (peek_past_space(reader->stream) == EOF) return SC_JSON_TOKEN_END;
  while (take_mark(reader->stream) || take_heading(reader->stream));
  return read_value(reader);
}

static sc_json_token read_token(sc_json_reader *reader) {
  sc_stream *stream = reader->stream;
  if (!reader->closers.count) return read_outermost(reader);
  if (reader->last == SC_JSON_TOKEN_KEY)
    return take(stream, ':') ? read_value(reader) : fail(reader, "expected ':'");
  char closer = *sc_last(&reader->closers);
  if (take(stream, closer)) {
    reader->closers.count--;
    return SC_JSON_TOKEN_CLOSER;
  }
  if (reader->last != SC_JSON_TOKEN_OBJECT && reader->last != SC_JSON_TOKEN_ARRAY && !take(stream, ','))
    return fail(reader, closer == '}' ? "expected ',' or '}'" : "expected ',' or ']'");
  if (closer == ']') return read_value(reader);
  return take(stream, '"') ? read_string(reader, SC_JSON_TOKEN_KEY)
                           : fail(reader, "expected a key in double quotes");
}

sc_json_token sc_json_next(sc_json_reader *reader) {
  reader->written.count = 0;
  reader->has_escapes = false;
  return reader->last = reader->fault ? SC_JSON_TOKEN_END : read_token(reader);
}

sc_buffer *sc_json_said(sc_json_reader *reader) {
  if (!reader->has_escapes) return &reader->written;
  sc_unescape_bare(sc_buffer_slice(&reader->written), &reader->unescaped);
  return &reader->unescaped;
}

/* The number of brackets round the value that the last token starts. */
static size_t depth_of_value(const sc_json_reader *reader) {
  return reader->closers.count -
         (reader->last == SC_JSON_TOKEN_OBJECT || reader->last == SC_JSON_TOKEN_ARRAY);
}

void sc_json_pass(sc_json_reader *reader) {
  for (size_t depth = depth_of_value(reader); reader->closers.count > depth && sc_json_next(reader);)
    continue;
}

/* Each value is hashed with the key or the element before it, and the hashes are added up. */
uint64_t sc_json_digest(sc_json_reader *reader) {
  uint64_t sum = 0, seed = 0;
  size_t depth = depth_of_value(reader);
  do {
    sc_slice said = sc_buffer_slice(sc_json_said(reader));
    bool goes_on = reader->last != SC_JSON_TOKEN_KEY && reader->last != SC_JSON_TOKEN_CLOSER;
    sum += seed = XXH3_64bits_withSeed(said.bytes, said.length, goes_on ? seed : 0);
  } while (reader->closers.count > depth && sc_json_next(reader));
  return sum;
}
