/* A Choice: the profile gives the share of each target, and those that it leaves out share the rest. */
#include "lang/asl/state.h"

static const sc_range probability = {.most = 1};

static void read_targets(sc_state *state) {
  sc_evaluator *evaluator = state->evaluator;
  if (!sc_json_require(evaluator, state->fields, SC_KEY_Choices, SC_JSON_ARRAY, state->label)) return;
  sc_each_item (rules, sc_json_contents(sc_field(state->fields, SC_KEY_Choices))) {
    sc_fields rule;
    if (sc_json_expect_object(evaluator, rules.item, "a rule of a Choice", &rule))
      sc_read_arrow(state, &rule, SC_KEY_Next);
  }
  if (sc_has_field(state->fields, SC_KEY_Default)) sc_read_arrow(state, state->fields, SC_KEY_Default);
  if (!state->part->arrows.count && !state->part->cell.has_failed)
    sc_note_error(evaluator, state->label, "missing-field", "'%s' has no rule and no \"Default\"",
                  state->part->name->text);
}

/* Makes a move to each distinct target, with its exact share or with none. Returns how many have none. */
static size_t read_shares(sc_state *state, sc_number *total) {
  size_t left_out = 0;
  sc_each (arrow, &state->part->arrows) {
    if (arrow->target->mark++) continue;
    sc_name *name = sc_value_name(state, SC_SHARE_JOINT, arrow->target->text);
    sc_entry move = {.name = arrow->target};
    if (sc_read_value(state->evaluator, name, &move.value))
      *total =
          sc_add(state->exact, *total, sc_within(state, state->label, name->text, move.value, probability));
    else
      left_out++;
    sc_push(&state->moves, move);
  }
  sc_each (move, &state->moves) move->name->mark = 0;
  return left_out;
}

/* Its share has the name that would otherwise be that of matching no rule. */
static bool has_target_called_none(const sc_state *state) {
  sc_each (arrow, &state->part->arrows)
    if (strcmp(arrow->target->text, "none") == 0) return true;
  return false;
}

/* In a formula the shares must add up to 1 whatever the symbols are. So one, the last that is a constant or
 * else the last of all, becomes what the others leave. */
static void make_one_dependent(sc_state *state, sc_number unmatched) {
  sc_domain *exact = state->exact;
  sc_entry *dependent = sc_last(&state->moves);
  sc_each (move, &state->moves)
    if (!sc_is_symbolic(exact, move->value)) dependent = move;
  sc_number rest = sc_subtract(exact, exact->one, unmatched);
  sc_each (move, &state->moves)
    if (move != dependent) rest = sc_subtract(exact, rest, move->value);
  dependent->value = rest;
}

void sc_attempt_choice(sc_state *state) {
  sc_domain *exact = state->exact;
  read_targets(state);
  sc_number total = exact->zero;
  state->summary.success = state->working->zero;
  if (!sc_has_field(state->fields, SC_KEY_Default) && !has_target_called_none(state)) {
    total = sc_profile_value(state, sc_value_name(state, SC_SHARE_JOINT, "none"), 0, probability);
    sc_name *mode = sc_intern(&state->evaluator->names, sc_slice_of("States.NoChoiceMatched"));
    state->summary.failures = sc_map_of(state->working, mode, sc_working(state, total));
  }
  sc_number unmatched = total;
  size_t left_out = read_shares(state, &total);
  sc_number rest = sc_subtract(exact, exact->one, total);
  if (!state->part->cell.has_failed &&
      (left_out ? sc_is_negative(exact, rest)
                : !sc_holds(exact, rest, SC_EQUAL, exact->zero, SC_TO_CONSTRAIN)))
    sc_note_error(state->evaluator, state->label, "out-of-range",
                  "the shares that the profile gives the targets of '%s' add up to %s, not to 1",
                  state->part->name->text, sc_number_text(state->evaluator, total));
  if (!left_out && state->moves.count && sc_is_symbolic(exact, rest)) make_one_dependent(state, unmatched);
  sc_each (move, &state->moves) {
    if (!move->value.object)
      move->value = sc_assume(state, sc_value_name(state, SC_SHARE_JOINT, move->name->text),
                              sc_divide(exact, rest, sc_whole(exact, left_out)));
    move->value = sc_working(state, move->value);
  }
}
