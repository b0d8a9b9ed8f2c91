/* Turns the notes of fresh cells into diagnostics. The outcome depends on the text alone: not on the order of
 * past edits, and so not on the balance of its lists. */
#include "attr/note.h"

static void report(sc_evaluator *evaluator, sc_placed_cell placed, const sc_note *note, sc_severity severity,
                   sc_diagnostics *diagnostics) {
  if (sc_diagnostics_full(diagnostics, severity)) return;
  sc_spelling spelling = {.nearest = note->suggestion};
  if (note->candidates) {
    spelling.written = note->misspelt->text;
    note->candidates(evaluator, &spelling);
  }
  sc_span span = {placed.offset + note->span.offset, note->span.length};
  sc_diagnose_misspelt(diagnostics, severity, &placed.cell->tree->text, span, note->code, note->message,
                       spelling.nearest);
}

/* A cell that is yet to be visited. */
typedef struct stop {
  sc_placed_cell placed;
  sc_placed_cell parent;
  const sc_note *death; /* the parent's note that the cell cannot be reached */
} stop;

typedef struct tour {
  sc_evaluator *evaluator;
  sc_diagnostics *diagnostics;
  sc_severity severity;
  SC_VECTOR(stop) stops;
  uint32_t silent_until; /* the end of the dead code that was reported last */
} tour;

static const sc_note *death_of(sc_placed_cell child, sc_placed_cell parent) {
  for (const sc_note *note = parent.cell->notes; note && child.cell->node; note = note->next)
    if (note->kind == SC_NOTE_DEAD &&
        parent.offset + note->span.offset - child.offset < child.cell->node->width)
      return note;
  return NULL;
}

/* What follows a dead item of a list is dead too, to the end of the whole list. */
static uint32_t end_of_death(stop dead) {
  const sc_node *list = dead.parent.cell->node;
  if (!list || !list->height) return sc_place_end(sc_cell_place(dead.placed));
  while (list->parent->height > list->height) list = list->parent;
  return sc_place_end(sc_node_place(list));
}

static void visit(tour *self, sc_placed_cell placed) {
  sc_evaluator *evaluator = self->evaluator;
  for (const sc_note *note = placed.cell->notes; note; note = note->next)
    if (note->kind == (sc_note_kind)self->severity)
      report(evaluator, placed, note, self->severity, self->diagnostics);
  for (size_t first = sc_list_children(evaluator, placed); evaluator->needs.count > first;) {
    sc_placed_cell child = sc_pop(&evaluator->needs);
    const sc_note *death = self->severity == SC_WARNING ? death_of(child, placed) : NULL;
    if (death || (child.cell->tree && child.cell->has_notes[self->severity]))
      sc_push(&self->stops, (stop){child, placed, death});
  }
}

void sc_report_notes(sc_evaluator *evaluator, sc_cell *root, sc_diagnostics *diagnostics) {
  tour self = {.evaluator = evaluator,
               .diagnostics = diagnostics,
               .severity = root->has_notes[SC_ERROR] ? SC_ERROR : SC_WARNING};
  if (root->has_notes[self.severity]) visit(&self, sc_cell_placed(root));
  while (self.stops.count && !sc_diagnostics_full(diagnostics, self.severity)) {
    stop next = sc_pop(&self.stops);
    if (next.placed.offset < self.silent_until) continue;
    if (next.death) {
      if (*next.death->message) report(evaluator, next.parent, next.death, SC_WARNING, diagnostics);
      self.silent_until = end_of_death(next);
    } else {
      visit(&self, next.placed);
    }
  }
  sc_vector_free(&self.stops);
}

void sc_report_trap(sc_evaluator *evaluator, const sc_cell *root, sc_diagnostics *diagnostics) {
  if (root->has_failed || !root->trap) return;
  for (const sc_note *note = root->trap->notes; note; note = note->next)
    if (note->kind == SC_NOTE_TRAP)
      report(evaluator, sc_cell_placed(root->trap), note, SC_ERROR, diagnostics);
}

/* The first cell that has failed among those that `placed` depends on; or no cell. */
static sc_placed_cell cause_of_failure(sc_evaluator *evaluator, sc_placed_cell placed) {
  sc_placed_cell cause = {0};
  for (size_t first = sc_list_children(evaluator, placed); evaluator->needs.count > first;) {
    sc_placed_cell child = sc_pop(&evaluator->needs);
    if (child.cell->has_failed) cause = child;
  }
  for (const sc_link *link = placed.cell->links; link && !cause.cell; link = link->next_read)
    if (link->target->has_failed) cause = sc_cell_placed(link->target);
  return cause;
}

sc_cell *sc_find_cycle(sc_evaluator *evaluator, sc_cell *failed) {
  SC_VECTOR(sc_cell *) path = {0};
  sc_placed_cell at = sc_cell_placed(failed);
  for (; at.cell && !at.cell->is_busy; at = cause_of_failure(evaluator, at)) {
    at.cell->is_busy = true;
    sc_push(&path, at.cell);
  }
  sc_cell *found = NULL;
  bool on_cycle = false;
  sc_each (cell, &path) {
    on_cycle |= *cell == at.cell;
    if (on_cycle && !found && (*cell)->node && (*cell)->links) found = *cell;
    (*cell)->is_busy = false;
  }
  sc_vector_free(&path);
  return found;
}
