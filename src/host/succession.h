/* Takes a workflow from one version on disk or in a store to another, and compares the two. */
#ifndef SC_HOST_SUCCESSION_H
#define SC_HOST_SUCCESSION_H

#include "host/job.h"

/* Neither job has read anything, and either may be NULL. The old one's project has no requirements; and all
 * the settings of the new one's, or none. Set the comparison's fate and its base_file, and zero the rest.
 *
 * The outcome is valid until either job or the comparison is freed, which is all that the old job is then
 * good for.
 */
sc_outcome sc_succeed(sc_comparison *comparison, sc_job *old, sc_job *job);

#endif
