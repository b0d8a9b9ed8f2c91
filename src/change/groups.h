/* Puts together the changes that are one thing to a person, or that cannot be made apart. */
#ifndef SC_CHANGE_GROUPS_H
#define SC_CHANGE_GROUPS_H

#include "change/change.h"

/* Each change is known by its index, and each group by that of its first change. */
typedef struct sc_groups {
  size_t *parents;
  size_t *next; /* a ring through each group */
} sc_groups;

/* A state that comes or goes takes the arrows to it along, arrows that trade targets go together, and so do
 * the other changes to one state. */
sc_groups sc_groups_of(const sc_changes *changes);
void sc_groups_free(sc_groups *groups);

size_t sc_group_of(const sc_groups *groups, size_t change);
void sc_groups_join(sc_groups *groups, size_t a, size_t b);

/* Adds the changes of a group. */
void sc_group_list(const sc_groups *groups, size_t group, sc_indices *members);

#endif
