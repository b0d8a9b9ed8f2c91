/* Lines up two sequences of hashes, with the fewest insertions, deletions and substitutions. */
#ifndef SC_CHANGE_ALIGNMENT_H
#define SC_CHANGE_ALIGNMENT_H

#include "base/hash.h"

/* Indexes whatever comes in two versions. */
enum { SC_BEFORE, SC_AFTER, SC_SIDES };

typedef SC_VECTOR(sc_hash) sc_hashes;

/* A stretch where the two differ. It may be empty on one side. */
typedef struct sc_hunk {
  size_t start[SC_SIDES], end[SC_SIDES];
} sc_hunk;

typedef SC_VECTOR(sc_hunk) sc_hunks;

/* In order. With over a thousand differences, all from the first to the last is one hunk. */
sc_hunks sc_align(const sc_hashes sides[SC_SIDES]);

#endif
