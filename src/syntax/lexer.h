/* Finds the longest token at an offset. The lexer has no state, so it can start at any token's start. */
#ifndef SC_SYNTAX_LEXER_H
#define SC_SYNTAX_LEXER_H

#include "syntax/node.h"

/* No token depends on more bytes after its end than this, which bounds how far back an edit reaches. If the
 * automaton dies further than that from its last match, all that it read is one bad token. */
enum { SC_LOOKAHEAD = 8 };

typedef struct sc_token {
  uint32_t terminal; /* or SC_BAD_TOKEN */
  uint32_t start, end;
  uint32_t seen; /* the end of the bytes that it and its spacing depend on */
} sc_token;

/* Passes over spacing. At the end of the text the token is SC_EDGE. */
sc_token sc_lex(const sc_lexicon *lexicon, sc_text *text, uint32_t offset);

#endif
