#include "host/lineage.h"

#include "base/hash.h"
#include "base/names.h"

/* A long line counts in pieces, so that a file on one line can be like another. */
enum { LONGEST_PIECE = 64 };

/* Each workflow that is gone is compared with each new one. */
enum { MOST_PAIRS = 1000 * 1000 };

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

static print print_of(sc_descent *descent, sc_store *store, const sc_target *target) {
  print made = {.descent = descent};
  sc_buffer text = {0};
  if (target->extract && target->extract->json.count)
    sc_buffer_add(&text, target->extract->json.items, target->extract->json.count);
  else if (!target->form && !sc_is_special(target->path))
    store->read(store, target->path, &text);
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
    if (!each->from && gone.count) sc_push(&come, print_of(each, &sc_disk, each->to));
  sc_each (a, &gone)
    sc_each (b, &come) {
      if (gone.count * come.count > MOST_PAIRS) break;
      match found = {a->descent, b->descent, likeness(a, b),
                     strcmp(sc_base_name(a->descent->from->path), sc_base_name(b->descent->to->path)) == 0};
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

static const char *machine_of(const sc_target *target) {
  return sc_target_machine(target) ? sc_target_machine(target) : "";
}

static int compare_paths(const void *left, const void *right) {
  const sc_descent *x = left, *y = right;
  const sc_target *a = x->to ? x->to : x->from, *b = y->to ? y->to : y->from;
  int order = strcmp(a->path, b->path);
  return order ? order : strcmp(machine_of(a), machine_of(b));
}

bool sc_is_renaming(sc_descent descent) {
  if (strcmp(sc_without_dot(descent.from->path), sc_without_dot(descent.to->path)) != 0) return true;
  return !sc_target_is_broken(descent.from) && !sc_target_is_broken(descent.to) &&
         strcmp(machine_of(descent.from), machine_of(descent.to)) != 0;
}

/* One version's workflows. Each name means a target. */
typedef struct roll {
  bool minds_paths;
  sc_names machines, files;
} roll;

static sc_name *entry_in(sc_names *names, const roll *self, const sc_target *target, const char *machine) {
  char *key = sc_format("%s\n%s", self->minds_paths ? sc_without_dot(target->path) : "", machine);
  sc_name *name = sc_intern(names, sc_slice_of(key));
  free(key);
  return name;
}

static roll roll_of(const sc_targets *targets, bool minds_paths) {
  roll made = {.minds_paths = minds_paths};
  sc_each (target, targets) {
    entry_in(&made.machines, &made, target, machine_of(target))->meaning = target;
    entry_in(&made.files, &made, target, "")->meaning = target;
  }
  return made;
}

static void free_roll(roll *self) {
  sc_names_free(&self->machines);
  sc_names_free(&self->files);
}

/* A file that is broken stands for all the machines that it has in the other version. */
static const sc_target *counterpart(roll *other, const sc_target *target) {
  const sc_target *in_file = entry_in(&other->files, other, target, "")->meaning;
  if (!in_file || sc_target_is_broken(in_file) || sc_target_is_broken(target)) return in_file;
  return entry_in(&other->machines, other, target, machine_of(target))->meaning;
}

static sc_lineage trace(const sc_targets *before, sc_store *store, const sc_targets *after,
                        bool minds_paths) {
  sc_lineage all = {0}, lineage = {0};
  roll old = roll_of(before, minds_paths), new = roll_of(after, minds_paths);
  sc_each (target, after) sc_push(&all, (sc_descent){counterpart(&old, target), target});
  sc_each (target, before)
    if (!counterpart(&new, target)) sc_push(&all, (sc_descent){target, NULL});
  find_renames(&all, store);
  sc_each (each, &all)
    if (each->from || each->to) sc_push(&lineage, *each);
  sc_sort(&lineage, compare_paths);
  sc_vector_free(&all);
  free_roll(&old);
  free_roll(&new);
  return lineage;
}

sc_lineage sc_trace_lineage(const sc_targets *before, sc_store *store, const sc_targets *after) {
  return trace(before, store, after, true);
}

sc_lineage sc_trace_lineage_in_file(const sc_targets *before, const sc_targets *after) {
  if (before->count != 1 || after->count != 1) return trace(before, &sc_disk, after, false);
  sc_lineage lineage = {0};
  sc_push(&lineage, (sc_descent){before->items, after->items});
  return lineage;
}
