#include "assist/tokens.h"

#include "base/unicode.h"
#include "base/words.h"

static bool is_among(const sc_grammar *grammar, sc_token token, const char *kinds) {
  if (token.terminal == SC_EDGE || token.terminal == SC_BAD_TOKEN) return false;
  const sc_terminal *terminal = &grammar->terminals.items[token.terminal];
  return sc_is_among(terminal->literal ? terminal->literal : terminal->name, kinds);
}

bool sc_token_is(const sc_tree *tree, sc_token token, const char *kinds) {
  return is_among(tree->grammar, token, kinds);
}

char *sc_token_meaning(sc_tree *tree, sc_span token) {
  sc_buffer scratch = {0}, meaning = {0};
  sc_buffer_add_valid(&meaning, sc_unquote(sc_text_view(&tree->text, token), &scratch));
  sc_vector_free(&scratch);
  return sc_buffer_take(&meaning);
}

bool sc_token_is_word(sc_tree *tree, sc_token token) {
  char first = (char)(sc_text_byte(&tree->text, token.start) | 0x20);
  return token.terminal != SC_EDGE && (sc_token_is_quoted(tree, token) || sc_token_is(tree, token, "NAME") ||
                                       (first >= 'a' && first <= 'z'));
}

bool sc_vicinity_advance(sc_tree *tree, sc_vicinity *vicinity) {
  *vicinity = (sc_vicinity){vicinity->at, vicinity->after, sc_token_after(tree, vicinity->after.end)};
  return vicinity->at.terminal != SC_EDGE;
}

sc_vicinity sc_vicinity_of(sc_tree *tree, uint32_t offset) {
  enum { TOKENS_BACK = 2 };
  uint32_t start = offset;
  for (int i = 0; i < TOKENS_BACK && start > 0; i++) start = sc_token_at(tree->root, start - 1).offset;
  sc_vicinity near = {.after = sc_token_after(tree, start)};
  while (sc_vicinity_advance(tree, &near) && near.at.end < offset) continue;
  if (near.at.start > offset || near.at.terminal == SC_EDGE)
    return (sc_vicinity){near.before, {SC_EDGE, offset, offset, offset}, near.at};
  if (near.after.start == offset && near.after.terminal != SC_EDGE &&
      (!sc_token_is_word(tree, near.at) || sc_token_is_word(tree, near.after)))
    sc_vicinity_advance(tree, &near);
  return near;
}

void sc_spell_name(sc_buffer *to, const sc_grammar *grammar, const char *name) {
  sc_text text;
  sc_text_open(&text, &(sc_file){"", name, strlen(name)});
  sc_token token = sc_lex(&grammar->lexicon, &text, 0);
  if (is_among(grammar, token, "NAME") && token.start == 0 && token.end == text.length && !strchr(name, '"'))
    sc_buffer_add_string(to, name);
  else
    sc_buffer_add_quoted(to, sc_slice_of(name));
  sc_text_close(&text);
}

const char *sc_example_at(sc_tree *tree, uint32_t offset) {
  sc_token before = {0};
  for (uint32_t at = sc_token_at(tree->root, offset).offset; at;) {
    at = sc_token_at(tree->root, at - 1).offset;
    before = sc_token_after(tree, at);
    if (!sc_token_is(tree, before, "(")) break;
  }
  return sc_token_is(tree, before, "for retry of") ? "1"
         : sc_token_is(tree, before, "case")       ? "0.1"
                                                   : SC_EVEN_ODDS;
}
