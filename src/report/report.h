/* Reports, written out. Nothing here prints: it all goes to a page. */
#ifndef SC_REPORT_REPORT_H
#define SC_REPORT_REPORT_H

#include "change/comparison.h"
#include "confidence/confidence.h"
#include "report/terminal.h"

/* The file that diagnostics name for a property from the command line. */
#define SC_PROPERTY_FILE "<prop>"

/* A report, and what is known beside it. */
typedef struct sc_outcome {
  const char *file;
  const char *machine, *title; /* if it has a name in its file: that, and the two together */
  const sc_report *report;
  const sc_results *earlier;       /* results to show the change from; may be NULL */
  const char *profile;             /* where assumed values belong; may be NULL */
  const sc_comparison *comparison; /* may be NULL */
  sc_confidence *confidence;       /* may be NULL */
  double runs_per_month;           /* 0 if that is not known */
  bool is_strict;                  /* a warning or an assumed value counts against it */
  bool is_in_dollars;
  bool has_stats;
  double seconds;
} sc_outcome;

static inline const char *sc_title_of(const sc_outcome *outcome) {
  return outcome->title ? outcome->title : outcome->file;
}

/* The results of the version that it is compared with; NULL if there are none. */
static inline const sc_results *sc_base_results(const sc_outcome *outcome) {
  return outcome->comparison && outcome->comparison->base.results.count ? &outcome->comparison->base.results
                                                                        : NULL;
}

/* "unchanged", "changed", "renamed", "added" or "deleted", of one that has a comparison. */
const char *sc_status_name(const sc_outcome *outcome);

/* Whether it has a comparison, in which it is where it was and has the results that it had. */
bool sc_is_unchanged(const sc_outcome *outcome);

size_t sc_count_unmet(const sc_report *report);

/* What --strict objects to, as a sentence that lacks its subject; or NULL. */
const char *sc_strict_objection(const sc_outcome *outcome);

/* Whether it has an error, a requirement that is not met, or such an objection. */
bool sc_fails(const sc_outcome *outcome);

/* Whether it is worth showing among many. */
bool sc_has_news(const sc_outcome *outcome);

/* The results in full. */
void sc_write_results(sc_page *page, const sc_outcome *outcome);

/* If the outcome has them. */
void sc_write_stats(sc_page *page, const sc_outcome *outcome);

/* "rest on 3 assumed values" */
void sc_write_assumed_count(sc_buffer *to, size_t count);

/* "(0.9798 against 0.975)", with the digits that it takes to tell the two apart. */
void sc_write_sides(sc_buffer *to, const sc_report *report, const sc_requirement *requirement);

/* Why one of the outcome's requirements has its verdict: that, or its interval if it has one. */
void sc_write_grounds(sc_buffer *to, const sc_outcome *outcome, const sc_requirement *requirement);

/* The results as a row, of a table that sc_start_overview has given its head. */
void sc_start_overview(sc_table *table);
void sc_add_to_overview(sc_table *table, const sc_outcome *outcome);

/* With its line of text, and a caret. */
void sc_write_diagnostic(sc_page *page, const sc_diagnostic *diagnostic);

/* Each of them, and a last line if some may be left out. */
void sc_write_diagnostics(sc_page *page, const sc_diagnostics *diagnostics);

/* One object on one line. */
void sc_write_json(sc_page *page, const sc_outcome *outcome);

/* A grammar's precedence matrix. In JSON, `grammar` may be NULL. */
void sc_write_matrix(sc_page *page, const sc_grammar *grammar);
void sc_write_matrix_json(sc_page *page, const sc_outcome *outcome, const sc_grammar *grammar);

/* The syntax tree of a workflow that has been analysed, with its attributes. */
void sc_write_tree(sc_page *page, sc_workflow *workflow);
void sc_write_tree_json(sc_page *page, const sc_outcome *outcome, sc_workflow *workflow);

static inline const char *sc_verdict_name(sc_verdict verdict) {
  return verdict == SC_HOLDS ? "holds" : verdict == SC_FAILS ? "fails" : "undecided";
}

/* What follows "the requirement". */
static inline const char *sc_verdict_phrase(sc_verdict verdict) {
  return verdict == SC_UNDECIDED ? "is undecided" : sc_verdict_name(verdict);
}

static inline const char *sc_severity_name(sc_severity severity) {
  return severity == SC_ERROR ? "error" : "warning";
}

#endif
