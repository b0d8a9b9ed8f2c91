#include "host/search.h"

#include <dirent.h>
#include <errno.h>
#include <sys/stat.h>

#include "host/errands.h"
#include "host/ignored.h"
#include "host/unread.h"

/* ---- Files ---- */

bool sc_is_named_as_workflow(const char *path) {
  static const char *const endings[] = {".mini", ".asl", ".asl.json", ".asl.yaml", ".asl.yml"};
  for (size_t i = 0; i < SC_COUNT(endings); i++)
    if (sc_ends_with(path, endings[i])) return true;
  return false;
}

bool sc_is_named_as_model(const char *path) {
  return sc_ends_with(path, ".pm") || sc_ends_with(path, ".prism");
}

static bool has_machine(sc_form *form, const char *text) {
  sc_extract *first = form->extracts.items;
  if (!form->extracts.count) return form->diagnostics.list.count && sc_surely_has_machine(text);
  return first->name || !first->json.count || sc_json_has_states(sc_buffer_string(&first->json));
}

static void add_form(sc_search *search, sc_directories *directories, const char *path, sc_slice text,
                     bool is_wanted) {
  sc_form *form =
      sc_project_read_form(search->project, &(sc_file){sc_name_of_path(path), text.bytes, text.length},
                           search->store, directories);
  if (is_wanted) sc_intern(&search->wanted, sc_slice_of(path));
  if (is_wanted || has_machine(form, text.bytes))
    sc_targets_add_form(&search->workflows, path, form);
  else if (form->diagnostics.list.count && sc_is_named_as_terraform(path))
    sc_note_target(&search->notes, &(sc_target){.path = (char *)path, .form = form});
  sc_form_drop(form);
}

/* A pipe can be read only once, so without a memo that is left to its job. */
static bool is_worth_reading(const sc_search *search, const char *path) {
  if (search->project->grammar.file.name || sc_ends_with(path, ".mini") || sc_ends_with(path, ".asl.json"))
    return false;
  return search->store != &sc_disk || !sc_is_special(path);
}

/* Without properties there is nothing to check in a model, and a .pm file is likely to be Perl. A requirement
 * for all of a folder is about the results of workflows, which a model lacks. */
static bool is_model_with_properties(const sc_search *search, const char *path) {
  if (!sc_is_named_as_model(path)) return false;
  char *properties = sc_properties_of(path);
  sc_buffer text = {0};
  bool has_properties = search->project->properties.count || search->project->property_files.count ||
                        (!search->project->requirements.count && !sc_is_special(properties) &&
                         search->store->read(search->store, properties, &text) == 0);
  text.count = 0;
  bool is_model = has_properties && search->store->read(search->store, path, &text) == 0 &&
                  strstr(sc_buffer_string(&text), "endmodule") && strstr(text.items, "dtmc");
  sc_vector_free(&text);
  free(properties);
  return is_model;
}

static void add_text(sc_search *search, sc_directories *directories, const char *path, sc_slice text,
                     bool is_wanted) {
  if (!is_wanted && !sc_mentions_machine(text.bytes)) return;
  if (sc_is_form(path, text.bytes))
    add_form(search, directories, path, text, is_wanted);
  else if (is_wanted || (sc_json_has_key(text.bytes, "\"StartAt\"") && sc_json_has_states(text.bytes)))
    sc_push(&search->workflows, (sc_target){.path = sc_copy_string(path)});
}

static void look_behind_curly_quotes(sc_search *search, sc_directories *directories, const char *path,
                                     const char *text) {
  char *straight = sc_straightened(text);
  if (!straight) return;
  sc_search trial = {.project = search->project, .store = search->store};
  add_text(&trial, directories, path, sc_slice_of(straight), false);
  if (trial.workflows.count) sc_note_curly_quotes(&search->notes, path);
  sc_search_free(&trial);
  free(straight);
}

static size_t count_findings(const sc_search *search) {
  return search->workflows.count + search->notes.count;
}

static void search_file(sc_search *search, sc_directories *directories, const char *path, bool is_wanted) {
  is_wanted = is_wanted || sc_is_named_as_workflow(path) || is_model_with_properties(search, path);
  if (!is_wanted) sc_note_serverless_code(&search->notes, search->store, path);
  if (!is_wanted && !sc_may_hold_definition(path)) return;
  sc_buffer text = {0};
  size_t known = count_findings(search);
  if (is_worth_reading(search, path) && search->store->read(search->store, path, &text) == 0)
    add_text(search, directories, path, (sc_slice){sc_buffer_string(&text), text.count}, is_wanted);
  else if (is_wanted)
    sc_push(&search->workflows, (sc_target){.path = sc_copy_string(path)});
  if (count_findings(search) == known)
    look_behind_curly_quotes(search, directories, path, sc_buffer_string(&text));
  sc_vector_free(&text);
}

