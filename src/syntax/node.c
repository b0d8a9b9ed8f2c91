/* A node's memory, and what it knows about its slots: width, hash and rules. */
#include "syntax/lexer.h"
#include "syntax/tree.h"

/* A list's hash is the polynomial h1 x^(n-1) + ... + hn of its items' hashes, at the hash x of its separator.
 * That does not depend on the list's balance. To append a segment takes x to the number of its items, which
 * each segment keeps just before itself, where one cache miss brings both. */
static sc_hash *power_of(sc_node *segment) { return (sc_hash *)(void *)segment - 1; }

static size_t lead_of(uint32_t height) { return height ? sizeof(sc_hash) : 0; }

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

static inline sc_hash hash_of(sc_tree *tree, sc_place place) {
  if (sc_slot_is_node(place.slot)) return sc_slot_node(place.slot)->hash;
  if (place.slot & SC_SLOT_JUNK) return hash_with_junk(tree, place);
  if (!sc_token_length(place.slot)) return (sc_hash){1, 0};
  const sc_terminal *terminal = &tree->grammar->terminals.items[sc_token_terminal(place.slot)];
  if (terminal->literal) return terminal->hash;
  sc_slice text = sc_text_view(&tree->text, sc_token_span(place));
  return sc_hash_bytes(text.bytes, text.length);
}

sc_hash sc_place_hash(sc_tree *tree, sc_place place) { return hash_of(tree, place); }

static inline bool is_faulty(sc_slot terminal) {
  return terminal & SC_SLOT_JUNK || sc_token_is_missing(terminal);
}

static unsigned rules_of_phrase(const sc_grammar *grammar, const sc_node *node) {
  const sc_shape *shape = &grammar->shapes.items[node->shape];
  sc_slot operands[SC_RULE_LENGTH_LIMIT + 1];
  size_t gap = 0;
  operands[0] = 0;
  for (uint32_t i = 0; i < node->count; i++) {
    sc_slot slot = node->slots[i];
    if (!sc_slot_is_terminal(slot))
      operands[gap] = slot;
    else if (is_faulty(slot))
      return 0;
    else
      operands[++gap] = 0;
  }
  unsigned rules = 0;
  for (unsigned i = 0; i < shape->rule_count; i++) {
    const uint16_t *gaps = grammar->rules.items[shape->rules[i]].gaps;
    size_t fitting = 0;
    while (fitting <= gap && sc_slot_fits(grammar, operands[fitting], gaps[fitting])) fitting++;
    rules |= (unsigned)(fitting > gap) << i;
  }
  return rules;
}

static void refresh_phrase(sc_tree *tree, sc_node *node, uint32_t offset) {
  sc_hash hashes[2 * SC_RULE_LENGTH_LIMIT + 1];
  uint32_t end = offset, count = node->count;
  assert(count > 0);
  bool recovered = false;
  for (uint32_t i = 0; i < count; i++) {
    hashes[i] = hash_of(tree, (sc_place){node->slots[i], end});
    end += sc_slot_width(node->slots[i]);
    recovered |= sc_slot_recovered(node->slots[i]);
  }
  node->hash = count == 1 ? hashes[0] : sc_hash_bytes(hashes, count * sizeof *hashes);
  node->width = end - offset;
  node->recovered = recovered;
  node->rules = rules_of_phrase(tree->grammar, node);
}

/* Which of the `candidates` allow the piece in slot `index`. The ends of the whole list are judged by the
 * node that holds it. */
static unsigned rules_of_piece(const sc_grammar *grammar, const sc_node *segment, uint32_t index,
                               unsigned candidates) {
  sc_slot piece = segment->slots[index];
  if (sc_piece_has_hole(segment, index, SC_OPEN_START) || sc_piece_has_hole(segment, index, SC_OPEN_END))
    return 0;
  if (segment->height > 1) return candidates & sc_slot_node(piece)->rules;
  const uint16_t *rules = grammar->shapes.items[segment->shape].rules;
  for (unsigned left = piece ? candidates : 0; left; left &= left - 1)
    if (!sc_slot_rules(grammar, piece, grammar->rules.items[rules[__builtin_ctz(left)]].gaps[0]))
      candidates &= ~(left & -left);
  return candidates;
}

static void refresh_segment(sc_tree *tree, sc_node *node, uint32_t offset) {
  const sc_shape *shape = &tree->grammar->shapes.items[node->shape];
  sc_hash hash = {0}, power = {1, 0}, x = tree->grammar->terminals.items[shape->terminal].hash;
  uint32_t end = offset;
  unsigned rules = (1U << shape->rule_count) - 1;
  bool recovered = false;
  for (uint32_t i = 0; i < node->count; i++) {
    sc_slot slot = node->slots[i];
    if (i % 2 == 0) {
      sc_hash step = node->height > 1 ? *power_of(sc_slot_node(slot)) : x;
      hash = sc_hash_multiply_add(hash, step, hash_of(tree, (sc_place){slot, end}));
      power = sc_hash_multiply_add(power, step, (sc_hash){0});
      rules = rules_of_piece(tree->grammar, node, i, rules);
    } else if (is_faulty(slot)) {
      hash = sc_hash_multiply_add(hash, x, hash_of(tree, (sc_place){slot, end}));
      power = sc_hash_multiply_add(power, x, (sc_hash){0});
      rules = 0;
    }
    end += sc_slot_width(slot);
    recovered |= sc_slot_recovered(slot);
  }
  node->hash = hash;
  *power_of(node) = power;
  node->width = end - offset;
  node->recovered = recovered;
  node->rules = rules;
  node->open_ends = (sc_piece_open_ends(node, node->slots[0]) & SC_OPEN_START) |
                    (sc_piece_open_ends(node, node->slots[node->count - 1]) & SC_OPEN_END);
}

void sc_node_refresh(sc_tree *tree, sc_node *node, uint32_t offset) {
  if (node->height)
    refresh_segment(tree, node, offset);
  else
    refresh_phrase(tree, node, offset);
}

sc_node *sc_node_new(sc_tree *tree, uint32_t shape, uint32_t height, const sc_slot *slots, size_t count,
                     uint32_t offset) {
  sc_node *node = (void *)((char *)sc_pool_take(tree->pool, size_of(count, height)) + lead_of(height));
  *node = (sc_node){.shape = shape, .count = (uint32_t)count, .height = height};
  for (size_t i = 0; i < count; i++) {
    node->slots[i] = slots[i];
    if (sc_slot_is_node(slots[i])) sc_slot_node(slots[i])->parent = node;
  }
  sc_node_refresh(tree, node, offset);
  tree->stats->nodes_built++;
  tree->stats->nodes++;
  return node;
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
