/* Makes cells fresh, each after those that it depends on, with a stack of its own. */
#include "attr/note.h"
#include "base/table.h"

/* In the units of a fraction's work. The first is about a fifth of a second. */
enum { MOST_OVERTIME = 30 * 1000 * 1000, WORK_OF_A_CELL = 1000, WORK_OF_A_TERM = 10 };

/* What dependents see of a cell, besides its values. */
typedef struct standing {
  const sc_cell *trap;
  bool has_failed, has_errors, has_warnings;
} standing;

/* What fractions have cost a cell. */
typedef struct effort {
  uint32_t limbs; /* of the longest */
  uint32_t work;
} effort;

typedef struct sc_visit {
  sc_placed_cell placed;
  size_t first, end; /* its children among the needs; those after them are cells that it awaits */
  size_t next;       /* the first need that may not be fresh */
  const sc_link *unchecked;
  standing before;
  bool has_changed, is_put_off;
  bool is_overfull;  /* joining its children so far is likely to pass a limit on fractions */
  effort own, below; /* the second is theirs, added up */
  uint32_t foreseen; /* the work of joining them */
} sc_visit;

static standing standing_of(const sc_cell *cell) {
  return (standing){cell->trap, cell->has_failed, cell->has_notes[SC_ERROR], cell->has_notes[SC_WARNING]};
}

static bool stands_as(const sc_cell *cell, standing before) {
  standing now = standing_of(cell);
  return now.trap == before.trap && now.has_failed == before.has_failed &&
         now.has_errors == before.has_errors && now.has_warnings == before.has_warnings;
}

void sc_add_child(sc_evaluator *evaluator, sc_cell *child, uint32_t offset) {
  const sc_node *owner = evaluator->current.cell->node;
  uint8_t depth = 0;
  for (const sc_node *node = child->node; owner && node && node != owner; node = node->parent) depth++;
  child->depth = depth;
  sc_push(&evaluator->needs, (sc_placed_cell){child, offset});
}

size_t sc_list_children(sc_evaluator *evaluator, sc_placed_cell parent) {
  size_t first = evaluator->needs.count;
  evaluator->current = parent;
  if (parent.cell->kind->list_children) parent.cell->kind->list_children(evaluator, parent.cell);
  return first;
}

static void link_to(sc_evaluator *evaluator, sc_cell *target) {
  sc_cell *reader = evaluator->current.cell;
  sc_link *link = sc_pool_take(&evaluator->pool, sizeof *link);
  *link = (sc_link){.reader = reader, .target = target};
  DL_APPEND(target->readers, link);
  *(evaluator->last_link ? &evaluator->last_link->next_read : &reader->links) = link;
  evaluator->last_link = link;
  if (target->kind->count_reader) target->kind->count_reader(evaluator, target, 1);
}

/* To read a busy cell is to close a cycle. Every cell on it fails, and sc_find_cycle finds it again. */
bool sc_read(sc_evaluator *evaluator, sc_cell *target) {
  sc_cell *reader = evaluator->current.cell;
  if (!evaluator->last_link || evaluator->last_link->target != target) link_to(evaluator, target);
  if (target->freshness != SC_FRESH && !target->is_busy) sc_push(&evaluator->awaited, sc_cell_placed(target));
  if (target->freshness != SC_FRESH || target->has_failed) {
    reader->has_failed = true;
    return false;
  }
  if (!reader->trap) reader->trap = target->trap;
  return true;
}

static void enter(sc_evaluator *evaluator, sc_placed_cell placed) {
  sc_cell *cell = placed.cell;
  cell->is_busy = true;
  bool is_new = cell->freshness == SC_NEW, is_put_off = evaluator->overtime > MOST_OVERTIME;
  if (is_put_off) cell->freshness = SC_STALE;
  size_t first = is_put_off ? evaluator->needs.count : sc_list_children(evaluator, placed);
  sc_push(&evaluator->visits, (sc_visit){placed, first, evaluator->needs.count, first, cell->links,
                                         standing_of(cell), is_new, .is_put_off = is_put_off});
}

/* Finds a cell that must be made fresh before the visited one. Old links are followed in the order of their
 * reading, and only while nothing has changed, so no cell is evaluated that would not be read again. */
static bool find_need(const sc_evaluator *evaluator, sc_visit *visit, sc_placed_cell *need) {
  while (visit->next < evaluator->needs.count) {
    *need = evaluator->needs.items[visit->next++];
    if (need->cell->freshness != SC_FRESH) return true;
  }
  sc_cell *cell = visit->placed.cell;
  while (cell->freshness == SC_SUSPECT && visit->unchecked) {
    sc_cell *target = visit->unchecked->target;
    visit->unchecked = visit->unchecked->next_read;
    if (target->is_busy) {
      cell->freshness = SC_STALE;
    } else if (target->freshness != SC_FRESH) {
      *need = sc_cell_placed(target);
      return true;
    }
  }
  return false;
}

