/* The stretches of lines that an editor can fold away. */
#ifndef SC_ASSIST_FOLDING_H
#define SC_ASSIST_FOLDING_H

#include "syntax/walk.h"

/* Both from 0. The first line stays in view. */
typedef struct sc_fold {
  uint32_t first, last;
} sc_fold;

typedef SC_VECTOR(sc_fold) sc_folds;

/* What lies between two terminals of one phrase, in any language. In a long text they are the first `most` or
 * fewer. */
sc_folds sc_folds_of(sc_tree *tree, size_t most);

#endif
