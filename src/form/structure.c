/* Data, written as JSON. */
#include "form/writer.h"

#include "base/words.h"

/* It belongs with what comes before it. */
static void add_sign(sc_writer *writer, const char *sign, const sc_datum *from) {
  if (sc_reader_spend(writer->reader, strlen(sign), from)) sc_buffer_add_string(&writer->extract->json, sign);
}

/* What a plain scalar is in JSON, if no string. A state may well be called No, or an error 404. */
static const char *literal_of(const sc_datum *scalar, const char *key) {
  const char *text = scalar->text;
  if (scalar->kind != SC_PLAIN_SCALAR || !key) return NULL;
  if (*text && sc_is_among(key, "StartAt Next Default Error ErrorEquals")) return NULL;
  if (sc_datum_is_null(scalar)) return "null";
  if (sc_is_among(text, "true True TRUE yes Yes YES on On ON")) return "true";
  if (sc_is_among(text, "false False FALSE no No NO off Off OFF")) return "false";
  return sc_is_json_number(text) ? text : NULL;
}

/* `key` is NULL for a key. */
static void write_scalar(sc_writer *writer, const sc_datum *scalar, const char *key) {
  /* Prose, and data for a service, may well start with a quotation. */
  if (!key ||
      sc_is_among(key,
                  "StartAt Next Default Error ErrorEquals Type Resource Mode ExecutionType JitterStrategy"))
    sc_refuse_curly_quotes(writer->reader, scalar);
  if (key && sc_stands_for_collection(writer, scalar)) {
    sc_write_template(writer, scalar);
    return;
  }
  const char *literal = literal_of(scalar, key);
  if (literal) {
    sc_writer_add(writer, sc_slice_of(literal), scalar, scalar->span);
    return;
  }
  sc_writer_add(writer, sc_slice_of("\""), scalar,
                sc_span_between(scalar->span.offset, SC_MAX(scalar->inside.offset, scalar->span.offset)));
  if (strstr(scalar->text, "${"))
    sc_write_text(writer, scalar, true);
  else
    sc_writer_add_escaped(writer, sc_slice_of(scalar->text), scalar, scalar->inside);
  uint32_t end = sc_span_end(scalar->inside);
  sc_writer_add(writer, sc_slice_of("\""), scalar,
                sc_span_between(end, SC_MAX(sc_span_end(scalar->span), end)));
}

static void write_value(sc_writer *writer, const sc_datum *written, const char *key);

static void write_collection(sc_writer *writer, const sc_datum *collection, const char *key) {
  bool is_mapping = collection->kind == SC_MAPPING;
  sc_writer_add(writer, sc_slice_of(is_mapping ? "{" : "["), collection, collection->span);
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
  const sc_datum *datum = sc_work_out_sub(writer, sc_follow_variables(writer->reader, written));
  datum = sc_with_included(writer, datum, key);
  sc_span outer = writer->reference;
  if (written->file == writer->extract->origin.file) writer->reference = written->span;
  if (writer->depth++ >= SC_DEEPEST_DATUM)
    sc_refuse_depth(writer->reader, written->file, written->span);
  else if (!sc_reader_has_failed(writer->reader))
    (datum->text ? write_scalar : write_collection)(writer, datum, key);
  writer->depth--;
  writer->reference = outer;
}

void sc_write_datum(sc_writer *writer, const sc_datum *datum) { write_value(writer, datum, ""); }

/* JSON is YAML too, but not with a comment or a bare ${X} in it. */
static bool is_json(sc_reader *reader, sc_text *file, const char *text) {
  if (!sc_starts_as_json(text)) return false;
  if (sc_idiom_of(file->name, text) != SC_IN_YAML) return true;
  return sc_json_has_key(text, "\"StartAt\"") && !sc_reader_try_parsing(reader, file);
}

void sc_write_file(sc_writer *writer, const sc_datum *reference, const char *path) {
  sc_text *file = sc_reader_open(writer->reader, reference, path);
  if (!file) return;
  const sc_datum *text = sc_reader_whole(writer->reader, file);
  const sc_datum *root =
      is_json(writer->reader, file, text->text) ? text : sc_reader_parse(writer->reader, file);
  if (root) (root == text ? sc_write_template : sc_write_datum)(writer, root);
}