void sc_search_file(sc_search *search, const char *path, bool is_wanted) {
  search_file(search, &search->directories, path, is_wanted);
}

/* ---- Folders ---- */

bool sc_is_searched(const char *name) { return *name != '.' && strcmp(name, "node_modules") != 0; }

static int is_searched(const struct dirent *entry) { return sc_is_searched(entry->d_name); }

typedef struct walk {
  sc_search *search;
  sc_names ignored;
  sc_strings files;
} walk;

static void take_path(walk *self, char *path) {
  struct stat status;
  bool is_ignored = sc_names_find(&self->ignored, sc_slice_of(path));
  if (!is_ignored && lstat(path, &status) == 0 && S_ISDIR(status.st_mode))
    sc_push(&self->search->folders, path);
  else if (!is_ignored && stat(path, &status) == 0 && S_ISREG(status.st_mode))
    sc_push(&self->files, path);
  else
    free(path);
}

static void read_folder(walk *self, const char *folder) {
  struct dirent **entries;
  int count = scandir(folder, &entries, is_searched, NULL);
  if (count < 0) {
    sc_file_error(&self->search->diagnostics, folder, "unreadable", "cannot read the folder: %s",
                  strerror(errno));
    return;
  }
  for (int i = 0; i < count; i++) {
    self->search->has_seen_cdk |= strcmp(entries[i]->d_name, "cdk.json") == 0;
    take_path(self, sc_join_path(folder, entries[i]->d_name));
    free(entries[i]);
  }
  free(entries);
}

static void *search_apart(void *context, size_t index) {
  const walk *self = context;
  sc_search *own = sc_new(sc_search);
  *own = (sc_search){.project = self->search->project, .store = self->search->store};
  search_file(own, &self->search->directories, self->files.items[index], false);
  return own;
}

static void take_findings(void *context, size_t index, void *result) {
  (void)index;
  sc_search *all = ((walk *)context)->search, *own = result;
  sc_each (target, &own->workflows) sc_push(&all->workflows, *target);
  sc_each (note, &own->notes) sc_strings_add(&all->notes, *note);
  sc_vector_free(&own->workflows);
  sc_search_free(own);
  free(own);
}

static void finish_walk(walk *self) {
  sc_strings_sort(&self->files);
  sc_do_errands((sc_errands){self->files.count, self, search_apart, take_findings}, self->search->threads);
  if (self->search->has_seen_cdk && !self->search->cdk_code)
    self->search->cdk_code = sc_find_cdk_code(self->search->store, &self->files);
  sc_strings_free(&self->files);
  sc_names_free(&self->ignored);
}

void sc_search_one_folder(sc_search *search, const char *folder) {
  walk self = {.search = search};
  read_folder(&self, folder);
  finish_walk(&self);
}

void sc_search_folder(sc_search *search, const char *folder) {
  walk self = {.search = search};
  size_t first = search->folders.count;
  sc_strings_add(&search->folders, folder);
  for (size_t next = first; next < search->folders.count; next++) {
    sc_add_ignored(&self.ignored, search->folders.items[next], next == first);
    read_folder(&self, search->folders.items[next]);
  }
  finish_walk(&self);
}

sc_strings sc_files_under(const char *folder, sc_diagnostics *diagnostics) {
  sc_search search = {0};
  walk self = {.search = &search};
  sc_strings_add(&search.folders, folder);
  for (size_t next = 0; next < search.folders.count; next++) read_folder(&self, search.folders.items[next]);
  sc_each (each, &search.diagnostics.list) sc_diagnostics_add(diagnostics, each);
  sc_search_free(&search);
  sc_strings_sort(&self.files);
  return self.files;
}

void sc_search_free(sc_search *search) {
  sc_targets_free(&search->workflows);
  sc_strings_free(&search->folders);
  sc_names_free(&search->other_machines);
  sc_names_free(&search->wanted);
  sc_directories_free(&search->directories);
  sc_strings_free(&search->notes);
  free(search->cdk_code);
  sc_diagnostics_free(&search->diagnostics);
}
