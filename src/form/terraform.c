/* The machines of a Terraform file: aws_sfn_state_machine resources, and calls of the step-functions module.
 */
#include "form/template.h"

/* A file may have many blocks of one kind, so a path of keys is tried in each. */
static const sc_datum *find(const sc_datum *root, const char *kind, const char *path) {
  for (size_t i = 0; i < sc_member_count(root); i++) {
    const sc_datum *found = sc_datum_says(sc_member_key(root, i), kind) ? sc_member_value(root, i) : NULL;
    for (const char *at = path; found && *at && !sc_starts_with(at, "rendered");) {
      char *key = sc_copy_bytes(at, strcspn(at, "."));
      found = sc_datum_get(found, key);
      at += strlen(key) + (at[strlen(key)] == '.');
      free(key);
    }
    if (found) return found;
  }
  return NULL;
}

/* What a local of this file stands for, or its template_file; and otherwise the datum. */
static const sc_datum *follow(const sc_datum *root, const sc_datum *datum) {
  enum { MOST_HOPS = 16 };
  for (size_t hops = 0; hops < MOST_HOPS; hops++) {
    const char *name = sc_datum_text(sc_datum_get(datum, "Ref"));
    const sc_datum *target = !name                            ? NULL
                             : sc_starts_with(name, "local.") ? find(root, "locals", name + strlen("local."))
                             : sc_starts_with(name, "data.template_file.")
                                 ? find(root, "data", name + strlen("data."))
                                 : NULL;
    if (!target) break;
    datum = target;
  }
  return datum;
}

static void write_file(sc_writer *writer, const sc_datum *path) {
  static const char *const prefixes[] = {"${path.module}/", "${path.root}/", "${path.cwd}/"};
  const char *text = path->text;
  for (size_t i = 0; text && i < SC_COUNT(prefixes); i++)
    if (sc_starts_with(text, prefixes[i])) text += strlen(prefixes[i]);
  if (text && !strstr(text, "${"))
    sc_write_file(writer, path, text);
  else
    sc_refuse_definition(writer, path, "only Terraform can work out this path");
}

/* Decoding a file and encoding it again leaves the definition as it is. */
static const sc_datum *unwrapped(const sc_datum *value) {
  const sc_datum *encoded = sc_datum_item(sc_datum_get(value, "Fn::jsonencode"), 0);
  const sc_datum *decoded =
      sc_datum_get(encoded, sc_datum_get(encoded, "Fn::yamldecode") ? "Fn::yamldecode" : "Fn::jsondecode");
  return sc_datum_item(decoded, 0) ? sc_datum_item(decoded, 0) : value;
}

static void write_definition(sc_writer *writer, const sc_datum *root, const sc_datum *written) {
  const sc_datum *value = follow(root, unwrapped(follow(root, written))), *source = value;
  if (sc_datum_get(source, "template")) value = follow(root, sc_datum_get(source, "template"));
  const sc_datum *call =
      sc_datum_get(value, sc_datum_get(value, "Fn::file") ? "Fn::file" : "Fn::templatefile");
  sc_scope variables = {follow(root, source == value ? sc_datum_item(call, 1) : sc_datum_get(source, "vars")),
                        NULL};
  writer->scope = &variables;
  writer->is_terraform = source != value || !sc_datum_get(value, "Fn::file");
  if (value->text && sc_starts_as_json(value->text))
    sc_write_template(writer, value);
  else if (sc_datum_item(call, 0))
    write_file(writer, follow(root, sc_datum_item(call, 0)));
  else if (sc_datum_get(value, "Fn::jsonencode"))
    sc_refuse_definition(writer, value,
                         "jsonencode is run by Terraform (`terraform console` prints what it gives)");
  else
    sc_refuse_definition(writer, value, "this is no heredoc, file(), templatefile() or local of this file");
  writer->scope = NULL;
}

static void extract_all(sc_reader *reader, const sc_datum *root, const sc_datum *blocks, bool are_modules) {
  for (size_t i = 0; i < sc_member_count(blocks); i++) {
    const sc_datum *body = sc_member_value(blocks, i), *definition = sc_datum_get(body, "definition");
    const char *source = sc_datum_text(sc_datum_get(body, "source"));
    if (are_modules && !(definition && source && strstr(source, "step-functions"))) continue;
    sc_writer writer = sc_start_extract(reader, sc_member_key(blocks, i));
    if (definition)
      write_definition(&writer, root, definition);
    else
      sc_datum_error(reader, sc_member_key(blocks, i), "missing-field", "this machine has no definition");
    sc_finish_extract(&writer, follow(root, sc_datum_get(body, "type")));
  }
}

void sc_extract_from_terraform(sc_reader *reader, const sc_datum *root) {
  for (size_t i = 0; i < sc_member_count(root); i++) {
    const sc_datum *kind = sc_member_key(root, i), *blocks = sc_member_value(root, i);
    if (sc_datum_says(kind, "resource"))
      extract_all(reader, root, sc_datum_get(blocks, "aws_sfn_state_machine"), false);
    if (sc_datum_says(kind, "module")) extract_all(reader, root, blocks, true);
  }
}
