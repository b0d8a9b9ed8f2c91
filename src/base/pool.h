/* Small objects by the million: no header on each, and neighbours in time are neighbours in memory. */
#ifndef SC_BASE_POOL_H
#define SC_BASE_POOL_H

#include "base/memory.h"
#include "base/thread.h"

/* Larger objects go to malloc. Under AddressSanitizer all of them do, so that it sees each one. */
#ifdef SC_SANITIZED
enum { SC_POOL_LARGEST = 0 };
#else
enum { SC_POOL_LARGEST = 512 };
#endif

enum { SC_POOL_GRAIN = 8 };

/* A zeroed pool is empty. */
typedef struct sc_pool {
  void *returned[SC_POOL_LARGEST / SC_POOL_GRAIN + 1]; /* a list for each size, linked through the objects */
  char *next;
  size_t left;
  SC_VECTOR(void *) blocks;
  bool starts_large; /* saves hundreds of page faults; its owner sets this if it expects megabytes */
  bool looks_ahead;
  char *spare;        /* the block after this one, if it has been allocated */
  sc_thread preparer; /* of the spare; it has no work once it has been waited for */
} sc_pool;

void sc_pool_add_block(sc_pool *pool);

/* While a pool of some megabytes looks ahead, another thread has the system clear its next block, which can
 * take as long as filling it. It must stop before it is freed or adopted. */
void sc_pool_look_ahead(sc_pool *pool, bool looks_ahead);

/* Takes over the memory of another pool, and so its objects. */
void sc_pool_adopt(sc_pool *pool, sc_pool *other);

/* Every object must have been given back. */
void sc_pool_free(sc_pool *pool);

static inline size_t sc_pool_grains(size_t size) { return (size + SC_POOL_GRAIN - 1) / SC_POOL_GRAIN; }

static inline void *sc_pool_take(sc_pool *pool, size_t size) {
  if (size > SC_POOL_LARGEST) return sc_allocate(size);
  size_t grains = sc_pool_grains(size);
  void *object = pool->returned[grains];
  if (object) {
    memcpy(&pool->returned[grains], object, sizeof(void *));
    return object;
  }
  if (pool->left < grains * SC_POOL_GRAIN) sc_pool_add_block(pool);
  object = pool->next;
  pool->next += grains * SC_POOL_GRAIN;
  pool->left -= grains * SC_POOL_GRAIN;
  return object;
}

static inline void sc_pool_give(sc_pool *pool, void *object, size_t size) {
  if (size > SC_POOL_LARGEST) {
    free(object);
    return;
  }
  void **list = &pool->returned[sc_pool_grains(size)];
  memcpy(object, list, sizeof(void *));
  *list = object;
}

#endif
