/* Runs another program, with no shell. */
#ifndef SC_HOST_PROCESS_H
#define SC_HOST_PROCESS_H

#include "base/buffer.h"

typedef struct sc_process {
  sc_slice input;
  double patience; /* the seconds after which it is killed; 0 for no limit */

  sc_buffer output, errors;
  bool has_succeeded;
} sc_process;

/* The program is looked for on the PATH, and its arguments end with NULL. Returns 0 once it has ended, or an
 * errno: ENOENT if there is no such program, ETIMEDOUT, or EFBIG if it prints more than any text can hold. */
int sc_process_run(sc_process *process, const char *const arguments[]);

void sc_process_free(sc_process *process);

#endif
