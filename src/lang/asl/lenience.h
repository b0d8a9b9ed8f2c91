/* Warns of what grammars/definition.grammar allows and AWS does not. The tree has no trace of comments, so it
 * reads the text: the edited lines alone, for as long as it has found nothing. */
#ifndef SC_LANG_ASL_LENIENCE_H
#define SC_LANG_ASL_LENIENCE_H

#include "syntax/walk.h"

/* Zeroed, it has read nothing. */
typedef struct sc_lenience {
  bool is_strict_elsewhere;
  sc_span edited;
} sc_lenience;

void sc_lenience_note_edit(sc_lenience *lenience, sc_span removed, size_t inserted);

/* The tree has no syntax error. */
void sc_lenience_report(sc_lenience *lenience, sc_tree *tree, sc_diagnostics *diagnostics);

#endif
