/* The life of cells, and the marks that a change leaves on them. */
#include "attr/note.h"
#include "base/table.h"

void sc_evaluator_open(sc_evaluator *evaluator, sc_numbers numbers) {
  static const sc_cell_kind idle = {0};
  sc_domain *domains = evaluator->domains;
  *evaluator = (sc_evaluator){.exact = domains,
                              .working = domains + (numbers == SC_DOUBLES),
                              .domain_count = 2,
                              .backlog = {.kind = &idle, .freshness = SC_FRESH, .has_failed = true}};
  sc_domain_open(&domains[0], &sc_fractions, NULL, &evaluator->pool);
  sc_domain_open(&domains[1], NULL, NULL, &evaluator->pool);
  if (numbers < SC_FORMULAS) return;
  evaluator->exact = &domains[evaluator->domain_count++];
  evaluator->working = &domains[evaluator->domain_count++];
  evaluator->formulas = (sc_formulas){&domains[0], &domains[1], .is_probing = numbers == SC_PROBED_FORMULAS};
  sc_formulas_open(&evaluator->formulas, evaluator->exact, evaluator->working);
}

void sc_evaluator_close(sc_evaluator *evaluator) {
  for (size_t i = evaluator->domain_count; i-- > 0;) sc_domain_close(&evaluator->domains[i]);
  sc_formulas_close(&evaluator->formulas);
  sc_names_free(&evaluator->names);
  sc_pool_free(&evaluator->pool);
  sc_vector_free(&evaluator->needs);
  sc_vector_free(&evaluator->awaited);
  sc_vector_free(&evaluator->marked);
  free(evaluator->visits.items);
}

void sc_evaluator_sweep(sc_evaluator *evaluator) {
  evaluator->formulas.guards.count = 0;
  for (size_t i = evaluator->domain_count; i-- > 0;) {
    sc_domain_sweep(&evaluator->domains[i]);
    evaluator->domains[i].trouble = SC_NO_TROUBLE;
  }
}

/* After an edit this may be the wrong cell, but the right one has then been marked by the edit itself. */
sc_cell *sc_cell_parent(const sc_cell *cell) {
  const sc_node *node = cell->depth ? cell->node : NULL;
  for (unsigned i = 0; node && i < cell->depth; i++) node = node->parent;
  return node ? node->cell : NULL;
}

static void suspect(sc_evaluator *evaluator, sc_cell *cell) {
  if (!cell || cell->freshness != SC_FRESH) return;
  cell->freshness = SC_SUSPECT;
  sc_push(&evaluator->marked, cell);
}

/* Whatever depends on a cell that is not fresh is not fresh either, so marking stops at one. */
static void mark(sc_evaluator *evaluator, sc_cell *cell, sc_freshness freshness) {
  suspect(evaluator, cell);
  cell->freshness = (uint8_t)SC_MIN(cell->freshness, freshness);
  while (evaluator->marked.count) {
    const sc_cell *marked = sc_pop(&evaluator->marked);
    suspect(evaluator, sc_cell_parent(marked));
    for (const sc_link *link = marked->readers; link; link = link->next) suspect(evaluator, link->reader);
  }
}

void sc_cell_invalidate(sc_evaluator *evaluator, sc_cell *cell) { mark(evaluator, cell, SC_STALE); }

void sc_resume(sc_evaluator *evaluator) {
  for (const sc_link *link = evaluator->backlog.readers; link; link = link->next)
    sc_cell_invalidate(evaluator, link->reader);
}

static void detach(sc_evaluator *evaluator, sc_link *link) {
  sc_cell *target = link->target;
  assert(target);
  DL_DELETE(target->readers, link);
  link->target = NULL;
  if (target->kind->count_reader) target->kind->count_reader(evaluator, target, -1);
}

void sc_cell_forget(sc_evaluator *evaluator, sc_cell *cell) {
  for (sc_link *link; (link = cell->links);) {
    cell->links = link->next_read;
    if (link->target) detach(evaluator, link);
    sc_pool_give(&evaluator->pool, link, sizeof *link);
  }
  if (cell->notes) sc_notes_free(evaluator, cell);
}

void sc_cell_free(sc_evaluator *evaluator, sc_cell *cell) {
  if (!cell) return;
  while (cell->readers) {
    sc_cell_invalidate(evaluator, cell->readers->reader);
    detach(evaluator, cell->readers);
  }
  sc_cell_forget(evaluator, cell);
  if (cell->node) cell->node->cell = NULL;
  cell->kind->destroy(evaluator, cell);
}

void sc_cell_attach(sc_evaluator *evaluator, sc_cell *cell, sc_tree *tree, sc_node *node) {
  sc_cell_free(evaluator, node->cell);
  node->cell = cell;
  cell->tree = tree;
  cell->node = node;
}

/* Evaluation will read the cells beside the path of an edit. Asked for all at once, they arrive together. */
static void prefetch_cells_below(const sc_node *node) {
  for (uint32_t i = 0; i < node->count; i++) {
    const sc_cell *cell = sc_slot_is_node(node->slots[i]) ? sc_slot_node(node->slots[i])->cell : NULL;
    if (!cell) continue;
    __builtin_prefetch(cell);
    __builtin_prefetch(cell + 1);
  }
}

void sc_cells_follow_edit(sc_evaluator *evaluator, sc_tree *tree, sc_node *changed) {
  sc_each (orphan, &tree->orphans) (*orphan)->node = NULL;
  sc_each (orphan, &tree->orphans) sc_cell_free(evaluator, *orphan);
  sc_vector_free(&tree->orphans);
  for (const sc_node *node = changed; node; node = node->parent) prefetch_cells_below(node);
  for (sc_node *node = changed; node; node = node->parent) {
    sc_cell *cell = node->cell;
    if (!cell) continue;
    cell->is_edited = true;
    /* A note's place is relative to its cell's node, and the edit may lie between the two. */
    mark(evaluator, cell,
         node == changed || cell->kind->reads_subtree || cell->notes ? SC_STALE : SC_SUSPECT);
  }
}
