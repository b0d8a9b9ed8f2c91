#include "lang/prism/keys.h"

enum { HALF = 32, FIRST_BITS = 4 };

static uint64_t tag_of(const uint64_t *key, size_t width) {
  uint64_t hash = 0;
  for (size_t i = 0; i < width; i++) {
    hash = (hash ^ key[i]) * 0x9E3779B97F4A7C15;
    hash = (hash ^ hash >> HALF) * 0xD6E8FEB86659FD93;
  }
  return hash >> HALF << HALF;
}

static size_t first_slot(const sc_keys *keys, uint64_t tag) { return tag >> (2 * HALF - keys->slot_bits); }

static size_t next_slot(const sc_keys *keys, size_t slot) {
  return (slot + 1) & (((size_t)1 << keys->slot_bits) - 1);
}

/* A slot's place follows from the high bits of its tag, so both tables are gone through in order. */
static void grow(sc_keys *keys) {
  uint64_t *old = keys->slots;
  size_t old_count = old ? (size_t)1 << keys->slot_bits : 0;
  keys->slot_bits = old ? keys->slot_bits + 1 : FIRST_BITS;
  keys->slots = sc_new_array(uint64_t, (size_t)1 << keys->slot_bits);
  for (size_t i = 0; i < old_count; i++) {
    if (!old[i]) continue;
    size_t slot = first_slot(keys, old[i]);
    while (keys->slots[slot]) slot = next_slot(keys, slot);
    keys->slots[slot] = old[i];
  }
  free(old);
}

static bool are_equal(const uint64_t *a, const uint64_t *b, size_t width) {
  while (width && a[width - 1] == b[width - 1]) width--;
  return !width;
}

void sc_keys_prefetch(const sc_keys *keys, const uint64_t *key) {
  if (keys->slots) __builtin_prefetch(&keys->slots[first_slot(keys, tag_of(key, keys->width))]);
}

uint32_t sc_keys_add(sc_keys *keys, const uint64_t *key) {
  if (!keys->slots || (size_t)keys->count * 3 >> 1 >> keys->slot_bits) grow(keys);
  uint64_t tag = tag_of(key, keys->width);
  size_t slot = first_slot(keys, tag);
  for (uint64_t held; (held = keys->slots[slot]); slot = next_slot(keys, slot))
    if ((held ^ tag) >> HALF == 0 && are_equal(sc_key_at(keys, (uint32_t)held - 1), key, keys->width))
      return (uint32_t)held - 1;
  for (size_t i = 0; i < keys->width; i++) sc_push(&keys->words, key[i]);
  keys->slots[slot] = tag | ++keys->count;
  return keys->count - 1;
}

void sc_keys_finish(sc_keys *keys) {
  free(keys->slots);
  keys->slots = NULL;
}

void sc_keys_free(sc_keys *keys) {
  sc_keys_finish(keys);
  sc_vector_free(&keys->words);
}
