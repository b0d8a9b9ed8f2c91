#include "base/trail.h"

/* An edit takes time in proportion to their number. */
enum { MOST_SITES = 1000 };

void sc_trail_clear(sc_trail *trail) {
  sc_each (site, &trail->sites) sc_vector_free(&site->former);
  sc_vector_free(&trail->sites);
  trail->is_lost = false;
}

/* Has a site take in the unchanged text that follows it, up to `end`. */
static void extend(sc_site *site, sc_text *text, uint32_t end) {
  if (end <= sc_span_end(site->span)) return;
  sc_text_copy(text, sc_span_between(sc_span_end(site->span), end), &site->former);
  site->span.length = end - site->span.offset;
}

static void absorb(sc_site *site, sc_text *text, sc_site *next) {
  extend(site, text, next->span.offset);
  site->span.length += next->span.length;
  if (site->former.count) {
    sc_buffer_add(&site->former, sc_buffer_string(&next->former), next->former.count);
    sc_vector_free(&next->former);
  } else {
    sc_vector_free(&site->former);
    site->former = next->former;
  }
}

void sc_trail_note(sc_trail *trail, sc_text *text, sc_span removed, size_t inserted) {
  if (trail->is_lost) return;
  sc_reserve(&trail->sites, 1);
  sc_site *first = trail->sites.items, *end = first + trail->sites.count;
  while (first < end && sc_span_end(first->span) < removed.offset) first++;

  sc_site merged = {.span.offset = first < end ? SC_MIN(first->span.offset, removed.offset) : removed.offset};
  sc_site *rest = first;
  while (rest < end && rest->span.offset <= sc_span_end(removed)) absorb(&merged, text, rest++);
  extend(&merged, text, sc_span_end(removed));

  uint32_t growth = (uint32_t)inserted - removed.length;
  merged.span.length += growth;
  for (sc_site *later = rest; later < end; later++) later->span.offset += growth;
  memmove(first + 1, rest, (size_t)(end - rest) * sizeof *rest);
  *first = merged;
  trail->sites.count += 1 - (size_t)(rest - first);
  if (trail->sites.count <= MOST_SITES) return;
  sc_trail_clear(trail);
  trail->is_lost = true;
}

bool sc_trail_follow(const sc_trail *trail, uint32_t *offset) {
  uint32_t here = *offset;
  sc_each (site, &trail->sites) {
    if (here < site->span.offset) break;
    if (here < sc_span_end(site->span)) {
      *offset -= here - site->span.offset;
      return false;
    }
    *offset += (uint32_t)site->former.count - site->span.length;
  }
  return true;
}
