#include "form/module.h"

static const sc_datum *find_in(const sc_datum *file, const char *kind, const char *name) {
  const char *dot = strchr(name, '.');
  if (!dot) return sc_datum_get(sc_datum_get(file, kind), name);
  char *type = sc_copy_bytes(name, (size_t)(dot - name));
  const sc_datum *found = sc_datum_get(sc_datum_get(sc_datum_get(file, kind), type), dot + 1);
  free(type);
  return found;
}

/* Errors in the other files are Terraform's to report. */
const sc_datum *sc_declaration(const sc_module *module, const char *kind, const char *name) {
  static const char *const neighbours[] = {"locals.tf", "variables.tf", "data.tf", "main.tf"};
  const sc_datum *found = find_in(module->file, kind, name);
  for (size_t i = 0; !found && i < SC_COUNT(neighbours); i++) {
    sc_text *file = sc_reader_try(module->reader, neighbours[i]);
    if (file) found = find_in(sc_reader_try_parsing(module->reader, file), kind, name);
  }
  return found;
}
