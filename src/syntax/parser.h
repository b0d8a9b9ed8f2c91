/* Floyd's shift-reduce machine. Its input is tokens and, on a reparse, whole subtrees of the old tree. */
#ifndef SC_SYNTAX_PARSER_H
#define SC_SYNTAX_PARSER_H

#include "syntax/lexer.h"
#include "syntax/tree.h"

/* A phrase that has begun and has not been reduced. It starts where the one below it ends. */
typedef struct sc_handle {
  sc_action shifted; /* what was done with its last terminal, and so its shape */
  uint32_t slots;    /* how many the parser has, up to and with that terminal */
  uint32_t end;      /* of that terminal, in the text */
} sc_handle;

/* A node of the old tree that a reparse is inside. */
typedef struct sc_frame {
  sc_node *node;
  uint32_t next;    /* its first slot that has not been read */
  uint32_t offset;  /* of the node in the new text, if it starts before the damage */
  uint32_t handles; /* on the stack when the node began; 0 if a new phrase cannot take the node's place */
  sc_slot follower; /* the terminal after the node */
} sc_frame;

/* A list's piece while the list is being balanced. */
typedef struct sc_piece {
  sc_slot separator; /* before it */
  sc_slot slot;
  uint32_t height, offset;
} sc_piece;

typedef SC_VECTOR(sc_slot) sc_slots;

typedef struct sc_parser {
  sc_tree *tree;
  const sc_grammar *grammar;
  sc_slots slots;
  SC_VECTOR(sc_handle) handles;
  uint32_t offset;  /* where the slots end */
  uint32_t junk;    /* the width of the tokens passed over since then */
  size_t untouched; /* so many handles, from the bottom, have not changed since this was set */
  SC_VECTOR(sc_frame) frames;
  SC_VECTOR(sc_piece) pieces;
} sc_parser;

void sc_parser_reset(sc_parser *parser);

/* Whether the top slot is an operand that no terminal has claimed. */
static inline bool sc_parser_has_operand(const sc_parser *parser) {
  return parser->slots.count > sc_last(&parser->handles)->slots;
}

static inline uint32_t sc_parser_shape(const sc_parser *parser, size_t handle) {
  return parser->handles.items[handle].shifted.shape;
}

static inline uint32_t sc_parser_top_shape(const sc_parser *parser) {
  return sc_parser_shape(parser, parser->handles.count - 1);
}

/* Passes over the handles, from `top` down, that a terminal with these actions reduces. */
static inline const sc_handle *sc_handle_taking(const sc_handle *top, const sc_action *actions) {
  while (actions[top->shifted.shape].kind == SC_REDUCE) top--;
  return top;
}

/* Returns how many handles `terminal` leaves unreduced. `action` is what the top one of those does with it.
 */
static inline size_t sc_parser_look(const sc_parser *parser, uint32_t terminal, sc_action *action) {
  const sc_action *actions = parser->grammar->actions[terminal];
  const sc_handle *taker = sc_handle_taking(sc_last(&parser->handles), actions);
  *action = actions[taker->shifted.shape];
  return (size_t)(taker + 1 - parser->handles.items);
}

/* Reduces handles, complete or not, until `count` are left. */
void sc_parser_reduce_to(sc_parser *parser, size_t count);

void sc_parser_shift(sc_parser *parser, sc_slot token, sc_action action);
void sc_parser_push_operand(sc_parser *parser, sc_slot operand);

/* Takes the next token of the text. Any token will do: this is where errors are recovered from. */
void sc_parser_take(sc_parser *parser, uint32_t terminal, uint32_t width, uint32_t length);

/* Takes tokens for as long as none needs recovery, and returns how many. It does not keep `untouched`. */
size_t sc_parser_take_plain(sc_parser *parser, const sc_slot *tokens, size_t count);

/* Lexes the next token of the text, and takes it. */
sc_token sc_parser_read(sc_parser *parser);

static inline uint32_t sc_parser_position(const sc_parser *parser) { return parser->offset + parser->junk; }

/* After the edge of the text has been taken, makes the root. */
void sc_parser_finish(sc_parser *parser);

/* Gets the stack ready for a terminal that it has no action for, and returns the action that then shifts it;
 * or SC_STUCK if the terminal is best passed over. */
sc_action sc_parser_recover(sc_parser *parser, uint32_t terminal);

#endif
