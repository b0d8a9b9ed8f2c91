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

/* An object's values by key. One that it lacks has no tree. */
typedef struct sc_fields {
  sc_operand whole;
  sc_operand at[SC_KEY_COUNT];
  sc_operand repeated; /* the last of these keys to have come before */
} sc_fields;

static inline bool sc_json_is(sc_operand value, const char *type) {
  return value.tree && sc_operand_is(value, type);
}

/* The members of an object, or the elements of an array, for sc_each_item. */
static inline sc_operand sc_json_contents(sc_operand value) { return sc_operand_in(value, 1); }

static inline sc_operand sc_json_key(sc_operand member) { return sc_operand_in(member, 0); }

static inline sc_operand sc_json_value(sc_operand member) { return sc_operand_in(member, 1); }

/* Where a note about a value points: its first token. */
static inline sc_span sc_json_span(sc_operand value) { return sc_token_span(sc_first_token(value.place)); }

/* The text of a string or a key, until the evaluator next reads one. */
sc_slice sc_json_text(sc_evaluator *evaluator, sc_operand string);

static inline sc_name *sc_json_name(sc_evaluator *evaluator, sc_operand string) {
  return sc_intern(&evaluator->names, sc_json_text(evaluator, string));
}

static inline bool sc_json_says(sc_evaluator *evaluator, sc_operand value, const char *text) {
  return sc_json_is(value, "string") && sc_slice_is(sc_json_text(evaluator, value), text);
}

/* The X of "${X}"; empty if the text is anything else. */
sc_slice sc_placeholder_in(sc_slice text);

/* What is no object has no fields. */
void sc_json_fields(sc_evaluator *evaluator, sc_operand object, sc_fields *fields);

/* The rest note what is wrong as an error of the current cell, and then return false. */

/* `type` is a rule of the grammar, and `what` names the value for the message. */
bool sc_json_expect(sc_evaluator *evaluator, sc_operand value, const char *type, const char *what);

bool sc_json_expect_object(sc_evaluator *evaluator, sc_operand object, const char *what, sc_fields *fields);

/* A field that must be there; `owner` is where to point if it is not. */
bool sc_json_require(sc_evaluator *evaluator, const sc_fields *fields, sc_asl_key key, const char *type,
                     sc_span owner);

/* Returns false, without an error, if the field is not there. */
bool sc_json_has(sc_evaluator *evaluator, const sc_fields *fields, sc_asl_key key, const char *type);

/* The index of a string among `choices`, which end with NULL; or -1. A placeholder counts as the first. */
int sc_json_choose(sc_evaluator *evaluator, const sc_fields *fields, sc_asl_key key,
                   const char *const *choices);

#endif
