/* An open table of its own: with uthash, finding names takes a fifth of the analysis of a large definition.
 */
#include "base/names.h"

#include "base/hash.h"

enum { FIRST_SLOTS = 32 };

typedef struct sc_name_entry {
  sc_name name;
  struct sc_name_entry *next; /* to have been interned */
  char text[];
} entry;

typedef struct sc_name_slot {
  uint64_t hash;
  entry *entry;
} slot;

static size_t size_of(size_t length) { return sizeof(entry) + length + 1; }

static uint64_t hash_of(sc_slice text) { return XXH3_64bits(text.bytes, text.length); }

static void free_entry(sc_names *names, entry *gone) {
  sc_pool_give(names->pool, gone, size_of(gone->name.length));
}

void sc_names_free(sc_names *names) {
  for (entry *each = names->first, *next; each; each = next) {
    next = each->next;
    free_entry(names, each);
  }
  if (names->pool) sc_pool_free(names->pool);
  free(names->pool);
  free(names->slots);
  sc_vector_free(&names->scratch);
  *names = (sc_names){.serial = names->serial};
}

/* Where the name is, or would be put. */
static slot *slot_for(const sc_names *names, sc_slice text, uint64_t hash) {
  for (size_t at = hash;; at++) {
    slot *tried = &names->slots[at & (names->slot_count - 1)];
    const entry *held = tried->entry;
    if (!held || (tried->hash == hash && held->name.length == text.length &&
                  memcmp(held->text, text.bytes, text.length) == 0))
      return tried;
  }
}

static bool is_unused(const entry *each) { return !each->name.holders && !each->name.meaning; }

static void refill(sc_names *names, size_t slot_count, bool drops_unused) {
  size_t size = slot_count * sizeof(slot);
  slot *old = names->slots, *slots = memset(sc_allocate(size), 0, size); /* sc_zeroed does not align */
  for (size_t i = 0; i < names->slot_count; i++) {
    if (!old[i].entry || (drops_unused && is_unused(old[i].entry))) continue;
    size_t at = old[i].hash;
    while (slots[at & (slot_count - 1)].entry) at++;
    slots[at & (slot_count - 1)] = old[i];
  }
  free(old);
  names->slots = slots;
  names->slot_count = slot_count;
}

sc_name *sc_names_find(const sc_names *names, sc_slice text) {
  entry *found = names->count ? slot_for(names, text, hash_of(text))->entry : NULL;
  return found ? &found->name : NULL;
}

sc_name *sc_intern(sc_names *names, sc_slice text) {
  if (3 * names->count >= 2 * names->slot_count)
    refill(names, SC_MAX(2 * names->slot_count, FIRST_SLOTS), false);
  uint64_t hash = hash_of(text);
  slot *place = slot_for(names, text, hash);
  if (place->entry) return &place->entry->name;

  if (!names->pool) names->pool = sc_new(sc_pool);
  entry *added = sc_pool_take(names->pool, size_of(text.length));
  *added = (entry){.name = {.text = added->text, .length = text.length, .serial = names->serial++}};
  memcpy(added->text, text.bytes, text.length);
  added->text[text.length] = '\0';
  *(names->last ? &names->last->next : &names->first) = added;
  names->last = added;
  names->count++;
  *place = (slot){hash, added};
  return &added->name;
}

sc_name *sc_intern_joined(sc_names *names, const sc_name *owner, const char *joint, const char *rest) {
  names->scratch.count = 0;
  sc_buffer_add(&names->scratch, owner->text, owner->length);
  sc_buffer_add_string(&names->scratch, joint);
  sc_buffer_add_string(&names->scratch, rest);
  return sc_intern(names, sc_buffer_slice(&names->scratch));
}

sc_name *sc_names_next(const sc_names *names, const sc_name *previous) {
  entry *next = previous ? ((const entry *)previous)->next : names->first;
  return next ? &next->name : NULL;
}

bool sc_names_want_sweep(const sc_names *names) { return names->count > 2 * names->survivors + 256; }

void sc_names_sweep(sc_names *names) {
  refill(names, names->slot_count, true);
  names->last = NULL;
  for (entry **link = &names->first, *each; (each = *link);) {
    if (!is_unused(each)) {
      names->last = each;
      link = &each->next;
      continue;
    }
    *link = each->next;
    names->count--;
    free_entry(names, each);
  }
  names->survivors = names->count;
}
