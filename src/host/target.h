/* A workflow that has been found: a file, or one of the machines in a form. */
#ifndef SC_HOST_TARGET_H
#define SC_HOST_TARGET_H

#include "host/file.h"
#include "host/project.h"

typedef struct sc_target {
  char *path;
  sc_form *form;             /* held; NULL if the file is no form, or has not been read */
  const sc_extract *extract; /* NULL if the form has none */
} sc_target;

typedef SC_VECTOR(sc_target) sc_targets;

void sc_target_free(sc_target *target);
void sc_targets_free(sc_targets *targets);

/* Adds one for each of the form's extracts, or one for the form if it has none. */
void sc_targets_add_form(sc_targets *targets, const char *path, sc_form *form);

/* Its name in its file; or NULL. */
static inline const char *sc_target_machine(const sc_target *target) {
  return target->extract ? target->extract->name : NULL;
}

/* Whether its file has errors, so that there is no telling which machines that has. */
static inline bool sc_target_is_broken(const sc_target *target) {
  return target->form && target->form->diagnostics.list.count;
}

/* Whether its form has errors that leave it no definition. */
static inline bool sc_target_is_unreadable(const sc_target *target) {
  return target->extract ? target->extract->diagnostics.list.count : sc_target_is_broken(target);
}

/* The file that has its definition, if that is another one; or NULL. */
const char *sc_target_elsewhere(const sc_target *target);

/* The file of the called module whose own definition it has; or NULL. */
static inline const char *sc_target_home(const sc_target *target) {
  return target->extract && target->extract->home ? target->extract->home->name : NULL;
}

/* Is the same for two targets if their jobs would read the same files for the same machine. The caller frees
 * it. */
char *sc_target_key(const sc_target *target);

/* Reports that none of the machines is the one that is wanted or, if that is NULL, that there are several. */
void sc_diagnose_choice(sc_diagnostics *to, const char *path, const char *wanted, const sc_names *machines);

#endif
