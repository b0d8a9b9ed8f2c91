#include "syntax/parser.h"

void sc_parser_reset(sc_parser *parser) {
  parser->slots.count = parser->handles.count = parser->frames.count = 0;
  parser->offset = parser->junk = 0;
  parser->has_operand = false;
  sc_push(&parser->handles, (sc_handle){0});
}

/* A token adds a handle at most, and two slots: itself, and an empty one if a list has no item before it. */
static SC_INLINE void make_room(sc_parser *parser, size_t tokens) {
  sc_reserve(&parser->handles, tokens);
  sc_reserve(&parser->slots, 2 * tokens);
}

static SC_INLINE void add_slot(sc_parser *parser, sc_slot slot) {
  parser->slots.items[parser->slots.count++] = slot;
}

static SC_INLINE void reduce(sc_parser *parser) {
  sc_handle handle = sc_pop(&parser->handles);
  bool is_list = parser->grammar->shapes.items[handle.shape].is_list;
  if (is_list && !parser->has_operand) add_slot(parser, 0);
  sc_slot *slots = parser->slots.items + handle.first;
  size_t count = parser->slots.count - handle.first;
  if (is_list)
    *slots = sc_slot_of_node(sc_list_new(parser->tree, handle.shape, slots, count, handle.offset));
  else if (count > 1)
    *slots = sc_slot_of_node(sc_node_new(parser->tree, handle.shape, 0, slots, count, handle.offset));
  else
    *slots |= SC_SLOT_LEAF;
  parser->slots.count = handle.first + 1;
  parser->has_operand = true;
  parser->operand_offset = handle.offset;
}

void sc_parser_reduce_to(sc_parser *parser, size_t count) {
  make_room(parser, 1);
  while (parser->handles.count > count) reduce(parser);
  parser->untouched = SC_MIN(parser->untouched, count);
}

static SC_INLINE void shift(sc_parser *parser, sc_slot token, sc_action action) {
  if (action.kind == SC_START) {
    parser->handles.items[parser->handles.count++] =
        (sc_handle){action.shape, (uint32_t)parser->slots.count - parser->has_operand,
                    parser->has_operand ? parser->operand_offset : parser->offset};
  } else {
    sc_last(&parser->handles)->shape = action.shape;
    parser->untouched = SC_MIN(parser->untouched, parser->handles.count - 1);
  }
  if (!parser->has_operand && parser->grammar->shapes.items[action.shape].is_list) add_slot(parser, 0);
  add_slot(parser, token);
  parser->has_operand = false;
  parser->offset += sc_token_width(token);
}

void sc_parser_shift(sc_parser *parser, sc_slot token, sc_action action) {
  make_room(parser, 1);
  shift(parser, token, action);
}

size_t sc_parser_take_plain(sc_parser *parser, const sc_slot *tokens, size_t count) {
  if (parser->junk) return 0;
  make_room(parser, count);
  size_t done = 0;
  for (; done < count && sc_token_terminal(tokens[done]) != SC_BAD_TOKEN; done++) {
    sc_action action;
    size_t left = sc_parser_look(parser, sc_token_terminal(tokens[done]), &action);
    if (action.kind == SC_STUCK) break;
    while (parser->handles.count > left) reduce(parser);
    shift(parser, tokens[done], action);
  }
  return done;
}

void sc_parser_push_operand(sc_parser *parser, sc_slot operand) {
  sc_push(&parser->slots, operand);
  parser->has_operand = true;
  parser->operand_offset = parser->offset;
  parser->offset += sc_slot_width(operand);
}

void sc_parser_take(sc_parser *parser, uint32_t terminal, uint32_t width, uint32_t length) {
  sc_slot flags = parser->junk ? SC_SLOT_JUNK | SC_SLOT_RECOVERED : 0;
  sc_action action = {SC_STUCK, 0};
  if (terminal != SC_BAD_TOKEN) {
    size_t left = sc_parser_look(parser, terminal, &action);
    if (action.kind != SC_STUCK) {
      sc_parser_reduce_to(parser, left);
    } else {
      action = sc_parser_recover(parser, terminal);
      flags |= SC_SLOT_RECOVERED;
    }
  }
  parser->junk += width;
  if (action.kind == SC_STUCK) return;
  sc_parser_shift(parser, sc_slot_of_token(terminal, parser->junk, length) | flags, action);
  parser->junk = 0;
}

sc_token sc_parser_read(sc_parser *parser) {
  uint32_t position = sc_parser_position(parser);
  sc_token token = sc_lex(&parser->grammar->lexicon, &parser->tree->text, position);
  parser->tree->stats->tokens_lexed++;
  sc_parser_take(parser, token.terminal, token.end - position, token.end - token.start);
  return token;
}

void sc_parser_finish(sc_parser *parser) {
  parser->tree->root = sc_node_new(parser->tree, sc_last(&parser->handles)->shape, 0, parser->slots.items,
                                   parser->slots.count, 0);
}
