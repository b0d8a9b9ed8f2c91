/* A B-tree of byte chunks. A branch knows the extent of each child, so a search reads only its own path.
 * The recursion here is over the tree's height, which is logarithmic. */
#include "base/text.h"

#include "base/extent.h"
#include "base/unicode.h"

enum { CHUNK = 1024, FANOUT = 32 };
_Static_assert((int)CHUNK <= SC_EXTENT_LIMIT, "a chunk can be measured");

typedef struct sc_text_piece piece;

struct sc_text_piece {
  uint32_t count;   /* of bytes at height 0, else of children */
  bool is_original; /* it is part of its text's first allocation */
  union {
    char bytes[CHUNK];
    struct {
      sc_extent extents[FANOUT + 1];
      piece *children[FANOUT + 1];
    };
  };
};

static sc_extent measure(const piece *self, unsigned height) {
  if (height == 0) return sc_extent_of(self->bytes, self->count);
  sc_extent total = {0};
  for (uint32_t i = 0; i < self->count; i++) total = sc_extent_join(total, self->extents[i]);
  return total;
}

static piece *new_piece(void) {
  piece *self = sc_allocate(sizeof *self);
  self->count = 0;
  self->is_original = false;
  return self;
}

static void free_piece(piece *self, unsigned height) {
  for (uint32_t i = 0; height > 0 && i < self->count; i++) free_piece(self->children[i], height - 1);
  if (!self->is_original) free(self);
}

static void insert_child(piece *self, unsigned height, uint32_t index, piece *child) {
  size_t after = self->count++ - index;
  memmove(self->extents + index + 1, self->extents + index, after * sizeof(sc_extent));
  memmove(self->children + index + 1, self->children + index, after * sizeof(piece *));
  self->children[index] = child;
  self->extents[index] = measure(child, height - 1);
}

static void remove_child(piece *self, unsigned height, uint32_t index) {
  free_piece(self->children[index], height - 1);
  size_t after = --self->count - index;
  memmove(self->extents + index, self->extents + index + 1, after * sizeof(sc_extent));
  memmove(self->children + index, self->children + index + 1, after * sizeof(piece *));
}

/* Moves what `from` holds, from index `first` on, to the end of `to`. */
static void move_tail(piece *to, piece *from, unsigned height, uint32_t first) {
  uint32_t count = from->count - first;
  if (height == 0) {
    memcpy(to->bytes + to->count, from->bytes + first, count);
  } else {
    memcpy(to->extents + to->count, from->extents + first, count * sizeof(sc_extent));
    memcpy(to->children + to->count, from->children + first, count * sizeof(piece *));
  }
  to->count += count;
  from->count = first;
}

/* Makes one child of `left` and the next if both have grown small. */
static void merge_children(piece *self, unsigned height, uint32_t left) {
  if (left + 1 >= self->count) return;
  bool small = height == 1 ? self->extents[left].bytes + self->extents[left + 1].bytes <= CHUNK / 2
                           : self->children[left]->count + self->children[left + 1]->count <= FANOUT / 2;
  if (!small) return;
  move_tail(self->children[left], self->children[left + 1], height - 1, 0);
  self->extents[left] = sc_extent_join(self->extents[left], self->extents[left + 1]);
  remove_child(self, height, left + 1);
}

static piece *splice_chunk(piece *self, sc_span removed, sc_slice inserted) {
  uint32_t end = removed.offset + removed.length, tail = self->count - end;
  uint32_t total = removed.offset + (uint32_t)inserted.length + tail;
  char wide[CHUNK + CHUNK / 2];
  char *bytes = total <= CHUNK ? self->bytes : memcpy(wide, self->bytes, removed.offset);
  memmove(bytes + removed.offset + inserted.length, self->bytes + end, tail);
  memcpy(bytes + removed.offset, inserted.bytes, inserted.length);
  self->count = total <= CHUNK ? total : total / 2;
  if (total <= CHUNK) return NULL;
  piece *sibling = new_piece();
  sibling->count = total - self->count;
  memcpy(self->bytes, wide, self->count);
  memcpy(sibling->bytes, wide + self->count, sibling->count);
  return sibling;
}

/* Inserts at most half a chunk. Returns a new right sibling if the piece had to split. */
static piece *splice(piece *self, unsigned height, sc_span removed, sc_slice inserted) {
  if (height == 0) return splice_chunk(self, removed, inserted);
  uint32_t i = 0;
  for (; i + 1 < self->count && removed.offset >= self->extents[i].bytes; i++)
    removed.offset -= self->extents[i].bytes;

  uint32_t own = SC_MIN(removed.length, self->extents[i].bytes - removed.offset);
  uint32_t beyond = removed.length - own;
  while (beyond > 0 && beyond >= self->extents[i + 1].bytes) {
    beyond -= self->extents[i + 1].bytes;
    remove_child(self, height, i + 1);
  }
  if (beyond > 0) {
    splice(self->children[i + 1], height - 1, (sc_span){0, beyond}, sc_slice_of(""));
    self->extents[i + 1] = measure(self->children[i + 1], height - 1);
  }

  piece *split = splice(self->children[i], height - 1, (sc_span){removed.offset, own}, inserted);
  self->extents[i] = measure(self->children[i], height - 1);
  if (split) {
    insert_child(self, height, i + 1, split);
  } else if (removed.length > inserted.length) {
    merge_children(self, height, i);
    if (i > 0) merge_children(self, height, i - 1);
  }
  if (self->count <= FANOUT) return NULL;
  piece *sibling = new_piece();
  move_tail(sibling, self, height, self->count / 2);
  return sibling;
}

