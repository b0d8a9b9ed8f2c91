#include "form/template.h"

#include "base/unicode.h"

enum { LONGEST_INTERPOLATION = 4096, DEEPEST_INTERPOLATION = 16 };

size_t sc_measure_interpolation(const char *text) {
  if (!sc_starts_with(text, "${")) return 0;
  size_t depth = 0;
  for (size_t at = 1; at < LONGEST_INTERPOLATION && depth <= DEEPEST_INTERPOLATION && text[at]; at++)
    if (!(depth += (size_t)((text[at] == '{') - (text[at] == '}')))) return at + 1;
  return 0;
}

/* ---- Bytes ---- */

/* The first file to be written from is the extract's. What comes from another is tied to what led there. */
static void add(sc_writer *writer, sc_slice bytes, const sc_datum *from, sc_span original) {
  sc_extract *extract = writer->extract;
  if (sc_reader_has_failed(writer->reader) || !sc_reader_spend(writer->reader, bytes.length, from)) return;
  if (!extract->origin.file) extract->origin.file = from->file;
  if (from->file != extract->origin.file) original = (sc_span){writer->reference.offset, 0};
  sc_origin_tie(&extract->origin, (sc_span){(uint32_t)extract->json.count, (uint32_t)bytes.length}, original);
  sc_buffer_add(&extract->json, bytes.bytes, bytes.length);
}

/* It belongs with what comes before it. */
static void add_sign(sc_writer *writer, const char *sign, const sc_datum *from) {
  if (sc_reader_spend(writer->reader, strlen(sign), from)) sc_buffer_add_string(&writer->extract->json, sign);
}

static void add_escaped(sc_writer *writer, sc_slice text, const sc_datum *from, sc_span original) {
  sc_buffer quoted = {0};
  sc_buffer_add_quoted(&quoted, text);
  add(writer, (sc_slice){quoted.items + 1, quoted.count - 2}, from, original);
  sc_vector_free(&quoted);
}

/* ---- Placeholders ---- */

/* What may not stand in a token is left out of its name. */
static void add_placeholder(sc_writer *writer, sc_slice name, const sc_datum *from, sc_span original) {
  sc_buffer text = {0};
  sc_buffer_add_string(&text, "${");
  for (size_t i = 0; i < name.length; i++)
    if ((unsigned char)name.bytes[i] >= ' ' && !strchr("\"\\{}", name.bytes[i]))
      sc_push(&text, name.bytes[i]);
  sc_buffer_add_string(&text, text.count > 2 ? "}" : "?}");
  add(writer, sc_buffer_slice(&text), from, original);
  sc_vector_free(&text);
}

void sc_write_unknown(sc_writer *writer, const sc_datum *datum, const char *name) {
  add_placeholder(writer, sc_slice_of(name), datum, datum->span);
}

static sc_slice name_in(sc_slice placeholder) {
  sc_slice name = {placeholder.bytes + 2, placeholder.length - 3};
  while (name.length && strchr(" ~", *name.bytes)) name = (sc_slice){name.bytes + 1, name.length - 1};
  while (name.length && strchr(" ~", name.bytes[name.length - 1])) name.length--;
  return name;
}

static const char *look_up(const sc_writer *writer, const sc_datum *scalar, sc_slice placeholder) {
  sc_slice name = name_in(placeholder);
  char *key = sc_copy_bytes(name.bytes, name.length);
  const sc_datum *value = NULL;
  for (const sc_scope *scope = writer->scope; scope && !value; scope = scope->outer)
    value = sc_datum_get(scope->values, key);
  free(key);
  const char *local = writer->terraform ? sc_datum_text(sc_datum_get(value, "Ref")) : NULL;
  if (local) return sc_terraform_value(writer->reader, writer->terraform, sc_slice_of(local));
  if (value) return sc_follow_variables(writer->reader, value)->text;
  if (writer->terraform) return sc_terraform_value(writer->reader, writer->terraform, name);
  return sc_serverless_value(writer->reader, scalar, placeholder);
}

