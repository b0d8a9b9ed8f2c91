/* The machines of a Terraform file: aws_sfn_state_machine resources, and calls of modules that take a
 * definition. */
#include "form/writer.h"

#include "form/expression.h"

static void write_file(sc_writer *writer, sc_term written) {
  const sc_datum *place = sc_follow(&(sc_evaluation){.takes_defaults = true}, written).datum;
  char *path = sc_path_of_term(written);
  if (path)
    sc_write_file(writer, place, path);
  else
    sc_refuse_definition(writer, place, "only Terraform can work out this path");
  free(path);
}

/* Decoding a file and encoding it again leaves the definition as it is. */
static sc_term source_of(sc_evaluation *evaluation, sc_term definition) {
  sc_term value = sc_follow(evaluation, definition), encoded = sc_term_argument(value, "Fn::jsonencode", 0);
  sc_term text = sc_term_argument(encoded, "Fn::yamldecode", 0);
  if (!text.datum) text = sc_term_argument(encoded, "Fn::jsondecode", 0);
  return text.datum ? sc_follow(evaluation, text) : value;
}

static sc_term path_in(sc_term value) {
  sc_term path = sc_term_argument(value, "Fn::file", 0);
  if (!path.datum) path = sc_term_argument(value, "Fn::templatefile", 0);
  return path.datum ? path : sc_term_member(value, "filename");
}

static void write_definition(sc_writer *writer, sc_term written) {
  sc_term source = source_of(&(sc_evaluation){0}, written), rendered = sc_term_member(source, "template");
  sc_term value = rendered.datum ? sc_follow(&(sc_evaluation){0}, rendered) : source;
  sc_template template = {value.module, rendered.datum ? sc_term_member(source, "vars")
                                                       : sc_term_argument(value, "Fn::templatefile", 1)};
  const char *name = sc_datum_text(sc_datum_get(value.datum, "Ref"));
  writer->extract->is_relay = name && sc_starts_with(name, "var.");
  if (rendered.datum || value.datum->text || sc_datum_get(value.datum, "Fn::templatefile"))
    writer->terraform = &template;
  if (value.datum->text && sc_starts_as_json(value.datum->text))
    sc_write_template(writer, value.datum);
  else if (path_in(value).datum)
    write_file(writer, path_in(value));
  else if (sc_datum_get(value.datum, "Fn::jsonencode"))
    sc_refuse_definition(writer, value.datum,
                         "jsonencode is run by Terraform (`terraform console` prints what it gives)");
  else
    sc_refuse_definition(writer, value.datum, "this is no heredoc, file(), templatefile() or local");
  writer->terraform = NULL;
}

/* Any module may take a "definition", so one of unknown kind counts only if that turns out to be a machine.
 */
static void extract(sc_reader *reader, const sc_datum *root, const sc_datum *name, const sc_datum *body,
                    bool is_module) {
  const sc_datum *definition = sc_datum_get(body, "definition");
  const char *source = sc_datum_text(sc_datum_get(body, "source"));
  if (is_module && !definition) return;
  sc_module module = {reader, root};
  sc_writer writer = sc_start_extract(reader, name);
  if (definition)
    write_definition(&writer, (sc_term){definition, &module});
  else
    sc_datum_error(reader, name, "missing-field", "this machine has no definition");
  sc_finish_extract(&writer, sc_follow(&(sc_evaluation){.takes_defaults = true},
                                       (sc_term){sc_datum_get(body, "type"), &module})
                                 .datum);
  if (is_module && !(source && strstr(source, "step-functions")) &&
      !strstr(sc_buffer_string(&writer.extract->json), "\"StartAt\""))
    sc_extract_free(&sc_pop(&reader->form->extracts));
}

void sc_extract_from_terraform(sc_reader *reader, const sc_datum *root) {
  for (size_t i = 0; i < sc_member_count(root); i++) {
    bool is_module = sc_datum_says(sc_member_key(root, i), "module");
    const sc_datum *blocks = sc_member_value(root, i);
    if (!is_module)
      blocks = sc_datum_says(sc_member_key(root, i), "resource")
                   ? sc_datum_get(blocks, "aws_sfn_state_machine")
                   : NULL;
    for (size_t k = 0; k < sc_member_count(blocks); k++)
      extract(reader, root, sc_member_key(blocks, k), sc_member_value(blocks, k), is_module);
  }
}
