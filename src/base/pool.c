#include "base/pool.h"

enum { DOUBLINGS = 7, FIRST_BLOCK = SC_HUGE_PAGE >> DOUBLINGS };

static void *huge_page(void) {
  return sc_prefer_huge_pages(sc_allocated(aligned_alloc(SC_HUGE_PAGE, SC_HUGE_PAGE)), SC_HUGE_PAGE);
}

void sc_pool_add_block(sc_pool *pool) {
  pool->left = (size_t)FIRST_BLOCK << SC_MIN(pool->blocks.count, DOUBLINGS);
  pool->next = pool->left == SC_HUGE_PAGE ? huge_page() : sc_allocate(pool->left);
  sc_push(&pool->blocks, pool->next);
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
