/* Regular expressions over code points, as nondeterministic automata over UTF-8 bytes. */
#ifndef SC_GRAMMAR_PATTERN_H
#define SC_GRAMMAR_PATTERN_H

#include "grammar/draft.h"

typedef enum sc_step_kind {
  SC_STEP_FORK,  /* goes to `next` and to `other` without reading; 0 is nowhere */
  SC_STEP_BYTE,  /* reads a byte from `low` to `high` and goes to `next` */
  SC_STEP_ACCEPT /* has read the token `other`; the lowest such step wins a tie */
} sc_step_kind;

typedef struct sc_step {
  sc_step_kind kind;
  uint8_t low, high;
  uint32_t next, other;
} sc_step;

/* Step 0 must exist, and is never reached. */
typedef SC_VECTOR(sc_step) sc_automaton;

/* Each adds a token to the automaton and returns its first step. A pattern with an error gives 0. */
uint32_t sc_automaton_add_literal(sc_automaton *automaton, const char *literal, uint32_t token);
uint32_t sc_automaton_add_pattern(sc_automaton *automaton, sc_draft *draft, sc_span pattern, uint32_t token);

#endif
