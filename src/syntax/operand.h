/* Reads a tree that has no syntax error by the rules of its grammar. */
#ifndef SC_SYNTAX_OPERAND_H
#define SC_SYNTAX_OPERAND_H

#include "syntax/walk.h"

/* A phrase, which may be empty, and the nonterminal that it is where it stands. */
typedef struct sc_operand {
  sc_tree *tree;
  sc_node *parent;
  sc_place place;
  uint32_t index; /* among the parent's slots */
  uint16_t nonterminal;
} sc_operand;

/* The phrase of the start symbol. */
sc_operand sc_whole_text(sc_tree *tree);

static inline uint16_t sc_operand_rule(sc_operand operand) {
  return sc_slot_rule(operand.tree->grammar, operand.place.slot, operand.nonterminal);
}

static inline const char *sc_operand_rule_name(sc_operand operand) {
  return operand.tree->grammar->rules.items[sc_operand_rule(operand)].name;
}

static inline bool sc_operand_is(sc_operand operand, const char *rule) {
  const char *name = sc_operand_rule_name(operand);
  return *name == *rule && strcmp(name, rule) == 0;
}

/* The operand that comes after `gap` terminals of a phrase. */
sc_operand sc_operand_in(sc_operand phrase, size_t gap);

/* The bytes of a phrase's terminal. */
sc_span sc_terminal_in(sc_operand phrase, size_t index);

/* The node of an operand that is not empty. A leaf is given one, so that it can hold a cell. */
sc_node *sc_operand_node(sc_operand operand);

/* Goes through the items of a list, which may also be empty or a lone item. */
typedef struct sc_list {
  sc_items items;
  sc_operand item;
} sc_list;

/* Returns `walk`. */
sc_list *sc_list_start(sc_list *walk, sc_operand list);
bool sc_list_next(sc_list *list);

#define sc_each_item(list, operand)                                                                          \
  for (sc_list list, *list##_walk = sc_list_start(&(list), operand); sc_list_next(list##_walk);)

#endif
