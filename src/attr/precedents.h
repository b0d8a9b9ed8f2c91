/* Cells that were lately computed, by the hash of their phrase. Attributes are synthesized, so a phrase with
 * the same tokens and the same rule has the same values, and reads the same names. */
#ifndef SC_ATTR_PRECEDENTS_H
#define SC_ATTR_PRECEDENTS_H

#include "attr/cell.h"

/* Zeroed, it has none. */
typedef struct sc_precedents {
  struct sc_precedent *places; /* made with the first, and for its owner to free */
  uint64_t era; /* its owner starts a new one whenever it frees a cell, which forgets them all */
} sc_precedents;

/* Returns NULL; or one whose values the current cell can take, and has it read what that one did. */
const sc_cell *sc_precedents_follow(sc_precedents *precedents, sc_evaluator *evaluator);

/* Adds the current cell, which has just been computed. */
void sc_precedents_add(sc_precedents *precedents, sc_evaluator *evaluator);

#endif
