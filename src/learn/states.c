/* The subjects of a state machine, off the syntax tree of a definition that has no errors. */
#include "lang/asl/state.h"
#include "learn/subject.h"

typedef struct pending_state {
  sc_operand member;
  bool is_in_child;
} pending_state;

typedef struct survey {
  sc_subjects *subjects;
  sc_evaluator *evaluator;
  SC_VECTOR(pending_state) pending; /* the last is the next in the text */
} survey;

static sc_name *name_of(const survey *self, sc_operand string) {
  return sc_intern(&self->subjects->names, sc_json_text(self->evaluator, string));
}

/* It has no tree if there is none. */
static sc_operand field_of(const survey *self, sc_operand object, const char *key) {
  sc_operand found = {0};
  if (!sc_json_is(object, SC_JSON_OBJECT)) return found;
  sc_each_item (members, sc_json_contents(object))
    if (sc_slice_is(sc_json_text(self->evaluator, members.item), key)) found = sc_json_value(members.item);
  return found;
}

/* The digits of a number, which may be in quotes; or NULL. */
static const char *literal_of(const survey *self, sc_operand value) {
  bool is_literal = sc_is_literal(self->evaluator, value);
  return is_literal ? sc_json_name(self->evaluator, value)->text : NULL;
}

static void add_scope(survey *self, sc_operand scope, bool is_in_child) {
  sc_operand states = field_of(self, scope, "States");
  if (!sc_json_is(states, SC_JSON_OBJECT)) return;
  sc_each_item (members, sc_json_contents(states))
    sc_push(&self->pending, (pending_state){members.item, is_in_child});
}

static void note_errors(const survey *self, sc_operand rules) {
  if (!sc_json_is(rules, SC_JSON_ARRAY)) return;
  sc_each_item (each, sc_json_contents(rules)) {
    sc_operand errors = field_of(self, each.item, "ErrorEquals");
    if (!sc_json_is(errors, SC_JSON_ARRAY)) continue;
    sc_each_item (names, sc_json_contents(errors)) sc_name_hold(name_of(self, names.item));
  }
}

/* NULL if the Choice has it already. */
static sc_subject *add_share(const survey *self, sc_subject *choice, const char *target) {
  sc_name *name = sc_intern_joined(&self->subjects->names, choice->name, SC_SHARE_JOINT, target);
  if (name->meaning) return NULL;
  sc_push(&choice->shares, sc_subjects_add(self->subjects, name, SC_SUBJECT_SHARE));
  return *sc_last(&choice->shares);
}

static void read_choice(const survey *self, sc_subject *choice, const sc_fields *fields) {
  choice->kind = SC_SUBJECT_CHOICE;
  sc_each_item (rules, sc_json_contents(sc_field(fields, SC_KEY_Choices)))
    add_share(self, choice, name_of(self, field_of(self, rules.item, "Next"))->text);
  if (sc_has_field(fields, SC_KEY_Default))
    add_share(self, choice, name_of(self, sc_field(fields, SC_KEY_Default))->text);
  else
    choice->unmatched = add_share(self, choice, "none");
}

/* The length in a Map's first event is that of its input, before any reader or batcher. */
static uint64_t batch_of(const survey *self, sc_operand map) {
  sc_operand batcher = field_of(self, map, "ItemBatcher");
  if (field_of(self, map, "ItemReader").tree || field_of(self, batcher, "MaxInputBytesPerBatch").tree ||
      field_of(self, batcher, "MaxInputBytesPerBatchPath").tree)
    return 0;
  const char *most = batcher.tree ? literal_of(self, field_of(self, batcher, "MaxItemsPerBatch")) : "1";
  return most ? strtoull(most, NULL, 10) : 0;
}

static void read_map(survey *self, sc_subject *map, const sc_fields *fields) {
  sc_operand processor = sc_field(fields, sc_processor_key(fields));
  sc_operand mode = field_of(self, field_of(self, processor, "ProcessorConfig"), "Mode");
  map->kind = SC_SUBJECT_MAP;
  map->batch = batch_of(self, fields->whole);
  add_scope(self, processor, map->is_in_child || sc_json_says(self->evaluator, mode, "DISTRIBUTED"));
}

static void read_state(survey *self, pending_state found) {
  sc_fields fields;
  sc_json_fields(self->evaluator, sc_json_value(found.member), &fields);
  sc_subject *state = sc_subjects_add(self->subjects, name_of(self, found.member), SC_SUBJECT_PLAIN);
  state->is_in_child = found.is_in_child;
  const sc_state_type *type = sc_type_of_state(self->evaluator, &fields);
  if (!type) return;
  state->type = sc_state_types[sc_json_choose(self->evaluator, &fields, SC_KEY_Type, sc_state_types)];
  note_errors(self, sc_field(&fields, SC_KEY_Retry));
  note_errors(self, sc_field(&fields, SC_KEY_Catch));
  if (type->is_op) state->kind = SC_SUBJECT_OP;
  if (strcmp(state->type, "Wait") == 0 && !literal_of(self, sc_field(&fields, SC_KEY_Seconds)))
    state->kind = SC_SUBJECT_WAIT;
  if (type->attempt == sc_attempt_choice) read_choice(self, state, &fields);
  if (type->attempt == sc_attempt_map) read_map(self, state, &fields);
  if (type->attempt != sc_attempt_parallel) return;
  sc_each_item (branches, sc_json_contents(sc_field(&fields, SC_KEY_Branches)))
    add_scope(self, branches.item, state->is_in_child);
}

void sc_subjects_add_states(sc_subjects *subjects, sc_workflow *workflow) {
  survey self = {subjects, .evaluator = &workflow->evaluator};
  add_scope(&self, sc_whole_text(&sc_workflow_source(workflow)->tree), false);
  for (size_t first_new = 0; self.pending.count;) {
    sc_reverse_from(&self.pending, first_new);
    first_new = self.pending.count - 1;
    read_state(&self, sc_pop(&self.pending));
  }
  sc_vector_free(&self.pending);
}
