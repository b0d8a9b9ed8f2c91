#include "change/groups.h"

void sc_groups_free(sc_groups *groups) {
  free(groups->parents);
  free(groups->next);
}

size_t sc_group_of(const sc_groups *groups, size_t change) {
  size_t *parents = groups->parents;
  while (parents[change] != change) change = parents[change] = parents[parents[change]];
  return change;
}

void sc_groups_join(sc_groups *groups, size_t a, size_t b) {
  a = sc_group_of(groups, a);
  b = sc_group_of(groups, b);
  if (a == b) return;
  groups->parents[SC_MAX(a, b)] = SC_MIN(a, b);
  SC_SWAP(groups->next[a], groups->next[b]);
}

void sc_group_list(const sc_groups *groups, size_t group, sc_indices *members) {
  size_t each = group;
  do sc_push(members, (uint32_t)each);
  while ((each = groups->next[each]) != group);
}

/* A name's mark is the first change to have claimed it, from 1. */
static void claim(sc_groups *groups, sc_names *names, const char *text, size_t change) {
  sc_name *name = sc_intern(names, sc_slice_of(text));
  if (!name->mark) name->mark = change + 1;
  sc_groups_join(groups, name->mark - 1, change);
}

static bool is_of_whole_state(const sc_change *change) {
  return change->kind == SC_ADDS_STATE || change->kind == SC_REMOVES_STATE;
}

sc_groups sc_groups_of(const sc_changes *changes) {
  sc_groups groups = {sc_new_array(size_t, changes->count), sc_new_array(size_t, changes->count)};
  sc_names states = {0}, targets = {0}, rewired = {0}, altered = {0};
  for (size_t i = 0; i < changes->count; i++) groups.parents[i] = groups.next[i] = i;
  for (size_t i = 0; i < changes->count; i++)
    if (is_of_whole_state(&changes->items[i])) claim(&groups, &states, changes->items[i].subject, i);
  for (size_t i = 0; i < changes->count; i++) {
    const sc_change *change = &changes->items[i];
    if (!change->source || !sc_source_is_machine(change->source)) continue;
    if (change->subject && !is_of_whole_state(change))
      claim(&groups, change->kind == SC_REWIRES ? &rewired : &altered, change->subject, i);
    sc_each (arrow, &change->arrows) {
      if (sc_names_find(&states, sc_slice_of(*arrow))) claim(&groups, &states, *arrow, i);
      if (change->kind == SC_REWIRES) claim(&groups, &targets, *arrow, i);
    }
  }
  sc_names_free(&states);
  sc_names_free(&targets);
  sc_names_free(&rewired);
  sc_names_free(&altered);
  return groups;
}
