/* The trie of the rules' terminals, and the parser's tables over it. */
#include "grammar/draft.h"

/* The trie's edges: shape by terminal, with 0 for none. */
typedef SC_VECTOR(uint16_t) edges;

static void add_shape(sc_grammar *grammar, edges *trie, sc_shape shape) {
  sc_push(&grammar->shapes, shape);
  for (size_t i = 0; i < grammar->terminals.count; i++) sc_push(trie, 0);
}

static bool is_same_rule(const sc_rule *a, const sc_rule *b) {
  return a->nonterminal == b->nonterminal && a->endings == b->endings &&
         memcmp(a->gaps, b->gaps, (a->length + 1U) * sizeof *a->gaps) == 0;
}

static bool end_rule(sc_draft *draft, const sc_grammar *grammar, sc_shape *shape, const sc_rule *rule) {
  for (size_t i = 0; i < shape->rule_count; i++)
    if (is_same_rule(&grammar->rules.items[shape->rules[i]], rule))
      return sc_draft_error(draft, rule->place, "ambiguous", "this rule is the same as '%s'",
                            grammar->rules.items[shape->rules[i]].name);
  if (shape->rule_count == SC_RULES_OF_A_SHAPE)
    return sc_draft_error(draft, rule->place, "too-large", "at most %d rules may have the same terminals",
                          SC_RULES_OF_A_SHAPE);
  uint16_t bit = (uint16_t)(1U << shape->rule_count);
  shape->all |= bit;
  shape->rules[shape->rule_count++] = (uint16_t)(rule - grammar->rules.items);
  shape->is_list = rule->kind == SC_RULE_LIST;
  if (rule->length == 1 && sc_grammar_may_be_empty(grammar, rule->gaps[0]) &&
      sc_grammar_may_be_empty(grammar, rule->gaps[1]))
    shape->bare |= bit;
  for (size_t ends = 0; ends < SC_LIST_ENDINGS; ends++)
    if (!shape->is_list || rule->endings >> ends & 1U) shape->endings[ends] |= bit;
  return true;
}

/* Those of the text's two edges. */
enum { OWN_SHAPES = 2 };

static bool add_rule(sc_draft *draft, sc_grammar *grammar, edges *trie, const sc_rule *rule) {
  uint16_t index = (uint16_t)(rule - grammar->rules.items), at = 0;
  assert(trie->count > 0);
  for (uint16_t i = 0; i < rule->length; i++) {
    size_t edge = at * grammar->terminals.count + rule->terminals[i];
    if (!trie->items[edge]) {
      if (grammar->shapes.count == SC_SHAPE_LIMIT)
        return sc_draft_error(draft, rule->place, "too-large",
                              "the rules have more than %d different beginnings",
                              SC_SHAPE_LIMIT - OWN_SHAPES);
      trie->items[edge] = (uint16_t)grammar->shapes.count;
      add_shape(grammar, trie,
                (sc_shape){.terminal = rule->terminals[i], .length = (uint16_t)(i + 1), .shortest = index});
    }
    at = trie->items[edge];
    sc_shape *shape = &grammar->shapes.items[at];
    if (rule->length < grammar->rules.items[shape->shortest].length) shape->shortest = index;
    shape->opens |= sc_grammar_may_be_empty(grammar, rule->gaps[0]) || rule->endings == 1U << SC_OPEN_START;
    shape->takes_left |= rule->gaps[0] != SC_NONE;
    shape->takes_right |= rule->gaps[i + 1] != SC_NONE;
  }
  if (rule->kind == SC_RULE_LIST) trie->items[at * grammar->terminals.count + rule->terminals[0]] = at;
  return end_rule(draft, grammar, &grammar->shapes.items[at], rule);
}

static sc_action action_for(const sc_grammar *grammar, const edges *trie, size_t from, size_t terminal) {
  const sc_shape *shape = &grammar->shapes.items[from];
  uint16_t next = trie->items[from * grammar->terminals.count + terminal];
  switch (sc_grammar_relation(grammar, shape->terminal, terminal)) {
  case SC_YIELDS: return sc_action_of(grammar, SC_START, trie->items[terminal]);
  case SC_EQUALS: return sc_action_of(grammar, next ? SC_CONTINUE : SC_STUCK, next);
  case SC_TAKES: return (sc_action){.kind = shape->rule_count ? SC_REDUCE : SC_STUCK};
  default: return (sc_action){.kind = SC_STUCK};
  }
}

