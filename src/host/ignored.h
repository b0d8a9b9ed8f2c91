/* Asks git what it ignores. */
#ifndef SC_HOST_IGNORED_H
#define SC_HOST_IGNORED_H

#include "base/names.h"

/* Adds the paths under a folder that git ignores, if that is where a search starts or a repository does. It
 * adds none where git cannot be run, nor in a folder that is itself ignored: that one was asked for. */
void sc_add_ignored(sc_names *paths, const char *folder, bool is_start);

#endif
