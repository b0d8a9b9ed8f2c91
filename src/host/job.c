#include "host/job.h"

#include <errno.h>
#include <time.h>

#include "form/recognise.h"

/* Some file systems keep times in steps of two seconds. */
enum { SETTLING_SECONDS = 3 };

/* ---- Reading ---- */

/* Also notes the file's status for the next time. */
static bool may_have_changed(sc_input *input) {
  struct stat now = {0}, before = input->status;
  bool was_settled = input->is_settled;
  input->is_settled = stat(input->path, &now) == 0 && time(NULL) - now.st_ctim.tv_sec >= SETTLING_SECONDS;
  input->status = now;
  return !was_settled || now.st_ino != before.st_ino || now.st_size != before.st_size ||
         now.st_ctim.tv_sec != before.st_ctim.tv_sec;
}

/* The .profile beside a hidden workflow may be the shell's. Only its start is looked at, so that a syntax
 * error in one of ours is still reported. */
static bool belongs_to_shell(const sc_input *input, sc_buffer *text) {
  return input->may_be_absent && strcmp(sc_base_name(input->path), ".profile") == 0 &&
         !sc_starts_as_profile(sc_buffer_string(text));
}

static bool read_input(const sc_job *job, sc_input *input, sc_buffer *text) {
  if (input->is_held || !may_have_changed(input)) return false;
  int error = job->store->read(job->store, input->path, text);
  if ((error == ENOENT || error == ENOTDIR || error == ENAMETOOLONG) && input->may_be_absent) error = 0;
  if (belongs_to_shell(input, text)) text->count = 0;
  sc_hash hash = sc_hash_bytes(sc_buffer_string(text), text->count);
  bool changed = error != input->error || !sc_hash_equal(hash, input->hash);
  if (changed) input->has_been_emptied = input->error != SC_NEVER_READ && !text->count;
  input->error = error;
  input->hash = hash;
  return changed;
}

/* ---- Forms ---- */

/* Takes over the caller's hold on a form, which may be NULL. */
static void set_form(sc_job *job, sc_form *form) {
  sc_form_drop(job->form);
  sc_inputs_free(&job->parts);
  job->form = form;
  job->extract = form ? sc_form_find(form, job->machine) : NULL;
}

static sc_slice json_of(const sc_job *job) {
  return job->extract && job->extract->json.count
             ? (sc_slice){job->extract->json.items, job->extract->json.count}
             : sc_slice_of("");
}

static void copy_json(const sc_job *job, sc_buffer *text) {
  text->count = 0;
  sc_buffer_add(text, json_of(job).bytes, json_of(job).length);
}

/* The parts are listed only now, since of the jobs of one form just one may ever look at them. */
static bool have_parts_changed(sc_job *job) {
  for (size_t i = 1 + job->parts.count; job->form && i < job->form->files.count; i++) {
    const sc_form_file *file = job->form->files.items[i];
    sc_push(&job->parts,
            (sc_input){sc_copy_string(file->text.name), .error = file->error, .hash = file->hash});
  }
  sc_buffer text = {0};
  bool changed = false;
  sc_each (part, &job->parts) changed |= !sc_is_special(part->path) && read_input(job, part, &text);
  sc_vector_free(&text);
  return changed;
}

/* The form that a search has just read will do, if the file still says the same. */
static void unwrap(sc_job *job, sc_buffer *text, bool is_outdated) {
  const sc_input *own = job->inputs.items;
  sc_file file = {sc_input_name(own), sc_buffer_string(text), text->count};
  bool is_form = !own->error && !job->project->grammar.file.name && sc_is_form(file.name, file.text);
  bool is_known = job->form && !is_outdated &&
                  sc_hash_equal(job->form->files.items[0]->hash, sc_hash_bytes(file.text, file.length));
  set_form(job, !is_form   ? NULL
                : is_known ? sc_form_hold(job->form)
                           : sc_project_read_form(job->project, &file, job->store, NULL));
  if (is_form) copy_json(job, text);
}

sc_job *sc_job_new_for_once(sc_project *project, const sc_target *target, sc_store *store) {
  sc_job *job = sc_job_new(project, target);
  job->store = store;
  job->extract = target->extract;
  job->keeps_form = target->extract != NULL;
  return job;
}

static bool read_kept_form(sc_job *job, sc_buffer *text) {
  bool is_first = job->inputs.items[0].error == SC_NEVER_READ;
  job->inputs.items[0].error = 0;
  copy_json(job, text);
  return is_first;
}

bool sc_job_read(sc_job *job, sc_input *input, sc_buffer *text) {
  if (job->keeps_form && input == job->inputs.items) return read_kept_form(job, text);
  bool changed = read_input(job, input, text);
  if (input != job->inputs.items) return changed;
  bool is_outdated = have_parts_changed(job);
  if (is_outdated && !changed) {
    sc_text *own = &job->form->files.items[0]->text;
    text->count = 0;
    sc_text_copy(own, (sc_span){0, own->length}, text);
  }
  if (changed || is_outdated) unwrap(job, text, is_outdated);
  return changed || is_outdated;
}