/* One that has placeholders of its own is not known either. */
static const char *value_of(const sc_writer *writer, const sc_datum *scalar, sc_slice placeholder) {
  const char *value = look_up(writer, scalar, placeholder);
  return value && !strstr(value, "${") ? value : NULL;
}

/* ---- Texts ---- */

/* Goes through a scalar's text and its bytes in the file together. */
typedef struct cursor {
  const sc_datum *scalar;
  const char *at;
  uint32_t offset;
} cursor;

static bool is_blank(char byte) { return byte && strchr(" \t\r\n", byte); }

static uint32_t measure_escape(sc_text *file, uint32_t offset, size_t meant) {
  char letter = sc_text_byte(file, offset + 1);
  return letter == 'x' ? 4 : letter == 'U' ? 10 : letter != 'u' ? 2 : meant == 4 ? 12 : 6;
}

/* Takes one character, and returns its place. The file may have more spacing than the text, and quotes twice.
 */
static sc_span step(cursor *self) {
  sc_text *file = self->scalar->file;
  uint32_t end = sc_span_end(self->scalar->inside), length = 1;
  const char *start = self->at;
  while (sc_utf8_continues(start[length])) length++;
  self->at += length;
  for (; self->offset < end; self->offset++) {
    char byte = sc_text_byte(file, self->offset), next = sc_text_byte(file, self->offset + 1);
    bool is_escape = byte == '\\' && self->scalar->kind == SC_ESCAPED_STRING && next != '\n' && next != '\r';
    if (is_escape) length = measure_escape(file, self->offset, length);
    if (is_escape || byte == *start || (is_blank(byte) && is_blank(*start))) break;
    if (is_blank(*start)) return (sc_span){self->offset, 0};
  }
  sc_span span = {self->offset, SC_MIN(length, end - self->offset)};
  self->offset += span.length;
  return span;
}

static sc_span step_over(cursor *self, size_t length) {
  const char *end = self->at + length;
  uint32_t start = step(self).offset;
  while (self->at < end) step(self);
  return sc_span_between(start, self->offset);
}

static void write_text(sc_writer *writer, const sc_datum *scalar, bool is_in_string) {
  for (cursor text = {scalar, scalar->text, scalar->inside.offset};
       *text.at && !sc_reader_has_failed(writer->reader);) {
    sc_slice piece = {text.at, sc_measure_interpolation(text.at)};
    if (piece.length) {
      sc_span span = step_over(&text, piece.length);
      const char *value = value_of(writer, scalar, piece);
      if (value)
        (is_in_string ? add_escaped : add)(writer, sc_slice_of(value), scalar, span);
      else
        add_placeholder(writer, name_in(piece), scalar, span);
      continue;
    }
    bool is_directive = writer->terraform && sc_starts_with(text.at, "%{");
    /* "$${" and "%%{" stand for what is not to be filled in. */
    if (writer->terraform && (sc_starts_with(text.at, "$${") || sc_starts_with(text.at, "%%{")))
      step(&text), piece.bytes++;
    sc_span span = step(&text);
    piece.length = (size_t)(text.at - piece.bytes);
    if (is_directive)
      sc_refuse_definition(writer, &(sc_datum){.file = scalar->file, .span = span},
                           "this template has directives, which only Terraform can run");
    (is_in_string ? add_escaped : add)(writer, piece, scalar, span);
  }
}

void sc_write_template(sc_writer *writer, const sc_datum *scalar) { write_text(writer, scalar, false); }

/* ---- Data ---- */

static bool is_among(const char *word, const char *words) {
  size_t length = strlen(word);
  for (const char *at = words; length && (at = strstr(at, word)); at++)
    if (at > words && at[-1] == ' ' && at[length] == ' ') return !strchr(word, ' ');
  return false;
}

