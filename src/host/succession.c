#include "host/succession.h"

#include "base/thread.h"

/* The new version of one input. */
typedef struct draft {
  sc_buffer text;
  sc_tree tree;
} draft;

typedef struct succession {
  sc_comparison *comparison;
  sc_job *old, *job;
  const sc_language *language; /* of the new version; NULL if it has no text */
  draft *drafts;
  sc_pool pool;
  sc_stats stats;
  sc_thread cleaner;
} succession;

/* It needs nothing of the base, so it runs beside that one's analysis, and leaves it a processor. */
static void *parse_drafts(void *argument) {
  succession *self = argument;
  for (size_t i = 0; self->language && i < self->job->inputs.count; i++) {
    draft *each = &self->drafts[i];
    const sc_grammar *grammar =
        i && !self->job->inputs.items[i].has_properties ? self->language->mini : self->language->grammar;
    sc_tree_open_on(&each->tree, grammar, &(sc_file){"", sc_buffer_string(&each->text), each->text.count},
                    &self->pool, &self->stats, (sc_crew_size){.threads = SC_MAX(grammar->threads, 1) - 1});
  }
  return NULL;
}

static void read_drafts(succession *self) {
  sc_job *job = self->job;
  bool has_texts = true;
  self->drafts = sc_new_array(draft, job->inputs.count);
  for (size_t i = 0; i < job->inputs.count; i++) {
    sc_job_read(job, &job->inputs.items[i], &self->drafts[i].text);
    has_texts &= !job->inputs.items[i].error && !sc_job_is_blocked(job);
  }
  self->language = has_texts ? sc_job_language_for(job, sc_buffer_string(&self->drafts->text)) : NULL;
  if (self->language && sc_language_diagnostic(self->language, 0)) self->language = NULL;
}

/* Likewise beside the new version's analysis. */
static void *free_drafts(void *argument) {
  succession *self = argument;
  for (size_t i = 0; i < self->job->inputs.count; i++) {
    if (self->language) sc_tree_close(&self->drafts[i].tree);
    sc_vector_free(&self->drafts[i].text);
  }
  free(self->drafts);
  sc_pool_free(&self->pool);
  return NULL;
}

static sc_outcome analyse_base(sc_comparison *comparison, sc_job *old) {
  if (old->workflow) old->workflow->skips_requirements = true;
  sc_outcome outcome = sc_job_analyse(old);
  sc_report_copy(&comparison->base, outcome.report);
  return outcome;
}

/* A PRISM model may have results and yet no sound tree. With other properties it has other results. */
static bool can_compare_models(const succession *self) {
  const sc_inputs *old = &self->old->inputs, *now = &self->job->inputs;
  for (size_t i = 0; self->old->workflow->prism && i < now->count; i++)
    if (i >= old->count || !sc_tree_is_sound(&self->drafts[i].tree) ||
        !sc_tree_is_sound(&old->items[i].source->tree) ||
        old->items[i].has_properties != now->items[i].has_properties ||
        (now->items[i].has_properties && !sc_hash_equal(now->items[i].hash, old->items[i].hash)))
      return false;
  return true;
}

/* The old workflow's texts must stand for the new one's, rank by rank. */
static bool can_inherit(const succession *self) {
  sc_job *job = self->job, *old = self->old;
  if (!self->comparison->base.results.count || self->language != old->language || !can_compare_models(self) ||
      old->inputs.count > job->inputs.count)
    return false;
  for (size_t i = 0; i < old->inputs.count; i++)
    if (job->inputs.items[i].kind != old->inputs.items[i].kind &&
        (self->drafts[i].text.count || old->inputs.items[i].source->tree.text.length))
      return false;
  return true;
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
    sc_push(&revision.texts,
            (sc_new_text){input->source, sc_buffer_slice(&self->drafts[i].text), &self->drafts[i].tree});
  }
  sc_job_tie_to_form(job);
  for (size_t i = old->project->settings.count; i < job->project->settings.count; i++) {
    sc_push(&revision.setting_names, job->project->settings.items[i].name);
    sc_push(&revision.setting_values, job->project->settings.items[i].expression);
  }
  bool has_changed = sc_comparison_try(self->comparison, job->workflow, &revision);
  job->workflow->skips_requirements = false;
  sc_each (requirement, &job->project->requirements) sc_workflow_require(job->workflow, *requirement);
  sc_vector_free(&revision.texts);
  sc_vector_free(&revision.setting_names);
  sc_vector_free(&revision.setting_values);
  return has_changed;
}

static void start_afresh(const succession *self) {
  for (size_t i = 0; i < self->job->inputs.count && (i == 0 || self->job->workflow); i++)
    sc_job_take(self->job, &self->job->inputs.items[i], sc_buffer_slice(&self->drafts[i].text));
}

static void reach_new_version(succession *self) {
  sc_job *job = self->job;
  read_drafts(self);
  sc_job_refresh(self->old);
  sc_thread parser = sc_thread_start(parse_drafts, self);
  analyse_base(self->comparison, self->old);
  sc_thread_wait(parser);
  const sc_results *base = &self->comparison->base.results;
  sc_snapshot base_texts = base->count ? sc_snapshot_of(self->old->workflow) : (sc_snapshot){0};
  if (base->count && job->project->confidence) job->base_evidence = sc_evidence_of(self->old->workflow);
  bool has_changed = true;
  if (can_inherit(self))
    has_changed = inherit(self);
  else
    start_afresh(self);
  self->cleaner = sc_thread_start(free_drafts, self);
  if (!job->workflow || !base->count) {
    sc_snapshot_free(&base_texts);
    return;
  }
  job->workflow->values.base = base;
  job->workflow->values.is_own_base = !has_changed;
  job->workflow->base_texts = base_texts;
}

static bool has_diagnostic(const sc_report *report, const sc_diagnostic *one) {
  sc_each (each, &report->diagnostics.list)
    if (each->offset == one->offset && strcmp(each->file, one->file) == 0 &&
        strcmp(each->message, one->message) == 0)
      return true;
  return false;
}

/* The base's first error, as a warning: a change that mends a workflow must be able to pass. */
static void tell_of_broken_base(sc_report *report, const sc_comparison *comparison, const char *label) {
  sc_diagnostic warning = *comparison->base.diagnostics.list.items;
  if (has_diagnostic(report, &warning)) return;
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
  assert(old || job);
  succession self = {.comparison = comparison, .old = old, .job = job};
  bool has_both = old && job;
  if (has_both)
    reach_new_version(&self);
  else
    sc_job_refresh(job ? job : old);
  sc_outcome outcome = job ? sc_job_analyse(job) : analyse_base(comparison, old);
  if (has_both) sc_thread_wait(self.cleaner);
  if (!job) outcome.report = &nothing;
  sc_comparison_conclude(comparison, outcome.report);
  /* No change was found, yet there is one: keys that are given twice have traded places. */
  if (job && comparison->causes.count && job->workflow->values.is_own_base) {
    job->workflow->values.is_own_base = false;
    outcome = sc_job_analyse(job);
  }
  if (has_both && sc_report_has_errors(&comparison->base))
    tell_of_broken_base(sc_job_report(job), comparison, old->store->label);
  outcome.comparison = comparison;
  outcome.seconds = sc_seconds_now() - start;
  return job ? sc_job_estimate(job, outcome) : outcome;
}
