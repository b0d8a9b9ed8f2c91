#include "assist/folding.h"

/* Editors ask again after each edit, so the work must not grow with the text. */
enum { MOST_NODES = 200000, NEAR = 256 };

/* Offsets come in order, so counting line breaks on the way is cheaper than looking each up. */
typedef struct line_counter {
  sc_text *text;
  uint32_t offset, line;
} line_counter;

static uint32_t line_at(line_counter *self, uint32_t offset) {
  if (offset - self->offset > NEAR)
    *self = (line_counter){self->text, offset, sc_text_line(self->text, offset)};
  for (; self->offset < offset; self->offset++) {
    char byte = sc_text_byte(self->text, self->offset);
    self->line += byte == '\n' || (byte == '\r' && sc_text_byte(self->text, self->offset + 1) != '\n');
  }
  return self->line;
}

typedef struct frame {
  const sc_node *node;
  uint32_t next;
  uint32_t opened; /* the line of its last terminal, from 1 */
} frame;

/* Of two that start on one line, editors can show only one. The outer ends later, and takes the other's
 * place. */
static void add_fold(sc_folds *folds, uint32_t first, uint32_t closing) {
  if (closing < first + 2) return;
  if (folds->count && sc_last(folds)->first == first) folds->count--;
  sc_push(folds, (sc_fold){first, closing - 1});
}

static int compare(const void *left, const void *right) {
  return SC_ORDER(((const sc_fold *)left)->first, ((const sc_fold *)right)->first);
}

sc_folds sc_folds_of(sc_tree *tree, size_t most) {
  sc_folds folds = {0};
  line_counter lines = {.text = &tree->text};
  SC_VECTOR(frame) frames = {0};
  sc_place place = {0};
  size_t visited = 0;
  for (sc_push(&frames, (frame){.node = tree->root}); frames.count;) {
    frame *in = sc_last(&frames);
    if (in->next == in->node->count) {
      frames.count--;
      continue;
    }
    place.slot = in->node->slots[in->next++];
    if (sc_slot_is_node(place.slot) && visited++ < MOST_NODES && folds.count < most) {
      sc_push(&frames, (frame){.node = sc_slot_node(place.slot)});
      continue;
    }
    if (sc_slot_is_terminal(place.slot) && !in->node->height && sc_token_length(place.slot)) {
      uint32_t line = line_at(&lines, sc_token_span(place).offset);
      if (in->opened) add_fold(&folds, in->opened - 1, line);
      in->opened = line + 1;
    }
    place.offset = sc_place_end(place);
  }
  sc_vector_free(&frames);
  sc_sort(&folds, compare);
  folds.count = SC_MIN(folds.count, most);
  return folds;
}
