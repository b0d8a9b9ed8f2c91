#include "syntax/operand.h"

sc_operand sc_whole_text(sc_tree *tree) {
  sc_slot first = tree->root->slots[0];
  return (sc_operand){
      tree, tree->root, {sc_slot_is_terminal(first) ? 0 : first, 0}, 0, sc_grammar_start(tree->grammar)};
}

sc_operand sc_operand_in(sc_operand phrase, size_t gap) {
  uint16_t nonterminal = phrase.tree->grammar->rules.items[sc_operand_rule(phrase)].gaps[gap];
  sc_operand found = {phrase.tree, NULL, {0, phrase.place.offset}, 0, nonterminal};
  if (!sc_slot_is_node(phrase.place.slot)) {
    found.place.offset += gap ? sc_slot_width(phrase.place.slot) : 0;
    return found;
  }
  const sc_slot *slots = (found.parent = sc_slot_node(phrase.place.slot))->slots;
  uint32_t index = 0;
  for (; gap; gap -= sc_slot_is_terminal(slots[index++])) found.place.offset += sc_slot_width(slots[index]);
  if (index < found.parent->count && !sc_slot_is_terminal(slots[index])) found.place.slot = slots[index];
  found.index = found.place.slot || !index ? index : index - 1;
  return found;
}

sc_span sc_terminal_in(sc_operand phrase, size_t index) {
  sc_phrase parts;
  sc_phrase_of(phrase.place, &parts);
  return sc_token_span(parts.terminals[index]);
}

sc_node *sc_operand_node(sc_operand operand) {
  if (sc_slot_is_node(operand.place.slot)) return sc_slot_node(operand.place.slot);
  sc_slot *slot = &operand.parent->slots[operand.index];
  if (sc_slot_is_token(*slot)) {
    sc_slot token = *slot & ~(sc_slot)SC_SLOT_LEAF;
    sc_node *node = sc_phrase_new(operand.tree, sc_slot_shape(operand.tree->grammar, *slot), &token, 1,
                                  operand.place.offset);
    node->parent = operand.parent;
    *slot = sc_slot_of_node(node);
  }
  return sc_slot_node(*slot);
}

sc_list *sc_list_start(sc_list *walk, sc_operand list) {
  const sc_rule *rule = &list.tree->grammar->rules.items[sc_operand_rule(list)];
  bool is_list = rule->kind == SC_RULE_LIST;
  walk->item = list;
  sc_items_start(&walk->items, list.place, is_list ? sc_slot_node(list.place.slot)->shape : 0);
  if (is_list) walk->item.nonterminal = rule->gaps[0];
  return walk;
}

bool sc_list_next(sc_list *list) {
  if (!sc_items_next(&list->items)) return false;
  list->item.place = list->items.item;
  if (list->items.depth) {
    list->item.parent = list->items.path[list->items.depth - 1].segment;
    list->item.index = list->items.path[list->items.depth - 1].next - 1;
  }
  return true;
}
