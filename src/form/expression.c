#include "form/expression.h"

#include <ctype.h>

#include "form/hcl.h"
#include "form/interpolation.h"

#define OPERATORS " ([?+*/%<>=!&|"

enum { MOST_STEPS = 16, LONGEST_PATH = 4096 };

static bool take_step(sc_evaluation *self) { return self->steps++ < MOST_STEPS; }

static const char *known_text(sc_term term) {
  return sc_datum_is_null(term.datum) ? NULL : sc_datum_text(term.datum);
}

/* The part of a name up to its next dot, for the caller to free. */
static char *take_word(const char **name) {
  size_t length = strcspn(*name, ".");
  char *word = sc_copy_bytes(*name, length);
  *name += length + ((*name)[length] == '.');
  return word;
}

/* ---- Objects ---- */

bool sc_is_object(const sc_datum *datum) {
  if (!datum || datum->kind != SC_MAPPING) return false;
  const char *only = sc_member_count(datum) == 1 ? sc_member_key(datum, 0)->text : NULL;
  return !only || (strcmp(only, "Ref") != 0 && !sc_starts_with(only, "Fn::"));
}

/* Returns false if there is no telling. Otherwise the member's datum is NULL if the object lacks it. */
static bool find_member(sc_evaluation *self, sc_term written, const char *key, sc_term *member) {
  sc_term object = sc_follow(self, written);
  const sc_datum *merged = sc_datum_get(object.datum, "Fn::merge");
  *member = (sc_term){0};
  if (sc_is_object(object.datum)) {
    *member = sc_term_member(object, key);
    return member->datum || !sc_datum_get(object.datum, SC_COMPUTED_KEY);
  }
  for (size_t i = merged ? merged->items.count : 0; i-- > 0 && !member->datum;)
    if (!take_step(self) || !find_member(self, sc_term_argument(object, "Fn::merge", i), key, member))
      return false;
  return merged != NULL;
}

/* `keys` has dots between them, and may be empty. */
static sc_term descend(sc_evaluation *self, sc_term term, const char *keys) {
  while (term.datum && *keys) {
    char *key = take_word(&keys);
    find_member(self, term, key, &term);
    free(key);
  }
  return term;
}

/* ---- Names ---- */

/* A default is certain for a call that leaves the input out. */
static sc_term variable(sc_evaluation *self, const sc_module *module, const char *name) {
  const sc_datum *input =
      self->ignores_call && module->depth == 1 ? NULL : sc_datum_get(module->inputs, name);
  if (!self->asked || module->depth < self->asked->depth) self->asked = module;
  self->is_from_call |= input && module->depth == 1;
  if (input) return (sc_term){input, module->caller};
  if (!self->takes_defaults && !module->caller) return (sc_term){0};
  const sc_datum *usual = sc_default_of(module, name);
  self->lacks_input |= !usual;
  return (sc_term){usual, module};
}

/* Whichever of its attributes is named, it is the block. */
static sc_term data_source(const sc_module *module, const char *name) {
  if (!sc_starts_with(name, "template_file.") && !sc_starts_with(name, "local_file.")) return (sc_term){0};
  char *source = sc_copy_bytes(name, (size_t)(strrchr(name, '.') - name));
  sc_term block = {sc_declaration(module, "data", source), module};
  free(source);
  return block;
}

/* Of the template in hand. What they are made of is in no template. */
static sc_term template_variable(sc_evaluation *self, const char *name) {
  sc_term variables = self->variables;
  size_t steps = self->steps;
  self->variables = (sc_term){0};
  sc_term value = descend(self, variables, name);
  self->variables = variables;
  self->steps = steps;
  return value;
}

/* A local, a variable, a part of either, or a file's data source. Anything else has no datum. */
static sc_term meaning_of(sc_evaluation *self, const sc_module *module, const char *name) {
  sc_term given = template_variable(self, name);
  if (given.datum || strpbrk(name, OPERATORS)) return given;
  if (sc_starts_with(name, "data.")) return data_source(module, name + strlen("data."));
  char *kind = take_word(&name), *own = take_word(&name);
  sc_term whole = {0};
  if (strcmp(kind, "local") == 0) whole = (sc_term){sc_declaration(module, "locals", own), module};
  if (strcmp(kind, "var") == 0) whole = variable(self, module, own);
  free(kind);
  free(own);
  return descend(self, whole, name);
}

