#include "base/names.h"

#include "base/table.h"

typedef struct sc_name_entry {
  sc_name name;
  UT_hash_handle hh;
  char text[];
} entry;

void sc_names_free(sc_names *names) {
  entry *first = names->entries;
  HASH_CLEAR(hh, names->entries);
  for (entry *next; first; first = next) {
    next = first->hh.next;
    free(first);
  }
  sc_vector_free(&names->scratch);
}

sc_name *sc_names_find(const sc_names *names, sc_slice text) {
  entry *found;
  HASH_FIND(hh, names->entries, text.bytes, text.length, found);
  return found ? &found->name : NULL;
}

sc_name *sc_intern(sc_names *names, sc_slice text) {
  sc_name *known = sc_names_find(names, text);
  if (known) return known;
  entry *added = sc_zeroed(1, sizeof *added + text.length + 1);
  memcpy(added->text, text.bytes, text.length);
  added->name = (sc_name){.text = added->text, .length = text.length, .serial = names->serial++};
  HASH_ADD_KEYPTR(hh, names->entries, added->text, text.length, added);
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
  entry *next = previous ? ((const entry *)previous)->hh.next : names->entries;
  return next ? &next->name : NULL;
}

bool sc_names_want_sweep(const sc_names *names) {
  return HASH_COUNT(names->entries) > 2 * names->survivors + 256;
}

void sc_names_sweep(sc_names *names) {
  for (entry *each = names->entries, *next; each; each = next) {
    next = each->hh.next;
    if (each->name.holders || each->name.meaning) continue;
    assert((each == names->entries) == !each->hh.prev);
    HASH_DEL(names->entries, each);
    free(each);
  }
  names->survivors = HASH_COUNT(names->entries);
}
