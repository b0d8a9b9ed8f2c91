/* A node's memory, and what it knows about its slots: width, hash and rules. */
#include "syntax/lexer.h"
#include "syntax/tree.h"

/* A list's hash is the polynomial h1 x^(n-1) + ... + hn of its items' hashes, at the hash x of its separator.
 * That does not depend on the list's balance. To append a segment takes x to the number of its items. The
 * grammar has the low powers, and a segment of segments keeps its own just before itself, where one cache
 * miss brings both. */
static sc_hash *kept_power(sc_node *segment) { return (sc_hash *)(void *)segment - 1; }

static size_t lead_of(uint32_t height) { return height > 1 ? sizeof(sc_hash) : 0; }

static size_t size_of(size_t count, uint32_t height) {
  return lead_of(height) + sizeof(sc_node) + count * sizeof(sc_slot);
}

static sc_hash hash_with_junk(sc_tree *tree, sc_place token) {
  sc_hash pair[2] = {0};
  for (uint32_t at = token.offset; at < sc_place_end(token);) {
    sc_token next = sc_lex(&tree->grammar->lexicon, &tree->text, at);
    sc_slice text = sc_text_view(&tree->text, (sc_span){next.start, next.end - next.start});
    pair[1] = sc_hash_bytes(text.bytes, text.length);
    if (text.length) pair[0] = sc_hash_bytes(pair, sizeof pair);
    at = next.end;
  }
  return pair[0];
}

/* Most tokens are short, and xxHash's code for those needs no stack. */
static SC_APART sc_hash hash_of_text(sc_tree *tree, uint32_t start, uint32_t length) {
  sc_slice text = sc_text_view(&tree->text, (sc_span){start, length});
  return text.length <= 16 ? sc_hash_of_size(text.bytes, text.length)
                           : sc_hash_bytes(text.bytes, text.length);
}

/* Here and below, inlining is worth a third of the time of a cold parse. */
static SC_INLINE sc_hash hash_of_sound_token(sc_tree *tree, sc_place token) {
  sc_hash literal = tree->grammar->literals[sc_token_terminal(token.slot)];
  sc_span span = sc_token_span(token);
  return literal.high == SC_NO_HASH.high ? hash_of_text(tree, span.offset, span.length) : literal;
}

static sc_hash hash_of_token(sc_tree *tree, sc_place token) {
  if (token.slot & SC_SLOT_JUNK) return hash_with_junk(tree, token);
  return sc_token_is_missing(token.slot) ? SC_HASH_ONE : hash_of_sound_token(tree, token);
}

sc_hash sc_place_hash(sc_tree *tree, sc_place place) {
  return sc_slot_is_node(place.slot) ? sc_slot_node(place.slot)->hash : hash_of_token(tree, place);
}

static inline bool is_faulty(sc_slot token) {
  return SC_SELDOM(token & SC_SLOT_RECOVERED) && (token & SC_SLOT_JUNK || sc_token_is_missing(token));
}

/* What the slots of a node come to, so far. */
typedef struct tally {
  uint32_t end;
  unsigned rules, traits;
} tally;

/* Both return the hash. An empty slot counts as a token. */
static SC_INLINE sc_hash count_token(sc_tree *tree, sc_slot token, tally *all) {
  sc_place place = {token, all->end};
  all->end += sc_token_width(token);
  if (!SC_SELDOM(token & SC_SLOT_RECOVERED)) return hash_of_sound_token(tree, place);
  all->traits |= SC_HAS_RECOVERED;
  if (is_faulty(token)) all->rules = 0;
  return hash_of_token(tree, place);
}

static SC_INLINE sc_hash count_child(sc_node *parent, sc_node *child, tally *all) {
  child->parent = parent;
  all->end += child->width;
  all->traits |= child->traits;
  return child->hash;
}

