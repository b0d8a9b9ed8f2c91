#include "form/directory.h"

#include <pthread.h>

#include "base/path.h"
#include "base/words.h"
#include "form/datum.h"

static void declare(sc_directory *self, char *file, const char *kind, const sc_datum *names) {
  for (size_t i = 0; i < sc_member_count(names); i++) {
    char *key = sc_format("%s.%s", kind, sc_member_key(names, i)->text);
    sc_name *declaration = sc_intern(&self->declarations, sc_slice_of(key));
    if (!declaration->meaning) declaration->meaning = file;
    free(key);
  }
}

static void enter_code(sc_directory *self, const sc_file *code, const sc_datum *root) {
  const sc_datum *data = sc_datum_get(root, "data");
  sc_strings_add(&self->files, sc_base_name(code->name));
  char *file = *sc_last(&self->files);
  if (sc_is_named_as_override(file)) {
    sc_strings_add(&self->overrides, file);
    return;
  }
  if (sc_mentions_machine(code->text)) sc_strings_add(&self->makers, file);
  declare(self, file, "locals", sc_datum_get(root, "locals"));
  declare(self, file, "variable", sc_datum_get(root, "variable"));
  declare(self, file, "data.template_file", sc_datum_get(data, "template_file"));
  declare(self, file, "data.local_file", sc_datum_get(data, "local_file"));
}

static void enter_values(sc_directory *self, const sc_file *values, const sc_datum *root) {
  sc_strings_add(&self->values, sc_base_name(values->name));
  declare(self, *sc_last(&self->values), "tfvars", root);
}

typedef void entry(sc_directory *self, const sc_file *file, const sc_datum *root);

/* With a reader of its own, since the file may be no part of the form. Errors are Terraform's to report. */
static void add_text(sc_directory *self, const sc_grammar *json, const sc_file *file, entry *enter) {
  sc_diagnostics errors = {0};
  sc_reader reader = {.json = json, .diagnostics = &errors};
  sc_text text;
  sc_text_open(&text, file);
  enter(self, file, (sc_ends_with(file->name, ".json") ? sc_read_json : sc_read_hcl)(&reader, &text));
  sc_each (datum, &reader.data) sc_datum_free(*datum);
  sc_vector_free(&reader.data);
  sc_diagnostics_free(&errors);
  sc_text_close(&text);
}

static void add_file(sc_directory *self, const sc_reader *reader, const char *folder, const char *name,
                     entry *enter) {
  char *path = sc_join_path(folder, name);
  sc_buffer text = {0};
  if (reader->store->read(reader->store, path, &text) == 0)
    add_text(self, reader->json, &(sc_file){path, sc_buffer_string(&text), text.count}, enter);
  sc_vector_free(&text);
  free(path);
}

/* From the strongest: *.auto.tfvars from the last by name, and then terraform.tfvars. */
static void add_values(sc_directory *self, const sc_reader *reader, const char *folder,
                       const sc_strings *names) {
  for (size_t i = names->count; i-- > 0;)
    if (sc_ends_with(names->items[i], ".auto.tfvars") || sc_ends_with(names->items[i], ".auto.tfvars.json"))
      add_file(self, reader, folder, names->items[i], enter_values);
  for (size_t i = names->count; i-- > 0;)
    if (sc_is_among(names->items[i], "terraform.tfvars terraform.tfvars.json"))
      add_file(self, reader, folder, names->items[i], enter_values);
}

static sc_directory *make_directory(const sc_reader *reader, const char *folder) {
  sc_directory *self = sc_new(sc_directory);
  sc_strings names = {0};
  reader->store->list(reader->store, folder, &names);
  sc_strings_sort(&names);
  add_values(self, reader, folder, &names);
  sc_each (name, &names)
    if (sc_is_named_as_terraform(*name)) add_file(self, reader, folder, *name, enter_code);
  sc_strings_free(&names);
  return self;
}

const sc_directory *sc_directory_of(sc_reader *reader, const char *folder) {
  static pthread_mutex_t making = PTHREAD_MUTEX_INITIALIZER;
  char *path = sc_path_beside(reader->form->files.items[0]->text.name, folder);
  pthread_mutex_lock(&making);
  sc_name *known = sc_intern(&reader->directories->folders, sc_slice_of(*path ? path : "."));
  if (!known->meaning) known->meaning = make_directory(reader, known->text);
  const sc_directory *directory = known->meaning;
  pthread_mutex_unlock(&making);
  free(path);
  return directory;
}

const char *sc_directory_find(const sc_directory *directory, const char *kind, const char *name) {
  char *key = sc_format("%s.%s", kind, name);
  const sc_name *declaration = sc_names_find(&directory->declarations, sc_slice_of(key));
  free(key);
  return declaration ? declaration->meaning : NULL;
}

void sc_directories_free(sc_directories *directories) {
  for (sc_name *folder = NULL; (folder = sc_names_next(&directories->folders, folder));) {
    sc_directory *directory = folder->meaning;
    sc_strings_free(&directory->files);
    sc_strings_free(&directory->makers);
    sc_strings_free(&directory->overrides);
    sc_strings_free(&directory->values);
    sc_names_free(&directory->declarations);
    free(directory);
  }
  sc_names_free(&directories->folders);
}
