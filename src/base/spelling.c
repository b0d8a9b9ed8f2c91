#include "base/spelling.h"

enum { LONGEST = 200 };

bool sc_starts_like(const char *string, const char *start, size_t length) {
  size_t i = 0;
  while (i < length && sc_lowered(string[i]) == sc_lowered(start[i])) i++;
  return i == length;
}

/* The fewest insertions, deletions, replacements and swaps of neighbours, with letter case ignored. */
static size_t distance(sc_slice a, sc_slice b) {
  size_t rows[3][LONGEST + 1];
  for (size_t j = 0; j <= b.length; j++) rows[0][j] = j;
  for (size_t i = 1; i <= a.length; i++) {
    size_t *row = rows[i % 3], *above = rows[(i + 2) % 3], *two_above = rows[(i + 1) % 3];
    row[0] = i;
    for (size_t j = 1; j <= b.length; j++) {
      size_t replaced = above[j - 1] + (sc_lowered(a.bytes[i - 1]) != sc_lowered(b.bytes[j - 1]));
      row[j] = SC_MIN(replaced, SC_MIN(above[j], row[j - 1]) + 1);
      if (i > 1 && j > 1 && a.bytes[i - 1] == b.bytes[j - 2] && a.bytes[i - 2] == b.bytes[j - 1])
        row[j] = SC_MIN(row[j], two_above[j - 2] + 1);
    }
  }
  return rows[a.length % 3][b.length];
}

void sc_spelling_offer(sc_spelling *spelling, const char *known) {
  sc_slice a = sc_slice_of(spelling->written), b = sc_slice_of(known);
  size_t longer = SC_MAX(a.length, b.length);
  size_t allowed = spelling->nearest ? spelling->distance : (a.length + 1) / 2;
  if (longer > LONGEST || longer - SC_MIN(a.length, b.length) > allowed) return;
  size_t found = distance(a, b);
  if (found > allowed || found >= longer || sc_slice_is(a, known)) return;
  if (spelling->nearest && found == spelling->distance && strcmp(known, spelling->nearest) > 0) return;
  spelling->nearest = known;
  spelling->distance = found;
}

static bool have_same_digits(const char *a, const char *b) {
  static const char digits[] = "0123456789";
  for (;; a++, b++) {
    a += strcspn(a, digits);
    b += strcspn(b, digits);
    if (*a != *b || !*a) return *a == *b;
  }
}

bool sc_is_slip_for(const char *written, const char *known) {
  enum { LETTERS_FOR_A_SLIP = 4, MOST_SLIPS = 2, SHORTEST_STUMP = 3 };
  sc_slice a = sc_slice_of(written), b = sc_slice_of(known);
  if (SC_MAX(a.length, b.length) > LONGEST || sc_slice_is(a, known) || !have_same_digits(written, known))
    return false;
  return (a.length >= SHORTEST_STUMP && sc_starts_like(known, written, a.length)) ||
         distance(a, b) <= SC_MIN(b.length / LETTERS_FOR_A_SLIP, MOST_SLIPS);
}

void sc_spelling_suggest(const sc_spelling *spelling, sc_buffer *message) {
  if (spelling->nearest) sc_buffer_format(message, "; did you mean '%s'?", spelling->nearest);
}
