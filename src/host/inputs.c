/* Which files a job reads. */
#include "host/job.h"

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
  sc_push(&job->inputs,
          (sc_input){.path = path, .may_be_absent = may_be_absent, .kind = kind, .error = SC_NEVER_READ});
}

void sc_job_add_profile(sc_job *job, const char *path) {
  add_profile(job, sc_copy_string(path), false, SC_PROFILE_SHARED);
}

/* `init` writes to the last file's profile that is the workflow's own, or else to the machine's. It never
 * writes to a nameless one. */
static void add_named_profile(sc_job *job, const char *workflow, const char *machine, bool is_own) {
  sc_profile_kind kind = is_own ? SC_PROFILE_OWN : SC_PROFILE_SHARED;
  char *nameless = sc_nameless_profile_of(workflow, machine), *path = sc_own_profile_of(workflow, machine);
  if (is_own && !(machine && job->own_profile)) {
    free(job->own_profile);
    job->own_profile = sc_copy_string(path);
  }
  if (nameless) add_profile(job, nameless, true, kind);
  add_profile(job, path, true, kind);
}

/* From the widest to the narrowest: of the folders, of the template, of the definition's file, and of the
 * machine. A called module with a definition of its own brings its profiles along. */
static void add_profiles_beside(sc_job *job, const sc_target *target) {
  const char *machine = sc_target_machine(target), *elsewhere = sc_target_elsewhere(target);
  const char *home = sc_target_home(target);
  assert(!machine || target->form);
  size_t in_file = machine ? target->form->extracts.count : 0,
         in_definition = machine ? sc_definitions_in_file_of(target->extract) : 0;
  add_profile(job, sc_folder_profile_of(target->path), true, SC_PROFILE_SHARED);
  if (home) add_profile(job, sc_folder_profile_of(home), true, SC_PROFILE_SHARED);
  if (elsewhere) add_profile(job, sc_folder_profile_of(elsewhere), true, SC_PROFILE_SHARED);
  if (home) add_named_profile(job, home, NULL, false);
  add_named_profile(job, target->path, NULL, in_file <= 1);
  if (elsewhere) add_named_profile(job, elsewhere, NULL, in_definition <= 1);
  if (home) add_named_profile(job, home, target->extract->home_name, false);
  if (machine) add_named_profile(job, target->path, machine, true);
}

static void add_properties(sc_job *job, char *path, bool may_be_absent) {
  sc_push(&job->inputs,
          (sc_input){
              .path = path, .may_be_absent = may_be_absent, .has_properties = true, .error = SC_NEVER_READ});
}

/* Those that are asked for take the place of those beside the model. */
static void add_property_files(sc_job *job, const char *path, bool is_in_folder) {
  const sc_project *project = job->project;
  sc_each (file, &project->property_files) add_properties(job, sc_copy_string(*file), false);
  if (is_in_folder && sc_idiom_of(path, "") == SC_IN_PRISM && !project->properties.count &&
      !project->property_files.count)
    add_properties(job, sc_properties_of(path), true);
}

static sc_job *new_job(sc_project *project, const sc_target *target, bool is_in_folder) {
  sc_job *job = sc_new(sc_job);
  const char *machine = target->form ? sc_target_machine(target) : project->machine;
  *job = (sc_job){project, &sc_disk, .machine = machine ? sc_copy_string(machine) : NULL,
                  .form = sc_form_hold(target->form)};
  sc_push(&job->inputs,
          (sc_input){.path = sc_copy_string(target->path), .kind = SC_PROFILE_OWN, .error = SC_NEVER_READ});
  if (is_in_folder) add_profiles_beside(job, target);
  sc_each (profile, &project->profiles) sc_job_add_profile(job, *profile);
  add_property_files(job, target->path, is_in_folder);
  return job;
}

sc_job *sc_job_new(sc_project *project, const sc_target *target) {
  return new_job(project, target, !sc_is_standard_input(target->path));
}

sc_job *sc_job_new_detached(sc_project *project, const sc_target *target) {
  return new_job(project, target, false);
}

static bool is_input(const sc_job *job, const char *path) {
  sc_each (input, &job->inputs)
    if (sc_is_same_file(input->path, path)) return true;
  return false;
}

static bool is_in_form(const sc_form *form, const char *path) {
  for (size_t i = 0; form && i < form->files.count; i++)
    if (sc_is_same_file(form->files.items[i]->text.name, path)) return true;
  return false;
}

bool sc_job_reads(const sc_job *job, const char *path) {
  return is_input(job, path) || is_in_form(job->form, path);
}

bool sc_targets_read(const sc_targets *targets, sc_project *project, const char *path) {
  sc_each (target, targets) {
    sc_job *job = sc_job_new(project, target);
    bool has_new_form = target == targets->items || target->form != target[-1].form;
    bool reads = has_new_form ? sc_job_reads(job, path) : is_input(job, path);
    sc_job_free(job);
    if (reads) return true;
  }
  return false;
}

void sc_inputs_free(sc_inputs *inputs) {
  sc_each (input, inputs) free(input->path);
  sc_vector_free(inputs);
}
