/* The words of syntax errors. */
#ifndef SC_SYNTAX_COMPLAINT_H
#define SC_SYNTAX_COMPLAINT_H

#include "syntax/lexer.h"
#include "syntax/walk.h"

/* A complaint's place and text. The caller frees the message. */
typedef struct sc_complaint {
  sc_span span;
  char *message;
} sc_complaint;

/* Something is missing at `offset`, just after a token. */
sc_complaint sc_complain_of_missing_terminal(sc_tree *tree, uint32_t offset, uint32_t terminal);
sc_complaint sc_complain_of_missing_operator(sc_tree *tree, uint32_t offset, const sc_rule *rule);
sc_complaint sc_complain_of_missing_operand(sc_tree *tree, uint32_t offset, uint16_t nonterminal);

/* `token` stands where a `wanted` should; SC_NONE if nothing should. */
sc_complaint sc_complain_of_unexpected(sc_tree *tree, sc_place token, uint16_t wanted);

/* The phrase at `place` has only the first of the rule's terminals. */
sc_complaint sc_complain_of_unfinished(sc_tree *tree, sc_place place, const sc_rule *rule);

/* What comes before this token is complete without it. */
sc_complaint sc_complain_of_surplus(sc_tree *tree, sc_token token);

/* The parser passed over this token. */
sc_complaint sc_complain_of_junk(sc_tree *tree, sc_token token);

#endif
