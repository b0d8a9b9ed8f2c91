#include "form/hcl.h"

#include "base/unicode.h"
#include "base/words.h"
#include "form/interpolation.h"

typedef struct scanner {
  sc_reader *reader;
  sc_text *file;
  const char *start, *at, *end;
  bool is_in_list;
} scanner;

static sc_span span_from(const scanner *self, const char *start) {
  return (sc_span){(uint32_t)(start - self->start), (uint32_t)(self->at - start)};
}

static sc_datum *fail(scanner *self, const char *at, const char *message) {
  if (!sc_reader_has_failed(self->reader))
    sc_error(self->reader->diagnostics, self->file, (sc_span){(uint32_t)(at - self->start), at < self->end},
             "syntax", "%s", message);
  self->at = self->end;
  return NULL;
}

static bool is_line_break(char byte) { return byte == '\n' || byte == '\r'; }

static void skip_spacing(scanner *self, bool crosses_lines) {
  for (const char *before = NULL; self->at != before && self->at < self->end;) {
    const char *at = before = self->at, *close;
    if (*at == ' ' || *at == '\t' || (crosses_lines && is_line_break(*at)))
      self->at++;
    else if (sc_no_break_space(at) || sc_starts_with(at, "\xEF\xBB\xBF"))
      self->at += *at == '\xC2' ? 2 : 3;
    else if (*at == '#' || sc_starts_with(at, "//"))
      self->at += strcspn(at, "\r\n");
    else if (sc_starts_with(at, "/*"))
      self->at = (close = strstr(at + 2, "*/")) ? close + 2 : self->end;
  }
}

static bool take(scanner *self, char wanted, bool crosses_lines) {
  skip_spacing(self, crosses_lines);
  if (self->at == self->end || *self->at != wanted) return false;
  self->at++;
  return true;
}

/* ---- Scalars ---- */

static bool is_in_word(char byte) {
  return (byte & 0x80) || (byte >= '0' && byte <= '9') || ((byte | 0x20) >= 'a' && (byte | 0x20) <= 'z') ||
         (byte && strchr("_-.", byte));
}

/* A name with its dots, or a number. NULL if there is none. */
static sc_datum *read_word(scanner *self) {
  const char *start = self->at;
  if (sc_starts_with_curly_quote((sc_slice){start, (size_t)(self->end - start)}))
    return fail(self, start, "unexpected curly quote; use a straight one");
  while (is_in_word(*self->at) && !sc_no_break_space(self->at)) self->at++;
  if (self->at == start) return NULL;
  return sc_scalar_new(self->reader, SC_PLAIN_SCALAR, self->file, span_from(self, start),
                       (sc_slice){start, (size_t)(self->at - start)});
}

/* The length of what a string has next. No quote inside that ends the string. */
static size_t measure_piece(const char *at) {
  if (*at == '\\') return strnlen(at, at[1] == 'u' ? 6 : 2);
  if (*at != '$' && *at != '%') return 1;
  size_t length = sc_measure_escaped_opener(at) + sc_measure_interpolation(at) + sc_measure_directive(at);
  return SC_MAX(length, 1);
}

static sc_datum *read_string(scanner *self) {
  const char *start = self->at++;
  sc_buffer text = {0}, scratch = {0};
  while (self->at < self->end && *self->at != '"' && !is_line_break(*self->at)) {
    sc_slice piece = {self->at, measure_piece(self->at)};
    self->at += piece.length;
    if (*piece.bytes == '\\') piece = sc_unescape_bare(piece, &scratch);
    sc_buffer_add(&text, piece.bytes, piece.length);
  }
  sc_datum *string = NULL;
  if (*self->at == '"') {
    self->at++;
    string = sc_scalar_new(self->reader, SC_ESCAPED_STRING, self->file, span_from(self, start),
                           sc_buffer_slice(&text));
    string->inside = (sc_span){string->span.offset + 1, string->span.length - 2};
  }
  sc_vector_free(&text);
  sc_vector_free(&scratch);
  return string ? string : fail(self, start, "this string is not closed on its line");
}

/* <<EOF or <<-EOF, and the lines up to the one that has only that word. */
static sc_datum *read_heredoc(scanner *self) {
  const char *start = self->at;
  self->at += 2 + (self->at[2] == '-');
  const sc_datum *mark = read_word(self);
  if (!mark) return fail(self, start, "a heredoc needs a word after its '<<'");
  sc_span head = span_from(self, start);
  for (const char *body = self->at += strcspn(self->at, "\r\n"); is_line_break(*self->at);
       self->at += strcspn(self->at, "\r\n")) {
    const char *line = self->at;
    self->at += strspn(self->at, "\r\n \t");
    for (size_t space; (space = sc_no_break_space(self->at));)
      self->at += space + strspn(self->at + space, " \t");
    if (!sc_starts_with(self->at, mark->text)) continue;
    self->at += strlen(mark->text);
    if (!strchr("\r\n", self->at[strspn(self->at, " \t")])) continue;
    sc_datum *text = sc_scalar_new(self->reader, SC_OTHER_STRING, self->file, head,
                                   (sc_slice){body, (size_t)(line - body)});
    text->inside = (sc_span){(uint32_t)(body - self->start), (uint32_t)(line - body)};
    return text;
  }
  return fail(self, start, "this heredoc is never closed");
}

