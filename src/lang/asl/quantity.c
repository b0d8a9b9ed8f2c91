/* The numbers that a state needs: from its definition, else from the profile, else assumed. */
#include <inttypes.h>

#include "lang/asl/state.h"
#include "lang/mini/symbol.h"

static sc_number assume(sc_state *state, sc_assumption assumption) {
  sc_name_hold(assumption.stem);
  if (!state->part->assumed.count) sc_reserve(&state->part->assumed, SC_STANDARD_FIELD_COUNT);
  sc_push(&state->part->assumed, assumption);
  state->part->asl->assumed.count++;
  sc_part_set_noteworthy(state->part);
  return sc_hold(state->exact, assumption.value);
}

sc_number sc_assume(sc_state *state, sc_name *name, sc_number value) {
  return assume(state, (sc_assumption){name, "", value});
}

sc_number sc_within(sc_state *state, sc_span span, const char *name, sc_number value, sc_range range) {
  sc_domain *exact = state->exact;
  sc_number least = sc_whole(exact, range.least);
  if (!sc_holds(exact, value, SC_LESS, least, SC_TO_CHECK) &&
      (!range.most || !sc_holds(exact, value, SC_GREATER, sc_whole(exact, range.most), SC_TO_CHECK)) &&
      (!range.is_whole || sc_is_whole(exact, value)))
    return value;
  sc_buffer message = {0};
  sc_buffer_format(&message, "'%s' must be a %snumber ", name, range.is_whole ? "whole " : "");
  if (range.most)
    sc_buffer_format(&message, "from %" PRIu64 " to %" PRIu64 ", but it is ", range.least, range.most);
  else
    sc_buffer_format(&message, "of %" PRIu64 " or more, but it is ", range.least);
  sc_write_number(&message, exact, value);
  sc_note_error(state->evaluator, span, "out-of-range", "%s", sc_buffer_string(&message));
  sc_vector_free(&message);
  return least;
}

/* A formula may keep the value as a symbol, which then needs its range. */
static sc_number keep(sc_state *state, sc_name *name, sc_number value, sc_range range) {
  return sc_within(state, state->label, name->text, sc_values_keep(state->evaluator, name, value), range);
}

sc_number sc_assume_field(sc_state *state, const char *ending, sc_number value, sc_range range) {
  assume(state, (sc_assumption){state->part->name, ending, value});
  return state->exact->formulas ? keep(state, sc_value_name(state, "", ending), value, range) : value;
}

sc_number sc_profile_value(sc_state *state, sc_name *name, uint64_t assumed, sc_range range) {
  sc_number value;
  if (!sc_read_value(state->evaluator, name, &value))
    return keep(state, name, sc_assume(state, name, sc_whole(state->exact, assumed)), range);
  return sc_within(state, state->label, name->text, value, range);
}

/* One placeholder may stand for fields with different defaults, so what is assumed for it is no symbol. */
static sc_number named_value(sc_state *state, sc_span span, sc_name *name, uint64_t assumed, sc_range range) {
  sc_number value;
  if (sc_read_value(state->evaluator, name, &value)) return sc_within(state, span, name->text, value, range);
  return sc_assume(state, name, sc_whole(state->exact, assumed));
}

sc_name *sc_placeholder(sc_state *state, sc_operand value) {
  if (!sc_json_is(value, SC_JSON_STRING)) return NULL;
  sc_slice name = sc_placeholder_in(sc_json_text(state->evaluator, value));
  return name.length ? sc_intern(&state->evaluator->names, name) : NULL;
}

/* A key's Path comes right after it. */
static sc_operand path_of(const sc_fields *fields, sc_asl_key key) {
  return key + 1 < SC_KEY_COUNT && sc_ends_with(sc_asl_keys[key + 1], "Path") ? sc_field(fields, key + 1)
                                                                              : (sc_operand){0};
}

bool sc_has_number(const sc_fields *fields, sc_asl_key key) {
  return sc_has_field(fields, key) || path_of(fields, key).tree;
}

void sc_check_mistyped_number(sc_state *state, sc_operand value) {
  const char *text = sc_json_is(value, SC_JSON_STRING) ? sc_json_name(state->evaluator, value)->text : "";
  size_t length = strspn(text, "0123456789+-.,_' xeE\xE2\x80\x98\x99\x9C\x9D");
  if (!text[length] && strpbrk(text, "0123456789"))
    sc_note_error(state->evaluator, sc_json_span(value), "bad-number",
                  "'%s' is no number: write digits and a decimal point, %s", text,
                  strchr(text, ',') ? "with no comma"
                  : *text & 0x80    ? "with no curly quotes"
                                    : "and nothing else");
}

/* An intrinsic in the middle of a string has become a placeholder, so the state's own value will do for one
 * too. */
static sc_name *name_for(sc_state *state, sc_operand value, sc_asl_key key) {
  sc_name *placeholder = sc_placeholder(state, value), *own = sc_value_name(state, ".", sc_asl_keys[key]);
  sc_number given;
  bool is_own = !placeholder || (!sc_read_value(state->evaluator, placeholder, &given) &&
                                 sc_read_value(state->evaluator, own, &given));
  return is_own ? own : placeholder;
}

sc_number sc_field_value(sc_state *state, const sc_fields *fields, sc_asl_key key, uint64_t standard,
                         sc_range range) {
  sc_operand value = sc_has_field(fields, key) ? sc_field(fields, key) : path_of(fields, key);
  if (sc_is_literal(state->evaluator, value))
    return sc_within(state, sc_json_span(value), sc_asl_keys[key], sc_json_number(state->evaluator, value),
                     range);
  if (sc_may_be_open(value)) {
    sc_check_mistyped_number(state, value);
    state->has_open_field = true;
    return named_value(state, sc_json_span(value), name_for(state, value, key), standard, range);
  }
  if (value.tree) sc_json_expect(state->evaluator, value, SC_JSON_NUMBER, sc_asl_keys[key]);
  return sc_whole(state->exact, standard);
}
