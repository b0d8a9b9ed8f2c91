/* Which results a sweep has columns for. */
#ifndef SC_CLI_SWEEP_COLUMNS_H
#define SC_CLI_SWEEP_COLUMNS_H

#include "analysis/symbolic.h"
#include "host/points.h"

/* Their names, in order, for the caller to free. `twin` was made by `plan`, and may have errors. */
sc_strings sc_sweep_columns(sc_workflow *workflow, const sc_workflow *twin, const sc_symbolic_plan *plan,
                            sc_points *points);

#endif
