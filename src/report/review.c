#include "report/review.h"

#include "report/causes.h"
#include "report/confidence.h"

/* GitHub shows no more annotations of one kind from a step. */
enum { MOST_CAUSES = 10 };

typedef struct holdings {
  sc_report report;
  sc_comparison comparison;
} holdings;

void sc_review_add(sc_review *review, const sc_outcome *outcome) {
  holdings *held = sc_new(holdings);
  sc_outcome copy = *outcome;
  sc_report_copy(&held->report, outcome->report);
  if (outcome->comparison) sc_comparison_copy(&held->comparison, outcome->comparison);
  copy.report = &held->report;
  sc_confidence_hold(copy.confidence);
  copy.comparison = outcome->comparison ? &held->comparison : NULL;
  copy.file = sc_strings_add(&held->report.strings, outcome->file);
  copy.machine = sc_strings_add(&held->report.strings, outcome->machine);
  copy.title = sc_strings_add(&held->report.strings, outcome->title);
  copy.profile = sc_strings_add(&held->report.strings, outcome->profile);
  sc_push(review, copy);
}

void sc_review_free(sc_review *review) {
  sc_each (outcome, review) {
    holdings *held = SC_CONTAINER(outcome->report, holdings, report);
    sc_report_clear(&held->report);
    sc_comparison_free(&held->comparison);
    sc_confidence_drop(outcome->confidence);
    free(held);
  }
  sc_vector_free(review);
}

void sc_remarks_free(sc_remarks *remarks) {
  sc_each (remark, remarks) free(remark->message);
  sc_vector_free(remarks);
}

static void add_remark(sc_remarks *remarks, const sc_outcome *outcome, sc_remark remark) {
  bool is_option = strcmp(remark.file, SC_SETTING_FILE) == 0 ||
                   strcmp(remark.file, SC_REQUIREMENT_FILE) == 0 ||
                   strcmp(remark.file, SC_PROPERTY_FILE) == 0;
  if (is_option || strcmp(remark.code, "broken-base") == 0)
    remark = (sc_remark){remark.level, remark.code, outcome->file, .message = remark.message};
  sc_push(remarks, remark);
}

void sc_write_failure(sc_buffer *to, const sc_outcome *outcome, const sc_requirement *requirement) {
  sc_buffer_format(to, "the requirement `%s` %s", requirement->text, sc_verdict_phrase(requirement->verdict));
  if (strcmp(requirement->file, sc_title_of(outcome)) != 0)
    sc_buffer_format(to, " for `%s`", sc_title_of(outcome));
  sc_push(to, ' ');
  sc_write_grounds(to, outcome, requirement);
  if (!outcome->comparison || !outcome->comparison->causes.count) return;
  sc_buffer_add_string(to, "; ");
  sc_write_headline(to, outcome);
}

static void add_causes(sc_remarks *remarks, const sc_outcome *outcome) {
  sc_buffer text = {0};
  if (outcome->comparison->fate != SC_KEPT) {
    sc_write_headline(&text, outcome);
    sc_push(remarks, (sc_remark){SC_LEVEL_NOTE, "change", outcome->file, .message = sc_buffer_take(&text)});
  }
  sc_chosen_causes causes = sc_main_causes(outcome, MOST_CAUSES);
  sc_each (each, &causes) {
    const sc_cause *cause = *each;
    if (cause->is_interaction) continue;
    sc_buffer_format(&text, "%s: ", cause->what);
    sc_write_effect(&text, outcome, cause);
    if (cause->line && strcmp(cause->file, sc_title_of(outcome)) != 0)
      sc_buffer_format(&text, " for `%s`", sc_title_of(outcome));
    add_remark(remarks, outcome,
               (sc_remark){SC_LEVEL_NOTE, "change", cause->file ? cause->file : outcome->file, cause->line, 0,
                           sc_buffer_take(&text)});
  }
  sc_vector_free(&causes);
}

static void add_intervals(sc_remarks *remarks, const sc_outcome *outcome) {
  if (!outcome->confidence || (sc_is_unchanged(outcome) && !sc_count_unmet(outcome->report))) return;
  sc_buffer text = {0};
  sc_write_summary_of_intervals(&text, outcome);
  sc_push(remarks, (sc_remark){SC_LEVEL_NOTE, "confidence", outcome->file, .message = sc_buffer_take(&text)});
}

sc_remarks sc_remarks_on(const sc_outcome *outcome) {
  sc_remarks remarks = {0};
  sc_each (each, &outcome->report->diagnostics.list)
    add_remark(&remarks, outcome,
               (sc_remark){(sc_level)each->severity, each->code, each->file, each->line, each->column,
                           sc_copy_string(each->message)});
  sc_each (each, &outcome->report->requirements) {
    sc_buffer text = {0};
    if (each->verdict == SC_HOLDS) continue;
    sc_write_failure(&text, outcome, each);
    add_remark(&remarks, outcome,
               (sc_remark){SC_LEVEL_ERROR, "requirement", each->file, each->line, 0, sc_buffer_take(&text)});
  }
  const char *objection = sc_strict_objection(outcome);
  if (objection)
    sc_push(&remarks,
            (sc_remark){SC_LEVEL_ERROR, "strict", outcome->file, .message = sc_format("it %s", objection)});
  add_intervals(&remarks, outcome);
  if (outcome->comparison) add_causes(&remarks, outcome);
  return remarks;
}
