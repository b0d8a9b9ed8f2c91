/* Takes a workflow from one version on disk or in a store to another, and compares the two. */
#ifndef SC_HOST_SUCCESSION_H
#define SC_HOST_SUCCESSION_H

#include "host/job.h"

/* Neither job has read anything, and either may be NULL. The old one's project has no requirements; and all
 * the settings of the new one's, or none. Set the comparison's fate and its base_file, and zero the rest.
 *
 * The outcome is valid until the new job, or the comparison, is freed. The old job is only good for freeing.
 */
sc_outcome sc_succeed(sc_comparison *comparison, sc_job *old, sc_job *job);

#endif
