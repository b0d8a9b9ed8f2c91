/* Which workflow of an older version became which of a newer one. */
#ifndef SC_HOST_LINEAGE_H
#define SC_HOST_LINEAGE_H

#include "host/file.h"

/* One of the two is NULL for a workflow that was added or deleted. */
typedef struct sc_descent {
  const char *from, *to;
} sc_descent;

typedef SC_VECTOR(sc_descent) sc_lineage;

/* In the order of the paths, to which it points. One that is gone and one that is new are the same workflow
 * if half of their lines are the same, by size, which is how git tells a rename. */
sc_lineage sc_trace_lineage(const sc_strings *before, sc_store *store, const sc_strings *after);

#endif
