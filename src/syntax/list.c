/* Joins items, and segments of old lists, into one balanced list.
 *
 * The pieces go on a stack whose heights never rise. Before a taller piece goes on, the run of lower ones on
 * top is gathered into segments; if the run is too short for one, the taller piece is taken apart instead.
 * The recursion is over a list's height. */
#include "syntax/parser.h"

typedef struct builder {
  sc_tree *tree;
  sc_parser *parser;
  uint32_t shape;
} builder;

/* The index at which the run of equally high pieces on top of the stack starts. */
static size_t run_start(const builder *self) {
  const sc_piece *pieces = self->parser->pieces.items;
  size_t start = self->parser->pieces.count - 1;
  while (start > 0 && pieces[start - 1].height == pieces[start].height) start--;
  return start;
}

static sc_piece segment_of(const builder *self, const sc_piece *pieces, size_t count) {
  sc_slot slots[2 * SC_MOST_PIECES];
  for (size_t i = 0; i < count; i++) {
    slots[2 * i] = pieces[i].separator;
    slots[2 * i + 1] = pieces[i].slot;
  }
  sc_node *segment =
      sc_segment_new(self->tree, self->shape, pieces->height + 1, slots + 1, 2 * count - 1, pieces->offset);
  return (sc_piece){pieces->separator, sc_slot_of_node(segment), segment->height, pieces->offset};
}

/* How many of these pieces go into the next segment, so that they make as few as will do, evenly filled. */
static size_t share_of(size_t pieces) {
  size_t segments = (pieces + SC_MOST_PIECES - 1) / SC_MOST_PIECES;
  return (pieces + segments - 1) / segments;
}

/* Replaces the pieces from `start` on by segments. */
static void gather(const builder *self, size_t start) {
  sc_piece *pieces = self->parser->pieces.items;
  for (size_t from = start, end = self->parser->pieces.count, count; from < end; from += count) {
    count = share_of(end - from);
    pieces[start++] = segment_of(self, pieces + from, count);
  }
  self->parser->pieces.count = start;
}

static void add(const builder *self, sc_piece piece);

static void add_slots(const builder *self, sc_slot separator, const sc_slot *slots, size_t count,
                      uint32_t offset) {
  for (size_t i = 0; i < count; i++) {
    uint32_t width = sc_slot_width(slots[i]);
    if (i % 2 == 0)
      add(self,
          (sc_piece){i ? slots[i - 1] : separator, slots[i], sc_piece_height(slots[i], self->shape), offset});
    offset += width;
  }
}

static void take_apart(const builder *self, sc_piece piece) {
  sc_node *segment = sc_slot_node(piece.slot);
  add_slots(self, piece.separator, segment->slots, segment->count, piece.offset);
  sc_node_free(self->tree, segment);
}

static void add(const builder *self, sc_piece piece) {
  while (self->parser->pieces.count && sc_last(&self->parser->pieces)->height < piece.height) {
    size_t start = run_start(self);
    if (self->parser->pieces.count - start < SC_LEAST_PIECES) {
      take_apart(self, piece);
      return;
    }
    gather(self, start);
  }
  sc_push(&self->parser->pieces, piece);
}

/* Lengthens the short run from `start` on by taking apart the taller piece before it. */
static void borrow(const builder *self, size_t start) {
  sc_piece run[SC_LEAST_PIECES];
  size_t count = self->parser->pieces.count - start;
  memcpy(run, self->parser->pieces.items + start, count * sizeof *run);
  self->parser->pieces.count = start;
  take_apart(self, sc_pop(&self->parser->pieces));
  for (size_t i = 0; i < count; i++) sc_push(&self->parser->pieces, run[i]);
}

static bool are_items(uint32_t shape, const sc_slot *slots, size_t count) {
  for (size_t i = 0; i < count; i += 2)
    if (sc_piece_height(slots[i], shape)) return false;
  return true;
}

/* Items lie as a segment wants them, and need not be pieces first. */
static void gather_items(const builder *self, const sc_slot *slots, size_t count, uint32_t offset) {
  for (size_t from = 0, taken; from < count; from += taken + 1) {
    taken = 2 * share_of((count - from + 1) / 2) - 1;
    sc_slot separator = from ? slots[from - 1] : 0;
    offset += sc_token_width(separator);
    sc_node *segment = sc_segment_new(self->tree, self->shape, 1, slots + from, taken, offset);
    sc_push(&self->parser->pieces, (sc_piece){separator, sc_slot_of_node(segment), 1, offset});
    offset += segment->width;
  }
}

sc_node *sc_list_new(sc_tree *tree, uint32_t shape, const sc_slot *slots, size_t count, uint32_t offset) {
  bool has_only_items = are_items(shape, slots, count);
  if (has_only_items && count < 2 * (size_t)SC_MOST_PIECES)
    return sc_segment_new(tree, shape, 1, slots, count, offset);
  builder self = {tree, tree->parser, shape};
  self.parser->pieces.count = 0;
  if (has_only_items)
    gather_items(&self, slots, count, offset);
  else
    add_slots(&self, 0, slots, count, offset);
  while (self.parser->pieces.count > 1) {
    size_t start = run_start(&self);
    if (start > 0 && self.parser->pieces.count - start < SC_LEAST_PIECES)
      borrow(&self, start);
    else
      gather(&self, start);
  }
  return sc_slot_node(self.parser->pieces.items[0].slot);
}
