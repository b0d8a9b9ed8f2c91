/* A stretch of a text, parsed without its context.
 *
 * A Floyd parser finds a phrase by the terminals round it alone. So the phrases that lie within a stretch,
 * with their neighbours, can be built before anything is known of the text to their left. What is left over
 * is a row of tokens and subtrees, which the parser of the whole text takes as it would those of an old tree.
 *
 * Its start is moved on past a run of good tokens. That may still be inside a token. Its first tokens are
 * then wrong, and are found to be when it is joined. */
#ifndef SC_SYNTAX_STRETCH_H
#define SC_SYNTAX_STRETCH_H

#include "syntax/parser.h"

typedef struct sc_stretch {
  sc_span span; /* its last token may end after this */
  sc_slots slots;
} sc_stretch;

/* The parser's tree has a text in one piece, and need have no root. */
void sc_stretch_parse(sc_stretch *stretch, sc_parser *parser);

/* Takes the parser from wherever it is to the end of the stretch at least, and uses up the slots. `goes_on`
 * and the result say whether the edge of the text is still to be taken. */
bool sc_stretch_join(sc_stretch *stretch, sc_parser *parser, bool goes_on);

/* The same for a stretch that has not been parsed. */
bool sc_parser_read_to(sc_parser *parser, uint32_t end);

#endif
