/* Finds the states breadth first, so that their rows come in their order. */
#include <inttypes.h>

#include "base/progress.h"
#include "lang/prism/space.h"

/* Probabilities may miss a sum of 1 by the first without a word, and by the second with a warning, as in
 * PRISM. */
static const double unnoticed = 1e-12, tolerated = 1e-5;

typedef SC_VECTOR(uint64_t) words;

typedef struct explorer {
  sc_space *space;
  sc_valuer *valuer;
  sc_weights *weights;
  size_t width;
  /* An outcome is a weight and a state. An effect is a weight, the bits that it sets, and those that it
   * keeps. */
  words outcomes, combined, effects;
  sc_indices latest; /* for each state, the index from 1 of the last transition to it */
  sc_keys sums;      /* that are not plainly 1 */
  sc_indices scales; /* that make them so */
} explorer;

/* ---- The probabilities of a command ---- */

static bool is_near_one(sc_domain *exact, sc_number sum, double margin) {
  return !sc_holds(exact, sum, SC_LESS, sc_from_double(exact, 1 - margin), SC_TO_CHECK) &&
         !sc_holds(exact, sum, SC_GREATER, sc_from_double(exact, 1 + margin), SC_TO_CHECK);
}

static uint32_t scale_for(explorer *self, const sc_guarded_command *command, uint32_t total) {
  sc_model *model = self->valuer->model;
  sc_number sum = self->weights->numbers.items[total];
  bool is_noticed = !is_near_one(model->exact, sum, unnoticed);
  sc_buffer written = {0};
  if (is_noticed) sc_write_double(&written, sc_approximate(model->exact, sum));
  if (is_noticed && !is_near_one(model->exact, sum, tolerated))
    sc_state_error(self->valuer, command->site, "out-of-range", "the probabilities add up to %s, not 1",
                   sc_buffer_string(&written));
  else if (is_noticed)
    sc_warning(model->diagnostics, command->site.text, command->site.span, "rounded-probabilities",
               "the probabilities add up to %s, and are scaled to make that 1", sc_buffer_string(&written));
  sc_vector_free(&written);
  if (model->has_failed || (!is_noticed && sc_is_symbolic(model->exact, sum))) return SC_WEIGHT_ONE;
  return sc_weights_apply(self->weights, SC_DIVIDE, SC_WEIGHT_ONE, total);
}

static void weigh_branches(explorer *self, sc_guarded_command *command) {
  uint32_t total = SC_WEIGHT_ZERO;
  bool varies = false;
  sc_each_in_list (branch, command->branches) {
    if (branch->probability->varies || !command->is_weighed)
      branch->weight = sc_weigh(self->valuer, branch->probability, branch->site, SC_AS_PROBABILITY);
    total = sc_weight_sum(self->weights, total, branch->weight);
    varies |= branch->probability->varies;
  }
  command->is_weighed = true;
  command->weights_vary = varies;
  command->scale = SC_WEIGHT_ONE;
  if (total == SC_WEIGHT_ONE) return;
  uint32_t index = sc_keys_add(&self->sums, &(uint64_t){total});
  if (index == self->scales.count) sc_push(&self->scales, scale_for(self, command, total));
  command->scale = self->scales.items[index];
}

/* ---- The outcomes of an offer ---- */

static uint64_t *add_words(words *all, size_t count) {
  sc_reserve(all, count);
  all->count += count;
  return all->items + all->count - count;
}

static void add_effect(explorer *self, const sc_branch *branch, uint32_t weight) {
  uint64_t *effect = add_words(&self->effects, 1 + 2 * self->width), *set = effect + 1,
           *kept = set + self->width;
  *effect = weight;
  for (size_t i = 0; i < self->width; i++) set[i] = 0, kept[i] = UINT64_MAX;
  sc_each_in_list (assignment, branch->assignments) {
    const sc_state_variable *variable = &self->valuer->model->variables.items[assignment->variable];
    int64_t value = sc_whole_of(self->valuer, assignment->value);
    if (value < variable->least || value > variable->most)
      sc_state_error(self->valuer, assignment->target.site, "out-of-range",
                     "'%s' would become %" PRId64 ", outside its range [%" PRId64 "..%" PRId64 "]",
                     variable->declared.name->text, value, variable->least, variable->most);
    set[variable->word] |= sc_packed_bits(variable, value);
    kept[variable->word] &= ~variable->mask;
  }
}

static void add_effects(explorer *self, sc_guarded_command *command) {
  if (!command->is_weighed || command->weights_vary) weigh_branches(self, command);
  sc_each_in_list (branch, command->branches)
    if (branch->weight != SC_WEIGHT_ZERO)
      add_effect(self, branch, sc_weight_product(self->weights, command->scale, branch->weight));
}

