/* Ukkonen's algorithm. Diagonal k holds the points where the second sequence is k items ahead of the first,
 * and round d finds how far along each diagonal d differences can get. */
#include "change/alignment.h"

enum { MOST_DIFFERENCES = 1000 };

typedef struct search {
  const sc_hash *a, *b;
  long a_count, b_count;
  SC_VECTOR(int32_t) reaches; /* round d starts at d * d */
} search;

/* In the first sequence; negative if the round does not get to the diagonal. */
static long reach(const search *self, long round, long diagonal) {
  return labs(diagonal) > round ? -1 : self->reaches.items[round * round + round + diagonal];
}

/* Where a round enters a diagonal, and which one it comes from. */
static long entry(const search *self, long round, long diagonal, long *from) {
  static const int steps[] = {0, 1, -1}; /* a substitution, a deletion, an insertion */
  long best = round ? -1 : 0;
  for (size_t i = 0; round && i < SC_COUNT(steps); i++) {
    long before = reach(self, round - 1, diagonal + steps[i]), after = before + (steps[i] >= 0);
    if (before < 0 || after <= best || after > self->a_count || after + diagonal > self->b_count) continue;
    best = after;
    *from = diagonal + steps[i];
  }
  return best;
}

static void run_round(search *self, long round) {
  for (long diagonal = -round, from; diagonal <= round; diagonal++) {
    long at = entry(self, round, diagonal, &from);
    while (at >= 0 && at < self->a_count && at + diagonal < self->b_count &&
           sc_hash_equal(self->a[at], self->b[at + diagonal]))
      at++;
    sc_push(&self->reaches, (int32_t)at);
  }
}

static sc_hunks trace_back(const search *self, long round) {
  sc_hunks hunks = {0};
  for (long diagonal = self->b_count - self->a_count, from = 0; round > 0; round--, diagonal = from) {
    long end = entry(self, round, diagonal, &from), start = reach(self, round - 1, from);
    if (!hunks.count || end != reach(self, round, diagonal))
      sc_push(&hunks, (sc_hunk){.end = {(size_t)end, (size_t)(end + diagonal)}});
    sc_last(&hunks)->start[SC_BEFORE] = (size_t)start;
    sc_last(&hunks)->start[SC_AFTER] = (size_t)(start + from);
  }
  sc_reverse_from(&hunks, 0);
  return hunks;
}

sc_hunks sc_align(const sc_hashes sides[SC_SIDES]) {
  search self = {sides[0].items, sides[1].items, (long)sides[0].count, (long)sides[1].count, {0}};
  while (self.a_count && self.b_count && sc_hash_equal(self.a[self.a_count - 1], self.b[self.b_count - 1]))
    self.a_count--, self.b_count--;
  long round = 0;
  for (run_round(&self, 0);
       reach(&self, round, self.b_count - self.a_count) < self.a_count && round <= MOST_DIFFERENCES;)
    run_round(&self, ++round);
  sc_hunks hunks = round <= MOST_DIFFERENCES ? trace_back(&self, round) : (sc_hunks){0};
  size_t same = (size_t)reach(&self, 0, 0);
  if (round > MOST_DIFFERENCES)
    sc_push(&hunks, (sc_hunk){{same, same}, {(size_t)self.a_count, (size_t)self.b_count}});
  sc_vector_free(&self.reaches);
  return hunks;
}
