/* Brings a tree up to date after an edit.
 *
 * The parser's stack just before the damage can be read off the old tree: it is what hangs to the left of the
 * path to that point. From there the parser takes the new tokens, and then what hangs to the right, subtrees
 * whole. It stops at the matching condition: when an old node ends, and all that the parser has read since
 * that node began reduces to one phrase between the same two terminals. That phrase takes the node's place,
 * and the parse of everything else would be as it was. */
#include "syntax/parser.h"
#include "syntax/walk.h"

/* ---- Reading the old tree ---- */

static sc_frame *top_frame(const sc_parser *parser) { return sc_last(&parser->frames); }

/* The terminal after the operand that was read last. */
static sc_slot follower(const sc_frame *frame) {
  return frame->next < frame->node->count ? frame->node->slots[frame->next] : frame->follower;
}

static sc_slot next_slot(const sc_parser *parser) {
  sc_frame *frame = top_frame(parser);
  return frame->node->slots[frame->next++];
}

static bool frame_is_spent(const sc_parser *parser) {
  return top_frame(parser)->next == top_frame(parser)->node->count;
}

/* Goes into a node that was just read. One that begins before the damage may be replaced as a whole, unless
 * it is a mere segment of a list. */
static void enter(sc_parser *parser, sc_node *node, bool before_damage) {
  const sc_frame *outer = top_frame(parser);
  bool replaceable = before_damage && !(outer->node->height > 1);
  sc_frame frame = {node, 0, parser->offset, replaceable ? (uint32_t)parser->handles.count : 0,
                    follower(outer)};
  sc_push(&parser->frames, frame);
}

static void leave(sc_parser *parser) { sc_node_free(parser->tree, sc_pop(&parser->frames).node); }

/* ---- Before the damage ---- */

/* The start of the first token that the edit at `offset` may have changed. */
static uint32_t damage_start(sc_tree *tree, uint32_t offset) {
  uint32_t start = sc_token_at(tree->root, offset - SC_MIN(offset, SC_LOOKAHEAD)).offset;
  for (sc_token token; (token = sc_lex(&tree->grammar->lexicon, &tree->text, start)).seen <= offset;)
    start = token.end;
  return tree->root->traits & SC_HAS_RECOVERED ? sc_token_at(tree->root, start).offset : start;
}

/* Shifts an old terminal into the phrase that it was in, whatever made the parser put it there. */
static void shift_again(sc_parser *parser, sc_slot token, bool starts_phrase) {
  uint32_t terminal = sc_token_terminal(token), top = sc_parser_top_shape(parser);
  sc_action action =
      sc_action_of(parser->grammar, SC_START, parser->grammar->terminals.items[terminal].shape);
  if (!starts_phrase || (top == action.shape && parser->grammar->shapes.items[top].is_list))
    action = sc_grammar_action(parser->grammar, top, terminal);
  sc_parser_shift(parser, token & ~(sc_slot)SC_SLOT_LEAF, action);
}

/* Rebuilds the stack as it stood when the token that ends at `end` had been shifted. */
static void restore_stack(sc_parser *parser, uint32_t end) {
  sc_parser_reset(parser);
  sc_push(&parser->frames, (sc_frame){.node = parser->tree->root});
  for (bool starts_phrase = true; parser->offset < end;) {
    sc_slot slot = next_slot(parser);
    if (sc_slot_is_terminal(slot)) {
      shift_again(parser, slot, starts_phrase);
      starts_phrase = false;
    } else if (parser->offset + sc_slot_width(slot) < end) {
      if (slot) sc_parser_push_operand(parser, slot);
    } else if (sc_slot_is_token(slot)) {
      shift_again(parser, slot, true);
    } else {
      enter(parser, sc_slot_node(slot), true);
      starts_phrase = true;
    }
  }
  while (!frame_is_spent(parser) && sc_slot_is_node(follower(top_frame(parser))))
    enter(parser, sc_slot_node(next_slot(parser)), true);
  parser->untouched = parser->handles.count;
}

/* ---- The damage ---- */

static bool is_edge(sc_slot slot) { return sc_slot_is_token(slot) && sc_token_terminal(slot) == SC_EDGE; }

/* Frees old tokens and subtrees from `position` on, up to `end` or just past it. The edge of the text stays.
 * Returns the position reached. */
