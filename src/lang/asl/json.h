/* Reads the objects of a definition off a tree of grammars/definition.grammar. */
#ifndef SC_LANG_ASL_JSON_H
#define SC_LANG_ASL_JSON_H

#include "attr/machine.h"
#include "syntax/operand.h"

/* The keys that bear on the results. All others are passed over. */
// clang-format off
#define SC_ASL_KEYS(X) \
  X(Type) X(Next) X(End) X(TimeoutSeconds) X(Choices) X(Default) X(Seconds) X(Error) \
  X(Retry) X(Catch) X(ErrorEquals) X(MaxAttempts) X(IntervalSeconds) X(BackoffRate) X(MaxDelaySeconds) \
  X(JitterStrategy) X(StartAt) X(States) X(Branches) \
  X(ItemProcessor) X(Iterator) X(ProcessorConfig) X(Mode) X(ExecutionType) \
  X(MaxConcurrency) X(MaxConcurrencyPath) X(ToleratedFailureCount) X(ToleratedFailureCountPath) \
  X(ToleratedFailurePercentage) X(ToleratedFailurePercentagePath)
// clang-format on

#define SC_ASL_ENUMERATOR(key) SC_KEY_##key,
typedef enum sc_asl_key { SC_ASL_KEYS(SC_ASL_ENUMERATOR) SC_KEY_COUNT } sc_asl_key;

extern const char *const sc_asl_keys[SC_KEY_COUNT];

/* SC_KEY_COUNT if it is none of them. */
sc_asl_key sc_asl_key_of(sc_slice text);

/* The first rules of the grammar. */
typedef enum sc_json_type {
  SC_JSON_OBJECT = 1,
  SC_JSON_ARRAY,
  SC_JSON_STRING,
  SC_JSON_NUMBER,
  SC_JSON_TRUE
} sc_json_type;

/* An object's members by key. */
typedef struct sc_fields {
  sc_operand whole;
  uint32_t given; /* a bit for each key */
  uint32_t offsets[SC_KEY_COUNT];
  sc_node *members[SC_KEY_COUNT];
  sc_asl_key repeated; /* the last to have come before; SC_KEY_COUNT if none has */
} sc_fields;

_Static_assert(SC_KEY_COUNT <= 32, "each key has a bit");

static inline bool sc_has_field(const sc_fields *fields, sc_asl_key key) { return fields->given >> key & 1; }

/* The value for a key; one with no tree if the object lacks it. */
static inline sc_operand sc_field(const sc_fields *fields, sc_asl_key key) {
  if (!sc_has_field(fields, key)) return (sc_operand){0};
  sc_node *member = fields->members[key];
  uint32_t offset = fields->offsets[key] + member->width - sc_slot_width(member->slots[2]);
  return (sc_operand){fields->whole.tree, member, {member->slots[2], offset}, 2, fields->whole.nonterminal};
}

static inline bool sc_json_is(sc_operand value, sc_json_type type) {
  return value.tree && sc_operand_rule(value) == type;
}

/* The members of an object, or the elements of an array, for sc_each_item. */
static inline sc_operand sc_json_contents(sc_operand value) { return sc_operand_in(value, 1); }

static inline sc_operand sc_json_key(sc_operand member) { return sc_operand_in(member, 0); }

static inline sc_operand sc_json_value(sc_operand member) { return sc_operand_in(member, 1); }

/* Where a note about a value points: its first token. */
static inline sc_span sc_json_span(sc_operand value) { return sc_token_span(sc_first_token(value.place)); }

sc_slice sc_json_unquote(sc_evaluator *evaluator, sc_slice token);

/* The text of a string or a key, until the evaluator next reads one. */
static inline sc_slice sc_json_text(sc_evaluator *evaluator, sc_operand string) {
  assert(string.tree);
  return sc_json_unquote(evaluator, sc_token_text(string.tree, string.place));
}

static inline sc_name *sc_json_name(sc_evaluator *evaluator, sc_operand string) {
  return sc_intern(&evaluator->names, sc_json_text(evaluator, string));
}

static inline bool sc_json_says(sc_evaluator *evaluator, sc_operand value, const char *text) {
  return sc_json_is(value, SC_JSON_STRING) && sc_slice_is(sc_json_text(evaluator, value), text);
}

/* Whether a value is a number. Templates often put one in quotes. */
bool sc_is_literal(sc_evaluator *evaluator, sc_operand value);

/* Its exact value. One that is past a limit is an error of the current cell. */
sc_number sc_json_number(sc_evaluator *evaluator, sc_operand literal);

/* Whether it may be a placeholder, an expression or an intrinsic function. */
static inline bool sc_may_be_open(sc_operand value) {
  return sc_json_is(value, SC_JSON_STRING) || sc_json_is(value, SC_JSON_OBJECT);
}

/* Whether it is a placeholder, or one of CloudFormation's functions. */
bool sc_is_left_open(sc_evaluator *evaluator, sc_operand value);

static inline bool sc_has_placeholder(const sc_name *name) { return strstr(name->text, "${"); }

/* The X of "${X}"; empty if the text is anything else. */
sc_slice sc_placeholder_in(sc_slice text);

/* What is no object has no fields. */
void sc_json_fields(sc_evaluator *evaluator, sc_operand object, sc_fields *fields);

/* The rest note what is wrong as an error of the current cell, and then return false. */

/* `what` names the value for the message. */
bool sc_json_mistyped(sc_evaluator *evaluator, sc_operand value, sc_json_type type, const char *what);

static inline bool sc_json_expect(sc_evaluator *evaluator, sc_operand value, sc_json_type type,
                                  const char *what) {
  return sc_json_is(value, type) || sc_json_mistyped(evaluator, value, type, what);
}

bool sc_json_expect_object(sc_evaluator *evaluator, sc_operand object, const char *what, sc_fields *fields);

/* A field that must be there; `owner` is where to point if it is not. */
bool sc_json_require(sc_evaluator *evaluator, const sc_fields *fields, sc_asl_key key, sc_json_type type,
                     sc_span owner);

/* Returns false, without an error, if the field is not there. */
bool sc_json_has(sc_evaluator *evaluator, const sc_fields *fields, sc_asl_key key, sc_json_type type);

/* The index of a string among `choices`, which end with NULL; or -1. A placeholder counts as the first. */
int sc_json_choose(sc_evaluator *evaluator, const sc_fields *fields, sc_asl_key key,
                   const char *const *choices);

#endif