/* As if it had read the form's files itself. */
static bool adopt(sc_job *job, sc_form *form, sc_buffer *text) {
  sc_input *own = job->inputs.items;
  if (job->form == form && !own->error) return false;
  own->has_been_emptied = own->error != SC_NEVER_READ && !form->files.items[0]->text.length;
  own->hash = form->files.items[0]->hash;
  own->error = 0;
  own->is_settled = false;
  set_form(job, sc_form_hold(form));
  copy_json(job, text);
  return true;
}

static bool read_in_round(sc_job *job, sc_input *input, sc_round *round, sc_buffer *text) {
  if (input != job->inputs.items || !job->machine) return sc_job_read(job, input, text);
  sc_name *file = sc_intern(&round->files[input->is_held], sc_slice_of(input->path));
  if (file->meaning) return adopt(job, file->meaning, text);
  bool changed = sc_job_read(job, input, text);
  file->meaning = sc_form_hold(job->form);
  return changed;
}

void sc_job_renew(sc_job *job, sc_form *form) {
  if (!job->form || sc_forms_are_alike(job->form, form)) return;
  set_form(job, sc_form_hold(form));
  sc_input_let_go(job->inputs.items);
}

void sc_round_end(sc_round *round) {
  for (size_t i = 0; i < SC_COUNT(round->files); i++) {
    for (sc_name *file = NULL; (file = sc_names_next(&round->files[i], file));) sc_form_drop(file->meaning);
    sc_names_free(&round->files[i]);
  }
}

void sc_job_tie_to_form(sc_job *job) {
  sc_form *before = job->analysed_form;
  job->analysed_form = sc_form_hold(job->form);
  sc_source_set_origin(sc_workflow_source(job->workflow), job->extract ? &job->extract->origin : NULL);
  sc_form_drop(before);
}

/* ---- Texts ---- */

const sc_language *sc_job_language_for(const sc_job *job, const char *text) {
  if (job->language) return job->language;
  return sc_project_language(
      job->project, job->form ? SC_STEP_FUNCTIONS : sc_project_dialect(job->project, sc_job_path(job), text));
}

static void open_workflow(sc_job *job, sc_file file) {
  sc_project *project = job->project;
  job->language = sc_job_language_for(job, file.text);
  job->workflow = sc_workflow_new(job->language, project->arithmetic, &file);
  if (!job->workflow) return;
  job->inputs.items[0].source = sc_workflow_source(job->workflow);
  sc_each (setting, &project->settings) sc_workflow_set(job->workflow, setting->name, setting->expression);
  sc_each (requirement, &project->requirements) sc_workflow_require(job->workflow, *requirement);
  sc_each (property, &project->properties)
    sc_workflow_add_properties(job->workflow, &(sc_file){SC_PROPERTY_FILE, *property, strlen(*property)});
}

/* A file that cannot be read keeps its old tree, which is likely to be of use when it is back. */
void sc_job_take(sc_job *job, sc_input *input, sc_slice text) {
  sc_file file = {sc_input_name(input), text.bytes, text.length};
  bool is_own = input == job->inputs.items, has_text = !input->error && !(is_own && sc_job_is_blocked(job));
  if (input->source && has_text)
    sc_source_replace(input->source, file.text, file.length);
  else if (!input->source && !is_own)
    input->source = input->has_properties ? sc_workflow_add_properties(job->workflow, &file)
                                          : sc_workflow_add_profile(job->workflow, input->kind, &file);
  else if (has_text)
    open_workflow(job, file);
  if (is_own && has_text && job->workflow) sc_job_tie_to_form(job);
}

bool sc_job_refresh_in(sc_job *job, sc_round *round) {
  double start = sc_seconds_now();
  bool changed = false;
  sc_buffer text = {0};
  sc_each (input, &job->inputs) {
    if (input != job->inputs.items && !job->workflow) break;
    if (!read_in_round(job, input, round, &text)) continue;
    sc_job_take(job, input, sc_buffer_slice(&text));
    changed = true;
  }
  sc_vector_free(&text);
  if (changed) job->seconds += sc_seconds_now() - start;
  return changed;
}

bool sc_job_refresh(sc_job *job) {
  sc_round round = {0};
  bool changed = sc_job_refresh_in(job, &round);
  sc_round_end(&round);
  return changed;
}

void sc_job_hold(sc_job *job, sc_input *input, sc_slice text) {
  double start = sc_seconds_now();
  input->is_held = true;
  input->error = 0;
  if (input == job->inputs.items || job->workflow) sc_job_take(job, input, text);
  job->seconds += sc_seconds_now() - start;
}

