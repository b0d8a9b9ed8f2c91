#include "base/diagnostics.h"

#include "base/origin.h"
#include "base/spelling.h"
#include "base/unicode.h"

enum { EXCERPT_BEFORE = 100, EXCERPT_LENGTH = 200 };

/* A diagnostic's strings, but for its suggestion, are one allocation that starts with its code. */
static void release(sc_diagnostics *diagnostics, sc_diagnostic *diagnostic) {
  if (!--diagnostics->counts[diagnostic->severity]) diagnostics->is_cut_short[diagnostic->severity] = false;
  free((char *)diagnostic->code);
  free((char *)diagnostic->suggestion);
}

void sc_diagnostics_truncate(sc_diagnostics *diagnostics, size_t count) {
  while (diagnostics->list.count > count) release(diagnostics, &sc_pop(&diagnostics->list));
}

void sc_diagnostics_remove(sc_diagnostics *diagnostics, const sc_diagnostic *one) {
  size_t index = (size_t)(one - diagnostics->list.items);
  sc_diagnostic *gap = diagnostics->list.items + index;
  release(diagnostics, gap);
  memmove(gap, gap + 1, (--diagnostics->list.count - index) * sizeof *gap);
}

void sc_diagnostics_free(sc_diagnostics *diagnostics) {
  sc_diagnostics_truncate(diagnostics, 0);
  sc_vector_free(&diagnostics->list);
}

/* Fills in the diagnostic's place, and returns the bytes of its excerpt. */
static sc_slice locate(sc_diagnostic *diagnostic, sc_text *text, sc_span span) {
  sc_position position = sc_text_position(text, span.offset, SC_CODE_POINTS);
  uint32_t start = SC_MIN(span.offset, sc_text_line_start(text, position.line));
  if (span.offset - start > EXCERPT_BEFORE) start = span.offset - EXCERPT_BEFORE;
  while (start < span.offset && sc_utf8_continues(*sc_text_run(text, start).bytes)) start++;

  sc_slice rest = sc_text_view(text, (sc_span){start, SC_MIN(text->length - start, EXCERPT_LENGTH + 4)});
  size_t length = 0;
  while (length < rest.length && rest.bytes[length] != '\n' && rest.bytes[length] != '\r' &&
         (length < EXCERPT_LENGTH || sc_utf8_continues(rest.bytes[length])))
    length++;

  diagnostic->line = position.line + 1;
  diagnostic->column = position.column + 1;
  diagnostic->offset = span.offset;
  diagnostic->length = span.length;
  diagnostic->excerpt_offset = start;
  return (sc_slice){rest.bytes, length};
}

static size_t pack(sc_buffer *strings, sc_slice string) {
  size_t start = strings->count;
  sc_buffer_add_valid(strings, string);
  sc_push(strings, '\0');
  return start;
}

static void add(sc_diagnostics *diagnostics, sc_diagnostic diagnostic, sc_slice excerpt) {
  sc_buffer strings = {0};
  pack(&strings, sc_slice_of(diagnostic.code));
  size_t message_at = pack(&strings, sc_slice_of(diagnostic.message));
  size_t file_at = pack(&strings, sc_slice_of(diagnostic.file));
  size_t excerpt_at = pack(&strings, excerpt);
  diagnostic.code = strings.items;
  diagnostic.message = strings.items + message_at;
  diagnostic.file = strings.items + file_at;
  diagnostic.excerpt = strings.items + excerpt_at;
  diagnostic.suggestion = diagnostic.suggestion ? sc_copy_string(diagnostic.suggestion) : NULL;
  sc_push(&diagnostics->list, diagnostic);
  diagnostics->counts[diagnostic.severity]++;
  diagnostics->is_cut_short[diagnostic.severity] |= sc_diagnostics_full(diagnostics, diagnostic.severity);
}

void sc_diagnostics_add(sc_diagnostics *diagnostics, const sc_diagnostic *diagnostic) {
  add(diagnostics, *diagnostic, sc_slice_of(diagnostic->excerpt));
}

void sc_diagnostics_add_all(sc_diagnostics *diagnostics, const sc_diagnostics *more) {
  sc_each (diagnostic, &more->list) sc_diagnostics_add(diagnostics, diagnostic);
  for (size_t i = 0; i < SC_COUNT(more->is_cut_short); i++)
    diagnostics->is_cut_short[i] |= more->is_cut_short[i];
}

void sc_diagnose(sc_diagnostics *diagnostics, sc_severity severity, sc_text *text, sc_span span,
                 const char *code, const char *format, ...) {
  if (sc_diagnostics_full(diagnostics, severity)) return;
  sc_buffer written = {0}, message = {0};
  SC_FORMAT_ARGUMENTS(&written, format);
  sc_buffer_add_valid(&message, sc_buffer_slice(&written));
  bool is_placed = span.offset != SC_NOWHERE.offset;
  text = sc_text_as_written(text, &span);
  sc_diagnostic diagnostic = {severity, code, sc_buffer_string(&message), .file = text->name};
  sc_slice excerpt = is_placed ? locate(&diagnostic, text, span) : sc_slice_of("");
  add(diagnostics, diagnostic, excerpt);
  sc_vector_free(&written);
  sc_vector_free(&message);
}

void sc_diagnose_misspelt(sc_diagnostics *diagnostics, sc_severity severity, sc_text *text, sc_span span,
                          const char *code, const char *message, const char *suggestion) {
  if (sc_diagnostics_full(diagnostics, severity)) return;
  sc_buffer advice = {0};
  sc_spelling_suggest(&(sc_spelling){.nearest = suggestion}, &advice);
  sc_diagnose(diagnostics, severity, text, span, code, "%s%s", message, sc_buffer_string(&advice));
  if (suggestion) sc_last(&diagnostics->list)->suggestion = sc_copy_string(suggestion);
  sc_vector_free(&advice);
}

static int compare(const void *left, const void *right) {
  const sc_diagnostic *a = left, *b = right;
  int order = strcmp(a->file, b->file);
  if (!order) order = SC_ORDER(a->offset, b->offset);
  return order ? order : strcmp(a->message, b->message);
}

typedef bool echo_test(const sc_diagnostic *earlier, const sc_diagnostic *later);

static void sort_and_filter(sc_diagnostics *diagnostics, size_t first, echo_test *is_echo) {
  if (first == diagnostics->list.count) return;
  sc_diagnostic *items = diagnostics->list.items;
  qsort(items + first, diagnostics->list.count - first, sizeof *items, compare);
  bool failed = sc_diagnostics_failed(diagnostics);
  size_t kept = first;
  for (size_t i = first; i < diagnostics->list.count; i++) {
    if ((failed && items[i].severity == SC_WARNING) || (kept > first && is_echo(&items[kept - 1], &items[i])))
      release(diagnostics, &items[i]);
    else
      items[kept++] = items[i];
  }
  diagnostics->list.count = kept;
}

static bool is_repeat(const sc_diagnostic *a, const sc_diagnostic *b) { return compare(a, b) == 0; }

static bool shares_line(const sc_diagnostic *a, const sc_diagnostic *b) { return a->line == b->line; }

void sc_diagnostics_finish(sc_diagnostics *diagnostics) { sort_and_filter(diagnostics, 0, is_repeat); }

void sc_diagnostics_thin(sc_diagnostics *diagnostics, size_t first) {
  sort_and_filter(diagnostics, first, shares_line);
}
