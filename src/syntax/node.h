/* The syntax tree's parts. A node holds slots, and a slot is a node, a token, or nothing.
 *
 * Nothing knows its offset, only its width, which includes the spacing before its first token. Tokens have
 * no memory of their own, and neither has a phrase of one token (a leaf): they are packed into their slots.
 */
#ifndef SC_SYNTAX_NODE_H
#define SC_SYNTAX_NODE_H

#include "grammar/grammar.h"

typedef uint64_t sc_slot;

enum {
  SC_SLOT_TOKEN = 1,
  SC_SLOT_LEAF = 2,      /* the token is a whole operand */
  SC_SLOT_RECOVERED = 4, /* the parser was stuck at this token, or made it up */
  SC_SLOT_JUNK = 8,      /* its spacing holds tokens that the parser passed over; it is then recovered too */
  SC_SLOT_FLAGS = 15,
  SC_TOKEN_LENGTH_LIMIT = (1 << 24) - 1
};

/* A list is a B-tree of segments. A segment's slots are pieces with a separator between each two; a piece is
 * a segment one lower or, at height 1, an item. A missing item is an empty slot. */
enum { SC_MOST_PIECES = 8, SC_LEAST_PIECES = SC_MOST_PIECES / 2, SC_MOST_HEIGHT = 15 };
_Static_assert(2 * SC_MOST_PIECES <= SC_LIST_POWERS, "the grammar has a power for any segment of items");

/* What a node has if any part of it has: a token that is recovered; a list that lacks an item. */
enum { SC_HAS_RECOVERED = 1, SC_HAS_EMPTY_SLOT = 2 };

typedef struct sc_node {
  sc_hash hash;
  struct sc_node *parent;
  struct sc_cell *cell;   /* its attributes; the syntax layer never looks inside */
  uint32_t open_ends : 2; /* of a list */
  uint32_t traits : 2;
  uint32_t width : 28;
  uint32_t shape : 10;
  uint32_t count : 6;
  uint32_t height : 4; /* 0 unless it is a list */
  uint32_t rules : 12; /* of its shape, those that it obeys all the way down; none if it has an error */
  sc_slot slots[];
} sc_node;

/* A slot, and the offset at which it starts. */
typedef struct sc_place {
  sc_slot slot;
  uint32_t offset;
} sc_place;

static inline sc_slot sc_slot_of_token(size_t terminal, size_t width, size_t length) {
  return (((length << 28) + width) << 12) + (terminal << 4) + SC_SLOT_TOKEN;
}

static inline sc_slot sc_slot_of_node(const sc_node *node) { return (sc_slot)(uintptr_t)node; }

static inline bool sc_slot_is_token(sc_slot slot) { return slot & SC_SLOT_TOKEN; }

static inline bool sc_slot_is_node(sc_slot slot) { return slot && !sc_slot_is_token(slot); }

/* Whether it is one of its node's own terminals, rather than an operand or nothing. */
static inline bool sc_slot_is_terminal(sc_slot slot) {
  return (slot & (SC_SLOT_TOKEN | SC_SLOT_LEAF)) == SC_SLOT_TOKEN;
}

static inline sc_node *sc_slot_node(sc_slot slot) {
  return (sc_node *)(uintptr_t)slot; // NOLINT(performance-no-int-to-ptr): a slot is a tagged pointer
}

static inline uint32_t sc_token_terminal(sc_slot token) { return (uint32_t)(token >> 4) & 0xFF; }

static inline uint32_t sc_token_length(sc_slot token) { return (uint32_t)(token >> 40); }

static inline uint32_t sc_token_width(sc_slot token) { return (uint32_t)(token >> 12) & 0xFFFFFFF; }

static inline uint32_t sc_slot_width(sc_slot slot) {
  return sc_slot_is_node(slot) ? sc_slot_node(slot)->width : sc_token_width(slot);
}

/* Whether the parser made this token up because the text lacks it. */
static inline bool sc_token_is_missing(sc_slot token) {
  return !sc_token_length(token) && sc_token_terminal(token) != SC_EDGE;
}

static inline bool sc_slot_recovered(sc_slot slot) {
  return sc_slot_is_node(slot) ? sc_slot_node(slot)->traits & SC_HAS_RECOVERED : slot & SC_SLOT_RECOVERED;
}

static inline uint32_t sc_place_end(sc_place place) { return place.offset + sc_slot_width(place.slot); }

