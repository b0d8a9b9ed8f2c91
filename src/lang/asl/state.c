/* The cell of a state, and the types of state that are simple. */
#include "lang/asl/state.h"

enum { ASSUMED_WAIT = 60 };

sc_name *sc_read_arrow(sc_state *state, const sc_fields *fields, sc_asl_key key) {
  if (!sc_json_require(state->evaluator, fields, key, SC_JSON_STRING, sc_json_span(fields->whole)))
    return NULL;
  return sc_json_name(state->evaluator, sc_field(fields, key));
}

static sc_name *name_of(const sc_state *state, const char *text) {
  return sc_intern(&state->evaluator->names, sc_slice_of(text));
}

static sc_number task_field(sc_state *state, const sc_op *op, const char *ending, sc_number assumed) {
  const sc_entry *given = op->fields ? sc_map_find(op->fields, name_of(state, ending + 1)) : NULL;
  return sc_working(state, given ? given->value : sc_assume_field(state, ending, assumed, (sc_range){0}));
}

static void attempt_task(sc_state *state) {
  const sc_op *op = sc_read_op(state->evaluator, state->part->name);
  if (!op) return;
  sc_asl *asl = state->part->asl;
  sc_summary *summary = &state->summary;
  summary->success = op->reliability;
  summary->failures = op->failures;
  if (!op->gives_reliability) {
    sc_number reliability =
        sc_assume_field(state, ".reliability", asl->assumed.reliability, (sc_range){.most = 1});
    summary->success = sc_working(state, reliability);
    sc_number failure = sc_is_symbolic(state->exact, reliability)
                            ? sc_subtract(state->exact, state->exact->one, reliability)
                            : asl->assumed.failure;
    if (!asl->assumed.mode) asl->assumed.mode = sc_name_hold(name_of(state, "error"));
    summary->failures = sc_map_of(state->working, asl->assumed.mode, sc_working(state, failure));
  }
  summary->rewards[SC_COST] = task_field(state, op, ".cost", state->exact->zero);
  summary->rewards[SC_EVENTS] = sc_whole(state->working, SC_EVENTS_OF_A_TASK);
  sc_summary_wait(state->working, summary, task_field(state, op, ".time", asl->assumed.time));
  sc_check_timeout(state->evaluator, state->fields, summary->rewards[SC_TIME]);
}

/* Where the definition says "${X}", the profile may give either X or the state's own value. */
static sc_number seconds_to_wait(sc_state *state) {
  sc_operand seconds = sc_field(state->fields, SC_KEY_Seconds);
  if (sc_is_literal(state->evaluator, seconds) || (seconds.tree && !sc_may_be_open(seconds)))
    return sc_field_value(state, state->fields, SC_KEY_Seconds, 0, (sc_range){0});
  sc_check_mistyped_number(state, seconds);
  sc_name *own = sc_value_name(state, ".", "seconds"), *placeholder = sc_placeholder(state, seconds);
  sc_number value;
  bool uses_placeholder = placeholder && !sc_read_value(state->evaluator, own, &value) &&
                          sc_read_value(state->evaluator, placeholder, &value);
  return sc_profile_value(state, uses_placeholder ? placeholder : own, ASSUMED_WAIT, (sc_range){0});
}

static void attempt_wait(sc_state *state) {
  sc_summary_wait(state->working, &state->summary, sc_working(state, seconds_to_wait(state)));
}

static void attempt_fail(sc_state *state) {
  sc_operand error = sc_field(state->fields, SC_KEY_Error);
  sc_name *mode =
      sc_json_is(error, SC_JSON_STRING) ? sc_json_name(state->evaluator, error) : name_of(state, "unnamed");
  if (sc_json_is(error, SC_JSON_OBJECT) && sc_is_left_open(state->evaluator, error))
    sc_note_warning(
        state->evaluator, sc_json_span(error), "unknown-value",
        "this Error is not known until it is deployed, so it is taken to be 'unnamed'; write it out");
  state->summary.success = state->working->zero;
  state->summary.failures = sc_map_of(state->working, mode, state->working->one);
}

const char *const sc_state_types[] = {"Task",   "Parallel", "Map",  "Pass", "Wait",
                                      "Choice", "Succeed",  "Fail", NULL};

static const sc_state_type types[] = {
    {attempt_task, true, true, true},    {sc_attempt_parallel, false, true, true},
    {sc_attempt_map, false, true, true}, {NULL, false, false, true},
    {attempt_wait, false, false, true},  {sc_attempt_choice, false, false, false},
    {NULL, false, false, false},         {attempt_fail, false, false, false},
};

