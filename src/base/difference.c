#include "base/difference.h"

#include "base/hash.h"

/* The two versions are back in step where this many bytes agree. */
enum { ANCHOR = 32, FIRST_WINDOW = 64, MOST_ANCHORS = 1 << 16 };

typedef struct skip {
  size_t before, after;
} skip;

static sc_slice past(sc_slice text, size_t length) {
  return (sc_slice){text.bytes + length, text.length - length};
}

static size_t common_prefix(sc_slice a, sc_slice b) {
  size_t most = SC_MIN(a.length, b.length), length = 0;
  while (most - length >= ANCHOR && memcmp(a.bytes + length, b.bytes + length, ANCHOR) == 0) length += ANCHOR;
  while (length < most && a.bytes[length] == b.bytes[length]) length++;
  return length;
}

/* The length of the common end of the first `a_length` bytes of `a` and the first `b_length` of `b`. */
static size_t common_suffix(const char *a, size_t a_length, const char *b, size_t b_length) {
  size_t most = SC_MIN(a_length, b_length), length = 0;
  while (length < most && a[a_length - length - 1] == b[b_length - length - 1]) length++;
  return length;
}

/* Looks for the nearest anchor that starts within `window` bytes in both versions. A wide window indexes
 * only some of the anchors in `before`, which delays the match by no more than their spacing. */
static bool find_anchor(sc_slice before, sc_slice after, size_t window, skip *nearest) {
  size_t spacing = 1 + window / MOST_ANCHORS, buckets = 4 * SC_MIN(window, MOST_ANCHORS);
  uint32_t *starts = sc_new_array(uint32_t, buckets); /* an anchor's offset plus one */
  for (size_t i = 0; i < window && i + ANCHOR <= before.length; i += spacing) {
    uint32_t *start = &starts[XXH3_64bits(before.bytes + i, ANCHOR) & (buckets - 1)];
    if (!*start) *start = (uint32_t)i + 1;
  }
  size_t least = SIZE_MAX;
  for (size_t j = 0; j < SC_MIN(window, least) && j + ANCHOR <= after.length; j++) {
    size_t start = starts[XXH3_64bits(after.bytes + j, ANCHOR) & (buckets - 1)];
    if (!start-- || start + j >= least || memcmp(before.bytes + start, after.bytes + j, ANCHOR) != 0)
      continue;
    least = start + j;
    *nearest = (skip){start, j};
  }
  free(starts);
  return least != SIZE_MAX;
}

/* How much of each version to pass over until they agree again. */
static skip resynchronize(sc_slice before, sc_slice after) {
  skip found = {before.length, after.length};
  size_t window = FIRST_WINDOW;
  while (!find_anchor(before, after, window, &found) && window < SC_MAX(before.length, after.length))
    window *= 4;
  size_t agreed = common_suffix(before.bytes, found.before, after.bytes, found.after);
  return (skip){found.before - agreed, found.after - agreed};
}

sc_edits sc_difference(sc_slice before, sc_slice after) {
  sc_edits edits = {0};
  const char *start = after.bytes;
  size_t prefix = common_prefix(before, after);
  size_t suffix = common_suffix(before.bytes + prefix, before.length - prefix, after.bytes + prefix,
                                after.length - prefix);
  before = (sc_slice){before.bytes + prefix, before.length - prefix - suffix};
  after = (sc_slice){after.bytes + prefix, after.length - prefix - suffix};
  while (before.length || after.length) {
    skip gap = resynchronize(before, after);
    sc_push(&edits,
            (sc_edit){{(uint32_t)(after.bytes - start), (uint32_t)gap.before}, {after.bytes, gap.after}});
    size_t same = common_prefix(past(before, gap.before), past(after, gap.after));
    before = past(before, gap.before + same);
    after = past(after, gap.after + same);
  }
  return edits;
}