void sc_text_edit(sc_text *text, sc_span removed, sc_slice inserted) {
  text->length += (uint32_t)inserted.length - removed.length;
  text->finger_span.length = 0;
  text->finger_branch = NULL;
  text->is_ascii = text->is_ascii && sc_is_ascii_without(inserted, '\0');
  size_t done = 0;
  do {
    sc_slice part = {inserted.length ? inserted.bytes + done : "", SC_MIN(inserted.length - done, CHUNK / 2)};
    piece *split = splice(text->root, text->height, removed, part);
    if (split) {
      piece *root = new_piece();
      insert_child(root, ++text->height, 0, text->root);
      insert_child(root, text->height, 1, split);
      text->root = root;
    }
    done += part.length;
    removed = (sc_span){removed.offset + (uint32_t)part.length, 0};
  } while (done < inserted.length);
}

/* A new text's pieces are not quite full, so that its first edits split nothing. They lie in one row for each
 * height, from the chunks up. A part is a branch of chunks. */
enum { FRESH_CHUNK = CHUNK * 7 / 8, FRESH_FANOUT = FANOUT * 7 / 8 };

static size_t chunks_of(const sc_text *text) {
  return SC_MAX((text->length + FRESH_CHUNK - 1) / FRESH_CHUNK, 1);
}

static size_t branches_over(size_t pieces) { return (pieces + FRESH_FANOUT - 1) / FRESH_FANOUT; }

/* Makes a branch of the row that follows these pieces. */
static void fill_branch(piece *row, size_t count, unsigned height, size_t index) {
  piece *self = &row[count + index];
  self->count = 0;
  self->is_original = true;
  for (size_t i = index * FRESH_FANOUT; i < count && self->count < FRESH_FANOUT; i++)
    insert_child(self, height, self->count, &row[i]);
}

size_t sc_text_prepare(sc_text *text, const sc_file *file) {
  *text = (sc_text){.name = sc_copy_string(file->name), .length = (uint32_t)file->length};
  size_t pieces = 1;
  for (size_t count = chunks_of(text); count > 1; count = branches_over(count), text->height++)
    pieces += count;
  text->originals = sc_allocate(pieces * sizeof(piece));
  text->root = &text->originals[pieces - 1];
  return branches_over(chunks_of(text));
}

void sc_text_fill(sc_text *text, const sc_file *file, size_t part) {
  size_t chunks = chunks_of(text);
  for (size_t i = part * FRESH_FANOUT; i < SC_MIN((part + 1) * FRESH_FANOUT, chunks); i++) {
    piece *chunk = &text->originals[i];
    chunk->count = (uint32_t)SC_MIN(file->length - i * FRESH_CHUNK, FRESH_CHUNK);
    chunk->is_original = true;
    if (chunk->count) memcpy(chunk->bytes, file->text + i * FRESH_CHUNK, chunk->count);
  }
  if (text->height) fill_branch(text->originals, chunks, 1, part);
}

void sc_text_complete(sc_text *text) {
  size_t count = chunks_of(text);
  piece *row = text->originals;
  for (unsigned height = 2; height <= text->height; height++) {
    row += count;
    count = branches_over(count);
    for (size_t i = 0; i < branches_over(count); i++) fill_branch(row, count, height, i);
  }
  text->is_ascii = measure(text->root, text->height).characters == text->length;
}

void sc_text_open(sc_text *text, const sc_file *file) {
  for (size_t part = 0, parts = sc_text_prepare(text, file); part < parts; part++)
    sc_text_fill(text, file, part);
  sc_text_complete(text);
}

void sc_text_rename(sc_text *text, const char *name) {
  free(text->name);
  text->name = sc_copy_string(name);
}

void sc_text_close(sc_text *text) {
  free_piece(text->root, text->height);
  free(text->originals);
  free(text->name);
  sc_vector_free(&text->scratch);
}

/* Most moves are to a neighbour. Returns false if the offset is not under the same branch. */
static bool slide_finger(sc_text *text, uint32_t offset) {
  const piece *branch = text->finger_branch;
  uint32_t i = text->finger_index, start = text->finger_span.offset;
  while (i > 0 && offset < start) start -= branch->extents[--i].bytes;
  while (i + 1 < branch->count && offset >= start + branch->extents[i].bytes)
    start += branch->extents[i++].bytes;
  text->finger_index = i;
  text->finger = branch->children[i]->bytes;
  text->finger_span = (sc_span){start, branch->extents[i].bytes};
  return offset - start < branch->extents[i].bytes;
}

