#include "host/usage.h"

/* The warning that nothing uses it; or NULL. */
static const sc_diagnostic *warning_on(const sc_report *report, const sc_setting *setting) {
  const sc_diagnostic *found = sc_report_on_setting(report, setting->name);
  return found && strcmp(found->code, "unused") == 0 ? found : NULL;
}

/* Errors silence warnings, so a workflow that has any does not tell. */
static void mark_used(sc_project *project, const sc_target *target, sc_store *store) {
  sc_job *job = sc_job_new_for_once(project, target, store);
  sc_job_refresh(job);
  const sc_report *report = sc_job_analyse(job).report;
  sc_each (setting, &project->settings)
    setting->is_used |= !sc_report_has_errors(report) && !warning_on(report, setting);
  sc_job_free(job);
}

static bool are_all_used(const sc_settings *settings) {
  sc_each (setting, settings)
    if (!setting->is_used) return false;
  return true;
}

void sc_find_used_settings(sc_project *project, const sc_targets *targets, sc_store *store) {
  if (targets->count < 2) return;
  sc_each (target, targets)
    if (!are_all_used(&project->settings)) mark_used(project, target, store);
}

void sc_excuse_settings(sc_job *job) {
  sc_report *report = sc_job_report(job);
  sc_each (setting, &job->project->settings) {
    const sc_diagnostic *warning = setting->is_used ? warning_on(report, setting) : NULL;
    if (warning) sc_diagnostics_remove(&report->diagnostics, warning);
  }
}
