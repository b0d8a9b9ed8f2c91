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

/* Here and below, inlining is worth a third of the time of a cold parse. */
static SC_INLINE sc_hash hash_of_token(sc_tree *tree, sc_place token) {
  if (SC_SELDOM(token.slot & SC_SLOT_RECOVERED) && token.slot & SC_SLOT_JUNK)
    return hash_with_junk(tree, token);
  if (SC_SELDOM(!sc_token_length(token.slot))) return (sc_hash){1, 0};
  const sc_terminal *terminal = &tree->grammar->terminals.items[sc_token_terminal(token.slot)];
  if (terminal->literal) return terminal->hash;
  sc_slice text = sc_text_view(&tree->text, sc_token_span(token));
  return sc_hash_bytes(text.bytes, text.length);
}

sc_hash sc_place_hash(sc_tree *tree, sc_place place) {
  return sc_slot_is_node(place.slot) ? sc_slot_node(place.slot)->hash : hash_of_token(tree, place);
}

static inline bool is_faulty(sc_slot terminal) {
  return SC_SELDOM(terminal & SC_SLOT_RECOVERED) &&
         (terminal & SC_SLOT_JUNK || sc_token_is_missing(terminal));
}

/* What the slots of a node come to, so far. */
typedef struct tally {
  uint32_t end;
  unsigned rules;
  bool recovered;
} tally;

/* Returns the slot's hash, and makes the node its parent. */
static SC_INLINE sc_hash count_in(sc_tree *tree, sc_node *node, sc_slot slot, tally *all) {
  if (sc_slot_is_node(slot)) {
    sc_node *child = sc_slot_node(slot);
    child->parent = node;
    all->end += child->width;
    all->recovered |= child->recovered;
    return child->hash;
  }
  sc_place place = {slot, all->end};
  all->end += sc_token_width(slot);
  if (SC_SELDOM(slot & SC_SLOT_RECOVERED)) all->recovered = true;
  return hash_of_token(tree, place);
}

/* Those of the candidates that allow a slot, which may be empty, in a gap. */
static SC_INLINE unsigned rules_allowing(const sc_grammar *grammar, const sc_shape *shape,
                                         unsigned candidates, size_t gap, sc_slot slot) {
  if (!slot) return candidates & shape->empty[gap];
  for (unsigned left = candidates; left; left &= left - 1) {
    uint16_t wanted = shape->gaps[__builtin_ctz(left)][gap];
    if (wanted == SC_NONE || !sc_slot_rules(grammar, slot, wanted)) candidates &= ~(left & -left);
  }
  return candidates;
}

static SC_INLINE sc_hash hash_of_hashes(const sc_hash *hashes, size_t count) {
  if (count == 3) return sc_hash_of_size(hashes, 3 * sizeof *hashes);
  return count == 1 ? hashes[0] : sc_hash_bytes(hashes, count * sizeof *hashes);
}

static SC_INLINE sc_hash hash_phrase(sc_tree *tree, sc_node *node, const sc_shape *shape, uint32_t count,
                                     tally *all) {
  sc_hash hashes[2 * SC_RULE_LENGTH_LIMIT + 1];
  sc_slot operand = 0;
  size_t gap = 0;
  assert(count > 0);
#pragma GCC unroll 3
  for (uint32_t i = 0; i < count; i++) {
    sc_slot slot = node->slots[i];
    hashes[i] = count_in(tree, node, slot, all);
    if (!sc_slot_is_terminal(slot)) {
      operand = slot;
      continue;
    }
    all->rules = is_faulty(slot) ? 0 : rules_allowing(tree->grammar, shape, all->rules, gap++, operand);
    operand = 0;
  }
  all->rules = rules_allowing(tree->grammar, shape, all->rules, gap, operand);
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
static SC_INLINE sc_hash hash_segment(sc_tree *tree, sc_node *node, const sc_shape *shape, uint32_t count,
                                      bool is_high, tally *all) {
  sc_hash hash = {0}, power = shape->powers[0];
  for (uint32_t i = 0;; i += 2) {
    sc_slot piece = node->slots[i];
    sc_hash own = count_in(tree, node, piece, all),
            step = is_high ? power_of(shape, sc_slot_node(piece)) : shape->powers[1];
    hash = i ? sc_hash_multiply_add(hash, step, own) : own;
    if (is_high) power = sc_hash_multiply_add(power, step, (sc_hash){0});
    if (sc_piece_holes(piece, is_high, i, count))
      all->rules = 0;
    else if (piece)
      all->rules = is_high ? all->rules & sc_slot_node(piece)->rules
                           : rules_allowing(tree->grammar, shape, all->rules, 0, piece);
    if (i + 1 == count) break;
    sc_slot separator = node->slots[i + 1];
    if (!is_faulty(separator)) {
      all->end += sc_token_width(separator);
      all->recovered |= (separator & SC_SLOT_RECOVERED) != 0;
    } else {
      hash = sc_hash_multiply_add(hash, shape->powers[1], count_in(tree, node, separator, all));
      if (is_high) power = sc_hash_multiply_add(power, shape->powers[1], (sc_hash){0});
      all->rules = 0;
    }
  }
  if (is_high) *kept_power(node) = power;
  return hash;
}

static SC_INLINE void refresh(sc_tree *tree, sc_node *node, uint32_t shape_index, uint32_t height,
                              uint32_t count, uint32_t offset) {
  const sc_shape *shape = &tree->grammar->shapes.items[shape_index];
  tally all = {offset, (1U << shape->rule_count) - 1, false};
  sc_hash hash = !height       ? hash_phrase(tree, node, shape, count, &all)
                 : height == 1 ? hash_segment(tree, node, shape, count, false, &all)
                               : hash_segment(tree, node, shape, count, true, &all);
  unsigned open_ends = height ? (sc_piece_open_ends(node->slots[0], height > 1) & SC_OPEN_START) |
                                    (sc_piece_open_ends(node->slots[count - 1], height > 1) & SC_OPEN_END)
                              : 0;
  *node =
      (sc_node){hash,      node->parent, node->cell, all.end - offset, open_ends, all.recovered, shape_index,
                all.rules, count,        height};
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
  refresh(tree, node, shape, height, (uint32_t)count, offset);
  tree->stats->nodes_built++;
  tree->stats->nodes++;
  return node;
}

/* Most nodes of any grammar are short lists or have three slots, as `a + b` and `(a)` do. The compiler makes
 * the most of knowing that. */
sc_node *sc_node_new(sc_tree *tree, uint32_t shape, uint32_t height, const sc_slot *slots, size_t count,
                     uint32_t offset) {
  if (height == 0 && count == 3) return make(tree, shape, 0, slots, 3, offset);
  if (height == 1) return make(tree, shape, 1, slots, count, offset);
  return make(tree, shape, height, slots, count, offset);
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
