#include "base/pool.h"

enum { DOUBLINGS = 7, FIRST_BLOCK = SC_HUGE_PAGE >> DOUBLINGS };

static char *new_block(sc_pool *pool, size_t size) {
  sc_push(&pool->blocks, sc_allocate(size));
  return *sc_last(&pool->blocks);
}

static void *touch_pages(void *block) {
  enum { SMALLEST_PAGE = 4096 };
  for (size_t at = 0; at < SC_HUGE_PAGE; at += SMALLEST_PAGE) ((volatile char *)block)[at] = 0;
  return NULL;
}

static void wait_for_spare(sc_pool *pool) {
  if (pool->preparer.work) sc_thread_wait(pool->preparer);
  pool->preparer.work = NULL;
}

void sc_pool_add_block(sc_pool *pool) {
  wait_for_spare(pool);
  pool->left =
      pool->starts_large ? SC_HUGE_PAGE : (size_t)FIRST_BLOCK << SC_MIN(pool->blocks.count, DOUBLINGS);
  pool->next = pool->spare ? pool->spare : new_block(pool, pool->left);
  pool->spare = pool->looks_ahead && pool->left == SC_HUGE_PAGE ? new_block(pool, SC_HUGE_PAGE) : NULL;
  if (pool->spare) pool->preparer = sc_thread_start(touch_pages, pool->spare);
}

void sc_pool_look_ahead(sc_pool *pool, bool looks_ahead) {
  wait_for_spare(pool);
  pool->looks_ahead = looks_ahead;
}

void sc_pool_adopt(sc_pool *pool, sc_pool *other) {
  sc_each (block, &other->blocks) sc_push(&pool->blocks, *block);
  sc_vector_free(&other->blocks);
}

void sc_pool_free(sc_pool *pool) {
  sc_each (block, &pool->blocks) free(*block);
  free(pool->blocks.items);
  *pool = (sc_pool){0};
}