const sc_state_type *sc_type_of_state(sc_evaluator *evaluator, const sc_fields *fields) {
  for (size_t i = 0; i < SC_COUNT(types); i++)
    if (sc_json_says(evaluator, sc_field(fields, SC_KEY_Type), sc_state_types[i])) return &types[i];
  return NULL;
}

static const char *advice_on_end(sc_evaluator *evaluator, sc_operand end) {
  if (sc_is_left_open(evaluator, end)) return "; its End is only known on deployment, so write it out";
  return sc_json_is(end, SC_JSON_STRING) ? "; its End is a string, so write true with no quotes" : "";
}

/* A state that succeeds either ends its scope or moves on, by the last arrow that it was bound with. */
static void go_on(sc_state *state) {
  const sc_fields *fields = state->fields;
  bool has_next = sc_has_field(fields, SC_KEY_Next),
       ends = sc_json_is(sc_field(fields, SC_KEY_End), SC_JSON_TRUE);
  if (has_next == ends) {
    sc_note_error(state->evaluator, state->label, ends ? "next-and-end" : "no-next", "'%s' has %s%s",
                  state->part->name->text,
                  ends ? "both \"Next\" and \"End\": true" : "no \"Next\" and no \"End\": true",
                  advice_on_end(state->evaluator, sc_field(fields, SC_KEY_End)));
  } else if (has_next) {
    if (sc_json_has(state->evaluator, fields, SC_KEY_Next, SC_JSON_STRING))
      sc_push(&state->moves, (sc_entry){sc_last(&state->part->arrows)->target, state->summary.success});
    state->summary.success = state->working->zero;
  }
}

/* So far only a Choice has moves. */
static void keep_outcome(const sc_state *state) {
  sc_number succeeds = state->summary.success;
  sc_each (move, &state->moves) succeeds = sc_add(state->working, succeeds, move->value);
  sc_replace(state->working, &state->part->succeeds, succeeds);
  sc_map_replace(state->working, &state->part->raises, state->summary.failures);
}

static void summarise(sc_state *state) {
  sc_evaluator *evaluator = state->evaluator;
  if (!sc_json_require(evaluator, state->fields, SC_KEY_Type, SC_JSON_STRING, state->label)) return;
  int type = sc_json_choose(evaluator, state->fields, SC_KEY_Type, sc_state_types);
  if (type < 0) return;
  if (types[type].attempt) types[type].attempt(state);
  sc_summary_earn(state->working, &state->summary, SC_TRANSITIONS, state->working->one);
  sc_onlooker *onlooker = state->part->asl->onlooker;
  if (onlooker) onlooker->look(onlooker, state);
  if (types[type].recovers) sc_retry(state);
  if (!state->part->cell.has_failed) keep_outcome(state);
  if (types[type].recovers) sc_catch(state);
  sc_summary_earn(state->working, &state->summary, SC_EVENTS, sc_whole(state->working, SC_EVENTS_OF_A_STATE));
  if (types[type].goes_on) go_on(state);
}

static bool compute(sc_evaluator *evaluator, sc_cell *cell) {
  sc_machine_part *part = (sc_machine_part *)cell;
  sc_operand member = sc_part_operand(evaluator->current);
  sc_domain *working = evaluator->working;
  sc_fields fields;
  sc_state state = {evaluator,
                    evaluator->exact,
                    working,
                    part,
                    sc_json_span(member),
                    &fields,
                    .summary = sc_summary_of_nothing(working)};
  sc_part_forget_assumed(evaluator, part);
  sc_find_liberties(evaluator);
  if (sc_json_expect_object(evaluator, sc_json_value(member), "a state", &fields)) summarise(&state);
  sc_map *moves = sc_map_gather(working, &state.moves);
  if (cell->has_failed) return false;
  state.summary.failures = sc_probe_map(working, state.summary.failures);
  for (size_t i = 0; i < SC_REWARD_COUNT; i++)
    state.summary.rewards[i] = sc_probe(working, state.summary.rewards[i]);
  bool changed = sc_map_replace(working, &part->moves, moves);
  return sc_summary_replace(working, &part->summary, &state.summary) || changed;
}

void sc_state_replay(sc_machine_part *state, sc_onlooker *onlooker) {
  sc_asl *asl = state->asl;
  asl->onlooker = onlooker;
  sc_cell_invalidate(asl->evaluator, &state->cell);
  sc_evaluate(asl->evaluator, &state->cell);
  asl->onlooker = NULL;
}

const sc_cell_kind sc_state_kind = {.list_children = sc_part_list_children,
                                    .compute = compute,
                                    .destroy = sc_part_destroy,
                                    .reads_subtree = true};
