/* Texts with placeholders in them, written with the values that are known. */
#include "form/writer.h"

#include "base/unicode.h"
#include "form/filling.h"
#include "form/interpolation.h"

/* ---- Placeholders ---- */

/* What may not stand in a token is left out of its name. */
static void add_placeholder(sc_writer *writer, sc_slice name, const sc_datum *from, sc_span original) {
  sc_buffer text = {0};
  sc_buffer_add_string(&text, "${");
  for (size_t i = 0; i < name.length; i++)
    if ((unsigned char)name.bytes[i] >= ' ' && !strchr("\"\\{}", name.bytes[i]))
      sc_push(&text, name.bytes[i]);
  sc_buffer_add_string(&text, text.count > 2 ? "}" : "?}");
  sc_writer_add(writer, sc_buffer_slice(&text), from, original);
  sc_vector_free(&text);
}

void sc_write_unknown(sc_writer *writer, const sc_datum *datum, const char *name) {
  add_placeholder(writer, sc_slice_of(name), datum, datum->span);
}

/* Fn::Sub turns ${!X} into ${X}, for the scopes outside it to fill in. A value sees only those too. */
static const char *look_up(const sc_writer *writer, const sc_datum *scalar, sc_slice placeholder) {
  sc_slice name = sc_inside_of(placeholder);
  size_t is_escaped = writer->is_in_sub && name.length && *name.bytes == '!';
  char *key = sc_copy_bytes(name.bytes + is_escaped, name.length - is_escaped);
  const sc_datum *value = NULL;
  sc_writer outside = *writer;
  if (is_escaped) outside.scope = outside.scope->outer;
  for (; outside.scope && !value; outside.scope = outside.scope->outer)
    value = sc_datum_get(outside.scope->values, key);
  free(key);
  const char *local = writer->terraform ? sc_datum_text(sc_datum_get(value, "Ref")) : NULL;
  if (local) return sc_filling_of(&(sc_evaluation){0}, writer->terraform, scalar, sc_slice_of(local));
  if (value) return sc_work_out_sub(&outside, sc_follow_variables(writer->reader, value))->text;
  if (writer->terraform) return sc_filling_of(&(sc_evaluation){0}, writer->terraform, scalar, name);
  return sc_serverless_value(writer->reader, scalar, placeholder);
}

/* One that has placeholders of its own is not known either. */
static const char *value_of(const sc_writer *writer, const sc_datum *scalar, sc_slice placeholder) {
  const char *value = look_up(writer, scalar, placeholder);
  return value && !strstr(value, "${") ? value : NULL;
}

bool sc_stands_for_collection(const sc_writer *writer, const sc_datum *scalar) {
  size_t length =
      writer->terraform && scalar->kind == SC_PLAIN_SCALAR ? sc_measure_interpolation(scalar->text) : 0;
  const char *value =
      length && !scalar->text[length] ? value_of(writer, scalar, sc_slice_of(scalar->text)) : NULL;
  return sc_is_json_collection(value);
}

static const char *fill(void *writer, const sc_datum *scalar, sc_slice placeholder) {
  return look_up(writer, scalar, placeholder);
}

const sc_datum *sc_work_out_sub(const sc_writer *writer, const sc_datum *datum) {
  const sc_datum *argument = sc_member_count(datum) == 1 ? sc_datum_get(datum, "Fn::Sub") : NULL;
  const sc_datum *text = sc_datum_text(argument) ? argument : sc_datum_item(argument, 0);
  if (!sc_datum_text(text) || writer->depth >= SC_DEEPEST_DATUM) return datum;
  sc_writer inner = *writer;
  inner.scope = &(sc_scope){sc_datum_item(argument, 1), writer->scope};
  inner.is_in_sub = true;
  inner.depth++;
  const sc_datum *filled = sc_fill_in(writer->reader, text, 0, fill, &inner);
  return filled ? filled : datum;
}

/* ---- Texts ---- */

/* Goes through a scalar's text and its bytes in the file together. */
typedef struct cursor {
  const sc_datum *scalar;
  const char *at;
  uint32_t offset;
} cursor;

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
    if (is_escape || byte == *start || (sc_is_blank(byte) && sc_is_blank(*start))) break;
    if (sc_is_blank(*start)) return (sc_span){self->offset, 0};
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

void sc_write_text(sc_writer *writer, const sc_datum *scalar, bool is_in_string) {
  for (cursor text = {scalar, scalar->text, scalar->inside.offset};
       *text.at && !sc_reader_has_failed(writer->reader);) {
    sc_slice piece = {text.at, sc_measure_interpolation(text.at)};
    if (piece.length) {
      sc_span span = step_over(&text, piece.length);
      const char *value = value_of(writer, scalar, piece);
      writer->has_filled_collection |= sc_is_json_collection(value);
      if (value)
        (is_in_string ? sc_writer_add_escaped : sc_writer_add)(writer, sc_slice_of(value), scalar, span);
      else
        add_placeholder(writer, sc_inside_of(piece), scalar, span);
      continue;
    }
    bool is_directive = writer->terraform && sc_starts_with(text.at, "%{");
    if (writer->terraform && sc_measure_escaped_opener(text.at)) step(&text), piece.bytes++;
    sc_span span = step(&text);
    piece.length = (size_t)(text.at - piece.bytes);
    if (is_directive)
      sc_refuse_definition(writer, &(sc_datum){.file = scalar->file, .span = span},
                           "this template has directives, which only Terraform can run");
    (is_in_string ? sc_writer_add_escaped : sc_writer_add)(writer, piece, scalar, span);
  }
}

void sc_write_template(sc_writer *writer, const sc_datum *scalar) { sc_write_text(writer, scalar, false); }