/* The rules that allow a node in a gap, whose row of `allowing` is given. */
static SC_INLINE unsigned rules_allowing(const sc_grammar *grammar, const uint16_t *gap,
                                         const sc_node *child) {
  unsigned rules = 0;
  const uint16_t *filler = gap + grammar->shapes.items[child->shape].first_filler;
  for (unsigned left = sc_node_rules(grammar, child); left; left >>= 1, filler++)
    if (left & 1) rules |= *filler;
  return rules;
}

static SC_INLINE sc_hash hash_of_hashes(const sc_hash *hashes, size_t count) {
  if (count == 3) return sc_hash_of_size(hashes, 3 * sizeof *hashes);
  return count == 1 ? hashes[0] : sc_hash_bytes(hashes, count * sizeof *hashes);
}

static SC_INLINE sc_hash hash_phrase(sc_tree *tree, sc_node *node, const sc_shape *shape, uint32_t count,
                                     tally *all) {
  sc_hash hashes[2 * SC_RULE_LENGTH_LIMIT + 1];
  const uint16_t *gap = shape->allowing;
  bool is_filled = false;
  assert(count > 0);
#pragma GCC unroll 3
  for (uint32_t i = 0; i < count; i++) {
    sc_slot slot = node->slots[i];
    if (!sc_slot_is_token(slot)) {
      all->rules &= rules_allowing(tree->grammar, gap, sc_slot_node(slot));
      hashes[i] = count_child(node, sc_slot_node(slot), all);
    } else if (slot & SC_SLOT_LEAF) {
      all->rules &= gap[sc_token_terminal(slot)];
      hashes[i] = count_token(tree, slot, all);
    } else {
      if (!is_filled) all->rules &= gap[0];
      gap += tree->grammar->fillers;
      hashes[i] = count_token(tree, slot, all);
    }
    is_filled = !sc_slot_is_terminal(slot);
  }
  if (!is_filled) all->rules &= gap[0];
  return hash_of_hashes(hashes, count);
}

/* A faulty separator is hashed as one more item. */
static sc_hash power_of(const sc_shape *shape, sc_node *segment) {
  if (segment->height > 1) return *kept_power(segment);
  size_t items = segment->count / 2 + 1U;
  for (uint32_t i = 1; !segment->rules && i < segment->count; i += 2) items += is_faulty(segment->slots[i]);
  return shape->powers[items];
}

/* The ends of the whole list are judged by the node that holds it. */
static SC_INLINE sc_hash count_piece(sc_tree *tree, sc_node *segment, const sc_shape *shape, uint32_t index,
                                     uint32_t count, bool is_high, tally *all) {
  sc_slot piece = segment->slots[index];
  if (SC_SELDOM(sc_piece_holes(piece, is_high, index, count))) all->rules = 0;
  if (is_high || sc_slot_is_node(piece)) {
    sc_node *child = sc_slot_node(piece);
    all->rules &= is_high ? child->rules : rules_allowing(tree->grammar, shape->allowing, child);
    return count_child(segment, child, all);
  }
  if (piece)
    all->rules &= shape->allowing[sc_token_terminal(piece)];
  else
    all->traits |= SC_HAS_EMPTY_SLOT;
  return count_token(tree, piece, all);
}

static SC_INLINE sc_hash hash_segment(sc_tree *tree, sc_node *node, const sc_shape *shape, uint32_t count,
                                      bool is_high, tally *all) {
  sc_hash hash = count_piece(tree, node, shape, 0, count, is_high, all),
          power = is_high ? power_of(shape, sc_slot_node(node->slots[0])) : SC_HASH_ONE;
  for (uint32_t i = 2; i < count; i += 2) {
    sc_slot separator = node->slots[i - 1];
    if (is_faulty(separator)) {
      hash = sc_hash_multiply_add(hash, shape->powers[1], count_token(tree, separator, all));
      power = sc_hash_multiply_add(power, shape->powers[1], (sc_hash){0});
    } else {
      all->end += sc_token_width(separator);
      if (SC_SELDOM(separator & SC_SLOT_RECOVERED)) all->traits |= SC_HAS_RECOVERED;
    }
    sc_hash own = count_piece(tree, node, shape, i, count, is_high, all),
            step = is_high ? power_of(shape, sc_slot_node(node->slots[i])) : shape->powers[1];
    hash = sc_hash_multiply_add(hash, step, own);
    if (is_high) power = sc_hash_multiply_add(power, step, (sc_hash){0});
  }
  if (is_high) *kept_power(node) = power;
  return hash;
}

