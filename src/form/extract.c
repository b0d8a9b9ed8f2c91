/* An extract, from its start to its finish. */
#include "form/writer.h"

#include "base/unicode.h"

void sc_extract_free(sc_extract *extract) {
  free(extract->name);
  free(extract->home_name);
  sc_vector_free(&extract->replaced);
  sc_vector_free(&extract->json);
  sc_origin_free(&extract->origin);
  sc_diagnostics_free(&extract->diagnostics);
}

/* The first file to be written from is the extract's. What comes from another is a fragment. */
void sc_writer_add(sc_writer *writer, sc_slice bytes, const sc_datum *from, sc_span original) {
  sc_extract *extract = writer->extract;
  if (sc_reader_has_failed(writer->reader) || !sc_reader_spend(writer->reader, bytes.length, from)) return;
  if (!extract->origin.file) extract->origin.file = from->file;
  sc_span made = {(uint32_t)extract->json.count, (uint32_t)bytes.length};
  bool is_fragment = from->file != extract->origin.file;
  if (is_fragment) sc_origin_tie_fragment(&extract->origin, made, from->file, original);
  sc_origin_tie(&extract->origin, made, is_fragment ? (sc_span){writer->reference.offset, 0} : original);
  sc_buffer_add(&extract->json, bytes.bytes, bytes.length);
}

void sc_writer_add_escaped(sc_writer *writer, sc_slice text, const sc_datum *from, sc_span original) {
  sc_buffer quoted = {0};
  sc_buffer_add_quoted(&quoted, text);
  sc_writer_add(writer, (sc_slice){quoted.items + 1, quoted.count - 2}, from, original);
  sc_vector_free(&quoted);
}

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

static void insert_member(sc_extract *extract, const char *member) {
  const char *json = sc_buffer_string(&extract->json), *brace = sc_skip_json_spacing(json);
  if (*brace != '{') return;
  uint32_t cut = (uint32_t)(brace - json) + 1;
  sc_origin_insert(&extract->origin, (sc_span){cut, (uint32_t)strlen(member)});
  sc_buffer text = {0};
  sc_buffer_format(&text, "%.*s%s%s", (int)cut, json, member, json + cut);
  sc_vector_free(&extract->json);
  extract->json = text;
}

bool sc_is_standard(const sc_datum *type) {
  return !type || sc_datum_is_null(type) || (type->text && strcasecmp(type->text, "STANDARD") == 0);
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
  if (!sc_is_standard(type))
    insert_member(extract, type->text && strcasecmp(type->text, "EXPRESS") == 0
                               ? "\"ExecutionType\": \"EXPRESS\", "
                               : "\"ExecutionType\": \"${type}\", ");
  sc_diagnostics_finish(reader->diagnostics);
  reader->diagnostics = &reader->form->diagnostics;
}

void sc_refuse_hidden(sc_reader *reader, const sc_datum *mapping, const char *key,
                      bool (*has_machine)(const sc_datum *value)) {
  const sc_datum *hidden = NULL;
  for (size_t i = 0; i < sc_member_count(mapping) && sc_reader_spend(reader, 1, mapping); i++) {
    const sc_datum *name = sc_member_key(mapping, i), *value = sc_member_value(mapping, i);
    if (!sc_datum_says(name, key)) continue;
    if (hidden) {
      sc_datum_error(reader, name, "declared-twice",
                     "this second '%s' hides the machines of the one on line %u; join the two", key,
                     sc_text_line(hidden->file, hidden->span.offset) + 1);
      return;
    }
    if (value != sc_datum_get(mapping, key) && has_machine(value)) hidden = name;
  }
}
