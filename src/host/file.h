/* Files, and their names. */
#ifndef SC_HOST_FILE_H
#define SC_HOST_FILE_H

#include "base/diagnostics.h"

static inline bool sc_is_standard_input(const char *path) { return strcmp(path, "-") == 0; }

/* Reads a file, or standard input for "-", as it is. Returns 0, or an errno. */
int sc_read_bytes(const char *path, sc_buffer *bytes);

/* The same, and decodes it. */
int sc_read_text(const char *path, sc_buffer *text);

/* The decoding alone, for bytes that were read with that outcome. */
int sc_finish_reading(int error, sc_buffer *text);

/* Where files come from, if not from the disk. */
typedef struct sc_store {
  /* As sc_read_text. */
  int (*read)(struct sc_store *store, const char *path, sc_buffer *text);
  const char *label; /* that goes before a path in a message */
} sc_store;

/* A NULL store is the disk. */
static inline int sc_store_read(sc_store *store, const char *path, sc_buffer *text) {
  return store ? store->read(store, path, text) : sc_read_text(path, text);
}

/* Reports what any of those has returned. */
void sc_diagnose_unreadable(sc_diagnostics *diagnostics, const char *path, int error);

bool sc_is_folder(const char *path);
bool sc_is_same_file(const char *a, const char *b);

/* These return a string for the caller to free. */
char *sc_join_path(const char *folder, const char *name);
char *sc_folder_of(const char *path);
char *sc_folder_profile_of(const char *workflow);
char *sc_own_profile_of(const char *workflow);

/* On a clock that only goes forward. */
double sc_seconds_now(void);

#endif
