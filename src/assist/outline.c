#include "assist/outline.h"

/* A slot that is yet to be visited, and the end of the phrase that it is a terminal of. */
typedef struct stop {
  sc_place place;
  uint32_t end;
} stop;

static void add_landmark(sc_outline *outline, sc_tree *tree, stop at) {
  static const char *const openers[] = {"param", "op", "proc", "require", "begin"};
  sc_span keyword = sc_token_span(at.place);
  sc_token opener = {.terminal = sc_token_terminal(at.place.slot)};
  sc_landmark made = {.span = sc_span_between(keyword.offset, at.end), .label = keyword};
  while (made.kind < SC_COUNT(openers) && !sc_token_is(tree, opener, openers[made.kind])) made.kind++;
  if (made.kind == SC_COUNT(openers) || !keyword.length) return;

  sc_token next = sc_token_after(tree, sc_span_end(keyword));
  if (made.kind == SC_LANDMARK_BODY) {
    made.name = sc_copy_string("workflow");
  } else if (made.kind == SC_LANDMARK_REQUIREMENT) {
    made.name = sc_token_meaning(tree, made.span);
  } else if (sc_token_is(tree, next, "NAME") && next.end <= at.end) {
    made.label = sc_span_of(next);
    made.name = sc_token_meaning(tree, made.label);
  }
  if (made.name) sc_push(&outline->landmarks, made);
}

static void outline_mini(sc_outline *outline, sc_tree *tree) {
  const sc_grammar *grammar = tree->grammar;
  uint16_t declaration = sc_grammar_find_nonterminal(grammar, sc_slice_of("declaration"));
  SC_VECTOR(stop) stops = {0};
  for (sc_push(&stops, (stop){{sc_slot_of_node(tree->root), 0}, 0}); stops.count;) {
    stop at = sc_pop(&stops);
    if (sc_slot_is_token(at.place.slot)) add_landmark(outline, tree, at);
    if (!sc_slot_is_node(at.place.slot)) continue;
    const sc_node *node = sc_slot_node(at.place.slot);
    unsigned declaring = sc_grammar_accepting(grammar, node->shape, sc_grammar_start(grammar)) |
                         sc_grammar_accepting(grammar, node->shape, declaration);
    if (node->parent && node->rules && !(node->rules & declaring)) continue;
    for (uint32_t i = node->count; i-- > 0;) {
      sc_place child = sc_child(at.place, i);
      sc_push(&stops, (stop){child, sc_place_end(sc_slot_is_terminal(child.slot) ? at.place : child)});
    }
  }
  sc_vector_free(&stops);
}

sc_outline sc_outline_of(sc_source *source) {
  sc_outline outline = {0};
  (sc_source_is_machine(source) ? sc_outline_machine : outline_mini)(&outline, &source->tree);
  return outline;
}

void sc_outline_free(sc_outline *outline) {
  sc_each (landmark, &outline->landmarks) {
    free(landmark->name);
    free(landmark->type);
  }
  sc_vector_free(&outline->landmarks);
  sc_vector_free(&outline->strings);
}

const sc_landmark *sc_landmark_at(const sc_outline *outline, uint32_t offset) {
  const sc_landmark *found = NULL;
  sc_each (landmark, &outline->landmarks)
    if (sc_spans_touch(landmark->span, (sc_span){offset, 0})) found = landmark;
  return found;
}

const sc_telling_string *sc_string_at(const sc_outline *outline, uint32_t offset) {
  sc_each (string, &outline->strings)
    if (sc_spans_touch(sc_span_of(string->token), (sc_span){offset, 0})) return string;
  return NULL;
}