static bool is_json_number(const char *text) {
  static const char digits[] = "0123456789";
  text += *text == '-';
  size_t whole = strspn(text, digits);
  if (!whole || (whole > 1 && *text == '0')) return false;
  text += whole;
  if (*text == '.' && strspn(text + 1, digits)) text += 1 + strspn(text + 1, digits);
  if (*text != 'e' && *text != 'E') return !*text;
  text += 1 + (text[1] == '+' || text[1] == '-');
  return *text && !text[strspn(text, digits)];
}

/* What a plain scalar is in JSON, if no string. A state may well be called No, or an error 404. */
static const char *literal_of(const sc_datum *scalar, const char *key) {
  const char *text = scalar->text;
  if (scalar->kind != SC_PLAIN_SCALAR || !key) return NULL;
  if (*text && is_among(key, " StartAt Next Default Error ErrorEquals ")) return NULL;
  if (!*text || is_among(text, " ~ null Null NULL ")) return "null";
  if (is_among(text, " true True TRUE yes Yes YES on On ON ")) return "true";
  if (is_among(text, " false False FALSE no No NO off Off OFF ")) return "false";
  return is_json_number(text) ? text : NULL;
}

/* `key` is NULL for a key. */
static void write_scalar(sc_writer *writer, const sc_datum *scalar, const char *key) {
  /* Prose, and data for a service, may well start with a quotation. */
  if (!key ||
      is_among(key,
               " StartAt Next Default Error ErrorEquals Type Resource Mode ExecutionType JitterStrategy "))
    sc_refuse_curly_quotes(writer->reader, scalar);
  const char *literal = literal_of(scalar, key);
  if (literal) {
    add(writer, sc_slice_of(literal), scalar, scalar->span);
    return;
  }
  add(writer, sc_slice_of("\""), scalar,
      sc_span_between(scalar->span.offset, SC_MAX(scalar->inside.offset, scalar->span.offset)));
  if (strstr(scalar->text, "${"))
    write_text(writer, scalar, true);
  else
    add_escaped(writer, sc_slice_of(scalar->text), scalar, scalar->inside);
  uint32_t end = sc_span_end(scalar->inside);
  add(writer, sc_slice_of("\""), scalar, sc_span_between(end, SC_MAX(sc_span_end(scalar->span), end)));
}

static void write_value(sc_writer *writer, const sc_datum *written, const char *key);

static void write_collection(sc_writer *writer, const sc_datum *collection, const char *key) {
  bool is_mapping = collection->kind == SC_MAPPING;
  add(writer, sc_slice_of(is_mapping ? "{" : "["), collection, collection->span);
  for (size_t i = 0; i < collection->items.count && !sc_reader_has_failed(writer->reader); i++) {
    const sc_datum *item = collection->items.items[i];
    if (i) add_sign(writer, ",\n", item);
    if (is_mapping && !item->text)
      sc_datum_error(writer->reader, item, "wrong-type",
                     "a key must be a string; if this is a placeholder, put it in quotes");
    if (is_mapping && item->text) {
      write_scalar(writer, item, NULL);
      add_sign(writer, ": ", item);
      write_value(writer, collection->items.items[++i], item->text);
    } else {
      write_value(writer, item, key);
    }
  }
  add_sign(writer, is_mapping ? "}" : "]", collection);
}

static void write_value(sc_writer *writer, const sc_datum *written, const char *key) {
  const sc_datum *datum = sc_follow_variables(writer->reader, written);
  if (written->file == writer->extract->origin.file) writer->reference = written->span;
  if (writer->depth++ >= SC_DEEPEST_DATUM)
    sc_refuse_depth(writer->reader, written->file, written->span);
  else if (!sc_reader_has_failed(writer->reader))
    (datum->text ? write_scalar : write_collection)(writer, datum, key);
  writer->depth--;
}

