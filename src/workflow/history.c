/* The way back to the last texts that had results. An edit is as cheap backwards as forwards, so undoing a
 * few costs far less than keeping a copy of every tree and cell would. */
#include "workflow/workflow.h"

bool sc_workflow_has_past(const sc_workflow *workflow) {
  sc_each (source, &workflow->sources)
    if ((*source)->trail.is_lost) return false;
  return workflow->keeps_trails;
}

void sc_workflow_mark_past(sc_workflow *workflow) {
  sc_each (source, &workflow->sources) sc_trail_clear(&(*source)->trail);
  workflow->keeps_trails = true;
}

/* The edits that undo a trail leave the one that redoes it. */
static void retrace(sc_source *source) {
  sc_trail trail = source->trail;
  source->trail = (sc_trail){0};
  for (size_t i = trail.sites.count; i-- > 0;)
    sc_source_change(source, trail.sites.items[i].span, sc_buffer_slice(&trail.sites.items[i].former));
  sc_trail_clear(&trail);
}

void sc_workflow_swap_past(sc_workflow *workflow) {
  sc_stats stats = workflow->report.stats;
  sc_each (source, &workflow->sources) retrace(*source);
  sc_workflow_analyse(workflow);
  workflow->report.stats = stats;
}
