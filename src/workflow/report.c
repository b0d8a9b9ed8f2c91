#include "workflow/workflow.h"

#define ITEM(vector, index) ((index) < (vector)->count ? &(vector)->items[index] : NULL)

void sc_report_clear(sc_report *report) {
  sc_vector_free(&report->results);
  sc_vector_free(&report->assumed);
  sc_vector_free(&report->requirements);
  sc_diagnostics_free(&report->diagnostics);
  sc_strings_free(&report->strings);
  report->states = 0;
}

void sc_report_add(sc_report *report, sc_results *list, const char *name, double value, char *exact) {
  if (exact) sc_push(&report->strings, exact);
  sc_push(list, (sc_result){name, value, exact});
}

void sc_report_copy_results(sc_report *to, sc_results *list, const sc_results *from) {
  sc_each (result, from)
    sc_push(list, (sc_result){sc_strings_add(&to->strings, result->name), result->value,
                              sc_strings_add(&to->strings, result->exact)});
}

void sc_report_copy(sc_report *to, const sc_report *from) {
  sc_report_copy_results(to, &to->results, &from->results);
  sc_report_copy_results(to, &to->assumed, &from->assumed);
  sc_each (requirement, &from->requirements) {
    sc_push(&to->requirements, *requirement);
    sc_last(&to->requirements)->text = sc_strings_add(&to->strings, requirement->text);
    sc_last(&to->requirements)->file = sc_strings_add(&to->strings, requirement->file);
  }
  sc_diagnostics_add_all(&to->diagnostics, &from->diagnostics);
  to->stats = from->stats;
  to->states = from->states;
}

const sc_result *sc_report_result(const sc_report *report, size_t index) {
  return ITEM(&report->results, index);
}

const sc_result *sc_report_assumed(const sc_report *report, size_t index) {
  return ITEM(&report->assumed, index);
}

const sc_requirement *sc_report_requirement(const sc_report *report, size_t index) {
  return ITEM(&report->requirements, index);
}

const sc_diagnostic *sc_report_diagnostic(const sc_report *report, size_t index) {
  return ITEM(&report->diagnostics.list, index);
}

const sc_result *sc_report_find(const sc_report *report, const char *name) {
  return sc_results_find(&report->results, name);
}

bool sc_report_has_errors(const sc_report *report) { return sc_diagnostics_failed(&report->diagnostics); }

size_t sc_report_states(const sc_report *report) { return report->states; }

const sc_stats *sc_report_stats(const sc_report *report) { return &report->stats; }