void sc_text_move_finger(sc_text *text, uint32_t offset) {
  const piece *self = text->root;
  if (!self || (text->finger_branch && slide_finger(text, offset))) return;
  uint32_t into = offset;
  for (unsigned height = text->height; height > 0; height--) {
    uint32_t i = 0;
    for (; i + 1 < self->count && into >= self->extents[i].bytes; i++) into -= self->extents[i].bytes;
    text->finger_branch = self;
    text->finger_index = i;
    self = self->children[i];
  }
  text->finger = self->bytes;
  text->finger_span = (sc_span){offset - into, self->count};
}

void sc_text_copy(sc_text *text, sc_span span, sc_buffer *to) {
  while (span.length > 0) {
    sc_slice run = sc_text_run(text, span.offset);
    uint32_t length = (uint32_t)SC_MIN(run.length, span.length);
    sc_buffer_add(to, run.bytes, length);
    span = (sc_span){span.offset + length, span.length - length};
  }
}

sc_slice sc_text_gather(sc_text *text, sc_span span) {
  sc_slice run = sc_text_run(text, span.offset);
  if (run.length >= span.length) return (sc_slice){run.bytes, span.length};
  text->scratch.count = 0;
  sc_text_copy(text, span, &text->scratch);
  return sc_buffer_slice(&text->scratch);
}

/* The extent of the first `length` bytes. */
static sc_extent measure_prefix(const sc_text *text, uint32_t length) {
  const piece *self = text->root;
  sc_extent before = {0};
  for (unsigned height = text->height; height > 0; height--) {
    uint32_t i = 0;
    for (; i + 1 < self->count && before.bytes + self->extents[i].bytes <= length; i++)
      before = sc_extent_join(before, self->extents[i]);
    self = self->children[i];
  }
  return sc_extent_join(before, sc_extent_of(self->bytes, length - before.bytes));
}

uint32_t sc_text_line_start(sc_text *text, uint32_t line) {
  if (line == 0) return 0;
  const piece *self = text->root;
  sc_extent before = {0};
  for (unsigned height = text->height; height > 0; height--) {
    uint32_t i = 0;
    for (; i + 1 < self->count && sc_extent_join(before, self->extents[i]).breaks < line; i++)
      before = sc_extent_join(before, self->extents[i]);
    self = self->children[i];
  }
  for (uint32_t at = 0; at < self->count && before.breaks < line; at++, before.bytes++) {
    char byte = self->bytes[at];
    before.breaks += byte == '\r' || (byte == '\n' && !before.ends_with_cr);
    before.ends_with_cr = byte == '\r';
  }
  bool lf_follows =
      before.ends_with_cr && before.bytes < text->length && *sc_text_run(text, before.bytes).bytes == '\n';
  return before.bytes + lf_follows;
}

uint32_t sc_text_line_end(sc_text *text, uint32_t line) {
  uint32_t start = sc_text_line_start(text, line), end = sc_text_line_start(text, line + 1);
  if (line == UINT32_MAX) return start;
  if (end > start && sc_text_byte(text, end - 1) == '\n') end--;
  return end - (end > start && sc_text_byte(text, end - 1) == '\r');
}

uint32_t sc_text_line(const sc_text *text, uint32_t offset) { return measure_prefix(text, offset).breaks; }

static uint32_t size_in(sc_extent of, sc_unit unit) {
  return unit == SC_BYTES ? of.bytes : of.characters + (unit == SC_UTF16_UNITS ? of.pairs : 0);
}

sc_position sc_text_position(sc_text *text, uint32_t offset, sc_unit unit) {
  sc_extent before = measure_prefix(text, offset);
  uint32_t start = SC_MIN(offset, sc_text_line_start(text, before.breaks));
  return (sc_position){before.breaks, size_in(before, unit) - size_in(measure_prefix(text, start), unit)};
}

/* The length of the longest prefix that has at most that size. */
static uint32_t prefix_of_size(const sc_text *text, uint32_t size, sc_unit unit) {
  const piece *self = text->root;
  uint32_t length = 0;
  for (unsigned height = text->height; height > 0; height--) {
    uint32_t i = 0;
    for (; i + 1 < self->count && size_in(self->extents[i], unit) <= size; i++) {
      size -= size_in(self->extents[i], unit);
      length += self->extents[i].bytes;
    }
    self = self->children[i];
  }
  for (const char *at = self->bytes; at < self->bytes + self->count; at++, length++) {
    sc_extent byte = {.bytes = 1, .characters = !sc_utf8_continues(*at), .pairs = sc_utf8_starts_pair(*at)};
    if (size_in(byte, unit) > size) break;
    size -= size_in(byte, unit);
  }
  return length;
}

uint32_t sc_text_offset(sc_text *text, sc_position position, sc_unit unit) {
  uint32_t start = sc_text_line_start(text, position.line), end = sc_text_line_end(text, position.line);
  if (position.column >= end - start) return end;
  uint32_t offset = prefix_of_size(text, size_in(measure_prefix(text, start), unit) + position.column, unit);
  while (offset > start && sc_utf8_continues(sc_text_byte(text, offset))) offset--;
  return SC_MIN(offset, end);
}
