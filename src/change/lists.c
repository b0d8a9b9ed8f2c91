#include "change/lists.h"

static const sc_rule *rule_of(sc_operand operand) {
  return &operand.tree->grammar->rules.items[sc_operand_rule(operand)];
}

const sc_rule *sc_common_list_rule(sc_pair pair) {
  for (size_t side = 0; side < SC_SIDES; side++) {
    sc_operand other = pair.of[!side];
    const sc_rule *rule = rule_of(pair.of[side]);
    if (rule->kind == SC_RULE_LIST && (rule == rule_of(other) || !other.place.slot ||
                                       sc_slot_fits(other.tree->grammar, other.place.slot, rule->gaps[0])))
      return rule;
  }
  return NULL;
}

void sc_lists_open(sc_lists *lists, sc_pair pair) {
  *lists = (sc_lists){.whole = pair, .rule = sc_common_list_rule(pair)};
  for (size_t side = 0; side < SC_SIDES; side++) {
    sc_operand list = pair.of[side];
    sc_items items;
    sc_items_start(&items, list.place,
                   rule_of(list) == lists->rule ? sc_slot_node(list.place.slot)->shape : 0);
    while (sc_items_next(&items)) {
      sc_push(&lists->items[side], items.item);
      sc_push(&lists->keys[side], sc_place_hash(list.tree, items.item));
    }
  }
}

void sc_lists_close(sc_lists *lists) {
  for (size_t side = 0; side < SC_SIDES; side++) {
    sc_vector_free(&lists->items[side]);
    sc_vector_free(&lists->keys[side]);
  }
}

sc_operand sc_lists_item(const sc_lists *lists, size_t side, size_t index) {
  sc_operand list = lists->whole.of[side];
  return (sc_operand){.tree = list.tree,
                      .place = lists->items[side].items[index],
                      .nonterminal = lists->rule ? lists->rule->gaps[0] : list.nonterminal};
}

uint32_t sc_lists_offset(const sc_lists *lists, size_t side, size_t index) {
  return index < lists->items[side].count ? lists->items[side].items[index].offset
                                          : sc_place_end(lists->whole.of[side].place);
}

/* Where the item before it ends; before the first, where the list starts. */
static uint32_t end_before(const sc_lists *lists, size_t index) {
  return index ? sc_place_end(lists->items[SC_BEFORE].items[index - 1])
               : lists->whole.of[SC_BEFORE].place.offset;
}

static bool always_has(const sc_lists *lists, unsigned open_end) {
  return lists->rule && lists->rule->endings == 1U << open_end;
}

bool sc_lists_are_editable(const sc_lists *lists, bool keeps_an_item) {
  return keeps_an_item || always_has(lists, SC_OPEN_START) || always_has(lists, SC_OPEN_END);
}

/* Whether an item goes together with the separator before it, rather than the one after. */
static bool leans_back(const sc_lists *lists, bool follows_kept) {
  return always_has(lists, SC_OPEN_START) || (follows_kept && !always_has(lists, SC_OPEN_END));
}

sc_change *sc_add_removal(sc_finder *finder, const sc_lists *lists, const size_t at[SC_SIDES],
                          bool follows_kept) {
  size_t index = at[SC_BEFORE];
  sc_span span = leans_back(lists, follows_kept)
                     ? sc_span_between(end_before(lists, index), end_before(lists, index + 1))
                     : sc_span_between(sc_lists_offset(lists, SC_BEFORE, index),
                                       sc_lists_offset(lists, SC_BEFORE, index + 1));
  return sc_add_change(finder, span, "", (sc_span){0}, "");
}

