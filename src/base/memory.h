/* Allocation that never returns NULL, and growable arrays. */
#ifndef SC_BASE_MEMORY_H
#define SC_BASE_MEMORY_H

#include <assert.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#define SC_COUNT(array) (sizeof(array) / sizeof((array)[0]))
#define SC_SWAP(a, b)                                                                                        \
  do {                                                                                                       \
    __typeof__(a) swapped = (a);                                                                             \
    (a) = (b);                                                                                               \
    (b) = swapped;                                                                                           \
  } while (0)
#define SC_MIN(a, b) ((a) < (b) ? (a) : (b))
#define SC_MAX(a, b) ((a) > (b) ? (a) : (b))
#define SC_ORDER(a, b) (((a) > (b)) - ((a) < (b)))
#define SC_CONTAINER(pointer, type, member) ((type *)(void *)((char *)(pointer)-offsetof(type, member)))
#define SC_INLINE inline __attribute__((always_inline))
#define SC_APART __attribute__((noinline))
#define SC_SELDOM(condition) __builtin_expect(!!(condition), 0)

__extension__ typedef unsigned __int128 sc_uint128;

#if defined(__SANITIZE_ADDRESS__)
#define SC_SANITIZED
#elif defined(__has_feature)
#if __has_feature(address_sanitizer)
#define SC_SANITIZED
#endif
#endif
#define SC_PRINTF(format_index) __attribute__((format(printf, format_index, (format_index) + 1)))

/* If the program sets it, it is called before the library aborts for lack of memory. The library's users have
 * no way to. */
extern void (*sc_on_no_memory)(void);

/* Returns its argument, or aborts if an allocation gave NULL. */
void *sc_allocated(void *memory) __attribute__((returns_nonnull));

enum { SC_HUGE_PAGE = 2 << 20 };

void *sc_allocate(size_t size) __attribute__((malloc, returns_nonnull));
void *sc_zeroed(size_t count, size_t size) __attribute__((malloc, returns_nonnull));
char *sc_copy_bytes(const char *bytes, size_t length) __attribute__((malloc, returns_nonnull));
char *sc_copy_string(const char *string) __attribute__((malloc, returns_nonnull));

#define sc_new(type) ((type *)sc_zeroed(1, sizeof(type)))
#define sc_new_array(type, count) ((type *)sc_zeroed(count, sizeof(type)))

/* A zeroed vector is empty. The macros evaluate `vector` more than once. */
#define SC_VECTOR(type)                                                                                      \
  struct {                                                                                                   \
    type *items;                                                                                             \
    size_t count, capacity;                                                                                  \
  }

void *sc_grow(void *items, size_t *capacity, size_t needed, size_t item_size)
    __attribute__((returns_nonnull));

#define sc_reserve(vector, more)                                                                             \
  ((vector)->count + (more) > (vector)->capacity                                                             \
       ? (void)((vector)->items = sc_grow((vector)->items, &(vector)->capacity, (vector)->count + (more),    \
                                          sizeof *(vector)->items))                                          \
       : (void)0)
#define sc_push(vector, ...)                                                                                 \
  (sc_reserve(vector, 1), (vector)->items[(vector)->count] = (__VA_ARGS__), (void)(vector)->count++)
#define sc_pop(vector) ((vector)->items[--(vector)->count])
#define sc_reverse_from(vector, first)                                                                       \
  for (size_t front = (first), back = (vector)->count; front + 1 < back; front++, back--)                    \
  SC_SWAP((vector)->items[front], (vector)->items[back - 1])
#define sc_last(vector) (&(vector)->items[(vector)->count - 1])
#define sc_each(item, vector)                                                                                \
  for (__typeof__(&*(vector)->items) item = (vector)->items;                                                 \
       item && item < (vector)->items + (vector)->count; item++)
#define sc_sort(vector, compare)                                                                             \
  ((vector)->count > 1 ? qsort((vector)->items, (vector)->count, sizeof *(vector)->items, compare) : (void)0)
#define sc_vector_free(vector)                                                                               \
  (free((vector)->items), (vector)->items = NULL, (void)((vector)->count = (vector)->capacity = 0))

typedef SC_VECTOR(uint32_t) sc_indices;
typedef SC_VECTOR(char *) sc_strings;

/* Adds a copy, and returns it. NULL stays NULL. */
const char *sc_strings_add(sc_strings *strings, const char *string);

bool sc_strings_have(const sc_strings *strings, const char *string);

void sc_strings_sort(sc_strings *strings);

/* Frees the strings and their vector. */
void sc_strings_free(sc_strings *strings);

#endif
