#include "lang/prism/cursor.h"

#include "base/scanner.h"
#include "base/unicode.h"

static bool is_digit(char c) { return c >= '0' && c <= '9'; }

static bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_'; }

static const char *after_spacing(const char *at) {
  for (const char *before = NULL; at != before;) {
    before = at;
    while (*at == ' ' || (*at >= '\t' && *at <= '\r')) at++;
    at += at[0] == '/' && at[1] == '/' ? strcspn(at, "\r\n") : sc_no_break_space(at);
  }
  return at;
}

static const char *after_symbol(const char *at) {
  static const char *const long_ones[] = {"<=>", "<=", ">=", "!=", "=>", "->", ".."};
  for (size_t i = 0; i < SC_COUNT(long_ones); i++)
    if (*at == *long_ones[i] && sc_starts_with(at, long_ones[i])) return at + strlen(long_ones[i]);
  return at + 1;
}

static sc_prism_token token_from(const sc_cursor *cursor, uint32_t offset) {
  const char *start = after_spacing(cursor->bytes + offset), *end = start;
  sc_word_kind kind = start == cursor->bytes + cursor->text->length ? SC_WORD_END : SC_WORD_BAD;
  if (is_digit(*start) || (*start == '.' && is_digit(start[1]))) {
    kind = SC_WORD_NUMBER;
    end = start + sc_number_length(start);
  } else if (is_letter(*start)) {
    kind = SC_WORD_NAME;
    while (is_letter(*end) || is_digit(*end)) end++;
  } else if (*start == '"') {
    end = start + 1 + strcspn(start + 1, "\"\r\n");
    if (*end == '"') kind = SC_WORD_QUOTED, end++;
  } else if (*start > ' ' && *start <= '~') {
    kind = SC_WORD_SYMBOL;
    end = after_symbol(start);
  }
  return (sc_prism_token){
      kind, sc_span_between((uint32_t)(start - cursor->bytes), (uint32_t)(end - cursor->bytes))};
}

sc_cursor sc_cursor_open(sc_model *model, sc_text *text, bool reads_properties) {
  sc_buffer bytes = {0};
  sc_text_copy(text, (sc_span){0, text->length}, &bytes);
  sc_cursor cursor = {model, text, sc_buffer_take(&bytes), .reads_properties = reads_properties};
  cursor.next = token_from(&cursor, 0);
  return cursor;
}

void sc_cursor_close(sc_cursor *cursor) { free(cursor->bytes); }

static sc_slice text_of(const sc_cursor *cursor, sc_prism_token token) {
  return (sc_slice){cursor->bytes + token.span.offset, token.span.length};
}

bool sc_sees_ahead(const sc_cursor *cursor, size_t distance, const char *token) {
  sc_prism_token seen = cursor->next;
  while (distance--) seen = token_from(cursor, sc_span_end(seen.span));
  return cursor->bytes[seen.span.offset] == *token && sc_slice_is(text_of(cursor, seen), token) &&
         !cursor->model->has_failed;
}

bool sc_sees(const sc_cursor *cursor, const char *token) { return sc_sees_ahead(cursor, 0, token); }

sc_slice sc_take_any(sc_cursor *cursor) {
  sc_slice taken = text_of(cursor, cursor->next);
  cursor->end = sc_span_end(cursor->next.span);
  cursor->next = token_from(cursor, cursor->end);
  return taken;
}

bool sc_take(sc_cursor *cursor, const char *token) {
  bool is_there = sc_sees(cursor, token);
  if (is_there) sc_take_any(cursor);
  return is_there;
}

static void report_bad_token(sc_cursor *cursor) {
  sc_site site = sc_next_site(cursor);
  sc_buffer character = {0};
  sc_buffer_name_character(
      &character, (sc_slice){cursor->bytes + site.span.offset, cursor->text->length - site.span.offset});
  if (site.span.length)
    sc_model_error(cursor->model, site, "bad-token", "this \" is not closed on its line");
  else
    sc_model_error(cursor->model, site, "bad-token", "unexpected %s", sc_buffer_string(&character));
  sc_vector_free(&character);
}

void sc_cursor_expected(sc_cursor *cursor, const char *what) {
  enum { LONGEST_SHOWN = 40 };
  sc_slice found = text_of(cursor, cursor->next);
  if (cursor->next.kind == SC_WORD_BAD)
    report_bad_token(cursor);
  else if (cursor->next.kind == SC_WORD_END)
    sc_model_error(cursor->model, (sc_site){cursor->text, {cursor->end, 0}}, "syntax",
                   "expected %s before the end", what);
  else if (cursor->next.kind == SC_WORD_QUOTED)
    sc_model_error(cursor->model, sc_next_site(cursor), "syntax", "expected %s, not a name in quotes", what);
  else
    sc_model_error(cursor->model, sc_next_site(cursor), "syntax", "expected %s, not '%.*s'", what,
                   (int)SC_MIN(found.length, LONGEST_SHOWN), found.bytes);
}

bool sc_line_has_ended(const sc_cursor *cursor) {
  for (uint32_t at = cursor->end; at < cursor->next.span.offset; at++)
    if (cursor->bytes[at] == '\n' || cursor->bytes[at] == '\r') return true;
  return false;
}

/* A semicolon is missed where it should be, which is often on the line before the next token. */
void sc_expect(sc_cursor *cursor, const char *token) {
  if (sc_take(cursor, token)) return;
  if (*token == ';' && sc_line_has_ended(cursor))
    sc_model_error(cursor->model, (sc_site){cursor->text, {cursor->end, 0}}, "syntax", "expected ';'");
  char *quoted = sc_format("'%s'", token);
  sc_cursor_expected(cursor, quoted);
  free(quoted);
}

static sc_identifier take_identifier(sc_cursor *cursor, bool is_there, const char *what) {
  sc_site site = sc_next_site(cursor);
  if (!is_there) sc_cursor_expected(cursor, what);
  return (sc_identifier){sc_intern(&cursor->model->names, is_there ? sc_take_any(cursor) : sc_slice_of("")),
                         site};
}

sc_identifier sc_take_name(sc_cursor *cursor) {
  static const char *const keywords[] = {"bool",       "const", "double",  "endinit", "endmodule",
                                         "endrewards", "false", "formula", "global",  "init",
                                         "int",        "label", "module",  "rewards", "true"};
  bool is_name = cursor->next.kind == SC_WORD_NAME;
  for (size_t i = 0; i < SC_COUNT(keywords); i++) is_name &= !sc_sees(cursor, keywords[i]);
  return take_identifier(cursor, is_name, "a name");
}

sc_identifier sc_take_quoted(sc_cursor *cursor) {
  return take_identifier(cursor, cursor->next.kind == SC_WORD_QUOTED, "a name in double quotes");
}