/* The bytes of a token, without its spacing. */
static inline sc_span sc_token_span(sc_place token) {
  return (sc_span){token.offset + sc_token_width(token.slot) - sc_token_length(token.slot),
                   sc_token_length(token.slot)};
}

/* The shape of an operand. */
static inline uint32_t sc_slot_shape(const sc_grammar *grammar, sc_slot slot) {
  return sc_slot_is_token(slot) ? grammar->terminals.items[sc_token_terminal(slot)].shape
                                : sc_slot_node(slot)->shape;
}

/* The rules that a node obeys as a whole operand, where the ends of a list are judged too. */
static inline unsigned sc_node_rules(const sc_grammar *grammar, const sc_node *node) {
  return node->rules & grammar->shapes.items[node->shape].endings[node->open_ends];
}

/* The rules by which an operand is a `wanted` with no error in it, as a mask over its shape's rules. */
static inline unsigned sc_slot_rules(const sc_grammar *grammar, sc_slot slot, uint16_t wanted) {
  if (sc_slot_is_token(slot))
    return slot & SC_SLOT_JUNK
               ? 0
               : grammar->leaves[sc_token_terminal(slot) * grammar->nonterminals.count + wanted];
  const sc_node *node = sc_slot_node(slot);
  return sc_grammar_accepting(grammar, node->shape, wanted) & sc_node_rules(grammar, node);
}

/* Whether a slot, which may be empty, can fill a gap of a rule. */
static inline bool sc_slot_fits(const sc_grammar *grammar, sc_slot slot, uint16_t gap) {
  return slot ? gap != SC_NONE && sc_slot_rules(grammar, slot, gap) : sc_grammar_may_be_empty(grammar, gap);
}

/* The rule by which a slot that fits `wanted` does so. */
static inline uint16_t sc_slot_rule(const sc_grammar *grammar, sc_slot slot, uint16_t wanted) {
  if (!slot) return grammar->nonterminals.items[wanted].empty_rule;
  const sc_shape *shape = &grammar->shapes.items[sc_slot_shape(grammar, slot)];
  return shape->rules[__builtin_ctz(sc_slot_rules(grammar, slot, wanted))];
}

/* The height of a piece in a list of this shape. Any other list is a mere item. */
static inline uint32_t sc_piece_height(sc_slot piece, uint32_t shape) {
  return sc_slot_is_node(piece) && sc_slot_node(piece)->shape == shape ? sc_slot_node(piece)->height : 0;
}

/* The ends at which a piece has no item. A segment is high if its pieces are segments too. */
static inline unsigned sc_piece_open_ends(sc_slot piece, bool is_high) {
  return is_high ? sc_slot_node(piece)->open_ends : piece ? 0 : SC_OPEN_START | SC_OPEN_END;
}

/* Those at which it leaves a hole between two separators, as slot `index` of so many. */
static inline unsigned sc_piece_holes(sc_slot piece, bool is_high, uint32_t index, uint32_t count) {
  unsigned outer = (index == 0 ? SC_OPEN_START : 0) | (index + 1 == count ? SC_OPEN_END : 0);
  return !is_high && outer ? 0 : sc_piece_open_ends(piece, is_high) & ~outer;
}

/* For a pass over a long row of slots, whose nodes have left the cache. */
static inline void sc_prefetch_ahead(const sc_slot *at, const sc_slot *end) {
  enum { AHEAD = 32 };
  if (end - at > AHEAD && sc_slot_is_node(at[AHEAD])) __builtin_prefetch(&sc_slot_node(at[AHEAD])->cell, 1);
}

/* Starts loading a subtree, or the top of a large one. If it was parsed at once, it lies before its root.
 * gcc drops a call that does nothing but this, unless it is inlined first. */
static SC_INLINE void sc_subtree_prefetch(const sc_node *root) {
  enum { LINE = 64, MOST_LINES = 20, TEXT_OF_A_LINE = 12 };
  for (size_t lines = SC_MIN(root->width / TEXT_OF_A_LINE, MOST_LINES); lines > 0; lines--)
    __builtin_prefetch(sc_slot_node(sc_slot_of_node(root) - lines * LINE));
}

/* Starts loading a node's children, so that their cache misses overlap. */
static inline void sc_node_prefetch(const sc_node *node) {
  for (uint32_t i = 0; i < node->count; i++)
    if (sc_slot_is_node(node->slots[i])) {
      __builtin_prefetch(sc_slot_node(node->slots[i] - sizeof(sc_hash)));
      __builtin_prefetch(sc_slot_node(node->slots[i])->slots);
    }
}

#endif
