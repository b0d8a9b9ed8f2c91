/* The machines of a serverless.yml, as the serverless-step-functions plugin has them. */
#include "form/writer.h"

#include "form/interpolation.h"

enum { MOST_HOPS = 16 };

static const sc_datum *follow(sc_reader *reader, const sc_datum *datum, size_t *hops);

/* "a.b.c". A fallback after a comma is for when there is no such thing, so it is left unknown. */
static const sc_datum *descend(sc_reader *reader, const sc_datum *datum, sc_slice path, size_t *hops) {
  for (size_t at = 0, length; datum && at < path.length && path.bytes[at - (at > 0)] != ',';
       at += length + 1) {
    length = SC_MIN(strcspn(path.bytes + at, ".,"), path.length - at);
    char *key = sc_copy_bytes(path.bytes + at, length);
    datum = sc_datum_get(follow(reader, datum, hops), key);
    free(key);
  }
  return datum;
}

/* ${file(PATH)} or ${file(PATH):a.b}. A file of JavaScript would have to be run. */
static const sc_datum *follow_file(sc_reader *reader, const sc_datum *reference, size_t *hops) {
  const char *start = reference->text + strlen("${file("), *close = strchr(start, ')');
  if (!close) return NULL;
  size_t quotes = strspn(start, "'\"") > 0 && close - start > 1;
  char *path = sc_copy_bytes(start + quotes, (size_t)(close - start) - 2 * quotes);
  sc_idiom idiom = sc_idiom_of(path, "");
  bool is_data = !strstr(path, "${") && (idiom == SC_IN_YAML || idiom == SC_IN_DEFINITION);
  sc_text *file = is_data ? sc_reader_open(reader, reference, path) : NULL;
  const sc_datum *root = file ? sc_reader_parse(reader, file) : NULL;
  free(path);
  return close[1] == ':' ? descend(reader, root, (sc_slice){close + 2, strlen(close + 2) - 1}, hops) : root;
}

/* ${self:a.b} */
static const sc_datum *follow_self(sc_reader *reader, const sc_datum *reference, size_t *hops) {
  const char *path = reference->text + strlen("${self:");
  return descend(reader, reader->variables, (sc_slice){path, strlen(path) - 1}, hops);
}

static const sc_datum *follow(sc_reader *reader, const sc_datum *datum, size_t *hops) {
  while (sc_datum_text(datum) && *datum->text &&
         sc_measure_interpolation(datum->text) == strlen(datum->text) && ++*hops <= MOST_HOPS) {
    const sc_datum *target = sc_starts_with(datum->text, "${file(")   ? follow_file(reader, datum, hops)
                             : sc_starts_with(datum->text, "${self:") ? follow_self(reader, datum, hops)
                                                                      : NULL;
    if (!target) break;
    datum = target;
  }
  return datum;
}

const sc_datum *sc_follow_variables(sc_reader *reader, const sc_datum *datum) {
  size_t hops = 0;
  return reader->variables ? follow(reader, datum, &hops) : datum;
}

const char *sc_serverless_value(sc_reader *reader, const sc_datum *scalar, sc_slice placeholder) {
  if (!reader->variables) return NULL;
  sc_datum variable = {.file = scalar->file,
                       .span = scalar->span,
                       .text = sc_copy_bytes(placeholder.bytes, placeholder.length)};
  const sc_datum *value = sc_follow_variables(reader, &variable);
  free(variable.text);
  return value == &variable ? NULL : value->text;
}

static const sc_datum *get(sc_reader *reader, const sc_datum *mapping, const char *key) {
  return sc_follow_variables(reader, sc_datum_get(mapping, key));
}

static void extract(sc_reader *reader, const sc_datum *name, const sc_datum *written) {
  sc_writer writer = sc_start_extract(reader, name);
  const sc_datum *machine = sc_follow_variables(reader, written),
                 *definition = get(reader, machine, "definition");
  if (sc_datum_text(definition) && sc_starts_as_json(definition->text))
    sc_write_template(&writer, definition);
  else if (machine->text || sc_datum_text(definition))
    sc_refuse_definition(&writer, definition ? definition : machine,
                         "this names nothing in the YAML and JSON files; if it is right, only `serverless "
                         "print` can resolve it");
  else if (definition)
    sc_write_datum(&writer, definition);
  else
    sc_datum_error(reader, name, "missing-field", "this machine has no definition");
  sc_finish_extract(&writer, get(reader, machine, "type"));
}

/* A section may be a list of parts, each from a file of its own. */
static const sc_datum *part_of(sc_reader *reader, const sc_datum *section, size_t index) {
  if (section && section->kind == SC_SEQUENCE)
    return sc_follow_variables(reader, sc_datum_item(section, index));
  return index ? NULL : section;
}

void sc_extract_from_serverless(sc_reader *reader, const sc_datum *root) {
  reader->variables = root;
  const sc_datum *plugin = get(reader, root, "stepFunctions"),
                 *section = sc_datum_text(plugin) ? plugin : get(reader, plugin, "stateMachines"), *part;
  for (size_t i = 0; (part = part_of(reader, section, i)) && sc_reader_spend(reader, 1, part); i++) {
    if (part->text && *part->text) extract(reader, part, part);
    for (size_t k = 0; k < sc_member_count(part) && sc_reader_spend(reader, sizeof(sc_extract), part); k++)
      extract(reader, sc_member_key(part, k), sc_member_value(part, k));
  }
  /* What is wrong with the other resources is no concern of ours. */
  sc_diagnostics *diagnostics = reader->diagnostics, ignored = {0};
  reader->diagnostics = &ignored;
  SC_VECTOR(const sc_datum *) lists = {0};
  section = get(reader, root, "resources");
  for (size_t i = 0; (part = part_of(reader, section, i)); i++, sc_diagnostics_truncate(&ignored, 0))
    sc_push(&lists, get(reader, part, "Resources") ? part : NULL);
  reader->diagnostics = diagnostics;
  sc_each (resources, &lists) sc_extract_from_cloudformation(reader, *resources);
  sc_diagnostics_free(&ignored);
  sc_vector_free(&lists);
}
