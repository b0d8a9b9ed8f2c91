/* What the way from one version of a workflow to another does to its results, and why. */
#ifndef SC_CHANGE_COMPARISON_H
#define SC_CHANGE_COMPARISON_H

#include "workflow/workflow.h"

typedef struct sc_cause {
  char *what;
  char *file;       /* NULL if it is in no one file */
  size_t line;      /* in the new text; 0 if it has none */
  sc_report effect; /* whose results are what it adds to each of the base's */
  bool is_interaction;
} sc_cause;

typedef SC_VECTOR(sc_cause) sc_causes;

typedef enum sc_fate { SC_KEPT, SC_RENAMED, SC_ADDED, SC_DELETED } sc_fate;

/* Zeroed, it is of a workflow that has been kept and has no base yet. */
typedef struct sc_comparison {
  sc_fate fate;
  char *base_file, *base_machine; /* each may be NULL */
  sc_report base;
  sc_causes causes; /* they add up to the whole change, so there are none if there is none */
} sc_comparison;

void sc_comparison_free(sc_comparison *comparison);
void sc_comparison_copy(sc_comparison *to, const sc_comparison *from);

/* What a result has gained, or 0 if that is no more than rounding. */
double sc_result_change(const sc_results *before, const sc_results *after, const char *name);

/* ---- For a workflow that is at its base, with results ---- */

/* A new text for one of a workflow's sources. */
typedef struct sc_new_text {
  sc_source *source;
  sc_slice text;
  sc_tree *tree; /* of that text */
} sc_new_text;

/* One for the workflow's own source and each profile, and then settings that it does not have yet. */
typedef struct sc_revision {
  SC_VECTOR(sc_new_text) texts;
  SC_VECTOR(const char *) setting_names, setting_values;
} sc_revision;

/* Tries each change on its own, and then takes the workflow to the revision, by edits. Returns whether there
 * was a change that could have had an effect. The caller analyses the workflow, and then concludes. */
bool sc_comparison_try(sc_comparison *comparison, sc_workflow *workflow, const sc_revision *revision);

/* Adds what the causes so far leave of the whole change. If either version has errors, there are no causes.
 */
void sc_comparison_conclude(sc_comparison *comparison, const sc_report *report);

/* For sc_comparison_try: adds a cause whose effect is to take the base to `results`. It takes `what`. */
sc_cause *sc_comparison_add(sc_comparison *comparison, char *what, const char *file, size_t line,
                            const sc_results *results);

#endif
