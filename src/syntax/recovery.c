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
  if (count < parser->handles.count) return parser->handles.items[count].shape;
  return parser->has_operand ? sc_slot_shape(parser->grammar, *sc_last(&parser->slots)) : 0;
}

static bool can_follow(const sc_grammar *grammar, uint32_t operand, const sc_shape *started) {
  for (size_t i = 0; operand && i < started->rule_count; i++) {
    uint16_t gap = grammar->rules.items[started->rules[i]].gaps[0];
    if (gap != SC_NONE && sc_grammar_accepting(grammar, operand, gap)) return true;
  }
  return false;
}

/* Shifts `missing` if that lets `next` be shifted. It must continue a phrase, or else be an operator. */
static bool try_inserting(sc_parser *parser, uint32_t missing, uint32_t next, bool as_operator) {
  sc_action action;
  size_t left = sc_parser_look(parser, missing, &action);
  const sc_shape *shape = shape_at(parser, action.shape);
  if (action.kind == SC_STUCK || as_operator != (action.kind == SC_START || shape->is_list)) return false;
  if (as_operator && !can_follow(parser->grammar, operand_shape(parser, left), shape)) return false;
  sc_action then = sc_grammar_action(parser->grammar, action.shape, next);
  bool starts_operand = then.kind == SC_START && shape->takes_right && shape_at(parser, then.shape)->opens;
  if (!starts_operand && (then.kind != SC_CONTINUE || as_operator)) return false;
  sc_parser_reduce_to(parser, left);
  sc_parser_shift(parser, sc_slot_of_token(missing, 0, 0) | SC_SLOT_RECOVERED, action);
  return true;
}

static bool insert_token(sc_parser *parser, uint32_t next) {
  for (int as_operator = 0; as_operator < 2; as_operator++)
    for (uint32_t missing = 1; missing < parser->grammar->terminals.count; missing++)
      if (try_inserting(parser, missing, next, as_operator)) return true;
  return false;
}

static bool close_phrases(sc_parser *parser, uint32_t next) {
  size_t top = parser->handles.count;
  for (size_t count = top; count > 0 && top - count < SEARCH_DEPTH; count--) {
    sc_action action = sc_grammar_action(parser->grammar, parser->handles.items[count - 1].shape, next);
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
  while (top - count <= SEARCH_DEPTH && shape_at(parser, parser->handles.items[count - 1].shape)->rule_count)
    count--;
  if (top - count <= SEARCH_DEPTH) return;
  while (shape_at(parser, sc_last(&parser->handles)->shape)->rule_count)
    sc_parser_reduce_to(parser, parser->handles.count - 1);
}

sc_action sc_parser_recover(sc_parser *parser, uint32_t terminal) {
  if (terminal == SC_EDGE) sc_parser_reduce_to(parser, 1);
  shorten_stack(parser);
  if (terminal == SC_EDGE || insert_token(parser, terminal) || close_phrases(parser, terminal))
    return sc_grammar_action(parser->grammar, sc_last(&parser->handles)->shape, terminal);

  uint16_t started = parser->grammar->terminals.items[terminal].shape;
  if (!started) return (sc_action){SC_STUCK, 0};
  const sc_shape *top = shape_at(parser, sc_last(&parser->handles)->shape);
  if (top->rule_count && !top->takes_right) sc_parser_reduce_to(parser, parser->handles.count - 1);
  return (sc_action){SC_START, started};
}
