#include "form/module.h"

enum { MOST_AWAITED = 32 };

static const sc_datum *find_in(const sc_datum *file, const char *kind, const char *name) {
  const char *dot = strchr(name, '.');
  if (!dot) return sc_datum_get(sc_datum_get(file, kind), name);
  char *type = sc_copy_bytes(name, (size_t)(dot - name));
  const sc_datum *found = sc_datum_get(sc_datum_get(sc_datum_get(file, kind), type), dot + 1);
  free(type);
  return found;
}

/* A form is read again when one of its files changes, so it takes in those where a missing declaration may
 * yet be written. */
static void await_declaration(const sc_module *module, const sc_directory *directory) {
  static const char *const usual[] = {"locals.tf", "variables.tf", "data.tf", "main.tf"};
  for (size_t i = 0; i < SC_COUNT(usual); i++) sc_reader_try(module->reader, usual[i]);
  for (size_t i = 0; i < SC_MIN(directory->files.count, MOST_AWAITED); i++)
    sc_reader_try(module->reader, directory->files.items[i]);
}

const sc_datum *sc_declaration(const sc_module *module, const char *kind, const char *name) {
  const sc_datum *found = find_in(module->file, kind, name);
  if (found) return found;
  const sc_directory *directory = sc_directory_of(module->reader, ".");
  const char *home = sc_directory_find(directory, kind, name);
  sc_text *file = home ? sc_reader_try(module->reader, home) : NULL;
  if (!home) await_declaration(module, directory);
  return file ? find_in(sc_reader_try_parsing(module->reader, file), kind, name) : NULL;
}
