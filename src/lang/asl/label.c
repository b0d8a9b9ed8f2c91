#include "lang/asl/part.h"

sc_label *sc_labels_touch(sc_labels *labels, sc_evaluator *evaluator, sc_name *name) {
  sc_label *label = name->label;
  if (!label) {
    label = name->label = sc_pool_take(&evaluator->pool, sizeof *label);
    *label = (sc_label){.name = sc_name_hold(name)};
  }
  if (!label->is_touched) sc_push(&labels->touched, label);
  label->is_touched = true;
  return label;
}

static void settle(sc_label *label, sc_evaluator *evaluator) {
  uint32_t entrances = label->states && !label->states->next_namesake ? label->arrows : 0;
  if (entrances != label->entrances)
    for (const sc_machine_part *state = label->states; state; state = state->next_namesake)
      sc_cell_invalidate(evaluator, &state->owner->cell);
  label->entrances = entrances;
  label->is_touched = false;
}

void sc_labels_settle(sc_labels *labels, sc_evaluator *evaluator) {
  sc_each (each, &labels->touched) {
    sc_label *label = *each;
    settle(label, evaluator);
    if (label->states || label->arrows) continue;
    label->name->label = NULL;
    sc_name_drop(label->name);
    sc_pool_give(&evaluator->pool, label, sizeof *label);
  }
  labels->touched.count = 0;
}
