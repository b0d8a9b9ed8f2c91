/* What the parser does when it is stuck. In order of preference, it
 *   1. makes up one missing token, such as a separator;
 *   2. closes the open phrases above one that can use the token;
 *   3. starts a phrase with the token, though none belongs there;
 *   4. passes over the token.
 * The choice depends only on the shapes on the stack, so a reparse makes it just as a fresh parse does. */
#include "syntax/parser.h"

/* Searching no deeper keeps the parser linear on any input. */
enum { SEARCH_DEPTH = 32 };

static const sc_shape *shape_at(const sc_parser *parser, size_t index) {
  return &parser->grammar->shapes.items[index];
}

/* The shape of the operand that is left when handles are reduced to `count`; 0 if there is none. */
static uint32_t operand_shape(const sc_parser *parser, size_t count) {
  if (count < parser->handles.count) return sc_parser_shape(parser, count);
  return sc_parser_has_operand(parser) ? sc_slot_shape(parser->grammar, *sc_last(&parser->slots)) : 0;
}

/* Whether a phrase of that nonterminal belongs right after the handle at `index`. */
static bool belongs_after(const sc_parser *parser, size_t index, uint16_t nonterminal) {
  const sc_grammar *grammar = parser->grammar;
  const sc_shape *shape = shape_at(parser, sc_parser_shape(parser, index));
  uint16_t gap =
      index ? grammar->rules.items[shape->shortest].gaps[shape->length] : sc_grammar_start(grammar);
  return gap != SC_NONE && sc_grammar_renames(grammar, gap, nonterminal);
}

/* The same, but a list's shape may have several rules, and what holds the list tells which it is. */
static bool suits_context(const sc_parser *parser, size_t index, uint16_t nonterminal) {
  const sc_shape *shape = shape_at(parser, sc_parser_shape(parser, index));
  for (size_t i = 0; shape->is_list && i < shape->rule_count; i++) {
    const sc_rule *list = &parser->grammar->rules.items[shape->rules[i]];
    if (sc_grammar_renames(parser->grammar, list->gaps[0], nonterminal) &&
        belongs_after(parser, index - 1, list->nonterminal))
      return true;
  }
  return !shape->is_list && belongs_after(parser, index, nonterminal);
}

/* What a made-up token may do, from the likeliest. */
typedef enum purpose { CONTINUES_PHRASE, OPERATOR_IN_CONTEXT, ANY_OPERATOR } purpose;

/* Whether an operator can take the operand before it, with `left` handles on the stack. */
static bool takes_operand(const sc_parser *parser, size_t left, sc_action action, purpose wanted) {
  const sc_shape *shape = shape_at(parser, action.shape);
  uint32_t operand = operand_shape(parser, left);
  for (size_t i = 0; operand && i < shape->rule_count; i++) {
    const sc_rule *rule = &parser->grammar->rules.items[shape->rules[i]];
    if (rule->gaps[0] == SC_NONE || !sc_grammar_accepting(parser->grammar, operand, rule->gaps[0])) continue;
    if (wanted == ANY_OPERATOR ||
        suits_context(parser, left - (action.kind == SC_START ? 1 : 2), rule->nonterminal))
      return true;
  }
  return false;
}

/* Shifts `missing` if that lets `next` be shifted. */
static bool try_inserting(sc_parser *parser, uint32_t missing, uint32_t next, purpose wanted) {
  sc_action action;
  size_t left = sc_parser_look(parser, missing, &action);
  const sc_shape *shape = shape_at(parser, action.shape);
  bool as_operator = wanted != CONTINUES_PHRASE;
  if (action.kind == SC_STUCK || as_operator != (action.kind == SC_START || shape->is_list)) return false;
  if (as_operator && !takes_operand(parser, left, action, wanted)) return false;
  sc_action then = sc_grammar_action(parser->grammar, action.shape, next);
  bool starts_operand = then.kind == SC_START && shape->takes_right && shape_at(parser, then.shape)->opens;
  if (!starts_operand && (then.kind != SC_CONTINUE || as_operator)) return false;
  sc_parser_reduce_to(parser, left);
  sc_parser_shift(parser, sc_slot_of_token(missing, 0, 0) | SC_SLOT_RECOVERED, action);
  return true;
}

static bool insert_token(sc_parser *parser, uint32_t next) {
  for (purpose wanted = CONTINUES_PHRASE; wanted <= ANY_OPERATOR; wanted++)
    for (uint32_t missing = 1; missing < parser->grammar->terminals.count; missing++)
      if (try_inserting(parser, missing, next, wanted)) return true;
  return false;
}

static bool close_phrases(sc_parser *parser, uint32_t next) {
  size_t top = parser->handles.count;
  for (size_t count = top; count > 0 && top - count < SEARCH_DEPTH; count--) {
    sc_action action = sc_grammar_action(parser->grammar, sc_parser_shape(parser, count - 1), next);
    if (action.kind != SC_CONTINUE &&
        !(action.kind == SC_START && shape_at(parser, action.shape)->takes_left))
      continue;
    sc_parser_reduce_to(parser, count);
    return true;
  }
  return false;
}

/* Reduces a long run of complete phrases, which every search would otherwise pass over again. */
static void shorten_stack(sc_parser *parser) {
  size_t top = parser->handles.count, count = top;
  while (top - count <= SEARCH_DEPTH && shape_at(parser, sc_parser_shape(parser, count - 1))->rule_count)
    count--;
  if (top - count <= SEARCH_DEPTH) return;
  while (shape_at(parser, sc_parser_top_shape(parser))->rule_count)
    sc_parser_reduce_to(parser, parser->handles.count - 1);
}

sc_action sc_parser_recover(sc_parser *parser, uint32_t terminal) {
  if (terminal == SC_EDGE) sc_parser_reduce_to(parser, 1);
  shorten_stack(parser);
  if (terminal == SC_EDGE || insert_token(parser, terminal) || close_phrases(parser, terminal))
    return sc_grammar_action(parser->grammar, sc_parser_top_shape(parser), terminal);

  uint16_t started = parser->grammar->terminals.items[terminal].shape;
  if (!started) return (sc_action){.kind = SC_STUCK};
  const sc_shape *top = shape_at(parser, sc_parser_top_shape(parser));
  if (top->rule_count && !top->takes_right) sc_parser_reduce_to(parser, parser->handles.count - 1);
  return sc_action_of(parser->grammar, SC_START, started);
}
