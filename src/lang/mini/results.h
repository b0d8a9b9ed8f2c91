/* Lists of named results. */
#ifndef SC_LANG_MINI_RESULTS_H
#define SC_LANG_MINI_RESULTS_H

#include "base/buffer.h"
#include "sidecar.h"

typedef SC_VECTOR(sc_result) sc_results;

/* Both go by the name. A result that is not there is 0, as a failure mode that cannot occur is. */
const sc_result *sc_results_find(const sc_results *results, const char *name);
double sc_results_value(const sc_results *results, const char *name);

/* Whether "failure" is there, and is the rest of "reliability". Properties may give the names to anything. */
bool sc_failure_is_the_rest(const sc_results *results);

/* Whether a name is that of the reliability, the failure or one of its modes. */
bool sc_names_probability(const char *name);

#endif
