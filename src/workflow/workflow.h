/* A workflow: its texts, the cells over their trees, and its latest report. */
#ifndef SC_WORKFLOW_WORKFLOW_H
#define SC_WORKFLOW_WORKFLOW_H

#include "base/origin.h"
#include "base/trail.h"
#include "lang/asl/asl.h"
#include "lang/prism/prism.h"
#include "workflow/language.h"

/* From the weakest to the strongest. */
typedef enum sc_source_kind {
  SC_SOURCE_OWN,
  SC_SOURCE_PROPERTIES,
  SC_SOURCE_PROFILE,
  SC_SOURCE_SETTING,
  SC_SOURCE_REQUIREMENT
} sc_source_kind;

/* A setting or a requirement is a profile of one declaration. */
struct sc_source {
  sc_workflow *workflow;
  sc_source_kind kind;
  sc_tree tree;
  sc_sheet sheet;
  char *setting;  /* the name that it sets */
  sc_trail trail; /* to the workflow's past */
};

struct sc_report {
  sc_results results, assumed;
  SC_VECTOR(sc_requirement) requirements;
  sc_diagnostics diagnostics;
  sc_stats stats;
  size_t states;
  sc_strings strings; /* that the above point to */
};

/* A copy of a workflow's texts. Zeroed, it has none. */
typedef struct sc_snapshot {
  const sc_language *language;
  SC_VECTOR(struct sc_saved_source) sources;
  sc_strings strings;
} sc_snapshot;

typedef struct sc_saved_source {
  sc_source_kind kind;
  sc_file file;
  const char *unused, *setting;
  const sc_origin *origin;
} sc_saved_source;

struct sc_workflow {
  const sc_language *language;
  sc_evaluator evaluator;
  sc_values values;
  SC_VECTOR(sc_source *) sources; /* its own first */
  uint32_t sources_added;
  sc_attribution *attribution; /* if its language has a schema */
  sc_asl *asl;                 /* if it is a state machine */
  sc_prism *prism;             /* if it is a Markov chain */
  sc_cell *root;               /* of the results, after an analysis with no syntax error */
  sc_entries figures;          /* the results, as numbers of the working domain */
  size_t assumed_count;        /* also over formulas, whose report lists none */
  bool skips_requirements, only_binds;
  bool keeps_trails;
  /* Twins that decide ties, by their sc_numbers. Once one is needed it follows every edit, so that only the
   * first tie costs a whole analysis. */
  sc_workflow *referees[SC_FORMULAS + 1];
  /* For a tie with `values.base`: the texts of that version, until they have given its exact results. */
  sc_snapshot base_texts;
  sc_report exact_base;
  sc_report report;
};

static inline bool sc_source_is_machine(const sc_source *source) {
  return source->kind == SC_SOURCE_OWN && source->workflow->asl;
}

static inline bool sc_source_is_in_prism(const sc_source *source) {
  return source->kind <= SC_SOURCE_PROPERTIES && source->workflow->prism;
}

/* Like sc_workflow_new, for a language with no errors. The report of one that makes formulas has only
 * diagnostics; its results are its `figures`. */
sc_workflow *sc_workflow_over(const sc_language *language, sc_numbers numbers, const sc_file *file);

sc_snapshot sc_snapshot_of(sc_workflow *workflow);
sc_workflow *sc_snapshot_revive(const sc_snapshot *snapshot, sc_numbers numbers);
void sc_snapshot_free(sc_snapshot *snapshot);

/* The same texts over other numbers. */
sc_workflow *sc_workflow_twin(sc_workflow *workflow, sc_numbers numbers);

sc_source *sc_source_in_twin(const sc_source *source, const sc_workflow *twin);

/* Like sc_workflow_set, and says whether formulas keep the value as a symbol. */
void sc_workflow_set_keeping(sc_workflow *workflow, const char *name, const char *expression,
                             sc_keeping keeping);

/* Has diagnostics point into the file that the text was made from. The origin may be NULL, and must outlast
 * its use. */
void sc_source_set_origin(sc_source *source, const sc_origin *origin);

/* Like sc_source_edit, for an edit that is known to be within bounds. */
void sc_source_change(sc_source *source, sc_span removed, sc_slice inserted);

/* Makes the texts as they are the workflow's past. */
void sc_workflow_mark_past(sc_workflow *workflow);

/* Whether a past has been marked, and can still be returned to. */
bool sc_workflow_has_past(const sc_workflow *workflow);

/* Exchanges the texts with those of the past, and analyses them. The report keeps its stats. */
void sc_workflow_swap_past(sc_workflow *workflow);

/* The first diagnostic that points into the setting of that name, or NULL. */
const sc_diagnostic *sc_report_on_setting(const sc_report *report, const char *name);

void sc_report_clear(sc_report *report);

/* `to` is empty, and the copy owes nothing to the original. */
void sc_report_copy(sc_report *to, const sc_report *from);
void sc_report_copy_results(sc_report *to, sc_results *list, const sc_results *from);

/* Adds a figure to the report's results or assumed values. The name must last as long as the report. */
void sc_report_add(sc_report *report, sc_results *list, const char *name, double value, char *exact);

#endif
