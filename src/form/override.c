#include "form/override.h"

/* A file may have many blocks of a kind. */
static const sc_datum *find_block(sc_reader *reader, const sc_datum *file, const char *kind,
                                  const char *name) {
  const char *dot = strchr(name, '.');
  char *first = sc_copy_bytes(name, strcspn(name, "."));
  const sc_datum *found = NULL;
  for (size_t i = sc_member_count(file); !found && i-- > 0 && sc_reader_spend(reader, 1, file);) {
    if (!sc_datum_says(sc_member_key(file, i), kind)) continue;
    found = sc_datum_get(sc_member_value(file, i), first);
    if (dot) found = sc_datum_get(found, dot + 1);
  }
  free(first);
  return found;
}

/* Of two equal keys the last counts. */
static const sc_datum *merge(sc_reader *reader, const sc_datum *body, const sc_datum *amendment) {
  sc_datum *merged = sc_datum_new(reader, SC_MAPPING, body->file, body->span);
  sc_add_members(reader, merged, body, NULL);
  sc_add_members(reader, merged, amendment, NULL);
  return merged;
}

const sc_datum *sc_overridden(const sc_module *module, const char *kind, const char *name,
                              const sc_datum *original) {
  sc_reader *reader = module->reader;
  const sc_datum *latest = original;
  sc_each (file, &sc_directory_of(reader, module->folder)->overrides) {
    const sc_datum *amendment = find_block(reader, sc_module_file(module, *file), kind, name);
    if (amendment)
      latest = !latest || strcmp(kind, "locals") == 0 ? amendment : merge(reader, latest, amendment);
  }
  return latest;
}

bool sc_has_original(const sc_module *module, const char *kind, const char *name) {
  sc_each (file, &sc_directory_of(module->reader, module->folder)->makers)
    if (find_block(module->reader, sc_module_file(module, *file), kind, name)) return true;
  return false;
}
