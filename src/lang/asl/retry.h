/* How often a state is attempted, when each of its retriers counts its own retries. */
#ifndef SC_LANG_ASL_RETRY_H
#define SC_LANG_ASL_RETRY_H

#include "number/number.h"

typedef struct sc_retrier {
  sc_number chance; /* that an attempt fails in a way that it takes; not 0 */
  uint64_t most;    /* retries; not 0 */
  /* Retry k, from 0, first waits interval * rate^k; but from retry `uncapped` on, `cap`. */
  sc_number interval, rate, cap;
  uint64_t uncapped;

  sc_number when_spent; /* set to the expected attempts that are made with its retries used up */
} sc_retrier;

typedef struct sc_retrying {
  sc_number attempts, waiting; /* expected */
} sc_retrying;

/* `stop` is the chance that an attempt ends in a way that no retrier takes. The work grows with the square of
 * all retries but those of the retrier that allows the most. Returns false if it would take many seconds. */
bool sc_solve_retries(sc_domain *domain, sc_retrier *retriers, size_t count, sc_number stop,
                      sc_retrying *result);

#endif
