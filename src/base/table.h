/* uthash, with our hash function and our way of running out of memory. */
#ifndef SC_BASE_TABLE_H
#define SC_BASE_TABLE_H

#include "base/hash.h"

#define HASH_FUNCTION(key, length, hash) ((hash) = (unsigned)XXH3_64bits(key, length))
#define uthash_malloc(size) sc_allocate(size)
#define uthash_fatal(message) sc_allocated(NULL)

#include <uthash.h>
#include <utlist.h>

#endif
