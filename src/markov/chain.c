#include "markov/chain.h"

enum { MOST_WORK = 400 * 1000 * 1000 };

typedef struct move {
  uint32_t state;
  sc_number probability;
} move;

typedef struct state {
  SC_VECTOR(move) moves; /* out of it; once it is eliminated, into it from the states that were left */
  sc_indices sources;    /* that have a move to it, and eliminated ones that had */
  uint32_t source_count; /* without those */
  uint32_t position;     /* from 1, among the moves of the state that is being updated */
  sc_number exit;        /* once it is eliminated, the chance of not staying */
  sc_number arrivals;    /* straight from the start, or by way of eliminated states */
  bool is_live;          /* a run can reach it, and it is not eliminated */
} state;

/* Eliminating a state makes a move for each pair of a source and a target, so the fewest pairs go first. */
typedef struct candidate {
  uint64_t pairs;
  uint32_t state;
} candidate;

struct sc_chain {
  sc_domain *domain;
  state *states;
  uint32_t count;
  SC_VECTOR(candidate) heap; /* may hold a state more than once */
  sc_indices eliminated;
  size_t work;
};

sc_chain *sc_chain_new(sc_domain *domain, uint32_t states) {
  sc_chain *chain = sc_new(sc_chain);
  *chain = (sc_chain){.domain = domain, .states = sc_new_array(state, states), .count = states};
  for (uint32_t i = 0; i < states; i++) chain->states[i].exit = chain->states[i].arrivals = domain->zero;
  return chain;
}

void sc_chain_free(sc_chain *chain) {
  for (uint32_t i = 0; i < chain->count; i++) {
    sc_vector_free(&chain->states[i].moves);
    sc_vector_free(&chain->states[i].sources);
  }
  sc_vector_free(&chain->heap);
  sc_vector_free(&chain->eliminated);
  free(chain->states);
  free(chain);
}

void sc_chain_add_move(sc_chain *chain, uint32_t from, uint32_t to, sc_number probability) {
  if (from != to && sc_sign(chain->domain, probability) != 0)
    sc_push(&chain->states[from].moves, (move){to, probability});
}

void sc_chain_set_exit(sc_chain *chain, uint32_t from, sc_number probability) {
  chain->states[from].exit = probability;
}

/* ---- Choosing the next state ---- */

static candidate candidate_for(const sc_chain *chain, uint32_t index) {
  return (candidate){(uint64_t)chain->states[index].source_count * chain->states[index].moves.count, index};
}

static bool precedes(candidate a, candidate b) {
  return a.pairs != b.pairs ? a.pairs < b.pairs : a.state < b.state;
}

static void nominate(sc_chain *chain, uint32_t index) {
  candidate added = candidate_for(chain, index);
  sc_push(&chain->heap, added);
  size_t at = chain->heap.count - 1;
  for (candidate *heap = chain->heap.items; at > 0 && precedes(added, heap[(at - 1) / 2]); at = (at - 1) / 2)
    heap[at] = heap[(at - 1) / 2];
  chain->heap.items[at] = added;
}

static candidate take_best(sc_chain *chain) {
  candidate *heap = chain->heap.items, best = heap[0], last = sc_pop(&chain->heap);
  size_t at = 0;
  for (size_t child; (child = 2 * at + 1) < chain->heap.count; at = child) {
    child += child + 1 < chain->heap.count && precedes(heap[child + 1], heap[child]);
    if (!precedes(heap[child], last)) break;
    heap[at] = heap[child];
  }
  heap[at] = last;
  return best;
}

/* ---- Elimination ---- */

static void add_source(state *target, uint32_t source) {
  sc_push(&target->sources, source);
  target->source_count++;
}

