/* The machines of a CloudFormation or SAM template. */
#include "form/writer.h"

static void write_string(sc_writer *writer, const sc_datum *value);

/* Fn::Sub: TEXT, or [TEXT, {NAME: VALUE}] */
static void write_substitution(sc_writer *writer, const sc_datum *argument) {
  const sc_datum *text = sc_datum_item(argument, 0);
  sc_scope scope = {sc_datum_item(argument, 1), writer->scope};
  sc_writer inner = *writer;
  inner.scope = &scope;
  inner.is_in_sub = true;
  write_string(&inner, text ? text : argument);
}

/* Fn::Join: [JOINT, [PART, ...]] */
static void write_join(sc_writer *writer, const sc_datum *joint, const sc_datum *parts) {
  for (size_t i = 0; sc_datum_item(parts, i) && sc_reader_spend(writer->reader, 1, parts) &&
                     !sc_reader_has_failed(writer->reader);
       i++) {
    if (i) sc_write_template(writer, joint);
    write_string(writer, sc_datum_item(parts, i));
  }
}

static void write_string(sc_writer *writer, const sc_datum *value) {
  const sc_datum *join = sc_datum_get(value, "Fn::Join"), *reference = sc_datum_get(value, "Ref");
  if (writer->depth++ >= SC_DEEPEST_DATUM)
    sc_refuse_depth(writer->reader, value->file, value->span);
  else if (value->text)
    sc_write_template(writer, value);
  else if (sc_datum_get(value, "Fn::Sub"))
    write_substitution(writer, sc_datum_get(value, "Fn::Sub"));
  else if (sc_datum_text(sc_datum_item(join, 0)) && sc_datum_item(sc_datum_item(join, 1), 0))
    write_join(writer, sc_datum_item(join, 0), sc_datum_item(join, 1));
  else if (sc_datum_get(value, "Fn::ToJsonString"))
    sc_write_datum(writer, sc_datum_get(value, "Fn::ToJsonString"));
  else if (writer->extract->json.count)
    sc_write_unknown(writer, value, sc_datum_text(reference) ? reference->text : "intrinsic");
  else
    sc_refuse_definition(writer, value, "this is only known on deployment");
  writer->depth--;
}

/* What the CDK is going to put in S3 lies beside its template. */
static void write_location(sc_writer *writer, const sc_datum *location) {
  sc_refuse_curly_quotes(writer->reader, location);
  if (sc_reader_has_failed(writer->reader)) return;
  const char *key = sc_datum_text(sc_datum_get(location, "Key"));
  char *asset = key ? sc_format("asset.%s", sc_base_name(key)) : NULL;
  if (location->text && !strstr(location->text, "://"))
    sc_write_file(writer, location, location->text);
  else if (asset && sc_reader_try(writer->reader, asset))
    sc_write_file(writer, location, asset);
  else
    sc_refuse_definition(writer, location, "this is in S3, or only known on deployment");
  free(asset);
}

static void write_definition(sc_writer *writer, const sc_datum *name, const sc_datum *properties) {
  const sc_datum *object = sc_datum_get(properties, "Definition"),
                 *string = sc_datum_get(properties, "DefinitionString");
  const sc_datum *included = sc_included_location(object);
  const sc_datum *location = included ? included : sc_datum_get(properties, "DefinitionUri");
  if (!location) location = sc_datum_get(properties, "DefinitionS3Location");
  if (location)
    write_location(writer, location);
  else if (string)
    write_string(writer, sc_follow_variables(writer->reader, string));
  else if (object && sc_member_count(object) == 1 &&
           sc_starts_with(sc_datum_text(sc_member_key(object, 0)) ? sc_member_key(object, 0)->text : "",
                          "Fn::"))
    write_string(writer, object);
  else if (object)
    sc_write_datum(writer, object);
  else
    sc_datum_error(writer->reader, name, "missing-field",
                   "this machine has no Definition, DefinitionString or DefinitionUri");
}

static bool is_machine(const sc_datum *resource) {
  const sc_datum *type = sc_datum_get(resource, "Type");
  return sc_datum_says(type, "AWS::Serverless::StateMachine") ||
         sc_datum_says(type, "AWS::StepFunctions::StateMachine");
}

bool sc_resources_have_machine(const sc_datum *resources) {
  for (size_t i = 0; i < sc_member_count(resources); i++)
    if (is_machine(sc_member_value(resources, i))) return true;
  return false;
}

/* A parameter counts as its default. */
static const sc_datum *type_of(sc_reader *reader, const sc_datum *root, const sc_datum *properties) {
  const sc_datum *type =
      sc_datum_get(properties, sc_datum_get(properties, "Type") ? "Type" : "StateMachineType");
  const char *parameter = sc_datum_text(sc_datum_get(type, "Ref"));
  if (parameter && strcmp(parameter, "AWS::NoValue") == 0) return NULL;
  const sc_datum *standard =
      parameter ? sc_datum_get(sc_datum_get(sc_datum_get(root, "Parameters"), parameter), "Default") : NULL;
  return sc_follow_variables(reader, standard ? standard : type);
}

/* Fn::ForEach::NAME: [IDENTIFIER, COLLECTION, {RESOURCES}] */
static void refuse_loop(sc_reader *reader, const sc_datum *name, const sc_datum *resources) {
  if (!sc_resources_have_machine(resources)) return;
  sc_writer writer = sc_start_extract(reader, name);
  sc_refuse_definition(&writer, name, "Fn::ForEach is run by CloudFormation");
  sc_finish_extract(&writer, NULL);
}

void sc_extract_from_cloudformation(sc_reader *reader, const sc_datum *root) {
  sc_refuse_hidden(reader, root, "Resources", sc_resources_have_machine);
  const sc_datum *resources = sc_follow_variables(reader, sc_datum_get(root, "Resources"));
  for (size_t i = 0; i < sc_member_count(resources) && sc_reader_spend(reader, 1, resources); i++) {
    const sc_datum *name = sc_member_key(resources, i), *resource = sc_member_value(resources, i);
    refuse_loop(reader, name, sc_datum_item(resource, 2));
    const sc_datum *type = sc_datum_get(resource, "Type");
    if (sc_datum_text(type) && strstr(type->text, "::StateMachine")) sc_refuse_curly_quotes(reader, type);
    if (!is_machine(resource)) continue;
    const sc_datum *properties = sc_datum_get(resource, "Properties");
    sc_scope substitutions = {sc_datum_get(properties, "DefinitionSubstitutions"), NULL};
    sc_writer writer = sc_start_extract(reader, name);
    writer.scope = &substitutions;
    write_definition(&writer, name, properties);
    sc_finish_extract(&writer, type_of(reader, root, properties));
  }
}
