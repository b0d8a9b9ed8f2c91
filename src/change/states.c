/* Changes to a Step Functions definition. States are known by their names, and keys that do not bear on the
 * results are passed over. */
#include "change/lists.h"
#include "lang/asl/json.h"

/* Two objects: scopes, states, or parts of a state. */
typedef struct task {
  sc_pair objects;
  char *state;      /* that they are, or are in; NULL at the top */
  uint32_t offset;  /* of that state in the new text */
  sc_asl_key under; /* the state's key that they are under; SC_KEY_COUNT if they are the state */
} task;

typedef struct descent {
  SC_VECTOR(task) tasks;
  task now;
} descent;

static char *key_of_member(sc_operand member) { return sc_meaning_of(sc_json_key(member), ""); }

static bool are_both(sc_pair values, sc_json_type type) {
  return sc_json_is(values.of[SC_BEFORE], type) && sc_json_is(values.of[SC_AFTER], type);
}

static void descend(descent *self, sc_pair objects, sc_asl_key under) {
  if (!sc_pair_differs(objects)) return;
  sc_push(&self->tasks,
          (task){objects, self->now.state ? sc_copy_string(self->now.state) : NULL, self->now.offset, under});
}

/* ---- States ---- */

static void compare_states(sc_finder *finder, void *context, sc_pair members, const sc_member_edit *edit) {
  descent *self = context;
  char *name = key_of_member(sc_pair_either(members));
  if (!edit) {
    sc_push(&self->tasks, (task){sc_pair_in(members, 1), name, finder->offset, SC_KEY_COUNT});
    return;
  }
  finder->subject = name;
  sc_change *change = sc_add_member_edit(finder, edit);
  finder->subject = self->now.state;
  change->kind = edit->side == SC_AFTER ? SC_ADDS_STATE : SC_REMOVES_STATE;
  change->what =
      sc_word(edit->side == SC_AFTER ? "the state `%s` was added" : "the state `%s` was removed", name, NULL);
}

/* ---- Arrays of objects: rules, or branches ---- */

/* Branches are known by their first states, since one may come or go before another that changes. */
static void key_by_start(sc_lists *lists) {
  for (size_t side = 0; side < SC_SIDES; side++)
    for (size_t i = 0; i < lists->items[side].count; i++) {
      sc_operand branch = sc_lists_item(lists, side, i);
      if (!sc_json_is(branch, SC_JSON_OBJECT)) continue;
      sc_each_item (members, sc_json_contents(branch))
        if (sc_slice_is(sc_token_text(branch.tree, members.item.place), "\"StartAt\""))
          lists->keys[side].items[i] = sc_operand_hash(members.item);
    }
}

static void take_lone_element(sc_finder *finder, const descent *self, const sc_lists *lists,
                              size_t at[SC_SIDES], size_t side, sc_asl_key key) {
  sc_change *change = (side == SC_AFTER ? sc_add_insertion : sc_add_removal)(finder, lists, at,
                                                                             at[SC_BEFORE] && at[SC_AFTER]);
  const char *verb = side == SC_AFTER ? "added to" : "removed from";
  change->kind = key == SC_KEY_Choices ? SC_REWIRES : SC_ALTERS;
  change->what = key == SC_KEY_Branches
                     ? sc_format("a branch was %s `%s`", verb, self->now.state)
                     : sc_format("a rule was %s the %s of `%s`", verb, sc_asl_keys[key], self->now.state);
  at[side]++;
}

static bool compare_elements(sc_finder *finder, descent *self, sc_pair arrays, sc_asl_key key) {
  sc_lists lists;
  sc_lists_open(&lists, sc_pair_in(arrays, 1));
  bool is_editable = lists.items[SC_BEFORE].count && lists.items[SC_AFTER].count;
  if (key == SC_KEY_Branches) key_by_start(&lists);
  sc_hunks hunks = sc_align(lists.keys);
  sc_push(&hunks, (sc_hunk){.end = {lists.items[SC_BEFORE].count, lists.items[SC_AFTER].count}});
  size_t at[SC_SIDES] = {0};
  for (const sc_hunk *hunk = hunks.items; is_editable && hunk <= sc_last(&hunks); hunk++) {
    while (at[SC_BEFORE] < hunk->end[SC_BEFORE] && at[SC_AFTER] < hunk->end[SC_AFTER])
      descend(self, sc_lists_pair(&lists, at[SC_BEFORE]++, at[SC_AFTER]++), key);
    for (size_t side = 0; side < SC_SIDES; side++)
      while (at[side] < hunk->end[side]) take_lone_element(finder, self, &lists, at, side, key);
  }
  sc_vector_free(&hunks);
  sc_lists_close(&lists);
  return is_editable;
}

