/* Slips of the hand, whose syntax errors would not name them: a keyword in capitals, a decimal comma, single
 * quotes. The grammar says whether each is one. */
#ifndef SC_SYNTAX_SLIP_H
#define SC_SYNTAX_SLIP_H

#include "syntax/complaint.h"

/* Adds to the message, if there is a slip at the complaint's place or a few tokens before it. */
void sc_mention_slip(sc_tree *tree, sc_complaint *complaint);

#endif
