/* The names of files, as mere text. Those that return `char *` return a string for the caller to free. */
#ifndef SC_BASE_PATH_H
#define SC_BASE_PATH_H

#include "base/buffer.h"

char *sc_join_path(const char *folder, const char *name);
char *sc_folder_of(const char *path);

/* Where a path leads from the folder of a file, with no "." in it, and no ".." after a name. */
char *sc_path_beside(const char *file, const char *path);

#endif
