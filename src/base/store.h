/* Where files come from. */
#ifndef SC_BASE_STORE_H
#define SC_BASE_STORE_H

#include "base/buffer.h"

typedef struct sc_store {
  /* Fills `text` with a file's text in UTF-8. Returns 0, or an errno. */
  int (*read)(struct sc_store *store, const char *path, sc_buffer *text);
  /* Adds the names of what a folder has, in any order. One that cannot be read has nothing. */
  void (*list)(struct sc_store *store, const char *folder, sc_strings *names);
  const char *label; /* that goes before a path in a message; may be NULL */
} sc_store;

#endif
