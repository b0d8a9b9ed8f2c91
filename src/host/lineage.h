/* Which workflow of an older version became which of a newer one. */
#ifndef SC_HOST_LINEAGE_H
#define SC_HOST_LINEAGE_H

#include "host/target.h"

/* One of the two is NULL for a workflow that was added or deleted. */
typedef struct sc_descent {
  const sc_target *from, *to;
} sc_descent;

typedef SC_VECTOR(sc_descent) sc_lineage;

/* In the order of the paths. It points to the targets. One that is gone and one that is new are the same
 * workflow if half of their lines are the same, by size, which is how git tells a rename. */
sc_lineage sc_trace_lineage(const sc_targets *before, sc_store *store, const sc_targets *after);

/* The same for the machines of two versions of one file, whatever their paths. */
sc_lineage sc_trace_lineage_in_file(const sc_targets *before, const sc_targets *after);

bool sc_is_renaming(sc_descent descent);

#endif
