/* Turns two versions of a text into small edits. */
#ifndef SC_BASE_DIFFERENCE_H
#define SC_BASE_DIFFERENCE_H

#include "base/text.h"

typedef struct sc_edit {
  sc_span removed; /* in the text as the edits before this one leave it */
  sc_slice inserted;
} sc_edit;

typedef SC_VECTOR(sc_edit) sc_edits;

/* Edits that change `before` into `after`, and that point into `after`. They are found in linear time and
 * without regard to lines, so a file on one line fares as well as any. They are small, but not minimal. */
sc_edits sc_difference(sc_slice before, sc_slice after);

#endif
