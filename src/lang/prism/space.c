#include "lang/prism/space.h"

enum { MOST_MEGABYTES = 1024 };

void sc_space_free(sc_space *space) {
  sc_valuer_close(&space->valuer);
  sc_keys_free(&space->states);
  sc_matrix_free(&space->matrix);
  sc_vector_free(&space->deadlocks);
  sc_guards_free(&space->guards);
  sc_vector_free(&space->offers);
}

bool sc_space_has_room(sc_space *space, double bytes) {
  enum { TO_SOLVE_A_STATE = 32 };
  size_t taken = sc_keys_bytes(&space->states) + (size_t)space->states.count * TO_SOLVE_A_STATE +
                 space->matrix.transitions.count * sizeof(sc_transition) +
                 sc_weights_bytes(&space->valuer.weights) + space->valuer.memo_bytes;
  sc_model *model = space->valuer.model;
  if ((double)taken + bytes > MOST_MEGABYTES * 0x1p20)
    sc_model_error(model, (sc_site){model->text, SC_NOWHERE}, "too-large",
                   "the chain would take more than %d MB: it has %u states and %zu transitions so far",
                   MOST_MEGABYTES, space->states.count, space->matrix.transitions.count);
  return !model->has_failed;
}

/* Such a count could never be enumerated, so it only has to stay too large. */
static uint64_t saturated_product(uint64_t a, uint64_t b) { return SC_MIN(a * b, UINT32_MAX); }

void sc_space_find_offers(sc_space *space) {
  const sc_model *model = space->valuer.model;
  const sc_guarded_command *commands = model->commands.items;
  sc_guards_try(&space->guards, &space->valuer);
  space->offers.count = space->choices = 0;
  for (size_t at = 0, count = space->guards.holding.count; at < count;) {
    const uint32_t *enabled = space->guards.holding.items;
    sc_offer offer = {commands[enabled[at]].action, enabled + at, NULL, 1};
    uint32_t modules = 0;
    for (; at < count && commands[enabled[at]].action == offer.action; modules++) {
      size_t first = at;
      while (at < count && sc_are_rivals(&commands[enabled[first]], &commands[enabled[at]])) at++;
      offer.choices = saturated_product(offer.choices, at - first);
    }
    offer.end = enabled + at;
    if (modules < model->partners.items[offer.action]) continue;
    sc_push(&space->offers, offer);
    space->choices += offer.choices;
  }
}

/* ---- Rewards ---- */

static uint32_t chance_of_action(sc_space *space, uint32_t action) {
  sc_each (offer, &space->offers)
    if (offer->action == action)
      return sc_weight_ratio(&space->valuer.weights, offer->choices, space->choices);
  return SC_WEIGHT_ZERO;
}

/* `fixed` has the weight of each item that does not vary, plus 1, once that is known. */
static uint32_t reward_here(sc_space *space, const sc_rewards *rewards, const sc_indices *holding,
                            uint32_t *fixed, bool with_transitions) {
  sc_weights *weights = &space->valuer.weights;
  uint32_t sum = SC_WEIGHT_ZERO;
  bool has_offers = false;
  sc_each (index, holding) {
    const sc_reward_item *item = &rewards->items.items[*index];
    if (item->is_for_transition && !with_transitions) continue;
    if (item->is_for_transition && !has_offers) sc_space_find_offers(space), has_offers = true;
    uint32_t share = item->is_for_transition ? chance_of_action(space, item->action) : SC_WEIGHT_ONE;
    if (share == SC_WEIGHT_ZERO) continue;
    if (item->value->varies || !fixed[*index])
      fixed[*index] = sc_weigh(&space->valuer, item->value, item->site, SC_AS_REWARD) + 1;
    sum = sc_weight_sum(weights, sum, sc_weight_product(weights, share, fixed[*index] - 1));
  }
  return sum;
}

sc_number *sc_space_rewards(sc_space *space, const sc_rewards *rewards, sc_domain *domain,
                            bool with_transitions) {
  sc_valuer *valuer = &space->valuer;
  sc_number *column = sc_column_new(domain, space->states.count);
  uint32_t *fixed = sc_new_array(uint32_t, rewards->items.count);
  sc_guards guards = {0};
  sc_each (item, &rewards->items) sc_push(&guards.terms, item->guard);
  sc_guards_index(&guards, valuer);
  for (uint32_t state = 0; state < space->states.count && sc_space_may_grow(space); state++) {
    sc_space_enter(space, state);
    sc_guards_try(&guards, valuer);
    uint32_t weight = reward_here(space, rewards, &guards.holding, fixed, with_transitions);
    sc_replace(domain, &column[state],
               sc_lower(domain, valuer->model->exact, valuer->weights.numbers.items[weight]));
    sc_domain_tidy(valuer->model->exact);
  }
  sc_guards_free(&guards);
  free(fixed);
  return column;
}
