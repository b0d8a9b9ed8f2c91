#include "host/unread.h"

void sc_note_target(sc_strings *notes, const sc_target *target) {
  const sc_diagnostic *error =
      (target->extract ? &target->extract->diagnostics : &target->form->diagnostics)->list.items;
  sc_buffer note = {0};
  sc_buffer_add_string(&note, target->path);
  if (sc_target_machine(target)) sc_buffer_format(&note, " (%s)", sc_target_machine(target));
  sc_buffer_format(&note, " is passed over: %s", error->file);
  if (error->line) sc_buffer_format(&note, ":%zu", error->line);
  sc_buffer_format(&note, ": %s", error->message);
  sc_push(notes, sc_buffer_take(&note));
}
