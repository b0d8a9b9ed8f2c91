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
