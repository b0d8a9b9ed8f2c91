#include "assist/timeline.h"

void sc_timeline_free(sc_timeline *timeline) {
  for (sc_name *name = NULL; (name = sc_names_next(&timeline->sections, name));) free(name->meaning);
  sc_names_free(&timeline->sections);
  timeline->sections = (sc_names){0};
}

void sc_timeline_record(sc_timeline *timeline, sc_workflow *workflow, const sc_report *report) {
  timeline->is_stale = sc_report_has_errors(report);
  if (timeline->is_stale) return;
  bool is_first = !timeline->workflow;
  timeline->workflow = workflow;
  timeline->latest = sc_figures_of(workflow, workflow->root);
  timeline->assumed = report->assumed.count;
  timeline->failing = 0;
  sc_each (requirement, &report->requirements) timeline->failing += requirement->verdict == SC_FAILS;
  sc_workflow_mark_past(workflow);
  if (is_first) sc_timeline_save(timeline);
}

void sc_timeline_save(sc_timeline *timeline) {
  if (timeline->is_stale || !timeline->workflow) return;
  sc_timeline_free(timeline);
  timeline->saved = timeline->latest;
  sc_each (source, &timeline->workflow->sources)
    for (sc_tour tour = sc_tour_of(*source, sc_whole_span(*source)); sc_tour_next_section(&tour);) {
      sc_name *name = sc_intern(&timeline->sections, sc_slice_of(sc_section_name(tour.at.cell)->text));
      if (!name->meaning) name->meaning = sc_new(sc_figures);
      *(sc_figures *)name->meaning = sc_figures_of(timeline->workflow, tour.at.cell);
    }
}

const sc_figures *sc_timeline_saved(const sc_timeline *timeline, const sc_name *section) {
  const sc_name *name = sc_names_find(&timeline->sections, sc_slice_of(section->text));
  return name ? name->meaning : NULL;
}

/* With history, fractions can pass their limits where they did not before. */
bool sc_timeline_rewind(const sc_timeline *timeline) {
  if (!timeline->workflow || !sc_workflow_has_past(timeline->workflow)) return false;
  if (!timeline->is_stale) return true;
  sc_workflow_swap_past(timeline->workflow);
  if (!sc_report_has_errors(&timeline->workflow->report)) return true;
  sc_timeline_resume(timeline);
  return false;
}

void sc_timeline_resume(const sc_timeline *timeline) {
  if (timeline->is_stale) sc_workflow_swap_past(timeline->workflow);
}
