#include "form/interpolation.h"

enum { LONGEST = 4096, DEEPEST = 16 };

/* The text starts with a sign and a brace. */
static size_t measure(const char *text, bool heeds_strings) {
  char closers[DEEPEST + 1] = {'}'};
  for (size_t at = 2, depth = 0; at < LONGEST && depth < DEEPEST && text[at]; at++) {
    bool is_in_string = closers[depth] == '"';
    if (is_in_string && text[at] == '\n') return 0;
    if (text[at] == '\\' && (text[at + 1] == '"' || text[at + 1] == '\\'))
      at++;
    else if (is_in_string && sc_measure_escaped_opener(text + at))
      at += sc_measure_escaped_opener(text + at) - 1;
    else if (text[at] == closers[depth] && !depth)
      return at + 1;
    else if (text[at] == closers[depth])
      depth--;
    else if (text[at] == '{' && (!is_in_string || text[at - 1] == '$' || text[at - 1] == '%'))
      closers[++depth] = '}';
    else if (text[at] == '"' && heeds_strings)
      closers[++depth] = '"';
  }
  return 0;
}

/* A quote that is never closed, as in a comment, starts no string. */
static size_t measure_from(const char *opener, const char *text) {
  if (!sc_starts_with(text, opener)) return 0;
  size_t length = measure(text, true);
  return length ? length : measure(text, false);
}

size_t sc_measure_interpolation(const char *text) { return measure_from("${", text); }

size_t sc_measure_directive(const char *text) { return measure_from("%{", text); }

sc_slice sc_inside_of(sc_slice placeholder) {
  sc_slice name = {placeholder.bytes + 2, placeholder.length - 3};
  while (name.length && strchr(" ~", *name.bytes)) name = (sc_slice){name.bytes + 1, name.length - 1};
  while (name.length && strchr(" ~", name.bytes[name.length - 1])) name.length--;
  return name;
}

const sc_datum *sc_fill_in(sc_reader *reader, const sc_datum *scalar, size_t kept, sc_filler *fill,
                           void *context) {
  sc_buffer text = {0};
  sc_buffer_add(&text, scalar->text, kept);
  bool is_known = sc_reader_spend(reader, sizeof *scalar, scalar);
  for (const char *at = scalar->text + kept; is_known && *at;) {
    size_t length = sc_measure_interpolation(at);
    const char *value = length ? fill(context, scalar, (sc_slice){at, length}) : NULL;
    sc_slice piece = value ? sc_slice_of(value) : (sc_slice){at, 1};
    is_known = (!length || (value && !strstr(value, "${"))) && sc_reader_spend(reader, piece.length, scalar);
    if (is_known) sc_buffer_add(&text, piece.bytes, piece.length);
    at += SC_MAX(length, 1);
  }
  sc_datum *filled =
      is_known ? sc_scalar_new(reader, SC_OTHER_STRING, scalar->file, scalar->span, sc_buffer_slice(&text))
               : NULL;
  if (filled) filled->inside = scalar->inside;
  sc_vector_free(&text);
  return filled;
}