/* ---- Expressions ---- */

static bool ends_expression(scanner *self, bool crosses_lines) {
  skip_spacing(self, crosses_lines);
  return self->at == self->end || (*self->at && strchr(",)]}\r\n", *self->at));
}

static sc_datum *skip_expression(scanner *self, const char *start, bool crosses_lines) {
  const char *opener = NULL;
  size_t depth = 0;
  while (!ends_expression(self, crosses_lines || depth) || (depth && self->at < self->end)) {
    if (*self->at == '"' || sc_starts_with(self->at, "<<")) {
      (*self->at == '"' ? read_string : read_heredoc)(self);
      continue;
    }
    if (!depth) opener = self->at;
    if (*self->at) depth += (size_t)((strchr("([{", *self->at) != NULL) - (strchr(")]}", *self->at) != NULL));
    self->at++;
  }
  if (depth) return fail(self, opener, "this bracket is never closed");
  return sc_datum_new(self->reader, SC_SEQUENCE, self->file, span_from(self, start));
}

static sc_datum *read_body(scanner *self, const char *opener, size_t depth);
static sc_datum *read_expression(scanner *self, bool crosses_lines, size_t depth);

/* What follows an opening bracket; NULL unless it ends with the closer. */
static sc_datum *read_items(scanner *self, sc_span place, char closer, size_t depth) {
  sc_datum *items = sc_datum_new(self->reader, SC_SEQUENCE, self->file, place);
  while (!take(self, closer, true)) {
    sc_datum *item = read_expression(self, true, depth + 1);
    if (!item || (!take(self, ',', true) && *self->at != closer)) return NULL;
    sc_push(&items->items, item);
  }
  return items;
}

static sc_datum *read_call(scanner *self, const sc_datum *function, size_t depth) {
  const char *opener = self->at - 1;
  sc_datum *arguments = read_items(self, function->span, ')', depth);
  if (!arguments) return fail(self, opener, "this '(' is never closed");
  char *key = sc_format("Fn::%s", function->text);
  sc_datum *call = sc_datum_wrap(self->reader, key, arguments);
  free(key);
  return call;
}

static sc_datum *read_list(scanner *self, size_t depth) {
  const char *opener = self->at++;
  sc_datum *items = read_items(self, span_from(self, opener), ']', depth);
  return items ? sc_datum_wrap(self->reader, SC_LIST_KEY, items)
               : fail(self, opener, "this bracket is never closed");
}

/* Few lists matter, so one that cannot be read is left to be skipped. Only the outermost is gone over twice.
 */
static sc_datum *try_list(scanner *self, size_t depth) {
  scanner inside = *self;
  inside.is_in_list = true;
  size_t known = self->reader->diagnostics->list.count;
  sc_datum *list = read_list(&inside, depth);
  sc_diagnostics_truncate(self->reader->diagnostics, known);
  if (list) self->at = inside.at;
  return list;
}

/* NULL too for what is not understood. */
static sc_datum *read_term(scanner *self, size_t depth) {
  if (*self->at == '"') return read_string(self);
  if (sc_starts_with(self->at, "<<")) return read_heredoc(self);
  if (take(self, '{', false)) return read_body(self, self->at - 1, depth + 1);
  if (*self->at == '[') return (self->is_in_list ? read_list : try_list)(self, depth);
  sc_datum *word = read_word(self);
  if (!word || strchr("-0123456789", *word->text) || sc_is_among(word->text, "true false null")) return word;
  return take(self, '(', false) ? read_call(self, word, depth) : sc_datum_wrap(self->reader, "Ref", word);
}

static sc_datum *read_expression(scanner *self, bool crosses_lines, size_t depth) {
  skip_spacing(self, crosses_lines);
  const char *start = self->at;
  if (depth >= SC_DEEPEST_DATUM) return sc_refuse_depth(self->reader, self->file, span_from(self, start));
  sc_datum *term = read_term(self, depth);
  if (!sc_reader_has_failed(self->reader) && !(term && ends_expression(self, crosses_lines)))
    term = skip_expression(self, start, crosses_lines);
  return sc_reader_has_failed(self->reader) ? NULL : term;
}

/* ---- Blocks and objects ---- */

static void add_member(sc_datum *mapping, sc_datum *key, sc_datum *value) {
  sc_push(&mapping->items, key);
  sc_push(&mapping->items, value);
}

static sc_datum *read_label(scanner *self) { return *self->at == '"' ? read_string(self) : read_word(self); }

