/* How far some bytes of UTF-8 reach, in every unit that a position is counted in. */
#ifndef SC_BASE_EXTENT_H
#define SC_BASE_EXTENT_H

#include <stdbool.h>
#include <stdint.h>

typedef struct sc_extent {
  uint32_t bytes, characters, breaks;
  uint32_t pairs;                    /* the characters that UTF-16 takes two units for */
  bool starts_with_lf, ends_with_cr; /* a CRLF may straddle two extents, and is one break */
} sc_extent;

/* Its counters overflow past this length. */
enum { SC_EXTENT_LIMIT = 255 * 16 };

sc_extent sc_extent_of(const char *bytes, uint32_t length);

static inline sc_extent sc_extent_join(sc_extent a, sc_extent b) {
  if (!a.bytes) return b;
  if (!b.bytes) return a;
  return (sc_extent){a.bytes + b.bytes,
                     a.characters + b.characters,
                     a.breaks + b.breaks - (a.ends_with_cr && b.starts_with_lf),
                     a.pairs + b.pairs,
                     a.starts_with_lf,
                     b.ends_with_cr};
}

#endif
