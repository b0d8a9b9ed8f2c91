#include "form/module.h"

#include "base/path.h"
#include "form/override.h"

enum { MOST_AWAITED = 32, DEEPEST_CALL = 16 };

static sc_text *try_file(const sc_module *module, const char *name) {
  char *path = sc_join_path(module->folder, name);
  sc_text *file = sc_reader_try(module->reader, path);
  free(path);
  return file;
}

const sc_datum *sc_module_file(const sc_module *module, const char *name) {
  sc_text *file = try_file(module, name);
  return file ? sc_reader_try_parsing(module->reader, file) : NULL;
}

/* ---- Declarations ---- */

static const sc_datum *find_in(const sc_datum *file, const char *kind, const char *name) {
  const char *dot = strchr(name, '.');
  if (!dot) return sc_datum_get(sc_datum_get(file, kind), name);
  char *type = sc_copy_bytes(name, (size_t)(dot - name));
  const sc_datum *found = sc_datum_get(sc_datum_get(sc_datum_get(file, kind), type), dot + 1);
  free(type);
  return found;
}

void sc_module_await(const sc_module *module) {
  const sc_directory *directory = sc_directory_of(module->reader, module->folder);
  static const char *const usual[] = {"locals.tf", "variables.tf", "data.tf", "main.tf"};
  for (size_t i = 0; i < SC_COUNT(usual); i++) try_file(module, usual[i]);
  for (size_t i = 0; i < SC_MIN(directory->files.count, MOST_AWAITED); i++)
    try_file(module, directory->files.items[i]);
}

static const sc_datum *original_declaration(const sc_module *module, const char *kind, const char *name) {
  const sc_datum *found = find_in(module->file, kind, name);
  if (found) return found;
  const sc_directory *directory = sc_directory_of(module->reader, module->folder);
  const char *home = sc_directory_find(directory, kind, name);
  if (!home) sc_module_await(module);
  return home ? find_in(sc_module_file(module, home), kind, name) : NULL;
}

const sc_datum *sc_declaration(const sc_module *module, const char *kind, const char *name) {
  return sc_overridden(module, kind, name, original_declaration(module, kind, name));
}

static const sc_datum *value_in_tfvars(const sc_module *module, const char *name) {
  const sc_directory *directory = sc_directory_of(module->reader, module->folder);
  sc_each (file, &directory->values) try_file(module, *file);
  const char *home = sc_directory_find(directory, "tfvars", name);
  return home ? sc_datum_get(sc_module_file(module, home), name) : NULL;
}

const sc_datum *sc_default_of(const sc_module *module, const char *variable) {
  const sc_datum *set = module->caller ? NULL : value_in_tfvars(module, variable);
  return set ? set : sc_datum_get(sc_declaration(module, "variable", variable), "default");
}

/* ---- Calls ---- */

static char *folder_beside(const char *folder, const char *source) {
  char *whole = sc_join_path(folder, source), *tidy = sc_path_beside("", whole);
  free(whole);
  return *tidy ? tidy : (free(tidy), sc_copy_string("."));
}

static bool is_being_called(const sc_module *module, const char *folder) {
  while (module && strcmp(module->folder, folder) != 0) module = module->caller;
  return module != NULL;
}

sc_module *sc_module_call(const sc_module *caller, const sc_datum *name, const sc_datum *inputs) {
  const char *source = sc_datum_text(sc_datum_get(inputs, "source"));
  if (!source || *source != '.' || caller->depth == DEEPEST_CALL) return NULL;
  char *folder = folder_beside(caller->folder, source);
  if (is_being_called(caller, folder)) return free(folder), NULL;
  sc_module *module = sc_new(sc_module);
  *module = (sc_module){caller->reader, folder, NULL, caller, name, inputs, caller->depth + 1};
  return module;
}

void sc_module_free(sc_module *module) {
  free(module->folder);
  free(module);
}
