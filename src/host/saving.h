/* Writes a file whole or not at all. */
#ifndef SC_HOST_SAVING_H
#define SC_HOST_SAVING_H

#include "base/buffer.h"

/* Returns 0, or an errno. A file that is there keeps its permissions, and a link stays a link. What is
 * no regular file, such as a pipe or /dev/stdout, is simply written to. */
int sc_save(const char *path, sc_slice bytes);

#endif
