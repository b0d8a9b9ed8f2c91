/* The machines of a Terraform file: aws_sfn_state_machine resources, and calls of modules that take a
 * definition. */
#include "form/writer.h"

#include "form/interpolation.h"

enum { MOST_HOPS = 16 };

static const sc_datum *find_in(const sc_datum *root, const char *kind, const char *path) {
  const sc_datum *found = sc_datum_get(root, kind);
  for (const char *at = path; found && *at;) {
    char *key = sc_copy_bytes(at, strcspn(at, "."));
    found = sc_datum_get(found, key);
    at += strlen(key) + (at[strlen(key)] == '.');
    free(key);
  }
  return found;
}

/* In this file, or in one of those where such things are usually kept. Errors in them are Terraform's to
 * report. */
static const sc_datum *find(sc_reader *reader, const sc_datum *root, const char *kind, const char *path) {
  static const char *const neighbours[] = {"locals.tf", "variables.tf", "data.tf", "main.tf"};
  const sc_datum *found = find_in(root, kind, path);
  for (size_t i = 0; !found && i < SC_COUNT(neighbours); i++) {
    sc_text *file = sc_reader_try(reader, neighbours[i]);
    if (file) found = find_in(sc_reader_try_parsing(reader, file), kind, path);
  }
  return found;
}

/* A local, a file's data source, or if `takes_defaults` the default of a variable; NULL for anything else. */
static const sc_datum *meaning_of(sc_reader *reader, const sc_datum *root, const char *name,
                                  bool takes_defaults) {
  if (sc_starts_with(name, "local.")) return find(reader, root, "locals", name + strlen("local."));
  if (sc_starts_with(name, "var.") && takes_defaults)
    return sc_datum_get(find(reader, root, "variable", name + strlen("var.")), "default");
  if (!sc_starts_with(name, "data.template_file.") && !sc_starts_with(name, "data.local_file.")) return NULL;
  const char *start = name + strlen("data.");
  char *source = sc_copy_bytes(start, (size_t)(strrchr(name, '.') - start));
  const sc_datum *found = find(reader, root, "data", source);
  free(source);
  return found;
}

static const sc_datum *follow(sc_reader *reader, const sc_datum *root, const sc_datum *datum,
                              bool takes_defaults) {
  for (size_t hops = 0; hops < MOST_HOPS; hops++) {
    const char *name = sc_datum_text(sc_datum_get(datum, "Ref"));
    const sc_datum *target = name ? meaning_of(reader, root, name, takes_defaults) : NULL;
    if (!target) break;
    datum = target;
  }
  return datum;
}

static const char *known_text(const sc_datum *value) {
  return sc_datum_is_null(value) ? NULL : sc_datum_text(value);
}

static const char *text_of(sc_reader *reader, const sc_datum *root, sc_slice name, bool takes_defaults) {
  char *copy = sc_copy_bytes(name.bytes, name.length);
  const sc_datum *value =
      follow(reader, root, meaning_of(reader, root, copy, takes_defaults), takes_defaults);
  free(copy);
  return known_text(value);
}

/* A variable's default is not what a deployment need have, so a number that comes from one is for the profile
 * to give. */
const char *sc_terraform_value(sc_reader *reader, const sc_datum *root, sc_slice name) {
  return text_of(reader, root, name, false);
}

/* ---- Definitions ---- */

static void write_file(sc_writer *writer, const sc_datum *root, const sc_datum *written) {
  const sc_datum *path = follow(writer->reader, root, written, true);
  sc_buffer known = {0};
  const char *at = known_text(path);
  while (at && *at) {
    size_t length = sc_measure_interpolation(at);
    const char *value = !length ? NULL
                        : sc_starts_with(at, "${path.")
                            ? "."
                            : text_of(writer->reader, root, (sc_slice){at + 2, length - 3}, true);
    if (value && sc_starts_with(value, "${path.module}"))
      sc_push(&known, '.'), value += strlen("${path.module}");
    sc_buffer_add(&known, value ? value : at, value ? strlen(value) : 1);
    at += value ? length : 1;
  }
  if (at && !strstr(sc_buffer_string(&known), "${"))
    sc_write_file(writer, path, known.items);
  else
    sc_refuse_definition(writer, path, "only Terraform can work out this path");
  sc_vector_free(&known);
}

/* Decoding a file and encoding it again leaves the definition as it is. */
static const sc_datum *unwrapped(const sc_datum *value) {
  const sc_datum *encoded = sc_datum_item(sc_datum_get(value, "Fn::jsonencode"), 0);
  const sc_datum *decoded =
      sc_datum_get(encoded, sc_datum_get(encoded, "Fn::yamldecode") ? "Fn::yamldecode" : "Fn::jsondecode");
  return sc_datum_item(decoded, 0) ? sc_datum_item(decoded, 0) : value;
}

static void write_definition(sc_writer *writer, const sc_datum *root, const sc_datum *written) {
  sc_reader *reader = writer->reader;
  const sc_datum *source = follow(reader, root, unwrapped(follow(reader, root, written, false)), false),
                 *value = source;
  if (sc_datum_get(source, "template")) value = follow(reader, root, sc_datum_get(source, "template"), false);
  const sc_datum *call =
      sc_datum_get(value, sc_datum_get(value, "Fn::file") ? "Fn::file" : "Fn::templatefile");
  const sc_datum *path = call ? sc_datum_item(call, 0) : sc_datum_get(value, "filename");
  sc_scope variables = {
      follow(reader, root, source == value ? sc_datum_item(call, 1) : sc_datum_get(source, "vars"), false),
      NULL};
  const char *name = sc_datum_text(sc_datum_get(value, "Ref"));
  writer->extract->is_relay = name && sc_starts_with(name, "var.");
  writer->scope = &variables;
  writer->terraform = source != value || value->text || sc_datum_get(value, "Fn::templatefile") ? root : NULL;
  if (value->text && sc_starts_as_json(value->text))
    sc_write_template(writer, value);
  else if (path)
    write_file(writer, root, path);
  else if (sc_datum_get(value, "Fn::jsonencode"))
    sc_refuse_definition(writer, value,
                         "jsonencode is run by Terraform (`terraform console` prints what it gives)");
  else
    sc_refuse_definition(writer, value, "this is no heredoc, file(), templatefile() or local");
  writer->scope = NULL;
}

/* Any module may take a "definition", so one of unknown kind counts only if that turns out to be a machine.
 */
static void extract(sc_reader *reader, const sc_datum *root, const sc_datum *name, const sc_datum *body,
                    bool is_module) {
  const sc_datum *definition = sc_datum_get(body, "definition");
  const char *source = sc_datum_text(sc_datum_get(body, "source"));
  if (is_module && !definition) return;
  sc_writer writer = sc_start_extract(reader, name);
  if (definition)
    write_definition(&writer, root, definition);
  else
    sc_datum_error(reader, name, "missing-field", "this machine has no definition");
  sc_finish_extract(&writer, follow(reader, root, sc_datum_get(body, "type"), true));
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
