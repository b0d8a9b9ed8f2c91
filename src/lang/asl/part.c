#include "lang/asl/graph.h"

static sc_machine_part **siblings_of(const sc_machine_part *part) {
  return part->owner ? &part->owner->children : &part->asl->strays;
}

static void leave_siblings(sc_machine_part *part) {
  sc_machine_part **siblings = siblings_of(part);
  assert(*siblings && (part != *siblings || part->next || part->prev == part));
  DL_DELETE(*siblings, part);
}

void sc_part_set_noteworthy(sc_machine_part *part) {
  for (; part && !part->is_noteworthy; part = part->owner) part->is_noteworthy = true;
}

void sc_part_move(sc_machine_part *part, sc_machine_part *owner) {
  if (part->prev) leave_siblings(part);
  part->owner = owner;
  DL_APPEND(*siblings_of(part), part);
  if (part->is_noteworthy) sc_part_set_noteworthy(owner);
}

void sc_part_unbind(sc_machine_part *part) {
  sc_asl *asl = part->asl;
  while (part->children) sc_part_move(part->children, NULL);
  sc_each (arrow, &part->arrows) sc_labels_touch(&asl->labels, asl->evaluator, arrow->target)->arrows--;
  part->arrows.count = 0;
  if (!part->label) return;
  sc_labels_touch(&asl->labels, asl->evaluator, part->name);
  DL_DELETE2(part->label->states, part, prev_namesake, next_namesake);
  part->label = NULL;
}

void sc_part_forget_assumed(sc_evaluator *evaluator, sc_machine_part *part) {
  sc_each (value, &part->assumed) {
    sc_name_drop(value->stem);
    sc_drop(evaluator->exact, value->value);
  }
  part->asl->assumed.count -= part->assumed.count;
  sc_vector_free(&part->assumed);
}

void sc_part_list_children(sc_evaluator *evaluator, sc_cell *cell) {
  for (sc_machine_part *child = ((sc_machine_part *)cell)->children; child; child = child->next)
    sc_add_child(evaluator, &child->cell, evaluator->current.offset + child->offset);
}

void sc_part_destroy(sc_evaluator *evaluator, sc_cell *cell) {
  sc_machine_part *part = (sc_machine_part *)cell;
  sc_part_unbind(part);
  leave_siblings(part);
  sc_vector_free(&part->arrows);
  sc_part_forget_assumed(evaluator, part);
  sc_graph_drop(evaluator->working, part->graph);
  sc_summary_drop(evaluator->working, &part->summary);
  sc_map_drop(evaluator->working, part->moves);
  sc_drop(evaluator->working, part->succeeds);
  sc_map_drop(evaluator->working, part->raises);
  sc_pool_give(&evaluator->pool, part, sizeof *part);
}

/* The recursion is over a list's height. */
void sc_add_parts_of(sc_placed_cells *to, sc_placed_cell owner) {
  for (sc_machine_part *child = sc_part_in(owner)->children; child; child = child->next) {
    if (child->cell.kind == &sc_group_kind)
      sc_add_parts_of(to, sc_place_child(owner, child));
    else
      sc_push(to, sc_place_child(owner, child));
  }
}

bool sc_asl_is_state(const sc_cell *cell) { return cell->kind == &sc_state_kind; }

const sc_record *sc_asl_attributes(const sc_cell *cell, sc_value values[SC_ASL_ATTRIBUTE_COUNT]) {
  static sc_attribute names[] = {{"next", SC_TYPE_MAP},          {"success", SC_TYPE_NUMBER},
                                 {"failure", SC_TYPE_MAP},       {"cost", SC_TYPE_NUMBER},
                                 {"time", SC_TYPE_NUMBER},       {"time_high", SC_TYPE_NUMBER},
                                 {"transitions", SC_TYPE_NUMBER}};
  static const sc_record record = {names, SC_COUNT(names), SC_COUNT(names)};
  if (cell->kind != &sc_state_kind && cell->kind != &sc_scope_kind) return NULL;
  const sc_machine_part *part = (const sc_machine_part *)cell;
  values[0].map = part->moves;
  values[1].number = part->summary.success;
  values[2].map = part->summary.failures;
  for (size_t i = SC_COST; i <= SC_TRANSITIONS; i++) values[3 + i].number = part->summary.rewards[i];
  return &record;
}
