/* The states of a Step Functions definition as steps. An attempt is one step, and a failed one goes on to a
 * step for Retry and then to one for Catch. */
#include "export/activity.h"
#include "export/languages.h"
#include "lang/asl/state.h"

typedef struct translator {
  sc_onlooker onlooker;
  sc_encoder *encoder;
  sc_workflow *workflow;
  sc_names states; /* whose marks are their steps */
} translator;

/* A rule of Retry or of Catch. */
typedef struct rule {
  sc_fields fields;
  size_t number;     /* from 1 */
  const char *guard; /* of the failures that it is the first to match */
} rule;

typedef SC_VECTOR(rule) rules;

static sc_model_step step_of(translator *self, const sc_name *state) {
  sc_name *known = sc_intern(&self->states, sc_slice_of(state->text));
  if (!known->mark) known->mark = sc_encode_new_step(self->encoder);
  return (sc_model_step)known->mark;
}

/* Where the "Next" of a state or a rule leads. With none, the run has succeeded. */
static sc_model_step next_of(translator *self, sc_state *state, const sc_fields *fields) {
  return sc_has_field(fields, SC_KEY_Next) ? step_of(self, sc_read_arrow(state, fields, SC_KEY_Next))
                                           : SC_STEP_SUCCEEDED;
}

static const char *title_of(const translator *self, const sc_state *state) {
  return sc_encode_text(self->encoder, "state %s", state->part->name->text);
}

static void open_step(const translator *self, const sc_state *state, sc_model_step step, const char *what) {
  sc_encoder *encoder = self->encoder;
  size_t line = sc_line_as_seen(encoder->text, state->label.offset);
  sc_encode_open_step(encoder, step,
                      sc_encode_text(encoder, "line %zu: %s %s", line, what, state->part->name->text));
}

/* ---- Retry and Catch ---- */

/* NULL if there are no failures. */
static const char *guard_of(const translator *self, const sc_map *failures) {
  sc_buffer any = {0};
  sc_each_entry (failure, failures) sc_encode_or_mode(self->encoder, &any, failure->name->text);
  return sc_encode_bracketed(self->encoder, &any);
}

typedef struct sorting {
  rules rules;           /* that take some failure of the state */
  const char *unmatched; /* the guard of the other failures; NULL if there are none */
} sorting;

static sorting sort_failures(const translator *self, sc_state *state, sc_asl_key key) {
  sorting sorted = {0};
  if (!sc_has_field(state->fields, key)) return sorted;
  const sc_policy *policy = key == SC_KEY_Retry ? sc_read_retry(state) : sc_read_catch(state);
  sc_entries left = {0};
  sc_each_entry (failure, state->summary.failures) sc_push(&left, *failure);
  rule each = {0};
  sc_each_item (objects, sc_json_contents(sc_field(state->fields, key))) {
    sc_json_fields(state->evaluator, objects.item, &each.fields);
    const sc_policy_rule *read = &policy->rules.items[each.number++];
    each.guard = guard_of(self, sc_take_matches(state->working, policy, read, &left));
    if (each.guard) sc_push(&sorted.rules, each);
  }
  sorted.unmatched = guard_of(self, sc_map_gather(state->working, &left));
  return sorted;
}

typedef struct retrier {
  const char *action, *guard;
  sc_counter counter;
} retrier;

typedef SC_VECTOR(retrier) retriers;

static const char *declare_field(const translator *self, const retrier *owner, sc_asl_key key, double value) {
  return sc_encode_double(self->encoder,
                          sc_encode_text(self->encoder, "%s %s", owner->action, sc_asl_keys[key]), value);
}

/* The seconds before a retry, by the number of those before it. */
static void declare_wait(const translator *self, const sc_state *state, const retrier *owner,
                         sc_retry_rule read) {
  sc_encoder *encoder = self->encoder;
  double interval = sc_working(state, read.interval).real, rate = sc_working(state, read.rate).real;
  if (interval == 0 || read.most == 0) return;
  if (!read.has_cap && !isfinite(interval * pow(rate, (double)(read.most - 1))))
    sc_encoder_refuse(encoder,
                      "its last retry would wait for over 1.8e308 seconds; lower MaxAttempts, or add "
                      "MaxDelaySeconds");
  const char *first = declare_field(self, owner, SC_KEY_IntervalSeconds, interval);
  const char *wait =
      sc_encode_text(encoder, "%s * pow(%s, %s)", first, declare_field(self, owner, SC_KEY_BackoffRate, rate),
                     owner->counter.variable);
  if (read.has_cap)
    wait =
        sc_encode_text(encoder, "min(%s, %s)", wait,
                       declare_field(self, owner, SC_KEY_MaxDelaySeconds, sc_working(state, read.cap).real));
  if (read.has_jitter) wait = sc_encode_text(encoder, "0.5 * %s", wait);
  sc_encode_reward(encoder, SC_TIME, owner->action, wait);
  sc_encode_reward(encoder, SC_TIME_HIGH, owner->action, wait);
}

