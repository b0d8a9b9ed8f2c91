#include "form/definition.h"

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

sc_say sc_say_of_call(sc_term written) {
  sc_evaluation evaluation = {0};
  sc_definition definition = sc_definition_of(&evaluation, written);
  if (evaluation.asked && evaluation.asked->depth <= 1) return SC_GIVES_IT;
  return definition.path.datum ? say_in_path(definition.path) : SC_HAS_NO_SAY;
}
