#include "form/directory.h"

#include <pthread.h>

#include "base/path.h"
#include "form/datum.h"

static void declare(sc_directory *self, char *file, const char *kind, const sc_datum *names) {
  for (size_t i = 0; i < sc_member_count(names); i++) {
    char *key = sc_format("%s.%s", kind, sc_member_key(names, i)->text);
    sc_name *declaration = sc_intern(&self->declarations, sc_slice_of(key));
    if (!declaration->meaning) declaration->meaning = file;
    free(key);
  }
}

static void enter(sc_directory *self, char *file, const sc_datum *root) {
  const sc_datum *data = sc_datum_get(root, "data");
  declare(self, file, "locals", sc_datum_get(root, "locals"));
  declare(self, file, "variable", sc_datum_get(root, "variable"));
  declare(self, file, "data.template_file", sc_datum_get(data, "template_file"));
  declare(self, file, "data.local_file", sc_datum_get(data, "local_file"));
}

/* With a reader of its own, since the file may be no part of the form. Errors are Terraform's to report. */
static void add_file(sc_directory *self, const sc_grammar *json, const sc_file *file) {
  sc_diagnostics errors = {0};
  sc_reader reader = {.json = json, .diagnostics = &errors};
  sc_text text;
  sc_text_open(&text, file);
  sc_strings_add(&self->files, sc_base_name(file->name));
  if (sc_mentions_machine(file->text)) sc_strings_add(&self->makers, sc_base_name(file->name));
  enter(self, *sc_last(&self->files),
        (sc_ends_with(file->name, ".json") ? sc_read_json : sc_read_hcl)(&reader, &text));
  sc_each (datum, &reader.data) sc_datum_free(*datum);
  sc_vector_free(&reader.data);
  sc_diagnostics_free(&errors);
  sc_text_close(&text);
}

static sc_directory *make_directory(const sc_reader *reader, const char *folder) {
  sc_directory *self = sc_new(sc_directory);
  sc_strings names = {0};
  sc_buffer text = {0};
  reader->store->list(reader->store, folder, &names);
  sc_strings_sort(&names);
  sc_each (name, &names) {
    char *path = sc_join_path(folder, *name);
    text.count = 0;
    if (sc_is_named_as_terraform(*name) && reader->store->read(reader->store, path, &text) == 0)
      add_file(self, reader->json, &(sc_file){path, sc_buffer_string(&text), text.count});
    free(path);
  }
  sc_vector_free(&text);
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
    sc_names_free(&directory->declarations);
    free(directory);
  }
  sc_names_free(&directories->folders);
}