/* Each outcome so far, with each effect. */
static void apply_effects(explorer *self) {
  size_t width = self->width;
  const words *outcomes = &self->outcomes, *effects = &self->effects;
  self->combined.count = 0;
  if (outcomes->count * effects->count > UINT16_MAX &&
      !sc_space_has_room(self->space, 8.0 * (double)outcomes->count * (double)effects->count / (double)width))
    self->outcomes.count = 0;
  for (size_t i = 0; i < outcomes->count; i += 1 + width)
    for (size_t j = 0; j < effects->count; j += 1 + 2 * width) {
      const uint64_t *before = outcomes->items + i, *effect = effects->items + j;
      uint64_t *after = add_words(&self->combined, 1 + width);
      *after = sc_weight_product(self->weights, (uint32_t)*before, (uint32_t)*effect);
      for (size_t k = 1; k <= width; k++) after[k] = (before[k] & effect[width + k]) | effect[k];
    }
  SC_SWAP(self->outcomes, self->combined);
}

static void find_outcomes(explorer *self, const sc_offer *offer) {
  sc_guarded_command *commands = self->valuer->model->commands.items;
  self->outcomes.count = 0;
  uint64_t *start = add_words(&self->outcomes, 1 + self->width);
  *start = sc_weight_ratio(self->weights, 1, self->space->choices);
  for (size_t i = 0; i < self->width; i++) start[1 + i] = self->valuer->packed[i];
  for (const uint32_t *at = offer->first, *first = at; at < offer->end; first = at) {
    self->effects.count = 0;
    for (; at < offer->end && sc_are_rivals(&commands[*first], &commands[*at]); at++)
      add_effects(self, &commands[*at]);
    apply_effects(self);
  }
}

/* ---- Rows ---- */

static void add_transition(explorer *self, uint32_t target, uint32_t weight) {
  sc_matrix *matrix = &self->space->matrix;
  while (self->latest.count <= target) sc_push(&self->latest, 0);
  if (self->latest.items[target] > sc_matrix_start(matrix, sc_matrix_size(matrix))) {
    uint32_t *known = &matrix->transitions.items[self->latest.items[target] - 1].weight;
    *known = sc_weight_sum(self->weights, *known, weight);
  } else {
    sc_push(&matrix->transitions, (sc_transition){target, weight});
    self->latest.items[target] = (uint32_t)matrix->transitions.count;
  }
}

static void add_row(explorer *self, uint32_t state) {
  sc_space *space = self->space;
  sc_space_enter(space, state);
  sc_space_find_offers(space);
  sc_each (offer, &space->offers) {
    find_outcomes(self, offer);
    for (size_t i = 0; i < self->outcomes.count; i += 1 + self->width)
      sc_keys_prefetch(&space->states, self->outcomes.items + i + 1);
    for (size_t i = 0; i < self->outcomes.count; i += 1 + self->width)
      add_transition(self, sc_keys_add(&space->states, self->outcomes.items + i + 1),
                     (uint32_t)self->outcomes.items[i]);
  }
  if (!space->offers.count) {
    sc_push(&space->deadlocks, state);
    add_transition(self, state, SC_WEIGHT_ONE);
  }
  sc_matrix_end_row(&space->matrix);
}

static void warn_of_deadlocks(sc_space *space) {
  const sc_model *model = space->valuer.model;
  sc_buffer state = {0};
  sc_space_enter(space, space->deadlocks.items[0]);
  sc_write_state(&state, &space->valuer);
  if (space->deadlocks.count == 1)
    sc_warning(model->diagnostics, model->text, SC_NOWHERE, "deadlock",
               "nothing can happen in the state %s, so it gets a self-loop", sc_buffer_string(&state));
  else
    sc_warning(model->diagnostics, model->text, SC_NOWHERE, "deadlock",
               "nothing can happen in %zu states, so they get self-loops; the first is %s",
               space->deadlocks.count, sc_buffer_string(&state));
  sc_vector_free(&state);
}

void sc_space_explore(sc_space *space) {
  sc_valuer *valuer = &space->valuer;
  sc_model *model = valuer->model;
  sc_valuer_open(valuer);
  space->states.width = valuer->width;
  if (!model->has_failed) sc_space_add_initial_states(space);
  sc_each (command, &model->commands) sc_push(&space->guards.terms, command->guard);
  sc_guards_index(&space->guards, valuer);

  explorer self = {space, valuer, &valuer->weights, valuer->width, .sums.width = 1};
  for (uint32_t state = 0; state < space->states.count && sc_space_may_grow(space); state++) {
    add_row(&self, state);
    if (model->exact->formulas || model->exact->work) sc_domain_tidy(model->exact);
    if ((state + 1) % SC_NOW_AND_THEN == 0) sc_report_progress(space->states.count, "states");
  }
  if (space->deadlocks.count) warn_of_deadlocks(space);
  sc_keys_finish(&space->states);
  sc_keys_free(&self.sums);
  sc_vector_free(&self.scales);
  sc_vector_free(&self.latest);
  sc_vector_free(&self.outcomes);
  sc_vector_free(&self.combined);
  sc_vector_free(&self.effects);
}