static void find_live_states(sc_chain *chain, uint32_t start) {
  sc_indices found = {0};
  sc_push(&found, start);
  chain->states[start].is_live = true;
  for (size_t i = 0; i < found.count; i++)
    sc_each (out, &chain->states[found.items[i]].moves) {
      state *target = &chain->states[out->state];
      add_source(target, found.items[i]);
      if (!target->is_live) sc_push(&found, out->state);
      target->is_live = true;
    }
  sc_each (index, &found) nominate(chain, *index);
  sc_vector_free(&found);
}

/* Replaces a source's move to `gone` by moves to wherever that leads. Returns the move's probability. */
static sc_number bypass(sc_chain *chain, uint32_t index, const state *gone, sc_number leaving) {
  sc_domain *domain = chain->domain;
  state *source = &chain->states[index];
  for (uint32_t i = 0; i < source->moves.count; i++)
    chain->states[source->moves.items[i].state].position = i + 1;
  sc_number probability = source->moves.items[gone->position - 1].probability,
            share = sc_divide(domain, probability, leaving);
  source->exit = sc_add_product(domain, source->exit, share, gone->exit);
  sc_each (out, &gone->moves) {
    state *target = &chain->states[out->state];
    if (target->position) {
      sc_number *known = &source->moves.items[target->position - 1].probability;
      *known = sc_add_product(domain, *known, share, out->probability);
    } else if (target != source) {
      sc_push(&source->moves, (move){out->state, sc_multiply(domain, share, out->probability)});
      add_source(target, index);
    }
  }
  uint32_t position = gone->position;
  sc_each (out, &source->moves) chain->states[out->state].position = 0;
  source->moves.items[position - 1] = *sc_last(&source->moves);
  source->moves.count--;
  chain->work += source->moves.count + gone->moves.count;
  nominate(chain, index);
  return probability;
}

/* Returns false if the state cannot be left. */
static bool eliminate(sc_chain *chain, uint32_t index) {
  sc_domain *domain = chain->domain;
  state *gone = &chain->states[index];
  sc_number leaving = gone->exit;
  sc_each (out, &gone->moves) leaving = sc_add(domain, leaving, out->probability);
  if (sc_sign(domain, leaving) == 0) return false;

  __typeof__(gone->moves) incoming = {0};
  sc_each (source, &gone->sources)
    if (chain->states[*source].is_live)
      sc_push(&incoming, (move){*source, bypass(chain, *source, gone, leaving)});
  sc_number share = sc_divide(domain, gone->arrivals, leaving);
  sc_each (out, &gone->moves) {
    state *target = &chain->states[out->state];
    target->arrivals = sc_add_product(domain, target->arrivals, share, out->probability);
    target->source_count--;
    nominate(chain, out->state);
  }
  sc_vector_free(&gone->moves);
  gone->moves = incoming;
  gone->exit = leaving;
  gone->is_live = false;
  sc_push(&chain->eliminated, index);
  return true;
}

sc_solution sc_chain_solve(sc_chain *chain, uint32_t start, sc_number *visits, uint32_t *trap) {
  sc_domain *domain = chain->domain;
  chain->states[start].arrivals = domain->one;
  for (uint32_t i = 0; i < chain->count; i++) visits[i] = domain->zero;
  for (find_live_states(chain, start); chain->heap.count && !domain->trouble;) {
    candidate best = take_best(chain);
    if (!chain->states[best.state].is_live || best.pairs != candidate_for(chain, best.state).pairs) continue;
    if (chain->work + best.pairs > MOST_WORK) return SC_TANGLED;
    *trap = best.state;
    if (!eliminate(chain, best.state) && !domain->trouble) return SC_TRAPPED;
  }
  while (chain->eliminated.count) {
    uint32_t index = sc_pop(&chain->eliminated);
    const state *gone = &chain->states[index];
    sc_number arrivals = gone->arrivals;
    sc_each (in, &gone->moves)
      arrivals = sc_add_product(domain, arrivals, visits[in->state], in->probability);
    visits[index] = sc_divide(domain, arrivals, gone->exit);
  }
  return SC_SOLVED;
}
