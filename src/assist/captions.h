/* Figures in one line, to show in a text. While that has errors they are the last good ones, and say so. */
#ifndef SC_ASSIST_CAPTIONS_H
#define SC_ASSIST_CAPTIONS_H

#include "assist/timeline.h"

typedef struct sc_caption {
  uint32_t offset;
  char *text;
} sc_caption;

typedef SC_VECTOR(sc_caption) sc_captions;

/* To go above the workflow and each proc, Parallel and Map, with the change since they were saved. */
sc_captions sc_headings(const sc_timeline *timeline, sc_source *source);

/* To go on the first line of each block or state, for those that fall in a range. */
sc_captions sc_hints(const sc_timeline *timeline, sc_source *source, sc_span range);

void sc_captions_free(sc_captions *captions);

/* The token that stands for a workflow as a whole: its `begin`, or else its first. */
sc_span sc_workflow_anchor(sc_source *own);

#endif
