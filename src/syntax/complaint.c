#include "syntax/complaint.h"

#include "base/origin.h"
#include "base/unicode.h"

enum { QUOTED_LENGTH = 40, ITEMS_SEARCHED = 200, DEPTH_SEARCHED = 64 };

static sc_complaint complaint(sc_span span, sc_buffer *message) {
  return (sc_complaint){span, sc_buffer_take(message)};
}

/* Adds "a field name" for field_name or FIELD_NAME. */
static void add_noun(sc_buffer *to, const char *name) {
  size_t length = strlen(name);
  bool plural = length > 1 && name[length - 1] == 's' && name[length - 2] != 's';
  if (!plural) sc_buffer_add_string(to, strchr("aeioAEIO", *name) ? "an " : "a ");
  for (; *name; name++)
    sc_push(to, *name == '_' ? ' ' : *name >= 'A' && *name <= 'Z' ? (char)(*name | 0x20) : *name);
}

/* A factor is called an expression: the widest kind of phrase that it can stand for. */
static void add_nonterminal(sc_buffer *to, const sc_grammar *grammar, uint16_t index) {
  uint16_t widest = index;
  for (size_t round = 0; round < grammar->nonterminals.count; round++)
    sc_each (rule, &grammar->rules)
      if (rule->kind == SC_RULE_RENAMING && rule->gaps[0] == widest &&
          !sc_grammar_may_be_empty(grammar, rule->nonterminal))
        widest = rule->nonterminal;
  add_noun(to, grammar->nonterminals.items[widest].name);
}

static void add_terminal(sc_buffer *to, const sc_grammar *grammar, uint32_t index) {
  const sc_terminal *terminal = &grammar->terminals.items[index];
  if (terminal->literal)
    sc_buffer_add_string(to, terminal->name);
  else
    add_noun(to, terminal->name);
}

static void add_text(sc_buffer *to, sc_tree *tree, sc_span span) {
  sc_slice text = sc_text_view(&tree->text, (sc_span){span.offset, SC_MIN(span.length, QUOTED_LENGTH)});
  if (span.length > QUOTED_LENGTH) text.length = sc_utf8_valid_length(text);
  for (size_t i = 0; i < text.length; i++)
    if (text.bytes[i] == '\n' || text.bytes[i] == '\r') text.length = i;
  sc_push(to, '\'');
  sc_buffer_add_valid(to, text);
  sc_buffer_add_string(to, text.length < span.length ? "...'" : "'");
}

static sc_complaint missing(sc_tree *tree, uint32_t offset, sc_buffer *message) {
  if (offset > 0) {
    sc_buffer_add_string(message, " after ");
    add_text(message, tree, sc_token_span(sc_token_at(tree->root, offset - 1)));
  }
  return complaint((sc_span){offset, 0}, message);
}

sc_complaint sc_complain_of_missing_terminal(sc_tree *tree, uint32_t offset, uint32_t terminal) {
  sc_buffer message = {0};
  sc_buffer_add_string(&message, "expected ");
  add_terminal(&message, tree->grammar, terminal);
  sc_complaint made = missing(tree, offset, &message);
  sc_token next = sc_lex(&tree->grammar->lexicon, &tree->text, offset);
  const char *literal =
      next.terminal == SC_BAD_TOKEN ? NULL : tree->grammar->terminals.items[next.terminal].literal;
  if (tree->grammar->terminals.items[terminal].literal || !literal || *literal < 'a' || *literal > 'z')
    return made;
  sc_buffer_format(&message, "%s, but '%s' is a keyword", made.message, literal);
  free(made.message);
  return complaint(made.span, &message);
}

/* Any rule would do that makes the same kind of phrase of the same operand. */
sc_complaint sc_complain_of_missing_operator(sc_tree *tree, uint32_t offset, const sc_rule *rule) {
  uint16_t operators[SC_BAD_TOKEN];
  bool is_listed[SC_BAD_TOKEN] = {0};
  size_t count = 0;
  sc_each (other, &tree->grammar->rules) {
    if (!other->length || other->nonterminal != rule->nonterminal || other->gaps[0] != rule->gaps[0] ||
        is_listed[other->terminals[0]])
      continue;
    is_listed[operators[count++] = other->terminals[0]] = true;
  }
  if (count == 1) return sc_complain_of_missing_terminal(tree, offset, *operators);
  sc_buffer message = {0};
  sc_buffer_add_string(&message, "expected ");
  for (size_t i = 0; i < count; i++) {
    sc_buffer_separate(&message, i, count, "or");
    add_terminal(&message, tree->grammar, operators[i]);
  }
  return missing(tree, offset, &message);
}

