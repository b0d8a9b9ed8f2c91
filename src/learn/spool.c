#include "learn/spool.h"

enum { FETCHED_AT_ONCE = 256 };

typedef struct sc_batch_cursor {
  sc_event *room; /* for what it fetches; NULL for the batch that is still in memory */
  const sc_event *next, *end;
  uint64_t first, last; /* the part of the shelf that it has yet to fetch, in events */
} cursor;

/* Of two events with one id, the one that was read first comes first. */
static int compare(const void *left, const void *right) {
  const sc_event *a = left, *b = right;
  return a->execution != b->execution   ? SC_ORDER(a->execution, b->execution)
         : a->id != b->id               ? SC_ORDER(a->id, b->id)
         : a->spot.file != b->spot.file ? SC_ORDER(a->spot.file, b->spot.file)
                                        : SC_ORDER(a->spot.line, b->spot.line);
}

static void shelve(sc_spool *spool) {
  sc_events *latest = &spool->latest;
  if (!spool->has_failed) {
    sc_sort(latest, compare);
    spool->has_failed = !spool->shelf->append(spool->shelf, latest->items, latest->count * sizeof(sc_event));
  }
  spool->shelved += latest->count;
  latest->count = 0;
}

void sc_spool_add(sc_spool *spool, const sc_event *event) {
  if (spool->latest.count == spool->shelf->batch) shelve(spool);
  sc_push(&spool->latest, *event);
}

/* ---- Merging the batches ---- */

/* Returns whether it has a next event. */
static bool refill(sc_spool *spool, cursor *self) {
  if (self->next < self->end) return true;
  size_t count = SC_MIN(self->last - self->first, FETCHED_AT_ONCE);
  if (!count || spool->has_failed) return false;
  spool->has_failed = !spool->shelf->fetch(spool->shelf, self->first * sizeof(sc_event), self->room,
                                           count * sizeof(sc_event));
  self->first += count;
  self->next = self->room;
  self->end = self->room + count;
  return !spool->has_failed;
}

static int compare_cursors(const void *left, const void *right) {
  return compare(((const cursor *)left)->next, ((const cursor *)right)->next);
}

static void sink_first(sc_spool *spool) {
  cursor *heap = spool->cursors.items;
  for (size_t at = 0, child; (child = 2 * at + 1) < spool->cursors.count; at = child) {
    child += child + 1 < spool->cursors.count && compare_cursors(&heap[child + 1], &heap[child]) < 0;
    if (compare_cursors(&heap[at], &heap[child]) <= 0) return;
    SC_SWAP(heap[at], heap[child]);
  }
}

static void add_cursor(sc_spool *spool, cursor added) {
  if (refill(spool, &added))
    sc_push(&spool->cursors, added);
  else
    free(added.room);
}

static void free_cursors(sc_spool *spool) {
  sc_each (each, &spool->cursors) free(each->room);
  sc_vector_free(&spool->cursors);
}

void sc_spool_rewind(sc_spool *spool) {
  sc_events *latest = &spool->latest;
  free_cursors(spool);
  sc_sort(latest, compare);
  if (latest->count) add_cursor(spool, (cursor){.next = latest->items, .end = latest->items + latest->count});
  for (uint64_t first = 0; first < spool->shelved; first += spool->shelf->batch)
    add_cursor(spool, (cursor){sc_new_array(sc_event, FETCHED_AT_ONCE), .first = first,
                               .last = first + spool->shelf->batch});
  sc_sort(&spool->cursors, compare_cursors);
}

bool sc_spool_next(sc_spool *spool, sc_event *event) {
  if (!spool->cursors.count || spool->has_failed) return false;
  cursor *least = spool->cursors.items;
  *event = *least->next++;
  if (!refill(spool, least)) {
    free(least->room);
    *least = sc_pop(&spool->cursors);
  }
  sink_first(spool);
  return true;
}

void sc_spool_free(sc_spool *spool) {
  free_cursors(spool);
  sc_vector_free(&spool->latest);
}
