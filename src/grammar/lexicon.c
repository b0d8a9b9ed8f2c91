/* The subset construction. It runs each time a language is loaded, so it looks a transition up by the few
 * steps that it leads to before it pays for their closure. */
#include "base/table.h"
#include "grammar/pattern.h"

/* One state may hold most of the steps, so few states can still be much work.*/
enum { STATE_LIMIT = 10000, WORK_LIMIT = 20 * 1000 * 1000, MOST_CLASSES = 256 };

typedef struct subset {
  UT_hash_handle hh;
  sc_lexer_move move; /* to its state */
  size_t count;
  uint32_t steps[];
} subset;

typedef struct builder {
  sc_automaton automaton;
  sc_lexicon *lexicon;
  size_t class_count;
  subset *kernels, *closures;
  SC_VECTOR(subset *) states;
  SC_VECTOR(subset *) all;
  sc_buffer rows;
  sc_indices pending, closure, targets[MOST_CLASSES];
  uint32_t *visits, visit;
  size_t work; /* the steps that have been looked at */
} builder;

static subset *find_subset(subset *table, const sc_indices *steps) {
  subset *found;
  HASH_FIND(hh, table, steps->items, steps->count * sizeof(uint32_t), found);
  return found;
}

static subset *new_subset(builder *self, const sc_indices *steps, sc_lexer_move move) {
  size_t size = steps->count * sizeof(uint32_t);
  subset *added = sc_allocate(sizeof *added + size);
  added->move = move;
  added->count = steps->count;
  memcpy(added->steps, steps->items, size);
  sc_push(&self->all, added);
  return added;
}

static subset *add_subset(builder *self, subset **table, const sc_indices *steps, sc_lexer_move move) {
  subset *added = new_subset(self, steps, move);
  HASH_ADD_KEYPTR(hh, *table, added->steps, steps->count * sizeof(uint32_t), added);
  return added;
}

static int compare_steps(const void *a, const void *b) {
  return SC_ORDER(*(const uint32_t *)a, *(const uint32_t *)b);
}

/* The steps that read or accept, and that forks lead to from the kernel. */
static void close_over(builder *self, const sc_indices *kernel) {
  self->closure.count = 0;
  self->visits[0] = ++self->visit;
  sc_each (step, kernel) sc_push(&self->pending, *step);
  while (self->pending.count) {
    uint32_t index = sc_pop(&self->pending);
    self->work++;
    if (self->visits[index] == self->visit) continue;
    self->visits[index] = self->visit;
    const sc_step *step = &self->automaton.items[index];
    if (step->kind != SC_STEP_FORK) {
      sc_push(&self->closure, index);
      continue;
    }
    sc_push(&self->pending, step->next);
    sc_push(&self->pending, step->other);
  }
  sc_sort(&self->closure, compare_steps);
}

static size_t size_of_a_state(const builder *self) {
  return sizeof(sc_lexer_state) + self->class_count * sizeof(sc_lexer_move);
}

static sc_lexer_move move_to(builder *self, const sc_indices *kernel) {
  if (!kernel->count) return SC_NO_MOVE;
  subset *known = find_subset(self->kernels, kernel);
  if (known) return known->move;
  close_over(self, kernel);
  if (!self->closure.count) return SC_NO_MOVE;
  subset *state = find_subset(self->closures, &self->closure);
  if (!state) {
    state = add_subset(self, &self->closures, &self->closure,
                       (sc_lexer_move)(self->states.count * size_of_a_state(self)));
    sc_push(&self->states, state);
  }
  return add_subset(self, &self->kernels, kernel, state->move)->move;
}

static void classify_bytes(builder *self) {
  bool starts[257] = {true};
  sc_each (step, &self->automaton)
    if (step->kind == SC_STEP_BYTE) starts[step->low] = starts[step->high + 1] = true;
  for (size_t byte = 0; byte < 256; byte++) {
    self->class_count += starts[byte];
    self->lexicon->classes[byte] = (uint8_t)(self->class_count - 1);
  }
}

static bool same_steps(const sc_indices *a, const sc_indices *b) {
  return a->count == b->count && (!a->count || memcmp(a->items, b->items, a->count * sizeof(uint32_t)) == 0);
}

static void find_habits(const sc_lexicon *lexicon, sc_lexer_state *state, sc_lexer_move own) {
  state->stops = true;
  for (unsigned byte = 0; byte < 256; byte++) {
    sc_lexer_move move = state->moves[lexicon->classes[byte]];
    if (move == SC_NO_MOVE) continue;
    state->stops = false;
    if (move != own || byte >= 0x80) continue;
    state->loop.rows[byte & 15] |= (uint8_t)(1U << (byte >> 4));
    state->loops = true;
  }
}

