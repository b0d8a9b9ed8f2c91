/* A state while it is being summarised. What is wrong with it fails its cell; the work then goes on with
 * harmless values, to find any other mistakes. */
#ifndef SC_LANG_ASL_STATE_H
#define SC_LANG_ASL_STATE_H

#include "lang/asl/part.h"

typedef struct sc_state {
  sc_evaluator *evaluator;
  sc_domain *exact, *working;
  sc_machine_part *part;
  sc_span label;
  const sc_fields *fields;
  sc_summary summary; /* of one attempt, until its retriers and catchers have had their say */
  sc_entries moves;
  bool has_open_field; /* sc_field_value has had to look in the profile */
} sc_state;

typedef struct sc_state_type {
  void (*attempt)(sc_state *state); /* may be NULL */
  bool is_op;
  bool recovers, goes_on; /* it may have Retry and Catch; it has Next or End */
} sc_state_type;

/* NULL if it has no Type that is known. */
const sc_state_type *sc_type_of_state(sc_evaluator *evaluator, const sc_fields *fields);

/* Reads the name of a state to go to, from a field that must be there. NULL after an error. */
sc_name *sc_read_arrow(sc_state *state, const sc_fields *fields, sc_asl_key key);

/* One attempt at each type of state that takes some work. */
void sc_attempt_choice(sc_state *state);
void sc_attempt_parallel(sc_state *state);
void sc_attempt_map(sc_state *state);

/* The object of a Map's iterations, under either of its names. */
static inline sc_asl_key sc_processor_key(const sc_fields *map) {
  return sc_has_field(map, SC_KEY_Iterator) && !sc_has_field(map, SC_KEY_ItemProcessor)
             ? SC_KEY_Iterator
             : SC_KEY_ItemProcessor;
}

/* These apply the state's Retry and its Catch, if it has them. */
void sc_retry(sc_state *state);
void sc_catch(sc_state *state);

/* These read a field that is an array, and note its errors. The policy lasts until the next is read. */
const sc_policy *sc_read_retry(sc_state *state);
const sc_policy *sc_read_catch(sc_state *state);

/* Takes out of `left` the failures that a rule matches. NULL if there are none. */
sc_map *sc_take_matches(sc_domain *domain, const sc_policy *policy, const sc_policy_rule *rule,
                        sc_entries *left);

/* What a rule of Retry says. Its numbers are exact. */
typedef struct sc_retry_rule {
  uint64_t most;
  sc_number interval, rate, cap;
  bool has_cap, has_jitter;
} sc_retry_rule;

sc_retry_rule sc_read_retry_rule(sc_state *state, const sc_fields *rule);

/* Is shown a state whose summary is that of one attempt, before Retry, Catch and Next. */
typedef struct sc_onlooker {
  void (*look)(struct sc_onlooker *onlooker, sc_state *state);
} sc_onlooker;

/* A cell keeps nothing of one attempt, so this summarises a state again. The machine must have results. */
void sc_state_replay(sc_machine_part *state, sc_onlooker *onlooker);

/* ---- A state's numbers, which are exact ---- */

typedef struct sc_range {
  uint64_t least, most; /* a `most` of 0 is no limit */
  bool is_whole;
} sc_range;

/* The name of one of the state's values, such as "Each.items". */
static inline sc_name *sc_value_name(const sc_state *state, const char *joint, const char *rest) {
  return sc_intern_joined(&state->evaluator->names, state->part->name, joint, rest);
}

/* Records that the profile lacks a value, and returns it. */
sc_number sc_assume(sc_state *state, sc_name *name, sc_number value);

/* The same, for a field of the state's op, such as ".cost". A formula may keep it as a symbol. */
sc_number sc_assume_field(sc_state *state, const char *ending, sc_number value, sc_range range);

/* Returns `value`; or the least of the range, after an error, if it is outside. */
sc_number sc_within(sc_state *state, sc_span span, const char *name, sc_number value, sc_range range);

/* A value from the profile, or else `assumed`. */
sc_number sc_profile_value(sc_state *state, sc_name *name, uint64_t assumed, sc_range range);

/* Notes an error if a string that is no literal was meant to be one, as "1,5" was. */
void sc_check_mistyped_number(sc_state *state, sc_operand value);

/* The X of "${X}", or NULL. */
sc_name *sc_placeholder(sc_state *state, sc_operand value);

/* Whether a numeric field is there, itself or as its Path. */
bool sc_has_number(const sc_fields *fields, sc_asl_key key);

/* A numeric field, however it is given; `standard` is AWS's default. */
sc_number sc_field_value(sc_state *state, const sc_fields *fields, sc_asl_key key, uint64_t standard,
                         sc_range range);

static inline sc_number sc_working(const sc_state *state, sc_number exact) {
  return sc_lower(state->working, state->exact, exact);
}

#endif
