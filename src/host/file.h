/* Files, and their names. */
#ifndef SC_HOST_FILE_H
#define SC_HOST_FILE_H

#include <pthread.h>

#include "base/diagnostics.h"
#include "base/names.h"
#include "base/path.h"
#include "base/store.h"

static inline bool sc_is_standard_input(const char *path) { return strcmp(path, "-") == 0; }

/* What a diagnostic calls it. */
static inline const char *sc_name_of_path(const char *path) {
  return sc_is_standard_input(path) ? "<stdin>" : path;
}

/* Reads a file, or standard input for "-", as it is. Returns 0, or an errno. */
int sc_read_bytes(const char *path, sc_buffer *bytes);

/* The same, and decodes it. */
int sc_read_text(const char *path, sc_buffer *text);

/* The decoding alone, for bytes that were read with that outcome. */
int sc_finish_reading(int error, sc_buffer *text);

/* Reads as sc_read_text does. */
extern sc_store sc_disk;

/* The same, but it reads a pipe only once, however often it is asked for. */
typedef struct sc_memo {
  sc_store store;
  const char *path; /* of a file to read only once too; NULL unless the caller sets it */
  sc_names files;   /* each means what was read */
  pthread_mutex_t lock;
} sc_memo;

sc_memo sc_memo_new(void);
void sc_memo_free(sc_memo *memo);

/* Reports what any of those has returned. */
void sc_diagnose_unreadable(sc_diagnostics *diagnostics, const char *path, int error);

bool sc_is_folder(const char *path);

/* Whether it is there, and is neither a regular file nor a folder. */
bool sc_is_special(const char *path);

/* The same, or whether it names an open descriptor, as /dev/stdout does, whatever is behind that. */
bool sc_is_stream(const char *path);

bool sc_is_same_file(const char *a, const char *b);

/* These return a string for the caller to free. */
char *sc_folder_profile_of(const char *workflow);
char *sc_own_profile_of(const char *workflow, const char *machine); /* which may be NULL */

/* ".profile" or ".MACHINE.profile", which a hidden workflow reads too; NULL for any other workflow. */
char *sc_nameless_profile_of(const char *workflow, const char *machine);

/* The properties file beside a PRISM model. */
char *sc_properties_of(const char *model);

/* That of TMPDIR, or /tmp. */
const char *sc_temporary_folder(void);

/* On a clock that only goes forward. */
double sc_seconds_now(void);

/* That this process may run on. */
size_t sc_count_cores(void);

#endif