static retrier declare_retrier(const translator *self, sc_state *state, const rule *source) {
  sc_encoder *encoder = self->encoder;
  sc_retry_rule read = sc_read_retry_rule(state, &source->fields);
  const char *words = sc_encode_text(encoder, "retrier %zu of %s", source->number, state->part->name->text);
  retrier made = {sc_encode_name(encoder, words), .guard = source->guard};
  const char *most =
      sc_encode_constant(encoder, "int", sc_encode_text(encoder, "%s MaxAttempts", made.action),
                         sc_encode_number(encoder, (double)read.most));
  made.counter =
      sc_encode_counter(encoder, sc_encode_text(encoder, "%s used", made.action), most, (double)read.most);
  declare_wait(self, state, &made, read);
  return made;
}

/* The steps of a state that may be retried or caught. */
typedef struct route {
  sc_model_step attempt, next, after_attempt, after_retries;
} route;

/* Every way out of the state puts all its counters back to 0. */
static const char *resets_of(const translator *self, const retriers *all) {
  sc_buffer resets = {0};
  sc_each (each, all) sc_buffer_format(&resets, "%s%s", resets.count ? " & " : "", each->counter.reset);
  const char *updates = sc_encode_text(self->encoder, "%s", sc_buffer_string(&resets));
  sc_vector_free(&resets);
  return updates;
}

/* A success comes this way too, for the sake of the counters. */
static void encode_retry(const translator *self, sc_state *state, const sorting *sorted, route way) {
  sc_encoder *encoder = self->encoder;
  retriers all = {0};
  sc_each (source, &sorted->rules) sc_push(&all, declare_retrier(self, state, source));
  const char *resets = resets_of(self, &all);
  sc_model_step step = way.after_attempt;
  open_step(self, state, step, "Retry of");
  sc_encode_move(encoder, (sc_model_command){NULL, step, "mode=none"}, way.next, resets);
  sc_each (each, &all) {
    sc_model_command retries = {each->action, step,
                                sc_encode_both(encoder, each->guard, each->counter.has_more)};
    sc_model_command gives_up = {NULL, step, sc_encode_both(encoder, each->guard, each->counter.is_spent)};
    sc_encode_move(encoder, retries, way.attempt,
                   sc_encode_both(encoder, SC_RECOVERY, each->counter.advance));
    sc_encode_move(encoder, gives_up, way.after_retries, resets);
  }
  if (sorted->unmatched)
    sc_encode_move(encoder, (sc_model_command){NULL, step, sorted->unmatched}, way.after_retries, resets);
  sc_vector_free(&all);
}

static void encode_catch(translator *self, sc_state *state, const sorting *sorted, sc_model_step step) {
  open_step(self, state, step, "Catch of");
  sc_each (each, &sorted->rules)
    sc_encode_move(self->encoder, (sc_model_command){NULL, step, each->guard},
                   next_of(self, state, &each->fields), SC_RECOVERY);
  if (sorted->unmatched)
    sc_encode_move(self->encoder, (sc_model_command){NULL, step, sorted->unmatched}, SC_STEP_FAILED, NULL);
}

/* ---- The types of state ---- */

/* A Task, a Parallel or a Map. */
static void encode_work(translator *self, sc_state *state, sc_model_step step) {
  sc_encoder *encoder = self->encoder;
  sorting retried = sort_failures(self, state, SC_KEY_Retry),
          caught = sort_failures(self, state, SC_KEY_Catch);
  route way = {.attempt = step, .next = next_of(self, state, state->fields)};
  way.after_retries = caught.rules.count ? sc_encode_new_step(encoder) : SC_STEP_FAILED;
  way.after_attempt = retried.rules.count ? sc_encode_new_step(encoder) : way.after_retries;
  sc_activity activity = sc_encode_activity(encoder, title_of(self, state), &state->summary);
  sc_encode_attempt(encoder, &activity, step, retried.rules.count ? way.after_attempt : way.next,
                    way.after_attempt);
  if (retried.rules.count) encode_retry(self, state, &retried, way);
  if (caught.rules.count) encode_catch(self, state, &caught, way.after_retries);
  sc_vector_free(&activity.outcomes);
  sc_vector_free(&retried.rules);
  sc_vector_free(&caught.rules);
}

