/* 128-bit hashes: xxHash for bytes, and polynomials modulo the prime 2^127 - 1 for sequences. */
#ifndef SC_BASE_HASH_H
#define SC_BASE_HASH_H

/* Going through xxHash's own code for every file is a quarter of the linter's time, and more of a build
 * without optimisation, which may link it instead. */
#if !defined __clang_analyzer__ && !defined SC_LINKS_XXHASH
#define XXH_INLINE_ALL
#endif
#include <xxhash.h>

#include "base/memory.h"

typedef struct sc_hash {
  uint64_t low, high;
} sc_hash;

#define SC_HASH_ONE ((sc_hash){1, 0})
#define SC_NO_HASH ((sc_hash){0, UINT64_MAX}) /* a hash has 127 bits */

static inline sc_hash sc_hash_bytes(const void *bytes, size_t length) {
  XXH128_hash_t hash = XXH3_128bits(bytes, length);
  return (sc_hash){hash.low64, hash.high64 >> 1};
}

/* The same, for a length that the compiler knows. */
static inline __attribute__((flatten)) sc_hash sc_hash_of_size(const void *bytes, size_t length) {
  return sc_hash_bytes(bytes, length);
}

static inline bool sc_hash_equal(sc_hash a, sc_hash b) { return a.low == b.low && a.high == b.high; }

/* a * b + c. Since 2^127 is 1 in this field, the bits from there on are added to those below. */
static inline sc_hash sc_hash_multiply_add(sc_hash a, sc_hash b, sc_hash c) {
  const sc_uint128 prime = ((sc_uint128)1 << 127) - 1;
  sc_uint128 low = (sc_uint128)a.low * b.low + c.low;
  sc_uint128 middle =
      (sc_uint128)a.low * b.high + (sc_uint128)a.high * b.low + (uint64_t)(low >> 64) + c.high;
  sc_uint128 high = (sc_uint128)a.high * b.high * 2 + (middle >> 63);
  sc_uint128 sum = ((middle << 64 | (uint64_t)low) & prime) + high;
  sum = (sum + ((sum + 1) >> 127)) & prime;
  return (sc_hash){(uint64_t)sum, (uint64_t)(sum >> 64)};
}

#endif
