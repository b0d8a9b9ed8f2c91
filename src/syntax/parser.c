#include "syntax/parser.h"

void sc_parser_reset(sc_parser *parser) {
  parser->slots.count = parser->handles.count = parser->frames.count = 0;
  parser->offset = parser->junk = 0;
  sc_push(&parser->handles, (sc_handle){0});
}

/* The top of a parser's stacks, in a form that can stay in registers while it takes many tokens. */
typedef struct stacks {
  sc_handle *handle; /* the top one */
  sc_slot *slots;
  size_t count;
  uint32_t offset;
} stacks;

/* A token adds a handle at most, and two slots: itself, and an empty one if a list has no item before it. */
static SC_INLINE stacks take_up(sc_parser *parser, size_t tokens) {
  sc_reserve(&parser->handles, tokens);
  sc_reserve(&parser->slots, 2 * tokens);
  return (stacks){sc_last(&parser->handles), parser->slots.items, parser->slots.count, parser->offset};
}

static SC_INLINE void put_down(sc_parser *parser, const stacks *top) {
  parser->handles.count = (size_t)(top->handle + 1 - parser->handles.items);
  parser->slots.count = top->count;
  parser->offset = top->offset;
}

static SC_INLINE void make_up_item(stacks *top) {
  if (top->count == top->handle->slots) top->slots[top->count++] = 0;
}

static SC_INLINE void reduce(const sc_parser *parser, stacks *top) {
  const sc_handle *handle = top->handle, *below = handle - 1;
  size_t first = below->slots;
  sc_slot *slots = top->slots + first;
  if (top->count == first + 1) {
    *slots |= SC_SLOT_LEAF;
  } else if (handle->shifted.is_list) {
    make_up_item(top);
    *slots = sc_slot_of_node(
        sc_list_new(parser->tree, handle->shifted.shape, slots, top->count - first, below->end));
  } else {
    *slots = sc_slot_of_node(
        sc_phrase_new(parser->tree, handle->shifted.shape, slots, top->count - first, below->end));
  }
  top->handle--;
  top->count = top->handle->slots + (size_t)1;
}

void sc_parser_reduce_to(sc_parser *parser, size_t count) {
  stacks top = take_up(parser, 1);
  while (top.handle >= parser->handles.items + count) reduce(parser, &top);
  put_down(parser, &top);
  parser->untouched = SC_MIN(parser->untouched, count);
}

static SC_INLINE void shift(stacks *top, sc_slot token, const sc_action *action) {
  if (action->is_list) make_up_item(top);
  top->slots[top->count++] = token;
  top->offset += sc_token_width(token);
  if (action->kind == SC_START) top->handle++;
  *top->handle = (sc_handle){*action, (uint32_t)top->count, top->offset};
}

void sc_parser_shift(sc_parser *parser, sc_slot token, sc_action action) {
  if (action.kind == SC_CONTINUE) parser->untouched = SC_MIN(parser->untouched, parser->handles.count - 1);
  stacks top = take_up(parser, 1);
  shift(&top, token, &action);
  put_down(parser, &top);
}

size_t sc_parser_take_plain(sc_parser *parser, const sc_slot *tokens, size_t count) {
  if (parser->junk) return 0;
  stacks top = take_up(parser, count);
  const sc_slot *token = tokens, *end = tokens + count;
  for (; token < end; token++) {
    const sc_action *actions = parser->grammar->actions[sc_token_terminal(*token)];
    const sc_handle *taker = sc_handle_taking(top.handle, actions);
    const sc_action *action = &actions[taker->shifted.shape];
    if (action->kind == SC_STUCK) break;
    while (top.handle != taker) reduce(parser, &top);
    shift(&top, *token, action);
  }
  put_down(parser, &top);
  return (size_t)(token - tokens);
}

void sc_parser_push_operand(sc_parser *parser, sc_slot operand) {
  sc_push(&parser->slots, operand);
  parser->offset += sc_slot_width(operand);
}

void sc_parser_take(sc_parser *parser, uint32_t terminal, uint32_t width, uint32_t length) {
  sc_slot flags = parser->junk ? SC_SLOT_JUNK | SC_SLOT_RECOVERED : 0;
  sc_action action;
  size_t left = sc_parser_look(parser, terminal, &action);
  if (action.kind != SC_STUCK) {
    sc_parser_reduce_to(parser, left);
  } else if (terminal != SC_BAD_TOKEN) {
    action = sc_parser_recover(parser, terminal);
    flags |= SC_SLOT_RECOVERED;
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
  parser->tree->root =
      sc_phrase_new(parser->tree, sc_parser_top_shape(parser), parser->slots.items, parser->slots.count, 0);
}
