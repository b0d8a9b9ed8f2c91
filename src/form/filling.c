#include "form/filling.h"

#include "base/unicode.h"
#include "base/words.h"
#include "form/hcl.h"

enum { DEEPEST_ENCODED = 64, COST_OF_VALUE = 16 };

/* ---- jsonencode ---- */

static bool encode(sc_evaluation *evaluation, sc_term written, size_t depth, sc_buffer *json);

static bool encode_string(const char *text, sc_buffer *json) {
  if (!text || strstr(text, "${") || strstr(text, "%{")) return false;
  sc_buffer_add_quoted(json, sc_slice_of(text));
  return true;
}

static bool encode_scalar(const sc_datum *scalar, sc_buffer *json) {
  if (scalar->kind != SC_PLAIN_SCALAR) return encode_string(scalar->text, json);
  sc_buffer_add_string(json, scalar->text);
  return sc_is_among(scalar->text, "true false null") || sc_is_json_number(scalar->text);
}

static bool encode_collection(sc_evaluation *evaluation, sc_term collection, size_t depth, sc_buffer *json) {
  bool is_object = collection.datum->kind == SC_MAPPING;
  sc_push(json, is_object ? '{' : '[');
  for (size_t i = 0; i < collection.datum->items.count; i++) {
    sc_term item = {collection.datum->items.items[i], collection.module};
    if (i) sc_push(json, is_object && i % 2 ? ':' : ',');
    bool is_key = is_object && i % 2 == 0;
    if (is_key ? !encode_string(item.datum->text, json) : !encode(evaluation, item, depth + 1, json))
      return false;
  }
  sc_push(json, is_object ? '}' : ']');
  return true;
}

/* Returns false if a part is not written out. */
static bool encode(sc_evaluation *evaluation, sc_term written, size_t depth, sc_buffer *json) {
  evaluation->steps = 0;
  sc_term term = sc_follow(evaluation, written), list = sc_term_member(term, SC_LIST_KEY);
  size_t cost = COST_OF_VALUE + (term.datum->text ? strlen(term.datum->text) : 0);
  if (depth == DEEPEST_ENCODED || !sc_reader_spend(term.module->reader, cost, term.datum)) return false;
  if (term.datum->text) return encode_scalar(term.datum, json);
  bool is_collection = list.datum || sc_is_object(term.datum) || sc_datum_item(term.datum, 0);
  return is_collection && encode_collection(evaluation, list.datum ? list : term, depth, json);
}

static const char *json_of(sc_evaluation *evaluation, sc_term term) {
  sc_buffer json = {0};
  const sc_datum *string = encode(evaluation, term, 0, &json)
                               ? sc_scalar_new(term.module->reader, SC_OTHER_STRING, term.datum->file,
                                               term.datum->span, sc_buffer_slice(&json))
                               : NULL;
  sc_vector_free(&json);
  return sc_datum_text(string);
}

/* ---- Expressions ---- */

/* A variable's default is not what a deployment need have, so a number that comes from one is for the profile
 * to give. */
const char *sc_filling_of(sc_evaluation *evaluation, const sc_template *template, const sc_datum *scalar,
                          sc_slice expression) {
  sc_term written = {sc_read_expression(template->module->reader, scalar, expression), template->module};
  evaluation->variables = template->variables;
  sc_term value = sc_follow(evaluation, written), encoded = sc_term_argument(value, "Fn::jsonencode", 0);
  if (encoded.datum) return json_of(evaluation, encoded);
  return sc_datum_is_null(value.datum) ? NULL : value.datum->text;
}
