#include "syntax/lexer.h"

#include "base/unicode.h"

/* Runs the automaton from `start` until it dies. */
static inline sc_token longest_match(const sc_lexicon *lexicon, sc_text *text, uint32_t start) {
  const uint8_t *classes = lexicon->classes;
  const sc_lexer_state *state = sc_lexer_state_at(lexicon->states, 0);
  sc_token token = {SC_BAD_TOKEN, start, start, start};
  while (token.seen < text->length) {
    sc_slice run = sc_text_run(text, token.seen);
    const unsigned char *bytes = (const unsigned char *)run.bytes;
    for (size_t at = 0; at < run.length;) {
      sc_lexer_move move = state->moves[classes[bytes[at++]]];
      if (move == SC_NO_MOVE) {
        token.seen += (uint32_t)at;
        return token;
      }
      state = sc_lexer_state_at(lexicon->states, move);
      /* While a state loops to itself, no lookup waits for the one before. */
      while (at < run.length && state->moves[classes[bytes[at]]] == move) at++;
      if (state->accepts == SC_BAD_TOKEN) continue;
      token.terminal = state->accepts;
      token.end = token.seen + (uint32_t)at;
    }
    token.seen += (uint32_t)run.length;
  }
  token.seen++;
  return token;
}

/* A bad token is all that the automaton could read, and at least one whole character. */
static sc_token spoil(sc_text *text, sc_token token) {
  uint32_t end = SC_MAX(token.seen - 1, token.start + 1);
  for (int i = 0; i < 3 && end < text->length && sc_utf8_continues(*sc_text_run(text, end).bytes); i++) end++;
  return (sc_token){SC_BAD_TOKEN, token.start, end, end + 1};
}

sc_token sc_lex(const sc_lexicon *lexicon, sc_text *text, uint32_t offset) {
  for (uint32_t seen = 0; offset < text->length;) {
    sc_token token = longest_match(lexicon, text, offset);
    if (token.terminal == SC_BAD_TOKEN || token.seen - token.end > SC_LOOKAHEAD ||
        (token.end - token.start > SC_TOKEN_LENGTH_LIMIT && token.terminal != SC_SPACING))
      token = spoil(text, token);
    seen = token.seen = SC_MAX(seen, token.seen);
    if (token.terminal != SC_SPACING) return token;
    offset = token.end;
  }
  return (sc_token){SC_EDGE, offset, offset, offset + 1};
}
