/* Ways to read a tree. None of them recurses. */
#ifndef SC_SYNTAX_WALK_H
#define SC_SYNTAX_WALK_H

#include "syntax/tree.h"

/* A phrase's slots in the order of its rule. A gap with no operand holds an empty slot. */
typedef struct sc_phrase {
  size_t length;
  sc_place terminals[SC_RULE_LENGTH_LIMIT];
  sc_place operands[SC_RULE_LENGTH_LIMIT + 1];
  uint8_t indices[SC_RULE_LENGTH_LIMIT + 1]; /* of the operands among the node's slots */
} sc_phrase;

/* Takes apart a leaf, or a node that is not a list. */
void sc_phrase_of(sc_place place, sc_phrase *phrase);

/* Slot `index` of the node at `place`. */
sc_place sc_child(sc_place place, uint32_t index);

/* The token whose width covers `offset`; at the very end, the edge of the text. */
sc_place sc_token_at(const sc_node *root, uint32_t offset);

sc_place sc_first_token(sc_place place);

/* A slot's bytes from its first token on. */
sc_span sc_place_span(sc_place place);

/* Finds a node's offset by way of its ancestors. */
sc_place sc_node_place(const sc_node *node);

/* The text of a slot's first token, until the text is next read. */
static inline sc_slice sc_token_text(sc_tree *tree, sc_place place) {
  return sc_text_view(&tree->text,
                      sc_token_span(sc_slot_is_token(place.slot) ? place : sc_first_token(place)));
}

/* Goes through the items of a list. */
typedef struct sc_items {
  sc_place item;
  uint32_t depth;
  struct {
    sc_node *segment;
    uint32_t next;
  } path[SC_MOST_HEIGHT];
  sc_slot lone; /* the one item of what is no list */
} sc_items;

/* `list` may also be empty, or a single item: anything whose shape is not `shape`. */
void sc_items_start(sc_items *items, sc_place list, uint32_t shape);

/* Moves `items->item` to the next one, or returns false. */
bool sc_items_next(sc_items *items);

/* The first and the last item of a list; any other slot stands for itself. */
sc_place sc_first_item(sc_place list);
sc_place sc_last_item(sc_place list);

#endif
