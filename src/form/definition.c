#include "form/definition.h"

#include "base/words.h"
#include "form/interpolation.h"

static sc_term path_in(sc_term value) {
  sc_term path = sc_term_argument(value, "Fn::file", 0);
  if (!path.datum) path = sc_term_argument(value, "Fn::templatefile", 0);
  return path.datum ? path : sc_term_member(value, "filename");
}

sc_definition sc_definition_of(sc_evaluation *evaluation, sc_term written) {
  sc_term source = sc_source_of(evaluation, written), rendered = sc_term_member(source, "template");
  evaluation->steps = 0;
  sc_term value = rendered.datum ? sc_follow(evaluation, rendered) : source;
  sc_term variables =
      rendered.datum ? sc_term_member(source, "vars") : sc_term_argument(value, "Fn::templatefile", 1);
  bool is_template = rendered.datum || value.datum->text || sc_datum_get(value.datum, "Fn::templatefile");
  return (sc_definition){value, path_in(value), is_template, {value.module, variables}};
}

/* The file's whole text, or the value if that is a text; or NULL. */
static const sc_datum *text_of(const sc_definition *definition) {
  if (!definition->path.datum) return definition->value.datum->text ? definition->value.datum : NULL;
  sc_reader *reader = definition->path.module->reader;
  char *path = sc_path_of_term(&(sc_evaluation){.takes_defaults = true}, definition->path);
  sc_text *file = path ? sc_reader_try(reader, path) : NULL;
  free(path);
  return file ? sc_reader_whole(reader, file) : NULL;
}

bool sc_looks_like_machine(sc_term written) {
  sc_definition definition = sc_definition_of(&(sc_evaluation){.takes_defaults = true}, written);
  const sc_datum *text = text_of(&definition);
  if (text) return sc_is_plainly_definition(text->text);
  const sc_datum *encoded = sc_term_argument(definition.value, "Fn::jsonencode", 0).datum;
  return sc_datum_get(encoded, "StartAt") && sc_datum_get(encoded, "States");
}

/* ---- What a call has to say ---- */

static sc_say say_in_path(sc_term written) {
  sc_evaluation evaluation = {.takes_defaults = true};
  char *path = sc_path_of_term(&evaluation, written),
       *usual = sc_path_of_term(&(sc_evaluation){.takes_defaults = true, .ignores_call = true}, written);
  bool is_given = path && (!usual || strcmp(path, usual) != 0);
  bool is_in_root =
      path && *path != '/' && !evaluation.is_anchored && sc_reader_try(written.module->reader, path);
  free(path);
  free(usual);
  return is_given ? SC_GIVES_IT : is_in_root ? SC_COMPLETES_IT : SC_HAS_NO_SAY;
}

/* Whether a placeholder is a whole value, and no part of a string. */
static bool stands_alone(const char *text, const char *at, size_t length) {
  const char *after = at + length + strspn(at + length, " \t");
  while (at > text && sc_is_blank(at[-1])) at--;
  return at > text && strchr(":,[", at[-1]) && strchr(",]}\r\n", *after);
}

static bool is_no_string(const char *value) {
  return sc_is_json_number(value) || sc_is_among(value, "true false") || sc_is_json_collection(value);
}

/* Nearly every call gives names and addresses, which do not bear on the results. */
static bool has_value_from_call(const sc_definition *definition) {
  const sc_datum *text = definition->is_template ? text_of(definition) : NULL;
  if (!text) return false;
  for (const char *at = text->text; (at = strstr(at, "${")); at++) {
    sc_slice placeholder = {at, sc_measure_interpolation(at)};
    if (!placeholder.length || !stands_alone(text->text, at, placeholder.length)) continue;
    sc_evaluation evaluation = {0};
    const char *value = sc_filling_of(&evaluation, &definition->template, text, sc_inside_of(placeholder));
    if (value && evaluation.is_from_call && is_no_string(value)) return true;
  }
  return false;
}

sc_say sc_say_of_call(sc_term written) {
  sc_evaluation evaluation = {0};
  sc_definition definition = sc_definition_of(&evaluation, written);
  if (evaluation.asked && evaluation.asked->depth <= 1) return SC_GIVES_IT;
  sc_say say = definition.path.datum ? say_in_path(definition.path) : SC_HAS_NO_SAY;
  return say == SC_HAS_NO_SAY && has_value_from_call(&definition) ? SC_COMPLETES_IT : say;
}
