#include "base/origin.h"

static bool goes_on(const sc_tie *last, sc_span made, sc_span original) {
  return last->made.length == last->original.length && made.length == original.length &&
         sc_span_end(last->made) == made.offset && sc_span_end(last->original) == original.offset;
}

void sc_origin_tie(sc_origin *origin, sc_span made, sc_span original) {
  if (origin->ties.count && goes_on(sc_last(&origin->ties), made, original))
    sc_last(&origin->ties)->made.length = sc_last(&origin->ties)->original.length += made.length;
  else if (made.length)
    sc_push(&origin->ties, (sc_tie){made, original});
}

/* The last that starts at or before an offset, or else the first. */
static const sc_tie *tie_at(const sc_origin *origin, uint32_t offset) {
  size_t low = 0;
  for (size_t high = origin->ties.count; high - low > 1;) {
    size_t middle = (low + high) / 2;
    *(origin->ties.items[middle].made.offset <= offset ? &low : &high) = middle;
  }
  return &origin->ties.items[low];
}

static uint32_t carry(sc_span from, sc_span to, uint32_t offset) {
  if (offset >= sc_span_end(from)) return sc_span_end(to);
  return to.offset + (offset > from.offset ? SC_MIN(offset - from.offset, to.length) : 0);
}

sc_span sc_origin_of(const sc_origin *origin, sc_span made) {
  if (!origin->ties.count) return (sc_span){0, 0};
  const sc_tie *first = tie_at(origin, made.offset),
               *last = tie_at(origin, sc_span_end(made) - (made.length > 0));
  uint32_t start = carry(first->made, first->original, made.offset),
           end = carry(last->made, last->original, sc_span_end(made));
  /* An alias makes its text from an earlier part of the file. */
  return sc_span_between(start, end < start ? sc_span_end(first->original) : end);
}

bool sc_origin_find(const sc_origin *origin, uint32_t original, uint32_t *made) {
  for (uint32_t reach = 0; reach < 2; reach++)
    sc_each (tie, &origin->ties) {
      if (!tie->original.length || original - tie->original.offset >= tie->original.length + reach) continue;
      *made = carry(tie->original, tie->made, original);
      return true;
    }
  return false;
}
