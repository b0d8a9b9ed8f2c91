/* Two versions of a list, and the edits that add or remove one item whichever others are made. */
#ifndef SC_CHANGE_LISTS_H
#define SC_CHANGE_LISTS_H

#include "change/change.h"

typedef struct sc_lists {
  sc_pair whole;
  const sc_rule *rule; /* NULL if neither has a separator */
  SC_VECTOR(sc_place) items[SC_SIDES];
  sc_hashes keys[SC_SIDES]; /* one for each item: its hash, unless the caller puts something else there */
} sc_lists;

/* The rule of a list that both may be, if only as a lone item or as nothing; or NULL. */
const sc_rule *sc_common_list_rule(sc_pair pair);

void sc_lists_open(sc_lists *lists, sc_pair pair);
void sc_lists_close(sc_lists *lists);

sc_operand sc_lists_item(const sc_lists *lists, size_t side, size_t index);

static inline sc_pair sc_lists_pair(const sc_lists *lists, size_t before, size_t after) {
  return (sc_pair){{sc_lists_item(lists, SC_BEFORE, before), sc_lists_item(lists, SC_AFTER, after)}};
}

/* Where an item starts, with its spacing; past the last, where the list ends. */
uint32_t sc_lists_offset(const sc_lists *lists, size_t side, size_t index);

/* Whether items can come and go one by one. With no separator at either end, that takes one item that stays.
 */
bool sc_lists_are_editable(const sc_lists *lists, bool keeps_an_item);

/* `at` has an index for each side, and `follows_kept` is whether an item that stays comes before. */
sc_change *sc_add_removal(sc_finder *finder, const sc_lists *lists, const size_t at[SC_SIDES],
                          bool follows_kept);
sc_change *sc_add_insertion(sc_finder *finder, const sc_lists *lists, const size_t at[SC_SIDES],
                            bool follows_kept);

/* ---- Lists whose order means nothing ---- */

/* How to add or remove the item that only `side` has. */
typedef struct sc_member_edit {
  const sc_lists *lists;
  size_t side, at[SC_SIDES];
  bool follows_kept;
} sc_member_edit;

sc_change *sc_add_member_edit(sc_finder *finder, const sc_member_edit *edit);

typedef struct sc_member_methods {
  /* What an item is known by, for the caller to free. Of several with one key, the last counts. */
  char *(*key_of)(sc_operand item);
  /* Is called for each key whose items differ. If both sides have it, `edit` is NULL; and otherwise one of
   * the items has no tree. */
  void (*compare)(sc_finder *finder, void *context, sc_pair items, const sc_member_edit *edit);
} sc_member_methods;

/* Returns false, having done nothing, if the lists are not editable. */
bool sc_find_in_members(sc_finder *finder, sc_pair pair, const sc_member_methods *methods, void *context);

#endif