sc_complaint sc_complain_of_missing_operand(sc_tree *tree, uint32_t offset, uint16_t nonterminal) {
  sc_buffer message = {0};
  sc_buffer_add_string(&message, "expected ");
  add_nonterminal(&message, tree->grammar, nonterminal);
  return missing(tree, offset, &message);
}

sc_complaint sc_complain_of_unexpected(sc_tree *tree, sc_place token, uint16_t wanted) {
  sc_span span = sc_token_span(token);
  if (sc_token_is_missing(token.slot)) {
    sc_token next = sc_lex(&tree->grammar->lexicon, &tree->text, token.offset);
    span = (sc_span){next.start, next.end - next.start};
    wanted = SC_NONE;
  }
  sc_buffer message = {0};
  sc_buffer_add_string(&message, wanted == SC_NONE ? "unexpected " : "expected ");
  if (wanted != SC_NONE) {
    add_nonterminal(&message, tree->grammar, wanted);
    sc_buffer_add_string(&message, ", found ");
  }
  add_text(&message, tree, span);
  return complaint(span, &message);
}

sc_complaint sc_complain_of_surplus(sc_tree *tree, sc_token token) {
  sc_span span = {token.start, token.end - token.start};
  sc_buffer message = {0};
  sc_buffer_add_string(&message, "unexpected ");
  add_text(&message, tree, span);
  return complaint(span, &message);
}

/* ---- Unclosed phrases ---- */

/* The number of blanks that the line of `offset` starts with, and whether `offset` comes right after them. */
static uint32_t indentation(sc_text *text, uint32_t offset, bool *starts_line) {
  uint32_t start = sc_text_line_start(text, sc_text_line(text, offset)), at = start;
  while (at < offset && strchr(" \t", *sc_text_run(text, at).bytes)) at++;
  *starts_line = at == offset;
  return at - start;
}

/* The phrase that an item ends with, if it is closed by a `closer` that stands left of its opener's line. */
static bool find_misaligned(sc_tree *tree, sc_place item, uint32_t closer, sc_place *found) {
  for (int depth = 0; depth < DEPTH_SEARCHED && sc_slot_is_node(item.slot); depth++) {
    sc_place last = sc_child(item, sc_slot_node(item.slot)->count - 1U);
    if (sc_slot_is_terminal(last.slot) && sc_token_terminal(last.slot) == closer) {
      bool starts_line;
      uint32_t opener_indentation = indentation(&tree->text, sc_place_span(item).offset, &starts_line);
      *found = item;
      return indentation(&tree->text, sc_token_span(last).offset, &starts_line) < opener_indentation &&
             starts_line;
    }
    item = sc_last_item(last);
  }
  return false;
}

static bool find_thief(sc_tree *tree, sc_place contents, uint32_t closer, sc_place *thief) {
  sc_items items;
  sc_items_start(&items, contents, contents.slot ? sc_slot_shape(tree->grammar, contents.slot) : 0);
  for (int i = 0; i < ITEMS_SEARCHED && sc_items_next(&items); i++)
    if (find_misaligned(tree, items.item, closer, thief)) return true;
  return find_misaligned(tree, sc_last_item(contents), closer, thief);
}

/* When an inner phrase lacks its closer it takes its parent's, and so on outward, so the grammar blames the
 * outermost. Indentation tells which one the writer left open. */
static sc_place true_opener(sc_tree *tree, const sc_phrase *unclosed, sc_place opener, uint32_t closer) {
  sc_place contents = unclosed->operands[unclosed->length], thief;
  for (int depth = 0; depth < DEPTH_SEARCHED && find_thief(tree, contents, closer, &thief); depth++) {
    sc_phrase phrase;
    sc_phrase_of(thief, &phrase);
    opener = phrase.terminals[0];
    contents = phrase.operands[phrase.length - 1];
  }
  return opener;
}