static void encode_choice(translator *self, sc_state *state, sc_model_command command) {
  sc_encoder *encoder = self->encoder;
  sc_alternatives all = {0};
  sc_each_entry (unmatched, state->summary.failures)
    sc_push(&all,
            (sc_alternative){unmatched->value.real, sc_encode_text(encoder, "%s to none", command.action),
                             SC_STEP_FAILED, sc_encode_raise(encoder, unmatched->name->text)});
  sc_each (move, &state->moves)
    sc_push(&all, (sc_alternative){move->value.real,
                                   sc_encode_text(encoder, "%s to %s", command.action, move->name->text),
                                   step_of(self, move->name), NULL});
  sc_encode_heading(encoder, title_of(self, state));
  sc_encode_chances(encoder, &all);
  sc_encode_draw(encoder, command, &all);
  sc_vector_free(&all);
}

static void declare_seconds(const translator *self, const sc_state *state, const char *action) {
  sc_encoder *encoder = self->encoder;
  sc_encode_heading(encoder, title_of(self, state));
  const char *seconds = sc_encode_double(encoder, sc_encode_text(encoder, "%s seconds", action),
                                         state->summary.rewards[SC_TIME].real);
  sc_encode_reward(encoder, SC_TIME, action, seconds);
  sc_encode_reward(encoder, SC_TIME_HIGH, action, seconds);
}

/* A state of any other type. */
static void encode_flow(translator *self, sc_state *state, sc_model_step step, const sc_state_type *type) {
  sc_encoder *encoder = self->encoder;
  sc_model_command command = {sc_encode_name(encoder, title_of(self, state)), step, NULL};
  const sc_map *failures = state->summary.failures;
  sc_encode_reward(encoder, SC_TRANSITIONS, command.action, "1");
  if (sc_json_says(state->evaluator, sc_field(state->fields, SC_KEY_Type), "Wait"))
    declare_seconds(self, state, command.action);
  if (type->attempt == sc_attempt_choice)
    encode_choice(self, state, command);
  else if (failures)
    sc_encode_move(encoder, command, SC_STEP_FAILED, sc_encode_raise(encoder, failures->items->name->text));
  else
    sc_encode_move(encoder, command, type->goes_on ? next_of(self, state, state->fields) : SC_STEP_SUCCEEDED,
                   NULL);
}

static void encode_state(sc_onlooker *onlooker, sc_state *state) {
  translator *self = SC_CONTAINER(onlooker, translator, onlooker);
  const sc_state_type *type = sc_type_of_state(state->evaluator, state->fields);
  sc_model_step step = step_of(self, state->part->name);
  self->encoder->span = state->label;
  open_step(self, state, step, sc_json_name(state->evaluator, sc_field(state->fields, SC_KEY_Type))->text);
  if (type->recovers)
    encode_work(self, state, step);
  else
    encode_flow(self, state, step, type);
}

/* ---- The machine ---- */

static const char *declare_price(const translator *self, sc_price price) {
  sc_evaluator *evaluator = &self->workflow->evaluator;
  const char *name = sc_prices[price].name;
  sc_number value;
  if (!sc_values_find(&self->workflow->values, sc_intern(&evaluator->names, sc_slice_of(name)), &value))
    value = sc_decimal(evaluator->exact, sc_slice_of(sc_default_price(name)));
  return sc_encode_double(self->encoder, name, sc_approximate(evaluator->exact, value));
}

/* The first step bears what a run is billed whatever it does. */
static void encode_start(translator *self, const sc_name *first) {
  static const char action[] = "start";
  sc_encoder *encoder = self->encoder;
  encoder->reward_count = SC_TRANSITIONS + 1;
  encoder->is_express = self->workflow->asl->is_express;
  sc_encode_heading(encoder, "What AWS bills");
  if (encoder->is_express) {
    encoder->prices[SC_TIME] = declare_price(self, SC_SECOND_PRICE);
    sc_encode_reward(encoder, SC_COST, action, declare_price(self, SC_REQUEST_PRICE));
  } else {
    encoder->prices[SC_TRANSITIONS] = declare_price(self, SC_TRANSITION_PRICE);
    sc_encode_reward(encoder, SC_TRANSITIONS, action, declare_price(self, SC_TRANSITION_OVERHEAD));
  }
  sc_model_step start = sc_encode_new_step(encoder);
  sc_encode_open_step(encoder, start, "StartAt");
  sc_encode_move(encoder, (sc_model_command){action, start, NULL}, step_of(self, first), NULL);
}

void sc_encode_machine(sc_encoder *encoder, sc_workflow *workflow) {
  translator self = {{encode_state}, encoder, .workflow = workflow};
  sc_machine_part *scope = workflow->asl->machine.children;
  sc_placed_cells states = {0};
  sc_add_parts_of(&states, sc_cell_placed(&scope->cell));
  encode_start(&self, scope->arrows.items->target);
  sc_each (state, &states)
    if (!sc_encoder_has_refused(encoder)) sc_state_replay(sc_part_in(*state), &self.onlooker);
  sc_vector_free(&states);
  sc_names_free(&self.states);
}