void sc_job_hold_form(sc_job *job, sc_form *form) {
  set_form(job, sc_form_hold(form));
  sc_job_hold(job, job->inputs.items, json_of(job));
}

void sc_job_edit(sc_job *job, sc_input *input, sc_span removed, sc_slice inserted) {
  double start = sc_seconds_now();
  if (input->source)
    sc_source_edit(input->source, removed.offset, removed.length, inserted.bytes, inserted.length);
  job->seconds += sc_seconds_now() - start;
}

void sc_input_let_go(sc_input *input) {
  input->is_held = input->is_settled = false;
  input->error = SC_NEVER_READ;
}

/* ---- Analysis ---- */

static void explain_blockage(const sc_job *job, sc_diagnostics *to) {
  const char *path = sc_input_name(job->inputs.items);
  sc_diagnostics_add_all(to, job->extract ? &job->extract->diagnostics : &job->form->diagnostics);
  if (to->list.count) return;
  sc_names machines = {0};
  sc_each (extract, &job->form->extracts)
    if (extract->name) sc_intern(&machines, sc_slice_of(extract->name));
  if (job->machine || job->form->extracts.count)
    sc_diagnose_choice(to, path, job->machine, &machines);
  else
    sc_file_error(to, path, "no-workflow",
                  "there is no state machine here: no \"StartAt\" and \"States\" at the top, and no resource "
                  "that is one");
  sc_names_free(&machines);
}

static const sc_report *analyse(sc_job *job) {
  sc_diagnostics *diagnostics = &job->trouble.diagnostics;
  sc_diagnostics_truncate(diagnostics, 0);
  if (sc_job_is_blocked(job)) explain_blockage(job, diagnostics);
  sc_each (input, &job->inputs) {
    if (input->error > 0) sc_diagnose_unreadable(diagnostics, input->path, input->error);
    input->has_been_emptied = false;
  }
  if (job->workflow && !job->workflow->prism &&
      (job->project->properties.count || job->project->property_files.count))
    sc_file_error(diagnostics, sc_job_path(job), "misplaced",
                  "--prop and --props are for PRISM models; a workflow takes --require");
  if (sc_diagnostics_failed(diagnostics)) return &job->trouble;
  if (job->workflow) return sc_workflow_analyse(job->workflow);
  sc_file_error(diagnostics, sc_job_path(job), "unsupported", "%s",
                sc_language_diagnostic(job->language, 0)->message);
  return &job->trouble;
}

sc_outcome sc_job_analyse(sc_job *job) {
  double start = sc_seconds_now();
  const char *machine = sc_job_machine(job);
  free(job->title);
  job->title = machine ? sc_format("%s (%s)", sc_job_path(job), machine) : NULL;
  sc_outcome outcome = {.file = sc_job_path(job),
                        .machine = machine,
                        .title = job->title,
                        .report = analyse(job),
                        .profile = job->own_profile,
                        .is_in_dollars = job->workflow && job->workflow->asl};
  outcome.seconds = job->seconds + (sc_seconds_now() - start);
  job->seconds = 0;
  return outcome;
}

/* Only the analysis of a chain finds out whether it is well written. */
bool sc_job_is_ready_for_twin(sc_job *job) {
  sc_workflow *workflow = job->workflow;
  if (!workflow || workflow->prism || !workflow->values.results) return false;
  workflow->only_binds = true;
  bool is_sound = !sc_report_has_errors(analyse(job));
  workflow->only_binds = false;
  return is_sound;
}

/* ---- Ending ---- */

void sc_job_restart(sc_job *job) {
  sc_workflow_free(job->workflow);
  job->workflow = NULL;
  job->language = NULL;
  sc_each (input, &job->inputs) {
    input->source = NULL;
    sc_input_let_go(input);
  }
}

void sc_job_free(sc_job *job) {
  sc_workflow_free(job->workflow);
  sc_confidence_drop(job->confidence);
  sc_evidence_free(&job->base_evidence);
  sc_report_clear(&job->trouble);
  sc_inputs_free(&job->inputs);
  sc_inputs_free(&job->parts);
  sc_form_drop(job->form);
  sc_form_drop(job->analysed_form);
  free(job->own_profile);
  free(job->machine);
  free(job->title);
  free(job);
}

void sc_abandon(sc_workflow *workflow) {
  enum { MANY_NODES = 10000 };
  static SC_VECTOR(sc_workflow *) abandoned; /* so that they are not taken for leaks */
  if (workflow && workflow->evaluator.stats.nodes + workflow->evaluator.formulas.made > MANY_NODES)
    sc_push(&abandoned, workflow);
  else
    sc_workflow_free(workflow);
}

void sc_job_abandon(sc_job *job) {
  sc_abandon(job->workflow);
  job->workflow = NULL;
  sc_job_free(job);
}
