/* Reads a text by its tokens, which make sense even where its tree does not. */
#ifndef SC_ASSIST_TOKENS_H
#define SC_ASSIST_TOKENS_H

#include "syntax/lexer.h"
#include "syntax/walk.h"

static inline sc_token sc_token_after(sc_tree *tree, uint32_t offset) {
  return sc_lex(&tree->grammar->lexicon, &tree->text, offset);
}

static inline sc_span sc_span_of(sc_token token) { return sc_span_between(token.start, token.end); }

/* Whether a token is among `kinds`: literals and the names of patterns, with a space between each two. */
bool sc_token_is(const sc_tree *tree, sc_token token, const char *kinds);

/* Whether it starts with a quote. It may lack the one that closes it. */
static inline bool sc_token_is_quoted(sc_tree *tree, sc_token token) {
  return token.end > token.start && sc_text_byte(&tree->text, token.start) == '"';
}

/* What a token stands for, for the caller to free. */
char *sc_token_meaning(sc_tree *tree, sc_span token);

/* Where there is no token, each is an empty SC_EDGE. */
typedef struct sc_vicinity {
  sc_token before, at, after;
} sc_vicinity;

/* `at` is the token that the offset is in or next to; of two, a word rather than a sign. */
sc_vicinity sc_vicinity_of(sc_tree *tree, uint32_t offset);

/* Moves on by one token, and returns whether there is one. To start, set `after` alone. */
bool sc_vicinity_advance(sc_tree *tree, sc_vicinity *vicinity);

/* Whether a token is a keyword, a name, or a string with or without its end. */
bool sc_token_is_word(sc_tree *tree, sc_token token);

#define SC_EVEN_ODDS "0.5"

/* A number that would suit the value whose token covers the offset: a count, a share or even odds. */
const char *sc_example_at(sc_tree *tree, uint32_t offset);

/* Adds a name as a token of that grammar: bare if it can be, and otherwise in quotes. */
void sc_spell_name(sc_buffer *to, const sc_grammar *grammar, const char *name);

#endif
