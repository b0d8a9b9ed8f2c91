/* CloudFormation's AWS::Include, which puts a file's contents in place of its key. */
#include "form/writer.h"

static const char transform_key[] = "Fn::Transform";

const sc_datum *sc_included_location(const sc_datum *mapping) {
  return sc_datum_get(sc_datum_get(sc_datum_get(mapping, transform_key), "Parameters"), "Location");
}

static const sc_datum *read_included(sc_reader *reader, const sc_datum *mapping) {
  const char *path = sc_datum_text(sc_included_location(mapping));
  sc_text *file = path && !strstr(path, "://") ? sc_reader_try(reader, path) : NULL;
  return file ? sc_reader_try_parsing(reader, file) : NULL;
}

static const sc_datum *splice(sc_reader *reader, const sc_datum *mapping, const sc_datum *included) {
  if (sc_member_count(mapping) == 1) return included;
  sc_datum *whole = sc_datum_new(reader, SC_MAPPING, mapping->file, mapping->span);
  sc_add_members(reader, whole, mapping, transform_key);
  sc_add_members(reader, whole, included, NULL);
  return whole;
}

static const sc_datum *key_of_transform(const sc_datum *mapping) {
  for (size_t i = 0; i < sc_member_count(mapping); i++)
    if (sc_datum_says(sc_member_key(mapping, i), transform_key)) return sc_member_key(mapping, i);
  return NULL;
}

/* Whether it is the states, a scope, a state or a rule, rather than data for a service. */
static bool bears_on_results(const sc_datum *mapping, const char *key) {
  return strcmp(key, "States") == 0 || sc_datum_get(mapping, "StartAt") || sc_datum_get(mapping, "Type") ||
         sc_datum_get(mapping, "ErrorEquals");
}

const sc_datum *sc_with_included(sc_writer *writer, const sc_datum *datum, const char *key) {
  const sc_datum *included = key_of_transform(datum) ? read_included(writer->reader, datum) : NULL;
  if (included) datum = splice(writer->reader, datum, included);
  const sc_datum *left = key_of_transform(datum);
  if (left && bears_on_results(datum, key))
    sc_refuse_definition(writer, left,
                         "this Fn::Transform is no AWS::Include of a local file of sound YAML or JSON");
  return datum;
}
