/* Which of the workflows that a search has found it keeps. */
#include "host/search.h"

#include <unistd.h>

#include "host/unread.h"

/* Each table is keyed by whole paths. */
typedef struct selection {
  sc_search *search;
  char *here;
  sc_names reached;  /* the files of definitions that forms lead to */
  sc_names replaced; /* the machines of modules that are called */
  sc_names readable; /* forms, marked with the number of their machines that can be read */
  sc_names lone;     /* the files that were found to be definitions */
  sc_names seen;
} selection;

static sc_name *entry(const selection *self, sc_names *table, const char *path, const char *machine) {
  char *whole = sc_path_beside(self->here, path), *key = sc_format("%s\n%s", whole, machine ? machine : "");
  sc_name *name = sc_intern(table, sc_slice_of(key));
  free(whole);
  free(key);
  return name;
}

static sc_name *replacement(selection *self, const char *path, sc_span label) {
  char *offset = sc_format("%u", label.offset);
  sc_name *name = entry(self, &self->replaced, path, offset);
  free(offset);
  return name;
}

/* What is known of a module's machine from its calls. */
enum { IS_CALLED = 1, IS_READ_IN_CALL = 2, HAS_STAND_IN = 4 };

static size_t kind_of_call(const sc_extract *call) {
  if (call->diagnostics.list.count) return call->is_stand_in ? 0 : IS_CALLED;
  return call->is_stand_in ? HAS_STAND_IN : IS_CALLED | IS_READ_IN_CALL;
}

static size_t calls_of(selection *self, const sc_target *target) {
  return replacement(self, target->path, target->extract->label)->mark;
}

static void survey(selection *self, const sc_target *target) {
  const sc_extract *extract = target->extract;
  if (!sc_target_machine(target)) entry(self, &self->lone, target->path, NULL)->mark = 1;
  if (!extract) return;
  if (sc_target_elsewhere(target) && !extract->is_reserve)
    entry(self, &self->reached, sc_target_elsewhere(target), NULL)->mark = 1;
  sc_each (label, &extract->replaced)
    replacement(self, label->file->name, label->span)->mark |= kind_of_call(extract);
  if (!extract->diagnostics.list.count) entry(self, &self->readable, target->path, NULL)->mark++;
}

static bool is_wanted(const selection *self, const sc_target *target) {
  return sc_names_find(&self->search->wanted, sc_slice_of(target->path)) != NULL;
}

static bool is_chosen(const selection *self, const sc_target *target) {
  const char *wanted = self->search->project->machine, *machine = sc_target_machine(target);
  return !wanted || sc_target_is_broken(target) || (sc_is_standard_input(target->path) && !target->extract) ||
         (machine && strcmp(machine, wanted) == 0);
}

static bool is_reported_elsewhere(selection *self, const sc_target *target) {
  if (!sc_target_machine(target)) return entry(self, &self->reached, target->path, NULL)->mark;
  const char *elsewhere = sc_target_elsewhere(target);
  if (target->extract->is_reserve && elsewhere && entry(self, &self->lone, elsewhere, NULL)->mark &&
      !entry(self, &self->reached, elsewhere, NULL)->mark)
    return true;
  if (is_wanted(self, target)) return false;
  if (target->extract->is_relay) return calls_of(self, target) & IS_CALLED;
  return sc_target_is_unreadable(target) && calls_of(self, target) & IS_READ_IN_CALL;
}

/* Whether a search can do without it. A file that is named must have another machine. */
static bool is_optional(selection *self, const sc_target *target) {
  const sc_extract *extract = target->extract;
  if (!is_wanted(self, target))
    return sc_is_read_if_possible(target->path) ||
           (extract && (extract->is_optional || extract->is_relay ||
                        calls_of(self, target) & (IS_READ_IN_CALL | HAS_STAND_IN)));
  return extract && extract->is_optional && !self->search->project->machine &&
         entry(self, &self->readable, target->path, NULL)->mark > !extract->diagnostics.list.count;
}

/* Makes a note of a target that cannot be analysed, if that will do. Returns whether it has. */
static bool excuse(selection *self, const sc_target *target) {
  sc_search *search = self->search;
  if (!is_optional(self, target)) return false;
  if (!sc_target_is_unreadable(target))
    return target->extract && sc_note_if_incomplete(&search->notes, target, search->project);
  sc_note_target(&search->notes, target);
  return true;
}

static bool keeps(selection *self, const sc_target *target) {
  const char *machine = sc_target_machine(target);
  if (is_reported_elsewhere(self, target) || entry(self, &self->seen, target->path, machine)->mark++)
    return false;
  if (!is_chosen(self, target)) {
    if (machine) sc_intern(&self->search->other_machines, sc_slice_of(machine));
    return false;
  }
  return !excuse(self, target);
}

void sc_search_finish(sc_search *search) {
  char *folder = getcwd(NULL, 0);
  selection self = {.search = search, .here = sc_format("%s/", folder ? folder : "")};
  size_t kept = 0;
  if (search->cdk_code) sc_note_cdk_code(&search->notes, search->cdk_code, &search->workflows);
  sc_each (target, &search->workflows) survey(&self, target);
  sc_each (target, &search->workflows) {
    if (keeps(&self, target))
      search->workflows.items[kept++] = *target;
    else
      sc_target_free(target);
  }
  search->workflows.count = kept;
  sc_names_free(&self.reached);
  sc_names_free(&self.replaced);
  sc_names_free(&self.readable);
  sc_names_free(&self.lone);
  sc_names_free(&self.seen);
  free(self.here);
  free(folder);
}
