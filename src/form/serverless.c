/* The machines of a serverless.yml, as the serverless-step-functions plugin has them. */
#include "form/writer.h"

#include "form/interpolation.h"

enum { MOST_HOPS = 16 };

/* The following of one variable. */
typedef struct chase {
  sc_reader *reader;
  size_t hops;
  bool takes_defaults; /* for the variables inside another */
  bool is_nested;      /* a file that cannot be read is then no error: it may be there for some stages only */
} chase;

static const sc_datum *follow(chase *self, const sc_datum *datum);

/* "a.b.c". A fallback after a comma is for when there is no such thing, so it is left unknown. */
static const sc_datum *descend(chase *self, const sc_datum *datum, sc_slice path) {
  for (size_t at = 0, length; datum && at < path.length && path.bytes[at - (at > 0)] != ',';
       at += length + 1) {
    length = SC_MIN(strcspn(path.bytes + at, ".,"), path.length - at);
    char *key = sc_copy_bytes(path.bytes + at, length);
    datum = sc_datum_get(follow(self, datum), key);
    free(key);
  }
  return datum;
}

static const sc_datum *read_file(const chase *self, const sc_datum *reference, const char *path) {
  sc_text *file =
      self->is_nested ? sc_reader_try(self->reader, path) : sc_reader_open(self->reader, reference, path);
  return file ? (self->is_nested ? sc_reader_try_parsing : sc_reader_parse)(self->reader, file) : NULL;
}

/* ${file(PATH)} or ${file(PATH):a.b}. A file of JavaScript would have to be run. */
static const sc_datum *follow_file(chase *self, const sc_datum *reference) {
  const char *start = reference->text + strlen("${file("), *close = strchr(start, ')');
  if (!close) return NULL;
  size_t quotes = strspn(start, "'\"") > 0 && close - start > 1;
  char *path = sc_copy_bytes(start + quotes, (size_t)(close - start) - 2 * quotes);
  sc_idiom idiom = sc_idiom_of(path, "");
  bool is_data = !strstr(path, "${") && (idiom == SC_IN_YAML || idiom == SC_IN_DEFINITION);
  const sc_datum *root = is_data ? read_file(self, reference, path) : NULL;
  free(path);
  return close[1] == ':' ? descend(self, root, (sc_slice){close + 2, strlen(close + 2) - 1}) : root;
}

/* ${self:a.b} */
static const sc_datum *follow_self(chase *self, const sc_datum *reference) {
  const char *path = reference->text + strlen("${self:");
  return descend(self, self->reader->variables, (sc_slice){path, strlen(path) - 1});
}

static bool is_variable(const sc_datum *datum) {
  return sc_datum_text(datum) && *datum->text && sc_measure_interpolation(datum->text) == strlen(datum->text);
}

static const sc_datum *hop(chase *self, const sc_datum *variable) {
  return sc_starts_with(variable->text, "${file(")   ? follow_file(self, variable)
         : sc_starts_with(variable->text, "${self:") ? follow_self(self, variable)
                                                     : NULL;
}

static const sc_datum *part_of_scalar(const chase *self, const sc_datum *scalar, sc_slice text) {
  return sc_scalar_new(self->reader, SC_OTHER_STRING, scalar->file, scalar->span, text);
}

/* The dev of ${opt:stage, 'dev'}; or NULL. */
static const char *default_of(const chase *self, const sc_datum *variable) {
  const char *comma = strrchr(variable->text, ','), *quote = comma ? comma + 1 + strspn(comma + 1, " ") : "";
  const char *end = *quote == '"' || *quote == '\'' ? strchr(quote + 1, *quote) : NULL;
  return end ? part_of_scalar(self, variable, (sc_slice){quote + 1, (size_t)(end - quote - 1)})->text : NULL;
}

static const char *fill(void *context, const sc_datum *scalar, sc_slice placeholder) {
  chase *self = context;
  const sc_datum *value = follow(self, part_of_scalar(self, scalar, placeholder));
  return self->takes_defaults && is_variable(value) ? default_of(self, value) : value->text;
}

/* ${self:custom.${self:provider.stage}} */
static const sc_datum *hop_nested(chase *self, const sc_datum *variable) {
  if (!strstr(variable->text + 1, "${")) return NULL;
  bool was_nested = self->is_nested;
  self->is_nested = true;
  const sc_datum *filled = sc_fill_in(self->reader, variable, strlen("${"), fill, self);
  const sc_datum *target = is_variable(filled) ? hop(self, filled) : NULL;
  self->is_nested = was_nested;
  return target;
}

static const sc_datum *follow(chase *self, const sc_datum *datum) {
  while (is_variable(datum) && ++self->hops <= MOST_HOPS) {
    const sc_datum *target = hop(self, datum);
    if (!target) target = hop_nested(self, datum);
    if (!target) break;
    datum = target;
  }
  return datum;
}

const sc_datum *sc_follow_variables(sc_reader *reader, const sc_datum *datum) {
  return reader->variables ? follow(&(chase){.reader = reader}, datum) : datum;
}

/* Without the default stage there would be no definition at all. */
static const sc_datum *follow_to_definition(sc_reader *reader, const sc_datum *datum) {
  return follow(&(chase){.reader = reader, .takes_defaults = true}, datum);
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
  const sc_datum *machine = follow_to_definition(reader, written),
                 *definition = follow_to_definition(reader, sc_datum_get(machine, "definition"));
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

static bool is_given(const sc_datum *section) {
  return section && (section->items.count || is_variable(section));
}

static bool has_machines(const sc_datum *plugin) {
  return is_variable(plugin) || is_given(sc_datum_get(plugin, "stateMachines"));
}

static bool has_machine_resource(const sc_datum *part) {
  return sc_resources_have_machine(sc_datum_get(part, "Resources"));
}

void sc_extract_from_serverless(sc_reader *reader, const sc_datum *root) {
  reader->variables = root;
  const sc_datum *plugin = get(reader, root, "stepFunctions"),
                 *section = sc_datum_text(plugin) ? plugin : get(reader, plugin, "stateMachines"), *part;
  sc_refuse_hidden(reader, root, "stepFunctions", has_machines);
  sc_refuse_hidden(reader, plugin, "stateMachines", is_given);
  sc_refuse_hidden(reader, root, "resources", has_machine_resource);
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