static void inherit_from_children(const sc_evaluator *evaluator, sc_cell *cell) {
  cell->trap = NULL;
  cell->has_failed = cell->has_notes[SC_ERROR] = cell->has_notes[SC_WARNING] = false;
  for (size_t i = 0; i < evaluator->child_count; i++) {
    const sc_cell *child = evaluator->children[i].cell;
    cell->has_failed |= child->has_failed;
    cell->has_notes[SC_ERROR] |= child->has_notes[SC_ERROR];
    cell->has_notes[SC_WARNING] |= child->has_notes[SC_WARNING];
  }
}

static void count_overtime(sc_evaluator *evaluator) {
  sc_trouble trouble = sc_trouble_of(evaluator);
  if (evaluator->overtime || trouble == SC_TOO_LARGE || trouble == SC_FORMULA_TOO_LARGE)
    evaluator->overtime += WORK_OF_A_CELL + sc_fractions_of(evaluator->exact)->work +
                           (evaluator->working->formulas ? WORK_OF_A_TERM * evaluator->working->work : 0);
}

static void compute_from(sc_evaluator *evaluator, sc_visit *visit, size_t child_count) {
  sc_cell *cell = visit->placed.cell;
  evaluator->current = visit->placed;
  evaluator->child_count = child_count;
  evaluator->children = evaluator->child_count ? evaluator->needs.items + visit->first : NULL;
  evaluator->last_link = NULL;
  sc_cell_forget(evaluator, cell);
  inherit_from_children(evaluator, cell);
  if (visit->is_put_off) sc_read(evaluator, &evaluator->backlog);
  if (!cell->has_failed) visit->has_changed |= cell->kind->compute(evaluator, cell);
  if (!cell->has_failed) sc_note_trouble(evaluator);
  count_overtime(evaluator);
  sc_note_guards(evaluator);
  const sc_domain *fractions = sc_fractions_of(evaluator->exact);
  visit->own = (effort){(uint32_t)fractions->longest, (uint32_t)SC_MIN(fractions->work, SC_MOST_WORK)};
  sc_evaluator_sweep(evaluator);
}

/* The rest of the children could take several times as long as these, and cannot save the cell. */
static bool fails_already(sc_evaluator *evaluator, sc_visit *visit) {
  sc_cell *cell = visit->placed.cell;
  if (!cell->kind->is_fold || cell->freshness == SC_SUSPECT || visit->next >= visit->end ||
      evaluator->overtime)
    return false;
  compute_from(evaluator, visit, visit->next - visit->first);
  evaluator->awaited.count = visit->below.limbs = visit->foreseen = 0;
  visit->is_overfull = false;
  if (evaluator->overtime) sc_read(evaluator, &evaluator->backlog);
  return evaluator->overtime;
}

/* Returns false if the cell has read others that are not fresh yet. They have become its needs. */
static bool compute(sc_evaluator *evaluator, sc_visit *visit) {
  compute_from(evaluator, visit, visit->end - visit->first);
  evaluator->needs.count = visit->next = visit->end;
  while (evaluator->awaited.count) sc_push(&evaluator->needs, sc_pop(&evaluator->awaited));
  if (evaluator->needs.count > visit->end) return false;
  evaluator->stats.nodes_evaluated += visit->placed.cell->node != NULL;
  return true;
}

static void confirm_suspicion(sc_cell *cell) {
  if (cell && cell->freshness == SC_SUSPECT) cell->freshness = SC_STALE;
}

/* A fraction is too long only as an operand, so it takes one more child to show it. Joining a child is about
 * as much work as those before it were. */
static void weigh(sc_visit *parent, effort child) {
  parent->foreseen += parent->below.work;
  parent->is_overfull = parent->below.limbs > SC_MOST_LIMBS || parent->foreseen > SC_MOST_WORK;
  parent->below =
      (effort){parent->below.limbs + child.limbs, SC_MIN(parent->below.work + child.work, SC_MOST_WORK)};
}

static void leave(sc_evaluator *evaluator) {
  const sc_visit *visit = &sc_pop(&evaluator->visits);
  sc_cell *cell = visit->placed.cell;
  cell->is_busy = false;
  cell->freshness = SC_FRESH;
  evaluator->needs.count = visit->first;
  if (visit->own.limbs && evaluator->visits.count) weigh(sc_last(&evaluator->visits), visit->own);
  if (!visit->has_changed && stands_as(cell, visit->before)) return;
  confirm_suspicion(sc_cell_parent(cell));
  for (const sc_link *link = cell->readers; link; link = link->next) confirm_suspicion(link->reader);
}

void sc_evaluate_at(sc_evaluator *evaluator, sc_placed_cell placed) {
  evaluator->overtime = 0;
  if (placed.cell->freshness != SC_FRESH) enter(evaluator, placed);
  while (evaluator->visits.count) {
    sc_visit *visit = sc_last(&evaluator->visits);
    sc_placed_cell need;
    bool is_lost = visit->is_overfull && fails_already(evaluator, visit);
    if (!is_lost && find_need(evaluator, visit, &need))
      enter(evaluator, need);
    else if (is_lost || visit->placed.cell->freshness == SC_SUSPECT || compute(evaluator, visit))
      leave(evaluator);
  }
}

void sc_evaluate(sc_evaluator *evaluator, sc_cell *cell) {
  if (cell->freshness != SC_FRESH) sc_evaluate_at(evaluator, sc_cell_placed(cell));
}
