/* Edits that mend what a diagnostic is about. */
#ifndef SC_ASSIST_FIXES_H
#define SC_ASSIST_FIXES_H

#include "workflow/workflow.h"

typedef struct sc_fix {
  char *title;
  sc_span removed;
  char *inserted;
} sc_fix;

typedef SC_VECTOR(sc_fix) sc_fixes;

/* The likeliest comes first. The diagnostic points into `source`, and so do the fixes. */
sc_fixes sc_fixes_for(sc_source *source, const sc_diagnostic *diagnostic);
void sc_fixes_free(sc_fixes *fixes);

#endif
