#include "change/change.h"

#include "base/unicode.h"
#include "syntax/lexer.h"

enum { LONGEST_EXCERPT = 60 };

void sc_changes_free(sc_changes *changes) {
  sc_each (change, changes) {
    free(change->inserted);
    free(change->what);
    free(change->subject);
    sc_strings_free(&change->arrows);
  }
  sc_vector_free(changes);
}

/* Returns false once the span has no more. */
static bool next_token(sc_tree *tree, sc_span span, sc_token *token) {
  uint32_t at = SC_MAX(token->end, span.offset);
  if (at < sc_span_end(span)) *token = sc_lex(&tree->grammar->lexicon, &tree->text, at);
  return at < sc_span_end(span);
}

static sc_slice text_of(sc_tree *tree, sc_token token) {
  return sc_text_view(&tree->text, sc_span_between(token.start, token.end));
}

static void add_strings(sc_strings *strings, sc_tree *tree, sc_span span) {
  sc_buffer scratch = {0};
  for (sc_token token = {0}; next_token(tree, span, &token);) {
    if (sc_text_byte(&tree->text, token.start) != '"') continue;
    sc_slice meaning = sc_unquote(text_of(tree, token), &scratch);
    sc_push(strings, sc_copy_bytes(meaning.bytes, meaning.length));
  }
  sc_vector_free(&scratch);
}

sc_change *sc_add_change(sc_finder *finder, sc_span removed, const char *before, sc_span inserted,
                         const char *after) {
  sc_tree *tree = finder->after;
  sc_buffer text = {0};
  sc_buffer_format(&text, " %s ", before);
  sc_text_copy(&tree->text, inserted, &text);
  sc_buffer_format(&text, " %s ", after);
  sc_change change = {.source = finder->source,
                      .removed = removed,
                      .inserted = sc_buffer_take(&text),
                      .line = sc_line_as_seen(
                          &tree->text, sc_lex(&tree->grammar->lexicon, &tree->text, finder->offset).start),
                      .subject = finder->subject ? sc_copy_string(finder->subject) : NULL};
  if (sc_source_is_machine(finder->source)) {
    add_strings(&change.arrows, &finder->source->tree, removed);
    add_strings(&change.arrows, tree, inserted);
  }
  sc_push(finder->changes, change);
  return sc_last(finder->changes);
}

char *sc_meaning_of(sc_operand phrase, const char *joint) {
  sc_buffer text = {0}, scratch = {0};
  for (sc_token token = {0}; next_token(phrase.tree, sc_operand_extent(phrase), &token);) {
    sc_slice meaning = sc_unquote(text_of(phrase.tree, token), &scratch);
    sc_buffer_format(&text, "%s%.*s", text.count ? joint : "", (int)meaning.length, meaning.bytes);
  }
  sc_vector_free(&scratch);
  return sc_buffer_take(&text);
}

/* A line break, and the indent after it, become one space. */
static void add_token(sc_buffer *to, sc_slice token) {
  bool is_in_break = false;
  for (const char *at = token.bytes; at < token.bytes + token.length; at++) {
    bool was_in_break = is_in_break;
    is_in_break = *at == '\r' || *at == '\n' || *at == '\t' || (was_in_break && *at == ' ');
    if (!is_in_break || !was_in_break) sc_push(to, (char)(is_in_break ? ' ' : *at));
  }
}

void sc_add_on_one_line(sc_buffer *to, sc_tree *tree, sc_span span, size_t enough) {
  uint32_t end = UINT32_MAX;
  for (sc_token token = {0};
       to->count <= enough && next_token(tree, span, &token) && token.start < sc_span_end(span);
       end = token.end) {
    if (token.start > end) sc_push(to, ' ');
    add_token(to, text_of(tree, token));
  }
}

char *sc_excerpt_of(sc_operand phrase) {
  sc_buffer text = {0};
  sc_add_on_one_line(&text, phrase.tree, sc_operand_extent(phrase), LONGEST_EXCERPT);
  size_t length = SC_MIN(text.count, LONGEST_EXCERPT);
  while (length < text.count && sc_utf8_continues(text.items[length])) length--;
  char *excerpt =
      sc_format("`%.*s%s`", (int)length, sc_buffer_string(&text), length < text.count ? "..." : "");
  sc_vector_free(&text);
  return length ? excerpt : sc_word("nothing", excerpt, NULL);
}

char *sc_word(const char *format, char *first, char *second) {
  char *text = sc_format(format, first, second);
  free(first);
  free(second);
  return text;
}

char *sc_word_transition(char *subject, sc_pair values) {
  return sc_word(
      "%s went from %s", subject,
      sc_word("%s to %s", sc_excerpt_of(values.of[SC_BEFORE]), sc_excerpt_of(values.of[SC_AFTER])));
}

/* file = header ['begin' body 'end'] */
static void find_in_mini(sc_finder *finder, sc_pair files) {
  sc_pair headers = files;
  for (size_t side = 0; side < SC_SIDES; side++)
    if (sc_operand_is(files.of[side], "workflow")) headers.of[side] = sc_operand_in(files.of[side], 0);
  sc_find_in_declarations(finder, headers);
  if (sc_operand_is(files.of[SC_BEFORE], "workflow") && sc_operand_is(files.of[SC_AFTER], "workflow"))
    sc_find_in_phrases(finder, sc_pair_in(files, 1));
}

void sc_find_changes(sc_changes *changes, sc_source *source, sc_tree *after) {
  sc_finder finder = {.changes = changes, .source = source, .after = after};
  sc_pair whole = {{sc_whole_text(&source->tree), sc_whole_text(after)}};
  if (!sc_pair_differs(whole)) return;
  if (sc_source_is_machine(source))
    sc_find_in_machine(&finder, whole);
  else if (after->grammar == source->workflow->language->mini)
    find_in_mini(&finder, whole);
  else
    sc_find_in_phrases(&finder, whole);
}
