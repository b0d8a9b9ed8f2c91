#include "host/succession.h"

typedef struct succession {
  sc_comparison *comparison;
  sc_job *old, *job;
  sc_buffer *texts; /* of the new job's inputs */
} succession;

static void analyse_base(sc_comparison *comparison, sc_job *old) {
  sc_job_refresh(old);
  if (old->workflow) old->workflow->skips_requirements = true;
  sc_report_copy(&comparison->base, sc_job_analyse(old).report);
}

/* The old workflow's texts must stand for the new one's, rank by rank. */
static bool can_inherit(const succession *self) {
  sc_job *job = self->job, *old = self->old;
  if (!self->comparison->base.results.count || old->inputs.count > job->inputs.count) return false;
  for (size_t i = 0; i < job->inputs.count; i++)
    if (job->inputs.items[i].error ||
        (i < old->inputs.count && job->inputs.items[i].kind != old->inputs.items[i].kind))
      return false;
  return sc_job_language_for(job, sc_buffer_string(self->texts)) == old->language;
}

/* Returns whether anything has changed that could have an effect. */
static bool inherit(const succession *self) {
  sc_job *job = self->job, *old = self->old;
  sc_revision revision = {0};
  job->language = old->language;
  job->workflow = old->workflow;
  old->workflow = NULL;
  for (size_t i = 0; i < job->inputs.count; i++) {
    sc_input *input = &job->inputs.items[i];
    input->source = i < old->inputs.count
                        ? old->inputs.items[i].source
                        : sc_workflow_add_profile(job->workflow, input->kind, &(sc_file){"", "", 0});
    sc_text_rename(&input->source->tree.text, sc_input_name(input));
    sc_push(&revision.sources, input->source);
    sc_push(&revision.files, (sc_file){input->path, sc_buffer_string(&self->texts[i]), self->texts[i].count});
  }
  for (size_t i = old->project->settings.count; i < job->project->settings.count; i++) {
    sc_push(&revision.setting_names, job->project->settings.items[i].name);
    sc_push(&revision.setting_values, job->project->settings.items[i].expression);
  }
  bool has_changed = sc_comparison_try(self->comparison, job->workflow, &revision);
  job->workflow->skips_requirements = false;
  sc_each (requirement, &job->project->requirements) sc_workflow_require(job->workflow, *requirement);
  sc_vector_free(&revision.sources);
  sc_vector_free(&revision.files);
  sc_vector_free(&revision.setting_names);
  sc_vector_free(&revision.setting_values);
  return has_changed;
}

static void start_afresh(const succession *self) {
  for (size_t i = 0; i < self->job->inputs.count && (i == 0 || self->job->workflow); i++)
    sc_job_take(self->job, &self->job->inputs.items[i], sc_buffer_slice(&self->texts[i]));
}

static void reach_new_version(succession *self) {
  sc_job *job = self->job;
  const sc_results *base = &self->comparison->base.results;
  sc_snapshot base_texts = base->count ? sc_snapshot_of(self->old->workflow) : (sc_snapshot){0};
  self->texts = sc_new_array(sc_buffer, job->inputs.count);
  for (size_t i = 0; i < job->inputs.count; i++) sc_job_read(job, &job->inputs.items[i], &self->texts[i]);
  bool has_changed = true;
  if (can_inherit(self))
    has_changed = inherit(self);
  else
    start_afresh(self);
  for (size_t i = 0; i < job->inputs.count; i++) sc_vector_free(&self->texts[i]);
  free(self->texts);
  if (!job->workflow || !base->count) {
    sc_snapshot_free(&base_texts);
    return;
  }
  job->workflow->values.base = base;
  job->workflow->values.is_own_base = !has_changed;
  job->workflow->base_texts = base_texts;
}

/* The base's first error, as a warning: a change that mends a workflow must be able to pass. */
static void tell_of_broken_base(sc_report *report, const sc_comparison *comparison, const char *label) {
  sc_diagnostic warning = *comparison->base.diagnostics.list.items;
  char *message = sc_format(
      "the base has an error, so it is not compared and requirements on it are skipped: %s", warning.message);
  char *file = sc_format("%s%s%s", label ? label : "", label ? ":" : "", warning.file);
  warning.severity = SC_WARNING;
  warning.code = "broken-base";
  warning.message = message;
  warning.file = file;
  sc_diagnostics_add(&report->diagnostics, &warning);
  free(message);
  free(file);
}

sc_outcome sc_succeed(sc_comparison *comparison, sc_job *old, sc_job *job) {
  static const sc_report nothing;
  double start = sc_seconds_now();
  if (old) analyse_base(comparison, old);
  sc_outcome outcome = {.file = comparison->base_file,
                        .report = &nothing,
                        .is_in_dollars = old && old->workflow && old->workflow->asl};
  if (old && job) reach_new_version(&(succession){comparison, old, job, NULL});
  if (!old) sc_job_refresh(job);
  if (job) outcome = sc_job_analyse(job);
  sc_comparison_conclude(comparison, outcome.report);
  /* No change was found, yet there is one: keys that are given twice have traded places. */
  if (job && comparison->causes.count && job->workflow->values.is_own_base) {
    job->workflow->values.is_own_base = false;
    outcome = sc_job_analyse(job);
  }
  if (job && old && sc_report_has_errors(&comparison->base))
    tell_of_broken_base((sc_report *)outcome.report, comparison, old->store ? old->store->label : NULL);
  outcome.comparison = comparison;
  outcome.seconds = sc_seconds_now() - start;
  return outcome;
}