static void fill_tables(sc_grammar *grammar, const edges *trie) {
  size_t terminals = grammar->terminals.count, nonterminals = grammar->nonterminals.count;
  size_t width = sc_grammar_adrift(grammar, SC_BAD_TOKEN) + 1U;
  sc_action *actions = sc_new_array(sc_action, width * (terminals + 1));
  for (size_t i = 0; i < SC_COUNT(grammar->actions); i++)
    grammar->actions[i] = actions + width * SC_MIN(i, terminals);
  grammar->accepting = sc_new_array(uint16_t, grammar->shapes.count * nonterminals);
  for (size_t i = 0; i < terminals; i++) grammar->terminals.items[i].shape = trie->items[i];
  for (size_t from = 0; from < grammar->shapes.count; from++) {
    const sc_shape *shape = &grammar->shapes.items[from];
    for (size_t i = 0; i < terminals; i++) grammar->actions[i][from] = action_for(grammar, trie, from, i);
    for (size_t i = 0; i < shape->rule_count; i++)
      for (size_t wanted = 0; wanted < nonterminals; wanted++)
        if (sc_grammar_renames(grammar, wanted, grammar->rules.items[shape->rules[i]].nonterminal))
          grammar->accepting[from * nonterminals + wanted] |= (uint16_t)(1U << i);
  }
}

static void fill_leaves(sc_grammar *grammar) {
  size_t nonterminals = grammar->nonterminals.count;
  grammar->leaves = sc_new_array(uint16_t, grammar->terminals.count * nonterminals);
  uint16_t *entry = grammar->leaves;
  sc_each (terminal, &grammar->terminals)
    for (size_t wanted = 0; wanted < nonterminals; wanted++)
      *entry++ = sc_grammar_accepting(grammar, terminal->shape, wanted) &
                 grammar->shapes.items[terminal->shape].bare;
}

static void number_fillers(sc_grammar *grammar) {
  grammar->fillers = grammar->terminals.count;
  sc_each (shape, &grammar->shapes) {
    shape->first_filler = (uint16_t)grammar->fillers;
    grammar->fillers += shape->rule_count;
  }
}

/* Adds `rule`, which is a bit, to the entry of each filler that can be a `wanted`. */
static void allow(const sc_grammar *grammar, uint16_t *row, uint16_t wanted, uint16_t rule) {
  if (sc_grammar_may_be_empty(grammar, wanted)) row[0] |= rule;
  if (wanted == SC_NONE) return;
  for (size_t i = SC_EDGE + 1; i < grammar->terminals.count; i++)
    if (grammar->leaves[i * grammar->nonterminals.count + wanted]) row[i] |= rule;
  for (size_t i = 0; i < grammar->shapes.count; i++)
    for (unsigned left = sc_grammar_accepting(grammar, i, wanted); left; left &= left - 1)
      row[grammar->shapes.items[i].first_filler + __builtin_ctz(left)] |= rule;
}

static void fill_gaps(const sc_grammar *grammar, sc_shape *shape) {
  shape->allowing = sc_new_array(uint16_t, (shape->length + 1U) * grammar->fillers);
  for (size_t i = 0; i < shape->rule_count; i++)
    for (size_t gap = 0; gap <= shape->length; gap++)
      allow(grammar, shape->allowing + gap * grammar->fillers,
            grammar->rules.items[shape->rules[i]].gaps[gap], (uint16_t)(1U << i));
}

/* The edge of the text is hashed as a token that is missing. */
static void hash_literals(sc_grammar *grammar) {
  grammar->literals[SC_EDGE] = SC_HASH_ONE;
  for (size_t i = SC_EDGE + 1; i < grammar->terminals.count; i++) {
    const char *literal = grammar->terminals.items[i].literal;
    grammar->literals[i] = literal ? sc_hash_bytes(literal, strlen(literal)) : SC_NO_HASH;
  }
}

static void add_powers(const sc_grammar *grammar, sc_shape *list) {
  list->powers = sc_new_array(sc_hash, SC_LIST_POWERS);
  list->powers[0] = SC_HASH_ONE;
  for (size_t i = 1; i < SC_LIST_POWERS; i++)
    list->powers[i] =
        sc_hash_multiply_add(list->powers[i - 1], grammar->literals[list->terminal], (sc_hash){0});
}

static void fill_rows_adrift(sc_grammar *grammar) {
  size_t terminals = grammar->terminals.count;
  for (uint32_t left = SC_EDGE + 1; left < terminals; left++)
    for (uint32_t right = 0; right < terminals; right++) {
      sc_action started = sc_action_of(grammar, SC_START, grammar->terminals.items[right].shape),
                drifting = {SC_CONTINUE, false, sc_grammar_adrift(grammar, right)};
      bool starts = sc_grammar_relation(grammar, left, right) == SC_YIELDS && started.shape;
      grammar->actions[right][sc_grammar_adrift(grammar, left)] = starts ? started : drifting;
    }
}

bool sc_compute_shapes(sc_draft *draft, sc_grammar *grammar) {
  edges trie = {0};
  add_shape(grammar, &trie, (sc_shape){.terminal = SC_EDGE, .takes_right = true});
  bool sound = true;
  sc_each (rule, &grammar->rules) sound = sound && (!rule->length || add_rule(draft, grammar, &trie, rule));
  if (sound) {
    fill_tables(grammar, &trie);
    fill_leaves(grammar);
    fill_rows_adrift(grammar);
    number_fillers(grammar);
    hash_literals(grammar);
    sc_each (shape, &grammar->shapes) {
      fill_gaps(grammar, shape);
      if (shape->is_list) add_powers(grammar, shape);
    }
  }
  sc_vector_free(&trie);
  return sound;
}
