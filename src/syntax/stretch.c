#include "syntax/stretch.h"

#include "syntax/bulk_lexer.h"

enum { BATCH = 1024, LONGEST_TRIAL = 256 };

/* The next tokens: one at least. A bad one has no length. */
static size_t lex_batch(sc_tree *tree, uint32_t position, uint32_t end, sc_slot tokens[BATCH]) {
  sc_slice rest = sc_text_run(&tree->text, position);
  rest.length = SC_MIN(rest.length, end - position);
  size_t count = sc_best_bulk_lexer()(&tree->grammar->lexicon, rest, tokens, BATCH);
  if (!count) {
    sc_token token = sc_lex(&tree->grammar->lexicon, &tree->text, position);
    tokens[count++] = sc_slot_of_token(token.terminal, token.end - position,
                                       token.terminal == SC_BAD_TOKEN ? 0 : token.end - token.start);
  }
  tree->stats->tokens_lexed += count;
  return count;
}

static void take(sc_parser *parser, const sc_slot *tokens, size_t count) {
  for (size_t i = 0; (i += sc_parser_take_plain(parser, tokens + i, count - i)) < count; i++)
    sc_parser_take(parser, sc_token_terminal(tokens[i]), sc_slot_width(tokens[i]),
                   sc_token_length(tokens[i]));
}

bool sc_parser_read_to(sc_parser *parser, uint32_t end) {
  sc_slot tokens[BATCH];
  while (sc_parser_position(parser) < end) {
    size_t count = lex_batch(parser->tree, sc_parser_position(parser), end, tokens);
    take(parser, tokens, count);
    if (sc_token_terminal(tokens[count - 1]) == SC_EDGE) return false;
  }
  return true;
}

/* ---- Without the context ---- */

/* What comes next has that terminal for its left neighbour, and nothing is known of any other. */
static void set_adrift(sc_parser *parser, uint32_t terminal) {
  parser->handles.count = 1;
  *parser->handles.items = (sc_handle){
      {.shape = sc_grammar_adrift(parser->grammar, terminal)}, (uint32_t)parser->slots.count, parser->offset};
}

/* All that has been begun is left as it is. */
static void start_afresh(sc_parser *parser, sc_slot token) {
  sc_push(&parser->slots, token);
  parser->offset += sc_slot_width(token);
  set_adrift(parser, sc_token_terminal(token));
}

/* The length of the first few tokens, or 0 if one is bad. The one that the trial cuts short does not count.
 */
static uint32_t try_lexing(sc_tree *tree, sc_span span) {
  sc_text trial = sc_text_in_one_piece(&(sc_file){"", sc_text_view(&tree->text, span).bytes, span.length});
  uint32_t end = 0;
  for (sc_token token; (token = sc_lex(&tree->grammar->lexicon, &trial, end)).seen <= trial.length;
       end = token.end)
    if (token.terminal == SC_BAD_TOKEN) return 0;
  return end;
}

/* From inside a string, the lexer would take the rest of the line inside out, and that may be the whole text.
 * After a run of good tokens it is very likely in step. */
static sc_span find_footing(sc_tree *tree, sc_span span) {
  uint32_t size = SC_MIN(span.length / 8, LONGEST_TRIAL);
  for (uint32_t at = span.offset; at < span.offset + 4 * size; at++) {
    uint32_t length = try_lexing(tree, (sc_span){at, size});
    if (length) return sc_span_between(at + length, sc_span_end(span));
  }
  return span;
}

void sc_stretch_parse(sc_stretch *stretch, sc_parser *parser) {
  sc_slot tokens[BATCH];
  stretch->span = find_footing(parser->tree, stretch->span);
  sc_parser_reset(parser);
  parser->offset = stretch->span.offset;
  set_adrift(parser, SC_BAD_TOKEN);
  while (parser->offset < sc_span_end(stretch->span)) {
    size_t count = lex_batch(parser->tree, parser->offset, sc_span_end(stretch->span), tokens);
    if (sc_token_terminal(*tokens) == SC_EDGE) break;
    for (size_t done = 0; (done += sc_parser_take_plain(parser, tokens + done, count - done)) < count;)
      start_afresh(parser, tokens[done++]);
  }
  stretch->slots = parser->slots;
  parser->slots = (sc_slots){0};
}

/* ---- Joining ---- */

/* The lexer has no state. So once the parser has read up to where a slot starts, it would read that slot's
 * tokens. A subtree also needs the neighbours that it had, and neither may need recovery. */
static bool can_take_whole(const sc_parser *parser, const sc_slot *subtree, bool has_same_neighbour) {
  sc_action action;
  sc_parser_look(parser, sc_token_terminal(subtree[1]), &action);
  return has_same_neighbour && !parser->junk && action.kind != SC_STUCK;
}

bool sc_stretch_join(sc_stretch *stretch, sc_parser *parser, bool goes_on) {
  uint32_t offset = stretch->span.offset;
  bool has_same_neighbour = false;
  sc_each (slot, &stretch->slots) {
    sc_prefetch_ahead(slot, stretch->slots.items + stretch->slots.count);
    if (!*slot) continue;
    goes_on = goes_on && sc_parser_read_to(parser, offset);
    bool is_in_step = goes_on && sc_parser_position(parser) == offset;
    offset += sc_slot_width(*slot);
    if (is_in_step && sc_slot_is_token(*slot))
      take(parser, &(sc_slot){*slot & ~(sc_slot)SC_SLOT_LEAF}, 1);
    else if (is_in_step && can_take_whole(parser, slot, has_same_neighbour))
      sc_parser_push_operand(parser, *slot);
    else if (sc_slot_is_node(*slot))
      sc_node_free_all(parser->tree, sc_slot_node(*slot));
    has_same_neighbour = is_in_step && sc_slot_is_token(*slot);
  }
  sc_vector_free(&stretch->slots);
  return goes_on && sc_parser_read_to(parser, sc_span_end(stretch->span));
}