void sc_write_datum(sc_writer *writer, const sc_datum *datum) { write_value(writer, datum, ""); }

void sc_write_file(sc_writer *writer, const sc_datum *reference, const char *path) {
  sc_text *file = sc_reader_open(writer->reader, reference, path);
  if (!file) return;
  sc_span whole = {0, file->length};
  const sc_datum *text =
      sc_scalar_new(writer->reader, SC_OTHER_STRING, file, whole, sc_text_view(file, whole));
  const sc_datum *root = sc_starts_as_json(text->text) ? text : sc_reader_parse(writer->reader, file);
  if (root) (root == text ? sc_write_template : sc_write_datum)(writer, root);
}

/* ---- Extracts ---- */

void sc_refuse_definition(sc_writer *writer, const sc_datum *datum, const char *reason) {
  if (sc_reader_has_failed(writer->reader)) return;
  sc_datum_error(writer->reader, datum, "unsupported",
                 "%s, so sidecar cannot read the definition. Keep it in a JSON or YAML file, or check what "
                 "`aws stepfunctions describe-state-machine` prints for it",
                 reason);
}

sc_writer sc_start_extract(sc_reader *reader, const sc_datum *name) {
  sc_extract extract = {.name = name ? sc_copy_string(name->text ? name->text : "") : NULL};
  if (name && name->file == &reader->form->files.items[0]->text) extract.label = name->span;
  sc_push(&reader->form->extracts, extract);
  reader->diagnostics = &sc_last(&reader->form->extracts)->diagnostics;
  return (sc_writer){.reader = reader, .extract = sc_last(&reader->form->extracts)};
}

/* The ties that follow the brace move along, and the one that has it is cut there. */
static void insert_member(sc_extract *extract, const char *member) {
  const char *json = sc_buffer_string(&extract->json), *brace = sc_skip_json_spacing(json);
  if (*brace != '{') return;
  uint32_t cut = (uint32_t)(brace - json) + 1, added = (uint32_t)strlen(member);
  sc_origin moved = {.file = extract->origin.file};
  sc_each (tie, &extract->origin.ties) {
    uint32_t before = SC_MIN(tie->made.length, cut - SC_MIN(cut, tie->made.offset)),
             matched = SC_MIN(before, tie->original.length);
    sc_origin_tie(
        &moved, (sc_span){tie->made.offset, before},
        (sc_span){tie->original.offset, before < tie->made.length ? matched : tie->original.length});
    sc_origin_tie(&moved, (sc_span){tie->made.offset + before + added, tie->made.length - before},
                  (sc_span){tie->original.offset + matched, tie->original.length - matched});
  }
  sc_buffer text = {0};
  sc_buffer_format(&text, "%.*s%s%s", (int)cut, json, member, json + cut);
  sc_vector_free(&extract->json);
  sc_vector_free(&extract->origin.ties);
  extract->json = text;
  extract->origin = moved;
}

void sc_finish_extract(sc_writer *writer, const sc_datum *type) {
  sc_reader *reader = writer->reader;
  sc_extract *extract = writer->extract;
  if (!extract->origin.file) {
    extract->origin.file = &reader->form->files.items[0]->text;
    sc_origin_tie(&extract->origin, (sc_span){0, 1}, extract->label);
  }
  sc_refuse_curly_quotes(reader, type);
  if (sc_reader_has_failed(reader)) sc_vector_free(&extract->json);
  const char *word = !type ? "STANDARD" : type->text ? type->text : "";
  if (strcasecmp(word, "STANDARD") != 0 && strcmp(word, "null") != 0)
    insert_member(extract, strcasecmp(word, "EXPRESS") == 0 ? "\"ExecutionType\": \"EXPRESS\", "
                                                            : "\"ExecutionType\": \"${type}\", ");
  sc_diagnostics_finish(reader->diagnostics);
  reader->diagnostics = &reader->form->diagnostics;
}
