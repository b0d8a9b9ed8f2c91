/* A B-tree of byte chunks. A branch knows the extent of each child, so a search reads only its own path.
 * The recursion here is over the tree's height, which is logarithmic. */
#include "base/text.h"

#include "base/unicode.h"

enum { CHUNK = 1024, FANOUT = 32 };

typedef struct extent {
  uint32_t bytes, characters, breaks;
  uint32_t pairs;                    /* the characters that UTF-16 takes two units for */
  bool starts_with_lf, ends_with_cr; /* a CRLF may straddle two pieces, and is one break */
} extent;

typedef struct sc_text_piece piece;

struct sc_text_piece {
  uint32_t count;   /* of bytes at height 0, else of children */
  bool is_original; /* it is part of its text's first allocation */
  union {
    char bytes[CHUNK];
    struct {
      extent extents[FANOUT + 1];
      piece *children[FANOUT + 1];
    };
  };
};

static extent join(extent a, extent b) {
  if (!a.bytes) return b;
  if (!b.bytes) return a;
  return (extent){a.bytes + b.bytes,
                  a.characters + b.characters,
                  a.breaks + b.breaks - (a.ends_with_cr && b.starts_with_lf),
                  a.pairs + b.pairs,
                  a.starts_with_lf,
                  b.ends_with_cr};
}

static bool starts_pair(char byte) { return (unsigned char)byte >= 0xF0; }

typedef signed char lanes __attribute__((vector_size(16)));

static uint32_t sum_of(lanes counts) {
  uint32_t sum = 0;
  for (size_t i = 0; i < sizeof counts; i++) sum += (unsigned char)counts[i];
  return sum;
}

/* Most pieces are ASCII with no CR. */
static bool measure_plain(const char *bytes, uint32_t length, extent *measured) {
  lanes breaks = {0}, others = {0}, these;
  if (length % sizeof these) return false;
  for (const char *at = bytes; at < bytes + length; at += sizeof these) {
    memcpy(&these, at, sizeof these);
    breaks -= these == '\n';
    others |= these | (these == '\r');
  }
  *measured = (extent){length, length, sum_of(breaks), 0, bytes[0] == '\n', false};
  return !sum_of(others < 0);
}

static extent measure_bytes(const char *bytes, uint32_t length) {
  extent plain = {0};
  if (!length || measure_plain(bytes, length, &plain)) return plain;
  lanes breaks = {0}, continuations = {0}, pairs = {0}, these, next;
  uint32_t at = 0;
  for (; at + sizeof these < length; at += sizeof these) {
    memcpy(&these, bytes + at, sizeof these);
    memcpy(&next, bytes + at + 1, sizeof next);
    breaks -= (these == '\n') | ((these == '\r') & (next != '\n'));
    continuations -= these < -64;
    pairs -= (these & -16) == -16;
  }
  extent measured = {length,           length - sum_of(continuations), sum_of(breaks), sum_of(pairs),
                     bytes[0] == '\n', bytes[length - 1] == '\r'};
  for (; at < length; at++) {
    measured.breaks +=
        bytes[at] == '\n' || (bytes[at] == '\r' && (at + 1 == length || bytes[at + 1] != '\n'));
    measured.characters -= sc_utf8_continues(bytes[at]);
    measured.pairs += starts_pair(bytes[at]);
  }
  return measured;
}

static extent measure(const piece *self, unsigned height) {
  if (height == 0) return measure_bytes(self->bytes, self->count);
  extent total = {0};
  for (uint32_t i = 0; i < self->count; i++) total = join(total, self->extents[i]);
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
  memmove(self->extents + index + 1, self->extents + index, after * sizeof(extent));
  memmove(self->children + index + 1, self->children + index, after * sizeof(piece *));
  self->children[index] = child;
  self->extents[index] = measure(child, height - 1);
}

static void remove_child(piece *self, unsigned height, uint32_t index) {
  free_piece(self->children[index], height - 1);
  size_t after = --self->count - index;
  memmove(self->extents + index, self->extents + index + 1, after * sizeof(extent));
  memmove(self->children + index, self->children + index + 1, after * sizeof(piece *));
}

/* Moves what `from` holds, from index `first` on, to the end of `to`. */
static void move_tail(piece *to, piece *from, unsigned height, uint32_t first) {
  uint32_t count = from->count - first;
  if (height == 0) {
    memcpy(to->bytes + to->count, from->bytes + first, count);
  } else {
    memcpy(to->extents + to->count, from->extents + first, count * sizeof(extent));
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
  self->extents[left] = join(self->extents[left], self->extents[left + 1]);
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

/* A new text's pieces are not quite full, so that its first edits split nothing. */
enum { FRESH_CHUNK = CHUNK * 7 / 8, FRESH_FANOUT = FANOUT * 7 / 8 };

static piece *build(sc_slice *rest, unsigned height, piece **room) {
  piece *self = (*room)++;
  self->count = 0;
  self->is_original = true;
  if (height == 0 && rest->length) {
    self->count = (uint32_t)SC_MIN(rest->length, FRESH_CHUNK);
    memcpy(self->bytes, rest->bytes, self->count);
    *rest = (sc_slice){rest->bytes + self->count, rest->length - self->count};
  }
  while (height > 0 && rest->length && self->count < FRESH_FANOUT)
    insert_child(self, height, self->count, build(rest, height - 1, room));
  return self;
}

void sc_text_open(sc_text *text, const sc_file *file) {
  *text = (sc_text){.name = sc_copy_string(file->name), .length = (uint32_t)file->length};
  size_t pieces = 1;
  for (size_t each = FRESH_CHUNK; each < file->length; each *= FRESH_FANOUT, text->height++)
    pieces += (file->length + each - 1) / each;
  piece *room = text->originals = sc_allocate(pieces * sizeof(piece));
  text->root = build(&(sc_slice){file->text, file->length}, text->height, &room);
  text->is_ascii = measure(text->root, text->height).characters == text->length;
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
static extent measure_prefix(const sc_text *text, uint32_t length) {
  const piece *self = text->root;
  extent before = {0};
  for (unsigned height = text->height; height > 0; height--) {
    uint32_t i = 0;
    for (; i + 1 < self->count && before.bytes + self->extents[i].bytes <= length; i++)
      before = join(before, self->extents[i]);
    self = self->children[i];
  }
  return join(before, measure_bytes(self->bytes, length - before.bytes));
}

uint32_t sc_text_line_start(sc_text *text, uint32_t line) {
  if (line == 0) return 0;
  const piece *self = text->root;
  extent before = {0};
  for (unsigned height = text->height; height > 0; height--) {
    uint32_t i = 0;
    for (; i + 1 < self->count && join(before, self->extents[i]).breaks < line; i++)
      before = join(before, self->extents[i]);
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

static uint32_t size_in(extent of, sc_unit unit) {
  return unit == SC_BYTES ? of.bytes : of.characters + (unit == SC_UTF16_UNITS ? of.pairs : 0);
}

sc_position sc_text_position(sc_text *text, uint32_t offset, sc_unit unit) {
  extent before = measure_prefix(text, offset);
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
    extent byte = {.bytes = 1, .characters = !sc_utf8_continues(*at), .pairs = starts_pair(*at)};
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
