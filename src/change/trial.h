/* Makes some changes to the old version of a workflow, reads its results, and takes them back. */
#ifndef SC_CHANGE_TRIAL_H
#define SC_CHANGE_TRIAL_H

#include "change/change.h"

/* Makes changes that all add a declaration, for good, and moves the others to suit. Returns false, and makes
 * none, if that leaves an error. */
bool sc_lay_groundwork(sc_workflow *workflow, sc_changes *changes, const sc_indices *chosen);

/* Fills `results`, which is empty, and adds to `work`. Returns false if the changes leave an error. */
bool sc_try_changes(sc_workflow *workflow, const sc_changes *changes, const sc_indices *chosen,
                    sc_report *results, size_t *work);

#endif