/* ---- Functions ---- */

static sc_term in_case(sc_evaluation *self, sc_term written, int (*convert)(int)) {
  sc_term term = sc_follow(self, written);
  const char *text = known_text(term);
  if (!text || strstr(text, "${") || !sc_reader_spend(term.module->reader, strlen(text), term.datum))
    return (sc_term){0};
  sc_datum *result = sc_scalar_new(term.module->reader, SC_OTHER_STRING, term.datum->file, term.datum->span,
                                   sc_slice_of(text));
  for (char *at = result->text; *at; at++) {
    if (*at & 0x80) return (sc_term){0};
    *at = (char)convert(*at);
  }
  return (sc_term){result, term.module};
}

/* The first argument that is neither null nor empty. */
static sc_term coalesce(sc_evaluation *self, sc_term call) {
  for (size_t i = 0; take_step(self); i++) {
    sc_term value = sc_follow(self, sc_term_argument(call, "Fn::coalesce", i));
    if (!sc_datum_text(value.datum)) break;
    if (known_text(value) && *value.datum->text) return value;
  }
  return (sc_term){0};
}

/* ---- Terms ---- */

/* What a term stands for directly. It has no datum if that is not known. */
static sc_term reduce(sc_evaluation *self, sc_term term) {
  const char *name = sc_datum_text(sc_datum_get(term.datum, "Ref"));
  sc_term upper = sc_term_argument(term, "Fn::upper", 0), lower = sc_term_argument(term, "Fn::lower", 0);
  if (name && take_step(self)) return meaning_of(self, term.module, name);
  if (upper.datum && take_step(self)) return in_case(self, upper, toupper);
  if (lower.datum && take_step(self)) return in_case(self, lower, tolower);
  if (sc_datum_get(term.datum, "Fn::coalesce")) return coalesce(self, term);
  return (sc_term){sc_interpolated(term.module->reader, term.datum), term.module};
}

sc_term sc_follow(sc_evaluation *evaluation, sc_term term) {
  for (sc_term next; term.datum && (next = reduce(evaluation, term)).datum;) term = next;
  return term;
}

sc_term sc_source_of(sc_evaluation *evaluation, sc_term definition) {
  sc_term value = sc_follow(evaluation, definition), encoded = sc_term_argument(value, "Fn::jsonencode", 0);
  sc_term text = sc_term_argument(encoded, "Fn::yamldecode", 0);
  if (!text.datum) text = sc_term_argument(encoded, "Fn::jsondecode", 0);
  return text.datum ? sc_follow(evaluation, text) : value;
}

/* ---- Paths ---- */

static bool add_path(sc_evaluation *self, sc_term written, sc_buffer *path);

static bool add_named_path(sc_evaluation *self, const sc_module *module, const char *name, sc_buffer *path) {
  if (!sc_starts_with(name, "path."))
    return take_step(self) && add_path(self, meaning_of(self, module, name), path);
  bool is_own = strcmp(name, "path.module") == 0;
  self->is_anchored |= is_own && !path->count;
  sc_buffer_add_string(path, is_own ? module->folder : ".");
  return true;
}

static bool add_path(sc_evaluation *self, sc_term written, sc_buffer *path) {
  sc_term term = sc_follow(self, written);
  if (!term.datum) return false;
  const char *name = sc_datum_text(sc_datum_get(term.datum, "Ref")), *at = known_text(term);
  if (name) return add_named_path(self, term.module, name, path);
  bool is_known = at != NULL;
  while (is_known && *at && path->count < LONGEST_PATH) {
    size_t length = sc_measure_interpolation(at);
    char *inner = length ? sc_copy_bytes(at + 2, length - 3) : NULL;
    if (inner)
      is_known = add_named_path(self, term.module, inner, path);
    else
      sc_push(path, *at);
    at += SC_MAX(length, 1);
    free(inner);
  }
  return is_known && !*at;
}

char *sc_path_of_term(sc_evaluation *evaluation, sc_term term) {
  sc_buffer path = {0};
  if (add_path(evaluation, term, &path)) return sc_buffer_take(&path);
  sc_vector_free(&path);
  return NULL;
}