/* What follows a key: a value, or labels and a block. NULL too for what is neither, such as a `for`. */
static sc_datum *read_rest(scanner *self, size_t depth) {
  if (depth >= SC_DEEPEST_DATUM) return sc_refuse_depth(self->reader, self->file, span_from(self, self->at));
  if (take(self, '=', false) || take(self, ':', false)) return read_expression(self, false, depth + 1);
  if (take(self, '{', false)) return read_body(self, self->at - 1, depth + 1);
  sc_datum *label = read_label(self), *rest = label ? read_rest(self, depth + 1) : NULL;
  if (!rest) return NULL;
  sc_datum *mapping = sc_datum_new(self->reader, SC_MAPPING, self->file, label->span);
  add_member(mapping, label, rest);
  return mapping;
}

static void add_computed_key(scanner *self, sc_datum *body) {
  add_member(
      body,
      sc_scalar_new(self->reader, SC_OTHER_STRING, self->file, body->span, sc_slice_of(SC_COMPUTED_KEY)),
      sc_datum_new(self->reader, SC_SEQUENCE, self->file, body->span));
}

/* `opener` is NULL at the top of the file. */
static sc_datum *read_body(scanner *self, const char *opener, size_t depth) {
  sc_datum *body =
      sc_datum_new(self->reader, SC_MAPPING, self->file, span_from(self, opener ? opener : self->at));
  while (!(opener && take(self, '}', true))) {
    if (take(self, ',', true)) continue;
    if (self->at == self->end) return opener ? fail(self, opener, "this '{' is never closed") : body;
    const char *start = self->at;
    sc_datum *key = read_label(self), *value = key ? read_rest(self, depth) : NULL;
    if (!value && !sc_reader_has_failed(self->reader)) skip_expression(self, start, false);
    if (self->at == start || sc_reader_has_failed(self->reader))
      return fail(self, start, "this bracket closes nothing");
    if (value) add_member(body, key, value);
    if (!value || sc_datum_says(key, "for") || strstr(key->text, "${")) add_computed_key(self, body);
  }
  return body;
}

/* A file may have many blocks of one kind. The last gets the members of all, so that one search finds a name.
 * A `kind` of NULL stands for each. */
static void gather_blocks(const sc_datum *body, const char *kind) {
  for (size_t i = 0; i < sc_member_count(body); i++) {
    const sc_datum *key = sc_member_key(body, i), *block = sc_member_value(body, i);
    sc_datum *last = !kind || sc_datum_says(key, kind) ? (sc_datum *)sc_datum_get(body, key->text) : NULL;
    if (!last || last == block || last->kind != SC_MAPPING) continue;
    for (size_t k = 0; k < 2 * sc_member_count(block); k++) sc_push(&last->items, block->items.items[k]);
  }
}

const sc_datum *sc_read_hcl(sc_reader *reader, sc_text *file) {
  sc_buffer bytes = {0};
  sc_text_copy(file, (sc_span){0, file->length}, &bytes);
  const char *start = sc_buffer_string(&bytes);
  const sc_datum *root =
      read_body(&(scanner){reader, file, start, start, start + bytes.count, false}, NULL, 0);
  sc_vector_free(&bytes);
  gather_blocks(root, "locals");
  gather_blocks(root, "variable");
  gather_blocks(root, "data");
  gather_blocks(sc_datum_get(root, "data"), NULL);
  return sc_reader_has_failed(reader) ? NULL : root;
}

/* ---- Expressions in strings ---- */

/* A string's escapes keep its text from being laid over its file, so all that is in it gets its place. */
sc_datum *sc_read_expression(sc_reader *reader, const sc_datum *string, sc_slice part) {
  char *text = sc_copy_bytes(part.bytes, part.length);
  scanner inside = {reader, string->file, text, text, text + strlen(text), false};
  sc_diagnostics errors = {0}, *diagnostics = reader->diagnostics;
  size_t first = reader->data.count;
  reader->diagnostics = &errors;
  sc_datum *expression = read_expression(&inside, true, 0);
  reader->diagnostics = diagnostics;
  if (!expression || inside.at != inside.end)
    expression = sc_datum_new(reader, SC_SEQUENCE, string->file, string->span);
  for (size_t i = first; i < reader->data.count; i++) {
    reader->data.items[i]->span = string->span;
    reader->data.items[i]->inside = string->inside;
  }
  sc_diagnostics_free(&errors);
  free(text);
  return expression;
}

/* It is read once, and kept as the string's only item. A heredoc has line breaks around it. */
const sc_datum *sc_interpolated(sc_reader *reader, const sc_datum *string) {
  if (!sc_datum_text(string)) return NULL;
  if (string->items.count) return *string->items.items;
  const char *spacing = string->kind == SC_OTHER_STRING ? " \t\r\n" : "",
             *start = string->text + strspn(string->text, spacing);
  size_t length = sc_measure_interpolation(start);
  if (!length || start[length + strspn(start + length, spacing)]) return NULL;
  sc_datum *expression = sc_read_expression(reader, string, (sc_slice){start + 2, length - 3});
  sc_push(&((sc_datum *)string)->items, expression);
  return expression;
}
