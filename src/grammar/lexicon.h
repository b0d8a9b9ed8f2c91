/* The deterministic automaton over bytes that finds a grammar's tokens. */
#ifndef SC_GRAMMAR_LEXICON_H
#define SC_GRAMMAR_LEXICON_H

#include "base/memory.h"

/* What a state accepts, if not a terminal. SC_BAD_TOKEN is for a state that accepts nothing. */
enum { SC_SPACING = 254, SC_BAD_TOKEN = 255 };

/* Bit H of row L is for the byte 16 H + L. Vector instructions look bytes up in this form. */
typedef struct sc_ascii_set {
  uint8_t rows[16];
} sc_ascii_set;

/* A move is the offset of a state among the bytes of all of them. */
typedef uint32_t sc_lexer_move;

enum { SC_NO_MOVE = 0 };

typedef struct sc_lexer_state {
  sc_ascii_set loop; /* the bytes that lead back to it */
  uint8_t accepts;
  bool loops, stops;     /* whether there are any such; whether it has no move at all */
  sc_lexer_move moves[]; /* for each class of bytes */
} sc_lexer_state;

typedef struct sc_lexicon {
  uint8_t classes[256];
  char *states; /* Tokens start in the first, and the last is dead. No move leads to either. */
  const sc_lexer_state *starts[256]; /* the state after a token's first byte */
  uint8_t lone[256];                 /* the terminal that a byte is all of, whatever follows; or 0 */
} sc_lexicon;

static inline const sc_lexer_state *sc_lexer_state_at(const char *states, sc_lexer_move move) {
  return (const void *)(states + move);
}

#endif