sc_change *sc_add_insertion(sc_finder *finder, const sc_lists *lists, const size_t at[SC_SIDES],
                            bool follows_kept) {
  const char *separator = finder->after->grammar->terminals.items[lists->rule->terminals[0]].literal;
  sc_span item = sc_operand_extent(sc_lists_item(lists, SC_AFTER, at[SC_AFTER]));
  if (leans_back(lists, follows_kept))
    return sc_add_change(finder, (sc_span){end_before(lists, at[SC_BEFORE]), 0}, separator, item, "");
  return sc_add_change(finder, (sc_span){sc_lists_offset(lists, SC_BEFORE, at[SC_BEFORE]), 0}, "", item,
                       separator);
}

/* ---- Lists whose order means nothing ---- */

sc_change *sc_add_member_edit(sc_finder *finder, const sc_member_edit *edit) {
  return (edit->side == SC_BEFORE ? sc_add_removal : sc_add_insertion)(finder, edit->lists, edit->at,
                                                                       edit->follows_kept);
}

/* A key means the index of its last item on each side, from 1. */
typedef struct roll {
  sc_names keys;
  SC_VECTOR(size_t *) of[SC_SIDES];
} roll;

static void call_roll(roll *self, const sc_lists *lists, const sc_member_methods *methods) {
  for (size_t side = 0; side < SC_SIDES; side++)
    for (size_t i = 0; i < lists->items[side].count; i++) {
      char *text = methods->key_of(sc_lists_item(lists, side, i));
      sc_name *key = sc_intern(&self->keys, sc_slice_of(text));
      if (!key->meaning) key->meaning = sc_new_array(size_t, SC_SIDES);
      ((size_t *)key->meaning)[side] = i + 1;
      sc_push(&self->of[side], key->meaning);
      free(text);
    }
}

static void free_roll(roll *self) {
  for (sc_name *key = NULL; (key = sc_names_next(&self->keys, key));) free(key->meaning);
  sc_names_free(&self->keys);
  for (size_t side = 0; side < SC_SIDES; side++) sc_vector_free(&self->of[side]);
}

/* A new item goes after the first that stays. One that is gone is placed, in the new text, after the last
 * that stayed. */
static void compare_members(sc_finder *finder, const sc_lists *lists, const roll *keys, size_t first_kept,
                            const sc_member_methods *methods, void *context) {
  bool keeps_any = first_kept < keys->of[SC_BEFORE].count;
  size_t last_kept = 0;
  for (size_t side = 0; side < SC_SIDES; side++)
    for (size_t i = 0; i < keys->of[side].count; i++) {
      const size_t *found = keys->of[side].items[i];
      if (found[side] != i + 1 || (side == SC_AFTER && found[SC_BEFORE])) continue;
      if (found[SC_AFTER]) last_kept = found[SC_AFTER];
      finder->offset = sc_lists_offset(lists, SC_AFTER, last_kept - (found[SC_AFTER] != 0));
      sc_pair items = {0};
      for (size_t each = 0; each < SC_SIDES; each++)
        if (found[each]) items.of[each] = sc_lists_item(lists, each, found[each] - 1);
      sc_member_edit edit = side == SC_BEFORE
                                ? (sc_member_edit){lists, side, {i}, i > first_kept}
                                : (sc_member_edit){lists, side, {keeps_any ? first_kept + 1 : 0, i}, true};
      if (!found[!side] || sc_pair_differs(items))
        methods->compare(finder, context, items, found[!side] ? NULL : &edit);
    }
}

bool sc_find_in_members(sc_finder *finder, sc_pair pair, const sc_member_methods *methods, void *context) {
  sc_lists lists;
  roll keys = {0};
  sc_lists_open(&lists, pair);
  call_roll(&keys, &lists, methods);
  size_t first_kept = 0;
  while (first_kept < keys.of[SC_BEFORE].count && !keys.of[SC_BEFORE].items[first_kept][SC_AFTER])
    first_kept++;
  bool is_editable = sc_lists_are_editable(&lists, first_kept < keys.of[SC_BEFORE].count);
  if (is_editable) compare_members(finder, &lists, &keys, first_kept, methods, context);
  free_roll(&keys);
  sc_lists_close(&lists);
  return is_editable;
}
