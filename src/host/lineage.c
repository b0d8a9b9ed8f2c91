#include "host/lineage.h"

#include "base/hash.h"
#include "base/names.h"

/* A long line counts in pieces, so that a file on one line can be like another. */
enum { LONGEST_PIECE = 64 };

typedef struct piece {
  uint64_t hash;
  size_t length;
} piece;

typedef struct print {
  sc_descent *descent;
  SC_VECTOR(piece) pieces; /* in the order of their hashes */
  size_t size;
} print;

typedef SC_VECTOR(print) prints;

static int compare_pieces(const void *left, const void *right) {
  return SC_ORDER(((const piece *)left)->hash, ((const piece *)right)->hash);
}

static print print_of(sc_descent *descent, sc_store *store, const char *path) {
  print made = {.descent = descent};
  sc_buffer text = {0};
  sc_store_read(store, path, &text);
  for (size_t at = 0, length; at < text.count;
       at += length + (at + length < text.count && length < LONGEST_PIECE)) {
    for (length = 0;
         length < LONGEST_PIECE && at + length < text.count && !strchr("\r\n", text.items[at + length]);)
      length++;
    sc_push(&made.pieces, (piece){sc_hash_bytes(text.items + at, length).low, length});
    made.size += length;
  }
  sc_sort(&made.pieces, compare_pieces);
  sc_vector_free(&text);
  return made;
}

static double likeness(const print *a, const print *b) {
  size_t common = 0;
  for (size_t i = 0, k = 0; i < a->pieces.count && k < b->pieces.count;) {
    int order = compare_pieces(&a->pieces.items[i], &b->pieces.items[k]);
    if (!order) common += a->pieces.items[i].length;
    i += order <= 0;
    k += order >= 0;
  }
  return (double)common / (double)SC_MAX(SC_MAX(a->size, b->size), 1);
}

typedef struct match {
  sc_descent *gone, *come;
  double likeness;
  bool keeps_name;
} match;

static int compare_matches(const void *left, const void *right) {
  const match *a = left, *b = right;
  if (a->likeness != b->likeness) return SC_ORDER(b->likeness, a->likeness);
  if (a->keeps_name != b->keeps_name) return b->keeps_name - a->keeps_name;
  return a->gone != b->gone ? SC_ORDER(a->gone, b->gone) : SC_ORDER(a->come, b->come);
}

static void free_prints(prints *all) {
  sc_each (each, all) sc_vector_free(&each->pieces);
  sc_vector_free(all);
}

/* The entry of a workflow that has been renamed is left with neither path. */
static void find_renames(sc_lineage *lineage, sc_store *store) {
  prints gone = {0}, come = {0};
  SC_VECTOR(match) matches = {0};
  sc_each (each, lineage)
    if (!each->to) sc_push(&gone, print_of(each, store, each->from));
  sc_each (each, lineage)
    if (!each->from && gone.count) sc_push(&come, print_of(each, NULL, each->to));
  sc_each (a, &gone)
    sc_each (b, &come) {
      match found = {a->descent, b->descent, likeness(a, b),
                     strcmp(sc_base_name(a->descent->from), sc_base_name(b->descent->to)) == 0};
      if (found.likeness >= 0.5) sc_push(&matches, found);
    }
  sc_sort(&matches, compare_matches);
  sc_each (each, &matches) {
    if (each->come->from || !each->gone->from) continue;
    each->come->from = each->gone->from;
    each->gone->from = NULL;
  }
  sc_vector_free(&matches);
  free_prints(&gone);
  free_prints(&come);
}

static int compare_paths(const void *left, const void *right) {
  const sc_descent *a = left, *b = right;
  return strcmp(a->to ? a->to : a->from, b->to ? b->to : b->from);
}

sc_lineage sc_trace_lineage(const sc_strings *before, sc_store *store, const sc_strings *after) {
  sc_lineage all = {0}, lineage = {0};
  sc_names paths = {0}; /* a mark is an index in `all`, from 1 */
  sc_each (path, after) {
    sc_push(&all, (sc_descent){NULL, *path});
    sc_intern(&paths, sc_slice_of(sc_without_dot(*path)))->mark = all.count;
  }
  sc_each (path, before) {
    sc_name *known = sc_intern(&paths, sc_slice_of(sc_without_dot(*path)));
    if (!known->mark) sc_push(&all, (sc_descent){0}), known->mark = all.count;
    if (all.items)
      all.items[known->mark - 1].from = all.items[known->mark - 1].to ? all.items[known->mark - 1].to : *path;
  }
  find_renames(&all, store);
  sc_each (each, &all)
    if (each->from || each->to) sc_push(&lineage, *each);
  sc_sort(&lineage, compare_paths);
  sc_vector_free(&all);
  sc_names_free(&paths);
  return lineage;
}