static void add_row(builder *self, const subset *state) {
  size_t size = size_of_a_state(self);
  sc_reserve(&self->rows, size);
  sc_lexer_state *row = memset(self->rows.items + self->rows.count, 0, size);
  self->rows.count += size;
  row->accepts = SC_BAD_TOKEN;
  const uint8_t *classes = self->lexicon->classes;
  for (size_t i = 0; i < self->class_count; i++) self->targets[i].count = 0;
  for (size_t i = state->count; i-- > 0;) {
    const sc_step *step = &self->automaton.items[state->steps[i]];
    if (step->kind == SC_STEP_ACCEPT) row->accepts = (uint8_t)step->other;
    for (size_t j = classes[step->low]; step->kind == SC_STEP_BYTE && j <= classes[step->high]; j++)
      sc_push(&self->targets[j], step->next);
  }
  for (size_t i = 0; i < self->class_count; i++) {
    self->work += self->targets[i].count;
    row->moves[i] = i > 0 && same_steps(&self->targets[i], &self->targets[i - 1])
                        ? row->moves[i - 1]
                        : move_to(self, &self->targets[i]);
  }
  find_habits(self->lexicon, row, state->move);
}

static bool matches_nothing(builder *self, uint32_t entry) {
  close_over(self, &(sc_indices){&entry, 1, 1});
  return self->closure.count && self->automaton.items[*sc_last(&self->closure)].kind == SC_STEP_ACCEPT;
}

/* A token that no rule uses is not part of the language. */
static uint32_t token_of(const sc_draft *draft, const sc_grammar *grammar, const sc_draft_pattern *pattern) {
  if (pattern->role == SC_PATTERN_SKIP) return SC_SPACING;
  for (uint32_t i = 0; pattern->role == SC_PATTERN_TOKEN && i < grammar->terminals.count; i++)
    if (sc_slice_is(sc_draft_text(draft, pattern->name), grammar->terminals.items[i].name)) return i;
  return SC_BAD_TOKEN;
}

/* Literals go first, so that a keyword wins over a name. */
static bool add_tokens(builder *self, sc_draft *draft, const sc_grammar *grammar, sc_indices *entries) {
  sc_push(&self->automaton, (sc_step){0});
  for (uint32_t i = 1; i < grammar->terminals.count; i++)
    if (grammar->terminals.items[i].literal)
      sc_push(entries, sc_automaton_add_literal(&self->automaton, grammar->terminals.items[i].literal, i));
  sc_each (pattern, &draft->patterns) {
    uint32_t token = token_of(draft, grammar, pattern);
    if (token == SC_BAD_TOKEN) continue;
    uint32_t entry = sc_automaton_add_pattern(&self->automaton, draft, pattern->pattern, token);
    if (!entry) return false;
    free(self->visits);
    self->visits = sc_new_array(uint32_t, self->automaton.count);
    if (matches_nothing(self, entry))
      return sc_draft_error(draft, pattern->pattern, "empty-token", "this pattern matches the empty text");
    sc_push(entries, entry);
  }
  if (!self->visits) self->visits = sc_new_array(uint32_t, self->automaton.count);
  return true;
}

static bool build(builder *self, sc_draft *draft, const sc_indices *entries) {
  classify_bytes(self);
  close_over(self, entries);
  if (!self->closure.count)
    return sc_draft_error(draft, SC_NOWHERE, "no-tokens", "the grammar has no tokens");
  sc_push(&self->states, new_subset(self, &self->closure, SC_NO_MOVE));
  for (size_t i = 0; i < self->states.count; i++) {
    if (self->states.count >= STATE_LIMIT)
      return sc_draft_error(draft, SC_NOWHERE, "too-large", "the tokens need more than %d lexer states",
                            STATE_LIMIT);
    if (self->work > WORK_LIMIT)
      return sc_draft_error(draft, SC_NOWHERE, "too-large",
                            "the patterns can match in too many ways at once");
    add_row(self, self->states.items[i]);
  }
  add_row(self, &(subset){0});
  return true;
}

static void find_starts(sc_lexicon *lexicon, sc_lexer_move dead) {
  for (size_t byte = 0; byte < 256; byte++) {
    sc_lexer_move move = sc_lexer_state_at(lexicon->states, 0)->moves[lexicon->classes[byte]];
    const sc_lexer_state *state = lexicon->starts[byte] =
        sc_lexer_state_at(lexicon->states, move == SC_NO_MOVE ? dead : move);
    lexicon->lone[byte] = state->stops && state->accepts < SC_SPACING ? state->accepts : 0;
  }
}

bool sc_compute_lexicon(sc_draft *draft, sc_grammar *grammar) {
  builder self = {.lexicon = &grammar->lexicon};
  sc_indices entries = {0};
  bool sound = add_tokens(&self, draft, grammar, &entries) && build(&self, draft, &entries);
  grammar->lexicon.states = self.rows.items;
  if (sound) find_starts(&grammar->lexicon, (sc_lexer_move)(self.rows.count - size_of_a_state(&self)));
  HASH_CLEAR(hh, self.kernels);
  HASH_CLEAR(hh, self.closures);
  sc_each (each, &self.all) free(*each);
  for (size_t i = 0; i < MOST_CLASSES; i++) free(self.targets[i].items);
  free(self.all.items);
  free(self.states.items);
  free(self.pending.items);
  free(self.closure.items);
  free(self.automaton.items);
  free(self.visits);
  free(entries.items);
  return sound;
}
