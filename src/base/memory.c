#include "base/memory.h"

#include <sys/mman.h>
#include <unistd.h>

void (*sc_on_no_memory)(void);

void *sc_allocated(void *memory) {
  if (!memory && sc_on_no_memory) sc_on_no_memory();
  if (!memory) abort();
  return memory;
}

/* Huge pages take a fraction of the faults and of the TLB. The advice covers all of a block's pages, or
 * realloc could no longer move its mapping whole. */
static void *prefer_huge_pages(void *memory, size_t size) {
#ifdef MADV_HUGEPAGE
  if (size < SC_HUGE_PAGE) return memory;
  size_t lead = (uintptr_t)memory % (size_t)sysconf(_SC_PAGESIZE);
  madvise((char *)memory - lead, lead + size, MADV_HUGEPAGE);
#endif
  return memory;
}

/* A large block that is not aligned to huge pages has hundreds of small ones at its ends. */
void *sc_allocate(size_t size) {
  if (size < SC_HUGE_PAGE) return sc_allocated(malloc(size ? size : 1));
  void *memory = NULL;
  return prefer_huge_pages(sc_allocated(posix_memalign(&memory, SC_HUGE_PAGE, size) ? NULL : memory), size);
}

void *sc_zeroed(size_t count, size_t size) {
  return prefer_huge_pages(sc_allocated(calloc(count ? count : 1, size)), count * size);
}

char *sc_copy_bytes(const char *bytes, size_t length) {
  char *copy = sc_allocate(length + 1);
  if (length) memcpy(copy, bytes, length);
  copy[length] = '\0';
  return copy;
}

char *sc_copy_string(const char *string) { return sc_copy_bytes(string, strlen(string)); }

void *sc_grow(void *items, size_t *capacity, size_t needed, size_t item_size) {
  enum { FIRST_BYTES = 64 };
  *capacity = SC_MAX(needed, *capacity * 2 + FIRST_BYTES / item_size);
  if (!items && *capacity <= SIZE_MAX / item_size) return sc_allocate(*capacity * item_size);
  return prefer_huge_pages(sc_allocated(reallocarray(items, *capacity, item_size)), *capacity * item_size);
}

void sc_strings_free(sc_strings *strings) {
  sc_each (string, strings) free(*string);
  sc_vector_free(strings);
}

bool sc_strings_have(const sc_strings *strings, const char *string) {
  sc_each (each, strings)
    if (strcmp(*each, string) == 0) return true;
  return false;
}

static int compare_strings(const void *left, const void *right) {
  return strcmp(*(char *const *)left, *(char *const *)right);
}

void sc_strings_sort(sc_strings *strings) { sc_sort(strings, compare_strings); }

const char *sc_strings_add(sc_strings *strings, const char *string) {
  if (!string) return NULL;
  sc_push(strings, sc_copy_string(string));
  return *sc_last(strings);
}
