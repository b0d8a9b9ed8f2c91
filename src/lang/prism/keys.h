/* Numbers keys of a few words in the order of their coming. There may be tens of millions, which is why this
 * is no uthash table: a handle of that takes 56 bytes. */
#ifndef SC_LANG_PRISM_KEYS_H
#define SC_LANG_PRISM_KEYS_H

#include "base/memory.h"

/* Zeroed but for its width, it is empty. */
typedef struct sc_keys {
  size_t width; /* in words */
  SC_VECTOR(uint64_t) words;
  uint64_t *slots; /* the high half of a hash, and an index from 1 */
  unsigned slot_bits;
  uint32_t count;
} sc_keys;

/* Returns the key's index. If it is new, that is the count before the call. */
uint32_t sc_keys_add(sc_keys *keys, const uint64_t *key);

/* Starts loading what adding the key will read first. */
void sc_keys_prefetch(const sc_keys *keys, const uint64_t *key);

static inline const uint64_t *sc_key_at(const sc_keys *keys, uint32_t index) {
  return keys->words.items + index * keys->width;
}

static inline size_t sc_keys_bytes(const sc_keys *keys) {
  return keys->count * (keys->width + 3) * sizeof(uint64_t);
}

/* Frees what only adding needs. */
void sc_keys_finish(sc_keys *keys);
void sc_keys_free(sc_keys *keys);

#endif
