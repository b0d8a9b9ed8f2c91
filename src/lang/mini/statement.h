/* Takes the statements of grammars/mini.grammar apart, for the walks that treat each kind in its own way. */
#ifndef SC_LANG_MINI_STATEMENT_H
#define SC_LANG_MINI_STATEMENT_H

#include "attr/attributes.h"
#include "syntax/operand.h"

/* Switch on it without a default, so that the compiler finds each walk that lacks a kind. */
typedef enum sc_statement_kind {
  SC_STATEMENT_CALL,
  SC_STATEMENT_SKIP,
  SC_STATEMENT_FAIL,
  SC_STATEMENT_IF,
  SC_STATEMENT_CHOOSE,
  SC_STATEMENT_WHILE,
  SC_STATEMENT_REPEAT,
  SC_STATEMENT_FOR,
  SC_STATEMENT_TRY,
  SC_STATEMENT_RETRY,
  SC_STATEMENT_RETRY_WHILE,
  SC_STATEMENT_PAR,
  SC_STATEMENT_PAR_ANY
} sc_statement_kind;

/* An operand that it lacks has no tree, and such a span no length. */
typedef struct sc_statement {
  sc_statement_kind kind;
  sc_operand condition; /* a probability; or the count of a `for` or a `retry` */
  sc_operand body;      /* also the cases of a `choose`, the branches of a `par` and the block of a `try` */
  sc_operand otherwise;
  sc_operand modes;    /* that are retried */
  sc_operand handlers; /* of a `try` */
  sc_span opener;      /* the word before the body */
  sc_span name;        /* of what is called, or of the mode of a `fail` */
} sc_statement;

sc_statement sc_read_statement(sc_operand phrase);

/* The last `catch` of some handlers. */
typedef struct sc_catch_clause {
  sc_operand earlier; /* handlers; or, if this is the first, the block that is tried */
  bool is_first;
  sc_operand modes; /* has no tree if it catches all */
  sc_operand body;
  sc_span opener; /* the token before the body */
} sc_catch_clause;

sc_catch_clause sc_read_handlers(sc_operand handlers);

/* ---- These take any cell, of any grammar ---- */

bool sc_is_statement(const sc_cell *cell);

/* Whether it is a `fail` with the name of a mode after it. */
bool sc_fails_with_mode(const sc_cell *cell);

#endif
