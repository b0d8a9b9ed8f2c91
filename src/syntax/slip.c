#include "syntax/slip.h"

#include "base/spelling.h"

enum { TOKENS_BACK = 8, TOKENS_SEARCHED = 32, LONGEST_KEYWORD = 40 };

static bool is_letter(char byte) { return sc_lowered(byte) >= 'a' && sc_lowered(byte) <= 'z'; }

static bool is_digit(char byte) { return byte >= '0' && byte <= '9'; }

static bool is_one_token(const sc_grammar *grammar, const char *sample) {
  sc_text text;
  sc_text_open(&text, &(sc_file){"", sample, strlen(sample)});
  sc_token token = sc_lex(&grammar->lexicon, &text, 0);
  sc_text_close(&text);
  return token.terminal != SC_BAD_TOKEN && token.start == 0 && token.end == strlen(sample);
}

static bool is_decimal_comma(sc_tree *tree, uint32_t offset) {
  sc_text *text = &tree->text;
  return sc_text_byte(text, offset) == ',' && is_digit(sc_text_byte(text, offset - 1)) &&
         is_digit(sc_text_byte(text, offset + 1)) && is_one_token(tree->grammar, "1.5");
}

static bool is_single_quote(sc_tree *tree, uint32_t offset) {
  return sc_text_byte(&tree->text, offset) == '\'' && !is_one_token(tree->grammar, "'a'") &&
         is_one_token(tree->grammar, "\"a\"");
}

/* ---- Keywords ---- */

static bool differs_in_case(sc_slice word, const char *keyword) {
  if (!keyword || strlen(keyword) != word.length) return false;
  for (size_t i = 0; i < word.length; i++)
    if (sc_lowered(word.bytes[i]) != sc_lowered(keyword[i])) return false;
  return !sc_slice_is(word, keyword);
}

static bool is_literal(const sc_grammar *grammar, sc_token token) {
  return token.terminal != SC_BAD_TOKEN && grammar->terminals.items[token.terminal].literal;
}

/* A bad token ends where the lexer gave up, which may be in the middle of its word. */
static bool advise_on_case(sc_tree *tree, sc_token token, sc_buffer *advice) {
  uint32_t length = token.end - token.start;
  while (token.terminal == SC_BAD_TOKEN && length <= LONGEST_KEYWORD &&
         is_letter(sc_text_byte(&tree->text, token.start + length)))
    length++;
  if (!length || length > LONGEST_KEYWORD || is_literal(tree->grammar, token)) return false;
  sc_slice word = sc_text_view(&tree->text, (sc_span){token.start, length});
  sc_each (terminal, &tree->grammar->terminals) {
    if (!differs_in_case(word, terminal->literal)) continue;
    sc_buffer_format(advice, "case matters: write '%s', not '%.*s'", terminal->literal, (int)length,
                     word.bytes);
    return true;
  }
  return false;
}

/* The tokens from a little before an offset to the first at or after it, junk included. Returns their number.
 */
static size_t lex_up_to(sc_tree *tree, uint32_t offset, sc_token tokens[TOKENS_SEARCHED]) {
  uint32_t at = offset;
  for (int i = 0; i < TOKENS_BACK && at > 0; i++) at = sc_token_at(tree->root, at - 1).offset;
  for (size_t count = 0; count < TOKENS_SEARCHED; at = tokens[count++].end) {
    tokens[count] = sc_lex(&tree->grammar->lexicon, &tree->text, at);
    if (tokens[count].start >= offset) return count + 1;
  }
  return 0;
}

/* A name may well be spelt as a keyword is, so it is suspected only next to the error; or earlier on that
 * line, if no literal parts it from the next token, as in `If p then`. */
static void advise_on_keywords(sc_tree *tree, sc_span span, sc_buffer *advice) {
  sc_token tokens[TOKENS_SEARCHED];
  size_t count = lex_up_to(tree, span.offset, tokens);
  uint32_t line = sc_text_line(&tree->text, count > 1 ? tokens[count - 2].start : 0);
  for (size_t i = 0; i < count; i++) {
    bool is_suspect = i + 1 == count ? span.length > 0
                                     : i + 2 == count || (!is_literal(tree->grammar, tokens[i + 1]) &&
                                                          sc_text_line(&tree->text, tokens[i].start) == line);
    if (is_suspect && advise_on_case(tree, tokens[i], advice)) return;
  }
}

void sc_mention_slip(sc_tree *tree, sc_complaint *complaint) {
  uint32_t offset = complaint->span.offset;
  sc_buffer advice = {0};
  if (is_decimal_comma(tree, offset) || is_decimal_comma(tree, offset - 1))
    sc_buffer_add_string(&advice, "a number takes a decimal point, and no comma");
  else if (is_single_quote(tree, offset))
    sc_buffer_add_string(&advice, "use double quotes, not single ones");
  else
    advise_on_keywords(tree, complaint->span, &advice);
  if (!advice.count) return;
  char *message = sc_format("%s; %s", complaint->message, sc_buffer_string(&advice));
  free(complaint->message);
  complaint->message = message;
  sc_vector_free(&advice);
}