sc_complaint sc_complain_of_unfinished(sc_tree *tree, sc_place place, const sc_rule *rule) {
  sc_phrase phrase;
  sc_phrase_of(place, &phrase);
  const sc_terminal *terminals = tree->grammar->terminals.items;
  uint32_t next = rule->terminals[phrase.length];
  if (phrase.length + 1 < rule->length || rule->gaps[phrase.length] == SC_NONE ||
      rule->gaps[rule->length] != SC_NONE || !terminals[next].literal)
    return sc_complain_of_missing_terminal(tree, sc_place_end(place), next);

  sc_place opener = true_opener(tree, &phrase, phrase.terminals[0], next);
  sc_buffer message = {0};
  sc_buffer_format(&message, "this %s is never closed: expected %s",
                   terminals[sc_token_terminal(opener.slot)].name, terminals[next].name);
  sc_token cut = sc_lex(&tree->grammar->lexicon, &tree->text, sc_place_end(place));
  if (cut.terminal != SC_EDGE && opener.offset == phrase.terminals[0].offset) {
    sc_buffer_add_string(&message, " before the ");
    add_text(&message, tree, (sc_span){cut.start, cut.end - cut.start});
    sc_buffer_format(&message, " on line %zu", sc_line_as_seen(&tree->text, cut.start));
  }
  return complaint(sc_token_span(opener), &message);
}

/* ---- Junk ---- */

static sc_slice character_at(sc_text *text, uint32_t offset) {
  return sc_text_view(text, (sc_span){offset, SC_MIN(4, text->length - offset)});
}

static sc_complaint complain_of_bad_token(sc_tree *tree, sc_span span) {
  sc_buffer message = {0};
  sc_text *text = &tree->text;
  uint32_t end = span.offset + span.length;
  bool ends_line = end == text->length ||
                   (*character_at(text, end).bytes && strchr("\r\n", *character_at(text, end).bytes));
  bool is_string = *character_at(text, span.offset).bytes == '"';
  if (span.length > SC_TOKEN_LENGTH_LIMIT) {
    sc_buffer_format(&message, "a token may have at most %d bytes", SC_TOKEN_LENGTH_LIMIT);
  } else if (is_string && ends_line) {
    sc_buffer_add_string(&message, "this string is not closed on its line: expected '\"'");
  } else if (is_string) {
    sc_buffer_add_string(&message, "a string cannot go on with the ");
    sc_buffer_name_character(&message, character_at(text, end));
    sc_buffer_add_string(&message, " here; write it as a JSON escape");
    span = (sc_span){end, 1};
  } else if (span.length > 1 && !sc_utf8_continues(*character_at(text, span.offset + 1).bytes)) {
    sc_buffer_add_string(&message, "unexpected ");
    add_text(&message, tree, span);
  } else {
    sc_buffer_add_string(&message, "unexpected ");
    sc_buffer_name_character(&message, character_at(text, span.offset));
  }
  return complaint(span, &message);
}

/* The one terminal that all rules with `closer` in them start with, or NULL. */
static const sc_terminal *opener_of(const sc_grammar *grammar, uint32_t closer) {
  const sc_terminal *opener = NULL;
  sc_each (rule, &grammar->rules)
    for (size_t i = 1; i < rule->length; i++) {
      const sc_terminal *first = &grammar->terminals.items[rule->terminals[0]];
      if (rule->terminals[i] != closer || !first->literal) continue;
      if (opener && opener != first) return NULL;
      opener = first;
    }
  return opener;
}

sc_complaint sc_complain_of_junk(sc_tree *tree, sc_token token) {
  sc_span span = {token.start, token.end - token.start};
  if (token.terminal == SC_BAD_TOKEN) return complain_of_bad_token(tree, span);
  sc_buffer message = {0};
  sc_buffer_add_string(&message, "unexpected ");
  add_text(&message, tree, span);
  const sc_terminal *opener = opener_of(tree->grammar, token.terminal);
  if (opener) sc_buffer_format(&message, ": no %s is waiting for it", opener->name);
  return complaint(span, &message);
}