/* ---- Fields ---- */

static bool is_wiring(sc_asl_key key) {
  return key == SC_KEY_Next || key == SC_KEY_End || key == SC_KEY_Default || key == SC_KEY_Choices ||
         key == SC_KEY_StartAt;
}

static char *name_for(const task *in, sc_asl_key key) {
  if (!in->state) return sc_format("the machine's %s", sc_asl_keys[key]);
  if (in->under == SC_KEY_COUNT) return sc_format("the %s of `%s`", sc_asl_keys[key], in->state);
  return sc_format("the %s in the %s of `%s`", sc_asl_keys[key], sc_asl_keys[in->under], in->state);
}

/* Returns false if the values can only be replaced whole. */
static bool compare_values(sc_finder *finder, descent *self, sc_pair values, sc_asl_key key) {
  static const sc_member_methods states = {key_of_member, compare_states};
  if (key == SC_KEY_States)
    return are_both(values, SC_JSON_OBJECT) &&
           sc_find_in_members(finder, sc_pair_in(values, 1), &states, self);
  if (!self->now.state) return false;
  if (key == SC_KEY_Retry || key == SC_KEY_Catch || key == SC_KEY_Choices || key == SC_KEY_Branches)
    return are_both(values, SC_JSON_ARRAY) && compare_elements(finder, self, values, key);
  bool has_fields = key == SC_KEY_ItemProcessor || key == SC_KEY_Iterator || key == SC_KEY_ProcessorConfig;
  if (has_fields) descend(self, values, key);
  return has_fields;
}

/* A JSON string is shown without its quotes. */
static char *word_value(sc_operand value) {
  return sc_json_is(value, SC_JSON_STRING) ? sc_word("`%s`", sc_meaning_of(value, ""), NULL)
                                           : sc_excerpt_of(value);
}

static char *word_field(const task *in, sc_asl_key key, sc_pair members) {
  if (!in->state && key == SC_KEY_ExecutionType)
    return sc_word("the machine's type became %s",
                   members.of[SC_AFTER].tree ? word_value(sc_json_value(members.of[SC_AFTER]))
                                             : sc_copy_string("`STANDARD`"),
                   NULL);
  char *name = name_for(in, key);
  if (!members.of[SC_AFTER].tree) return sc_word("%s was removed", name, NULL);
  sc_operand value = sc_json_value(members.of[SC_AFTER]);
  bool is_short =
      key == SC_KEY_ErrorEquals || !(sc_json_is(value, SC_JSON_ARRAY) || sc_json_is(value, SC_JSON_OBJECT));
  if (!is_short) return sc_word(members.of[SC_BEFORE].tree ? "%s was replaced" : "%s was added", name, NULL);
  if (!members.of[SC_BEFORE].tree) return sc_word("%s was set to %s", name, word_value(value));
  return sc_word("%s went from %s", name,
                 sc_word("%s to %s", word_value(sc_json_value(members.of[SC_BEFORE])), word_value(value)));
}

static void compare_fields(sc_finder *finder, void *context, sc_pair members, const sc_member_edit *edit) {
  descent *self = context;
  char *text = key_of_member(sc_pair_either(members));
  sc_asl_key key = sc_asl_key_of(sc_slice_of(text));
  free(text);
  if (self->now.state) finder->offset = self->now.offset;
  if (key == SC_KEY_COUNT || (!edit && compare_values(finder, self, sc_pair_in(members, 1), key))) return;
  sc_change *change = edit ? sc_add_member_edit(finder, edit) : sc_add_replacement(finder, members);
  change->kind = is_wiring(key) ? SC_REWIRES : SC_ALTERS;
  change->what = word_field(&self->now, key, members);
}

void sc_find_in_machine(sc_finder *finder, sc_pair machines) {
  static const sc_member_methods fields = {key_of_member, compare_fields};
  descent self = {0};
  for (descend(&self, machines, SC_KEY_COUNT); self.tasks.count; free(self.now.state)) {
    self.now = sc_pop(&self.tasks);
    finder->subject = self.now.state;
    finder->offset = self.now.offset;
    if (!are_both(self.now.objects, SC_JSON_OBJECT) ||
        !sc_find_in_members(finder, sc_pair_in(self.now.objects, 1), &fields, &self))
      sc_add_replacement(finder, self.now.objects)->what = self.now.state
                                                               ? sc_format("`%s` was changed", self.now.state)
                                                               : sc_copy_string("the machine was replaced");
  }
  finder->subject = NULL;
  sc_vector_free(&self.tasks);
}
