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
  return sc_format("%s\n%s\n%s\n%d", target->path, machine ? machine : "", elsewhere ? elsewhere : "",
                   target->form && target->form->extracts.count > 1);
}
