/* A failure mode is a result only where it can occur, which the twin's values may hide. So a further twin,
 * the scout, looks for modes at the ends of the ranges. */
#include "cli/sweep_columns.h"

/* A mode goes after its total, and among the others by the alphabet. */
static void add_mode(sc_strings *results, const char *name) {
  size_t stem = strcspn(name, "."), at = results->count;
  while (at && (strncmp(results->items[at - 1], name, stem) != 0 ||
                strcspn(results->items[at - 1], ".") != stem || strcmp(results->items[at - 1], name) > 0))
    at--;
  if (!at || strcmp(results->items[at - 1], name) == 0) return;
  sc_push(results, NULL);
  memmove(results->items + at + 1, results->items + at, (results->count - 1 - at) * sizeof *results->items);
  results->items[at] = sc_copy_string(name);
}

static void add_modes(sc_strings *results, const sc_workflow *from) {
  if (sc_report_has_errors(&from->report)) return;
  sc_each (figure, &from->figures) add_mode(results, figure->name->text);
}

/* The points of a file are not known before its rows are due, so small counts stand for them. */
static void move_to_end(sc_workflow *scout, sc_points *points, const sc_strings *moved, bool is_last) {
  for (size_t i = 0; i < points->names.count; i++) {
    const char *name = points->names.items[i];
    if (!sc_strings_have(moved, name)) continue;
    char *value = points->path ? sc_copy_string(is_last ? "2" : "1") : sc_points_end(points, i, is_last);
    sc_workflow_set_keeping(scout, name, value, SC_KEEPS_ALL);
    free(value);
  }
  sc_workflow_analyse(scout);
}

/* A symbol hides no mode, so only the counts are moved, unless the values as they are have an error. */
static void scout_for_modes(sc_strings *results, sc_workflow *scout, sc_points *points) {
  bool has_formula = !sc_report_has_errors(&scout->report);
  sc_strings counts = {0};
  if (has_formula) sc_symbolic_fix_counts(scout, &counts);
  for (int is_last = 0; is_last < 2; is_last++) {
    move_to_end(scout, points, has_formula ? &counts : &points->names, is_last);
    add_modes(results, scout);
  }
  sc_strings_free(&counts);
}

sc_strings sc_sweep_columns(sc_workflow *workflow, const sc_workflow *twin, const sc_symbolic_plan *plan,
                            sc_points *points) {
  bool has_formula = !sc_report_has_errors(&twin->report);
  sc_strings results = {0};
  if (has_formula) {
    sc_each (figure, &twin->figures) sc_strings_add(&results, figure->name->text);
  } else {
    sc_each (result, workflow->values.results) sc_strings_add(&results, result->name);
  }
  if (workflow->prism) return results;
  if (!has_formula) add_modes(&results, workflow);
  if (has_formula ? sc_symbolic_has_counts(twin) : !sc_symbolic_is_too_large(twin)) {
    sc_workflow *scout = sc_symbolic_twin(workflow, plan);
    scout_for_modes(&results, scout, points);
    sc_workflow_free(scout);
  }
  return results;
}
