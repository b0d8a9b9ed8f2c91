#include "lang/asl/json.h"

#include "base/unicode.h"

#define SPELLING(key) #key,
const char *const sc_asl_keys[SC_KEY_COUNT] = {SC_ASL_KEYS(SPELLING)};

/* A string of JSON has no quote inside it without a backslash. */
static bool is_plain_string(sc_slice token) {
  return *token.bytes == '"' && sc_is_ascii_without(token, '\\');
}

sc_slice sc_json_unquote(sc_evaluator *evaluator, sc_slice token) {
  return is_plain_string(token) ? (sc_slice){token.bytes + 1, token.length - 2}
                                : sc_unquote(token, &evaluator->names.scratch);
}

inline sc_asl_key sc_asl_key_of(sc_slice text) {
#define MATCH(key)                                                                                           \
  if (text.length == sizeof #key - 1 && memcmp(text.bytes, #key, sizeof #key - 1) == 0) return SC_KEY_##key;
  SC_ASL_KEYS(MATCH)
  return SC_KEY_COUNT;
}

bool sc_is_literal(sc_evaluator *evaluator, sc_operand value) {
  if (!sc_json_is(value, SC_JSON_STRING)) return sc_json_is(value, SC_JSON_NUMBER);
  const char *text = sc_json_name(evaluator, value)->text;
  return *text && !text[strspn(text, "0123456789.")];
}

sc_slice sc_placeholder_in(sc_slice text) {
  bool is_one = text.length > strlen("${}") && memcmp(text.bytes, "${", 2) == 0 &&
                memchr(text.bytes, '}', text.length) == text.bytes + text.length - 1;
  return is_one ? (sc_slice){text.bytes + 2, text.length - 3} : (sc_slice){0};
}

static sc_operand key_of(const sc_fields *fields, sc_asl_key key) {
  return (sc_operand){.tree = fields->whole.tree,
                      .place = {fields->members[key]->slots[0], fields->offsets[key]}};
}

/* A key that is written plainly needs no decoding to be recognised. */
static sc_asl_key key_in(sc_evaluator *evaluator, sc_tree *tree, sc_place key) {
  sc_slice token = sc_text_view(&tree->text, sc_token_span(key));
  sc_asl_key found =
      *token.bytes == '"' ? sc_asl_key_of((sc_slice){token.bytes + 1, token.length - 2}) : SC_KEY_COUNT;
  return found != SC_KEY_COUNT || is_plain_string(token)
             ? found
             : sc_asl_key_of(sc_unquote(token, &evaluator->names.scratch));
}

static void add_member(sc_evaluator *evaluator, sc_node *member, uint32_t offset, sc_fields *fields) {
  sc_asl_key key = key_in(evaluator, fields->whole.tree, (sc_place){member->slots[0], offset});
  if (key == SC_KEY_COUNT) return;
  if (sc_has_field(fields, key)) fields->repeated = key;
  fields->given |= 1U << key;
  fields->members[key] = member;
  fields->offsets[key] = offset;
}

/* A member, or a segment of members. The recursion is over a list's height. */
static void add_members(sc_evaluator *evaluator, sc_node *node, uint32_t offset, sc_fields *fields) {
  const sc_slot lone = sc_slot_of_node(node), *slot = node->height ? node->slots : &lone;
  for (const sc_slot *end = slot + (node->height ? node->count : 1); slot < end; slot++) {
    if (sc_slot_is_node(*slot))
      (node->height > 1 ? add_members : add_member)(evaluator, sc_slot_node(*slot), offset, fields);
    offset += sc_slot_width(*slot);
  }
}

/* '{' contents '}' */
void sc_json_fields(sc_evaluator *evaluator, sc_operand object, sc_fields *fields) {
  fields->whole = object;
  fields->given = 0;
  fields->repeated = SC_KEY_COUNT;
  if (!sc_json_is(object, SC_JSON_OBJECT)) return;
  assert(sc_slot_is_node(object.place.slot));
  const sc_slot *slots = sc_slot_node(object.place.slot)->slots;
  if (sc_slot_is_node(slots[1]))
    add_members(evaluator, sc_slot_node(slots[1]), object.place.offset + sc_slot_width(slots[0]), fields);
}

bool sc_is_left_open(sc_evaluator *evaluator, sc_operand value) {
  if (sc_json_is(value, SC_JSON_STRING)) return sc_starts_with(sc_json_name(evaluator, value)->text, "${");
  if (!sc_json_is(value, SC_JSON_OBJECT) || !sc_json_contents(value).place.slot) return false;
  const char *key = sc_json_name(evaluator, sc_json_contents(value))->text;
  return sc_starts_with(key, "Fn::") || strcmp(key, "Ref") == 0;
}

bool sc_json_mistyped(sc_evaluator *evaluator, sc_operand value, sc_json_type type, const char *what) {
  assert(value.tree);
  const char *name = value.tree->grammar->rules.items[type].name;
  sc_note_error(evaluator, sc_json_span(value), "wrong-type", "%s must be %s %s%s", what,
                strchr("ao", *name) ? "an" : "a", name,
                sc_is_left_open(evaluator, value) ? "; this is only known on deployment, so write it out"
                                                  : "");
  return false;
}

bool sc_json_expect_object(sc_evaluator *evaluator, sc_operand object, const char *what, sc_fields *fields) {
  sc_json_fields(evaluator, object, fields);
  if (sc_json_is(object, SC_JSON_OBJECT) && !sc_has_field(fields, SC_KEY_Type) &&
      !sc_has_field(fields, SC_KEY_States) && sc_is_left_open(evaluator, object)) {
    sc_note_error(evaluator, sc_json_span(object), "wrong-type",
                  "%s is only known on deployment here, so write it out", what);
    return false;
  }
  if (fields->repeated != SC_KEY_COUNT)
    sc_note_warning(evaluator, sc_json_span(key_of(fields, fields->repeated)), "repeated-field",
                    "\"%s\" is given more than once, and this last one counts",
                    sc_asl_keys[fields->repeated]);
  return sc_json_expect(evaluator, object, SC_JSON_OBJECT, what);
}

sc_number sc_json_number(sc_evaluator *evaluator, sc_operand literal) {
  return sc_number_at(evaluator, sc_json_text(evaluator, literal), sc_json_span(literal));
}

bool sc_json_has(sc_evaluator *evaluator, const sc_fields *fields, sc_asl_key key, sc_json_type type) {
  return sc_has_field(fields, key) &&
         sc_json_expect(evaluator, sc_field(fields, key), type, sc_asl_keys[key]);
}

bool sc_json_require(sc_evaluator *evaluator, const sc_fields *fields, sc_asl_key key, sc_json_type type,
                     sc_span owner) {
  if (!sc_has_field(fields, key))
    sc_note_error(evaluator, owner, "missing-field", "this has no \"%s\"", sc_asl_keys[key]);
  return sc_json_has(evaluator, fields, key, type);
}

int sc_json_choose(sc_evaluator *evaluator, const sc_fields *fields, sc_asl_key key,
                   const char *const *choices) {
  if (!sc_json_has(evaluator, fields, key, SC_JSON_STRING)) return -1;
  size_t count = 0;
  for (sc_slice text = sc_json_text(evaluator, sc_field(fields, key)); choices[count]; count++)
    if (sc_slice_is(text, choices[count])) return (int)count;

  sc_spelling spelling = {.written = sc_json_name(evaluator, sc_field(fields, key))->text};
  if (key != SC_KEY_Type && (strstr(spelling.written, "${") || sc_starts_with(spelling.written, "{%"))) {
    sc_note_warning(evaluator, sc_json_span(sc_field(fields, key)), "unknown-value",
                    "this %s is not known until later, so it is taken to be %s", sc_asl_keys[key],
                    choices[0]);
    return 0;
  }
  sc_buffer advice = {0};
  for (size_t i = 0; i < count; i++) sc_spelling_offer(&spelling, choices[i]);
  for (size_t i = 0; i < count && !spelling.nearest; i++) {
    if (i == 0) sc_buffer_add_string(&advice, "; it is one of ");
    sc_buffer_separate(&advice, i, count, "and");
    sc_buffer_add_string(&advice, choices[i]);
  }
  sc_note *note =
      sc_note_error(evaluator, sc_json_span(sc_field(fields, key)), "unknown-value", "'%s' is no %s%s",
                    spelling.written, sc_asl_keys[key], sc_buffer_string(&advice));
  sc_note_suggest_nearest(note, &spelling);
  sc_vector_free(&advice);
  return -1;
}
