#include "host/target.h"

void sc_target_free(sc_target *target) {
  free(target->path);
  sc_form_drop(target->form);
}

void sc_targets_free(sc_targets *targets) {
  sc_each (target, targets) sc_target_free(target);
  sc_vector_free(targets);
}

void sc_targets_add_form(sc_targets *targets, const char *path, sc_form *form) {
  sc_each (extract, &form->extracts)
    sc_push(targets, (sc_target){sc_copy_string(path), sc_form_hold(form), extract});
  if (!form->extracts.count) sc_push(targets, (sc_target){sc_copy_string(path), sc_form_hold(form), NULL});
}

const char *sc_target_elsewhere(const sc_target *target) {
  const sc_text *file = target->extract ? target->extract->origin.file : NULL;
  return file && file != &target->form->files.items[0]->text ? file->name : NULL;
}

char *sc_target_key(const sc_target *target) {
  const char *machine = sc_target_machine(target), *elsewhere = sc_target_elsewhere(target);
  const char *home = sc_target_home(target);
  return sc_format("%s\n%s\n%s\n%s\n%s\n%d", target->path, machine ? machine : "", elsewhere ? elsewhere : "",
                   home ? home : "", home ? target->extract->home_name : "",
                   target->form && target->form->extracts.count > 1);
}

void sc_diagnose_choice(sc_diagnostics *to, const char *path, const char *wanted, const sc_names *machines) {
  enum { MOST_NAMED = 10 };
  sc_buffer names = {0};
  size_t count = machines->count, named = 0;
  for (const sc_name *each = NULL; named < MOST_NAMED && (each = sc_names_next(machines, each)); named++) {
    sc_buffer_separate(&names, named, count, "or");
    sc_buffer_format(&names, "%s'%s'", named ? "" : "; --workflow takes ", each->text);
  }
  if (named < count) sc_buffer_add_string(&names, " and others");
  if (wanted)
    sc_file_error(to, path, "no-workflow", "there is no machine called '%s' here%s", wanted,
                  sc_buffer_string(&names));
  else
    sc_file_error(to, path, "unsupported", "there are %zu machines here%s", count, sc_buffer_string(&names));
  sc_vector_free(&names);
}
