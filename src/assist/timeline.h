/* A workflow that is being edited: its figures when it was saved, and when it last had any. */
#ifndef SC_ASSIST_TIMELINE_H
#define SC_ASSIST_TIMELINE_H

#include "assist/part.h"

/* Zeroed, it has recorded nothing. */
typedef struct sc_timeline {
  sc_workflow *workflow; /* NULL until it has had results */
  bool is_stale;         /* it has errors now */
  /* Of the whole. */
  sc_figures latest, saved;
  size_t assumed, failing; /* values; requirements, but for the undecided */
  sc_names sections;       /* each means its saved figures */
} sc_timeline;

void sc_timeline_free(sc_timeline *timeline);

/* Follows each analysis. The first results count as saved. `report` may be about a file that cannot be read.
 */
void sc_timeline_record(sc_timeline *timeline, sc_workflow *workflow, const sc_report *report);

/* Does nothing while the workflow has errors. */
void sc_timeline_save(sc_timeline *timeline);

/* NULL if it was not there. */
const sc_figures *sc_timeline_saved(const sc_timeline *timeline, const sc_name *section);

/* Takes the workflow back to when it last had results, unless it has them now. Returns false if it cannot. */
bool sc_timeline_rewind(const sc_timeline *timeline);

/* Undoes a rewind that succeeded. */
void sc_timeline_resume(const sc_timeline *timeline);

#endif
