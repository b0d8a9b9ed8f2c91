/* The differences between two versions of a workflow's texts, each as an edit that can be made on its own.
 * Subtrees with equal hashes are passed over. */
#ifndef SC_CHANGE_CHANGE_H
#define SC_CHANGE_CHANGE_H

#include "change/alignment.h"
#include "workflow/workflow.h"

typedef enum sc_change_kind {
  SC_ALTERS,
  SC_REWIRES, /* where a state leads */
  SC_ADDS_STATE,
  SC_REMOVES_STATE,
  SC_DECLARES,
  SC_UNDECLARES,
  SC_SETS /* `subject` to `inserted`, as a setting does. It has no source. */
} sc_change_kind;

typedef struct sc_change {
  sc_change_kind kind;
  sc_source *source;
  sc_span removed; /* in the old text */
  char *inserted;
  char *what;
  size_t line; /* in the new text */
  /* The op, param, proc or state that it is in; or "@OFFSET", made up for a statement. May be NULL. */
  char *subject;
  sc_strings arrows; /* the strings in what it removes from a definition, and in what it inserts */
} sc_change;

typedef SC_VECTOR(sc_change) sc_changes;

void sc_changes_free(sc_changes *changes);

/* Adds those between a source and the tree of its new text. Neither has a syntax error. */
void sc_find_changes(sc_changes *changes, sc_source *source, sc_tree *after);

/* ---- For the modules that find them ---- */

typedef struct sc_pair {
  sc_operand of[SC_SIDES];
} sc_pair;

typedef struct sc_finder {
  sc_changes *changes;
  sc_source *source;
  sc_tree *after;
  /* These go into each change that is added. */
  const char *subject;
  uint32_t offset; /* in the new text */
} sc_finder;

void sc_find_in_declarations(sc_finder *finder, sc_pair headers);
void sc_find_in_phrases(sc_finder *finder, sc_pair phrases);
void sc_find_in_machine(sc_finder *finder, sc_pair machines);

static inline sc_hash sc_operand_hash(sc_operand operand) {
  return operand.place.slot ? sc_place_hash(operand.tree, operand.place) : (sc_hash){0};
}

static inline bool sc_pair_differs(sc_pair pair) {
  return !sc_hash_equal(sc_operand_hash(pair.of[SC_BEFORE]), sc_operand_hash(pair.of[SC_AFTER]));
}

/* The new one, if there is one. */
static inline sc_operand sc_pair_either(sc_pair pair) {
  return pair.of[pair.of[SC_AFTER].tree ? SC_AFTER : SC_BEFORE];
}

static inline sc_pair sc_pair_in(sc_pair pair, size_t gap) {
  return (sc_pair){{sc_operand_in(pair.of[SC_BEFORE], gap), sc_operand_in(pair.of[SC_AFTER], gap)}};
}

/* A phrase with the spacing before it. */
static inline sc_span sc_operand_extent(sc_operand operand) {
  return (sc_span){operand.place.offset, sc_slot_width(operand.place.slot)};
}

/* Adds a change that puts a span of the new text, between `before` and `after`, in place of one of the old.
 * All three have spaces around them, so that no tokens run together. The caller gives it its `what`. */
sc_change *sc_add_change(sc_finder *finder, sc_span removed, const char *before, sc_span inserted,
                         const char *after);

static inline sc_change *sc_add_replacement(sc_finder *finder, sc_pair pair) {
  return sc_add_change(finder, sc_operand_extent(pair.of[SC_BEFORE]), "",
                       sc_operand_extent(pair.of[SC_AFTER]), "");
}

/* Adds the tokens of a span, with one space for each gap, until the buffer is longer than `enough`. */
void sc_add_on_one_line(sc_buffer *to, sc_tree *tree, sc_span span, size_t enough);

/* These return a string for the caller to free. */

/* What the tokens of a phrase stand for, with `joint` between each two. */
char *sc_meaning_of(sc_operand phrase, const char *joint);

/* A phrase as it is written, on one line, cut short if it is long, and in backticks. */
char *sc_excerpt_of(sc_operand phrase);

/* "SUBJECT went from `1` to `2`". It frees `subject`. */
char *sc_word_transition(char *subject, sc_pair values);

/* Formats as sc_format does with a %s for each string, and frees them. `second` may be NULL. */
char *sc_word(const char *format, char *first, char *second);

#endif