static SC_INLINE void refresh(sc_tree *tree, sc_node *node, uint32_t shape_index, uint32_t height,
                              uint32_t count, uint32_t offset) {
  const sc_shape *shape = &tree->grammar->shapes.items[shape_index];
  tally all = {offset, shape->all, 0};
  sc_hash hash = !height       ? hash_phrase(tree, node, shape, count, &all)
                 : height == 1 ? hash_segment(tree, node, shape, count, false, &all)
                               : hash_segment(tree, node, shape, count, true, &all);
  unsigned open_ends = height ? (sc_piece_open_ends(node->slots[0], height > 1) & SC_OPEN_START) |
                                    (sc_piece_open_ends(node->slots[count - 1], height > 1) & SC_OPEN_END)
                              : 0;
  node->hash = hash;
  node->open_ends = open_ends;
  node->traits = all.traits;
  node->width = all.end - offset;
  node->shape = shape_index;
  node->count = count;
  node->height = height;
  node->rules = all.rules;
}

void sc_node_refresh(sc_tree *tree, sc_node *node, uint32_t offset) {
  refresh(tree, node, node->shape, node->height, node->count, offset);
}

static SC_INLINE sc_node *make(sc_tree *tree, uint32_t shape, uint32_t height, const sc_slot *slots,
                               size_t count, uint32_t offset) {
  sc_node *node = (void *)((char *)sc_pool_take(tree->pool, size_of(count, height)) + lead_of(height));
  node->parent = NULL;
  node->cell = NULL;
  for (size_t i = 0; i < count; i++) node->slots[i] = slots[i];
  tree->stats->nodes_built++;
  tree->stats->nodes++;
  refresh(tree, node, shape, height, (uint32_t)count, offset);
  return node;
}

/* Most phrases of any grammar have three slots, as `a + b` and `(a)` do, and most segments hold items. The
 * compiler makes the most of knowing that. */
sc_node *sc_phrase_new(sc_tree *tree, uint32_t shape, const sc_slot *slots, size_t count, uint32_t offset) {
  return count == 3 ? make(tree, shape, 0, slots, 3, offset) : make(tree, shape, 0, slots, count, offset);
}

static SC_APART sc_node *make_high(sc_tree *tree, uint32_t shape, uint32_t height, const sc_slot *slots,
                                   size_t count, uint32_t offset) {
  assert(height > 1);
  return make(tree, shape, height, slots, count, offset);
}

sc_node *sc_segment_new(sc_tree *tree, uint32_t shape, uint32_t height, const sc_slot *slots, size_t count,
                        uint32_t offset) {
  return height == 1 ? make(tree, shape, 1, slots, count, offset)
                     : make_high(tree, shape, height, slots, count, offset);
}

void sc_node_free(sc_tree *tree, sc_node *node) {
  if (node->cell) sc_push(&tree->orphans, node->cell);
  tree->stats->nodes--;
  sc_pool_give(tree->pool, (char *)node - lead_of(node->height), size_of(node->count, node->height));
}

/* The nodes that are still to be freed are linked through their parent pointers. */
void sc_node_free_all(sc_tree *tree, sc_node *node) {
  for (node->parent = NULL; node;) {
    sc_node *next = node->parent;
    for (uint32_t i = 0; i < node->count; i++) {
      if (!sc_slot_is_node(node->slots[i])) continue;
      sc_slot_node(node->slots[i])->parent = next;
      next = sc_slot_node(node->slots[i]);
    }
    sc_node_free(tree, node);
    node = next;
  }
}