static uint32_t discard(sc_parser *parser, uint32_t position, uint32_t end) {
  while (position < end) {
    while (frame_is_spent(parser)) leave(parser);
    if (is_edge(follower(top_frame(parser)))) break;
    sc_slot slot = next_slot(parser);
    uint32_t width = sc_slot_width(slot);
    if (sc_slot_is_node(slot) && position + width > end) {
      enter(parser, sc_slot_node(slot), false);
      continue;
    }
    if (sc_slot_is_node(slot)) sc_node_free_all(parser->tree, sc_slot_node(slot));
    position += width;
  }
  return position;
}

/* Parses new tokens until one ends, after the edit, where an old one did. Returns false if none does. */
static bool relex(sc_parser *parser, sc_span removed, uint32_t inserted) {
  uint32_t old_position = parser->offset;
  for (sc_token token; (token = sc_parser_read(parser)).terminal != SC_EDGE;) {
    if (token.end < removed.offset + inserted) continue;
    uint32_t old_end = token.end - inserted + removed.length;
    old_position = discard(parser, old_position, old_end);
    if (old_position == old_end) return true;
  }
  discard(parser, old_position, UINT32_MAX);
  return false;
}

/* ---- After the damage ---- */

/* How many handles an old terminal leaves on the stack; SIZE_MAX if it needs recovery, or needed it. */
static size_t handles_left_by(const sc_parser *parser, sc_slot terminal) {
  if (parser->junk || sc_slot_recovered(terminal)) return SIZE_MAX;
  sc_action action;
  size_t left = sc_parser_look(parser, sc_token_terminal(terminal), &action);
  return action.kind == SC_STUCK ? SIZE_MAX : left;
}

static bool matches(const sc_parser *parser, const sc_frame *frame) {
  return frame->handles && parser->untouched >= frame->handles &&
         (sc_parser_has_operand(parser) || parser->handles.count > frame->handles) &&
         handles_left_by(parser, frame->follower) <= frame->handles;
}

/* Puts the new phrase in the place of the spent node, and returns its parent. */
static sc_node *splice(sc_parser *parser) {
  sc_parser_reduce_to(parser, top_frame(parser)->handles);
  leave(parser);
  sc_slot phrase = *sc_last(&parser->slots);
  sc_node *parent = top_frame(parser)->node;
  parent->slots[top_frame(parser)->next - 1] = phrase;
  if (sc_slot_is_node(phrase)) sc_slot_node(phrase)->parent = parent;
  for (; parser->frames.count; parser->frames.count--)
    sc_node_refresh(parser->tree, top_frame(parser)->node, top_frame(parser)->offset);
  return parent;
}

/* Junk may fit the text as it is now, so it is read again. */
static void take_again(sc_parser *parser, sc_slot token) {
  if (!(token & SC_SLOT_JUNK)) {
    sc_parser_take(parser, sc_token_terminal(token), sc_slot_width(token), sc_token_length(token));
    return;
  }
  uint32_t end = sc_parser_position(parser) + sc_slot_width(token);
  for (sc_token read;
       read = sc_parser_read(parser), is_edge(token) ? read.terminal != SC_EDGE : read.end < end;)
    continue;
}

/* Floyd's locality: a subtree that was parsed without recovery is what a fresh parse would build, as long as
 * its two neighbours are the same terminals and neither needs recovery. */
static sc_node *reuse_the_rest(sc_parser *parser) {
  for (bool same_neighbour = false;;) {
    for (; frame_is_spent(parser); leave(parser))
      if (matches(parser, top_frame(parser))) return splice(parser);
    sc_slot slot = next_slot(parser);
    if (sc_slot_is_node(slot)) {
      if (same_neighbour && !sc_slot_recovered(slot) &&
          handles_left_by(parser, follower(top_frame(parser))) != SIZE_MAX)
        sc_parser_push_operand(parser, slot);
      else
        enter(parser, sc_slot_node(slot), false);
    } else if (slot && !sc_token_is_missing(slot)) {
      take_again(parser, slot);
      if (is_edge(slot)) return NULL;
      same_neighbour = true;
    }
  }
}

sc_node *sc_tree_edit(sc_tree *tree, sc_span removed, sc_slice inserted) {
  sc_parser *parser = tree->parser;
  sc_text_edit(&tree->text, removed, inserted);
  restore_stack(parser, damage_start(tree, removed.offset));
  sc_node *parent = relex(parser, removed, (uint32_t)inserted.length) ? reuse_the_rest(parser) : NULL;
  if (parent) return parent;
  leave(parser);
  sc_parser_finish(parser);
  return NULL;
}
