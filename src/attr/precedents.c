#include "attr/precedents.h"

enum { PLACES = 256 };

struct sc_precedent {
  uint64_t key, era;
  const sc_cell *cell;
  size_t longest; /* of the fractions that it made, by which the evaluator foresees one that is too long */
};

/* A note or a trap has a place, which is not the other phrase's. */
static bool can_stand_for(const sc_cell *earlier, const sc_cell *cell) {
  return earlier->freshness == SC_FRESH && earlier->kind == cell->kind && earlier->node &&
         sc_hash_equal(earlier->node->hash, cell->node->hash) && !earlier->has_failed && !earlier->notes &&
         !earlier->trap;
}

static struct sc_precedent *place_of(sc_precedents *precedents, const sc_node *node) {
  return &precedents->places[node->hash.low % PLACES];
}

const sc_cell *sc_precedents_follow(sc_precedents *precedents, sc_evaluator *evaluator) {
  const sc_cell *cell = evaluator->current.cell;
  const struct sc_precedent *found =
      cell->node && precedents->places ? place_of(precedents, cell->node) : NULL;
  if (!found || !found->cell || found->key != cell->node->hash.low || found->era != precedents->era ||
      !can_stand_for(found->cell, cell))
    return NULL;
  for (const sc_link *link = found->cell->links; link; link = link->next_read)
    sc_read(evaluator, link->target);
  sc_fractions_of(evaluator->exact)->longest = found->longest;
  return found->cell;
}

/* Each phrase has probes of its own. */
void sc_precedents_add(sc_precedents *precedents, sc_evaluator *evaluator) {
  const sc_cell *cell = evaluator->current.cell;
  if (!cell->node || sc_is_probing(evaluator->working)) return;
  if (!precedents->places) precedents->places = sc_new_array(struct sc_precedent, PLACES);
  *place_of(precedents, cell->node) = (struct sc_precedent){cell->node->hash.low, precedents->era, cell,
                                                            sc_fractions_of(evaluator->exact)->longest};
}
