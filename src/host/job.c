#include "host/job.h"

#include <errno.h>
#include <time.h>

/* Some file systems keep times in steps of two seconds. */
enum { SETTLING_SECONDS = 3, NEVER_READ = -1 };

static void add_input(sc_job *job, char *path, bool may_be_absent, sc_profile_kind kind) {
  sc_push(&job->inputs,
          (sc_input){.path = path, .may_be_absent = may_be_absent, .kind = kind, .error = NEVER_READ});
}

/* A profile that comes twice counts where it is strongest, or its requirements would be listed twice. */
static void add_profile(sc_job *job, char *path, bool may_be_absent, sc_profile_kind kind) {
  size_t kept = 1;
  for (size_t i = 1; i < job->inputs.count; i++) {
    sc_input earlier = job->inputs.items[i];
    if (sc_is_same_file(earlier.path, path)) {
      if (!may_be_absent) kind = earlier.kind;
      free(earlier.path);
    } else {
      job->inputs.items[kept++] = earlier;
    }
  }
  job->inputs.count = kept;
  add_input(job, path, may_be_absent, kind);
}

void sc_job_add_profile(sc_job *job, const char *path) {
  add_profile(job, sc_copy_string(path), false, SC_PROFILE_SHARED);
}

static sc_job *new_job(sc_project *project, const char *path, bool is_in_folder) {
  sc_job *job = sc_new(sc_job);
  job->project = project;
  add_input(job, sc_copy_string(path), false, SC_PROFILE_OWN);
  if (is_in_folder) {
    job->own_profile = sc_own_profile_of(path);
    add_profile(job, sc_folder_profile_of(path), true, SC_PROFILE_SHARED);
    add_profile(job, sc_copy_string(job->own_profile), true, SC_PROFILE_OWN);
  }
  sc_each (profile, &project->profiles) sc_job_add_profile(job, *profile);
  return job;
}

sc_job *sc_job_new(sc_project *project, const char *path) {
  return new_job(project, path, !sc_is_standard_input(path));
}

sc_job *sc_job_new_detached(sc_project *project, const char *name) { return new_job(project, name, false); }

void sc_job_free(sc_job *job) {
  sc_workflow_free(job->workflow);
  sc_report_clear(&job->trouble);
  sc_each (input, &job->inputs) free(input->path);
  sc_vector_free(&job->inputs);
  free(job->own_profile);
  free(job);
}

/* Also notes the file's status for the next time. */
static bool may_have_changed(sc_input *input) {
  struct stat now = {0}, before = input->status;
  bool was_settled = input->is_settled;
  input->is_settled = stat(input->path, &now) == 0 && time(NULL) - now.st_ctim.tv_sec >= SETTLING_SECONDS;
  input->status = now;
  return !was_settled || now.st_ino != before.st_ino || now.st_size != before.st_size ||
         now.st_ctim.tv_sec != before.st_ctim.tv_sec;
}

bool sc_job_read(sc_job *job, sc_input *input, sc_buffer *text) {
  if (input->is_held || !may_have_changed(input)) return false;
  int error = sc_store_read(job->store, input->path, text);
  if ((error == ENOENT || error == ENOTDIR) && input->may_be_absent) error = 0;
  sc_hash hash = sc_hash_bytes(sc_buffer_string(text), text->count);
  bool changed = error != input->error || !sc_hash_equal(hash, input->hash);
  if (changed) input->has_been_emptied = input->error != NEVER_READ && !text->count;
  input->error = error;
  input->hash = hash;
  return changed;
}

static bool is_unsupported(const sc_job *job) {
  return !job->project->grammar.file.name &&
         (sc_ends_with(sc_job_path(job), ".yaml") || sc_ends_with(sc_job_path(job), ".yml") ||
          sc_ends_with(sc_job_path(job), ".tf"));
}

const sc_language *sc_job_language_for(const sc_job *job, const char *text) {
  return job->language
             ? job->language
             : sc_project_language(job->project, sc_project_dialect(job->project, sc_job_path(job), text));
}

static void open_workflow(sc_job *job, sc_file file) {
  sc_project *project = job->project;
  job->language = sc_job_language_for(job, file.text);
  job->workflow = is_unsupported(job) ? NULL : sc_workflow_new(job->language, project->arithmetic, &file);
  if (!job->workflow) return;
  job->inputs.items[0].source = sc_workflow_source(job->workflow);
  sc_each (setting, &project->settings) sc_workflow_set(job->workflow, setting->name, setting->expression);
  sc_each (requirement, &project->requirements) sc_workflow_require(job->workflow, *requirement);
}

/* A file that cannot be read keeps its old tree, which is likely to be of use when it is back. */
void sc_job_take(sc_job *job, sc_input *input, sc_slice text) {
  sc_file file = {sc_input_name(input), text.bytes, text.length};
  if (input->source && !input->error)
    sc_source_replace(input->source, file.text, file.length);
  else if (!input->source && input != job->inputs.items)
    input->source = sc_workflow_add_profile(job->workflow, input->kind, &file);
  else if (!input->error)
    open_workflow(job, file);
}

bool sc_job_refresh(sc_job *job) {
  double start = sc_seconds_now();
  bool changed = false;
  sc_buffer text = {0};
  sc_each (input, &job->inputs) {
    if (input != job->inputs.items && !job->workflow) break;
    if (!sc_job_read(job, input, &text)) continue;
    sc_job_take(job, input, sc_buffer_slice(&text));
    changed = true;
  }
  sc_vector_free(&text);
  if (changed) job->seconds += sc_seconds_now() - start;
  return changed;
}

void sc_job_hold(sc_job *job, sc_input *input, sc_slice text) {
  double start = sc_seconds_now();
  input->is_held = true;
  input->error = 0;
  if (input == job->inputs.items || job->workflow) sc_job_take(job, input, text);
  job->seconds += sc_seconds_now() - start;
}

void sc_job_edit(sc_job *job, sc_input *input, sc_span removed, sc_slice inserted) {
  double start = sc_seconds_now();
  if (input->source)
    sc_source_edit(input->source, removed.offset, removed.length, inserted.bytes, inserted.length);
  job->seconds += sc_seconds_now() - start;
}

void sc_input_let_go(sc_input *input) {
  input->is_held = input->is_settled = false;
  input->error = NEVER_READ;
}

static const sc_report *analyse(sc_job *job) {
  sc_diagnostics *diagnostics = &job->trouble.diagnostics;
  sc_diagnostics_truncate(diagnostics, 0);
  sc_each (input, &job->inputs) {
    if (input->error > 0) sc_diagnose_unreadable(diagnostics, input->path, input->error);
    input->has_been_emptied = false;
  }
  if (sc_diagnostics_failed(diagnostics)) return &job->trouble;
  if (job->workflow) return sc_workflow_analyse(job->workflow);
  if (is_unsupported(job))
    sc_file_error(diagnostics, sc_job_path(job), "unsupported",
                  "sidecar reads definitions in JSON, not in YAML or Terraform");
  else
    sc_file_error(diagnostics, sc_job_path(job), "unsupported", "%s",
                  sc_language_diagnostic(job->language, 0)->message);
  return &job->trouble;
}

sc_outcome sc_job_analyse(sc_job *job) {
  double start = sc_seconds_now();
  sc_outcome outcome = {.file = sc_job_path(job),
                        .report = analyse(job),
                        .profile = job->own_profile,
                        .is_in_dollars = job->workflow && job->workflow->asl};
  outcome.seconds = job->seconds + (sc_seconds_now() - start);
  job->seconds = 0;
  return outcome;
}
