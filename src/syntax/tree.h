/* A text and its syntax tree, which is after every edit the tree that a fresh parse would give, but for the
 * balance of its lists. Broken text has a tree too. */
#ifndef SC_SYNTAX_TREE_H
#define SC_SYNTAX_TREE_H

#include "base/pool.h"
#include "syntax/node.h"

typedef struct sc_tree {
  const sc_grammar *grammar;
  sc_pool *pool;
  sc_stats *stats;
  sc_text text;
  sc_node *root; /* the start symbol's phrase, if any, and the edge of the text */
  /* The cells of nodes that are gone. Whoever attaches cells empties this after an edit, and after closing.
   */
  SC_VECTOR(struct sc_cell *) orphans;
  struct sc_parser *parser;
} sc_tree;

void sc_tree_open(sc_tree *tree, const sc_grammar *grammar, const sc_file *file, sc_pool *pool,
                  sc_stats *stats);

typedef struct sc_crew_size {
  size_t threads;
  size_t stretch;  /* the bytes that each takes at a time; 0 for the usual number */
  bool only_joins; /* the caller's thread leaves every stretch to the others, so that a test is sure to have
                      some */
} sc_crew_size;

/* The same, whatever the grammar says about threads. */
void sc_tree_open_on(sc_tree *tree, const sc_grammar *grammar, const sc_file *file, sc_pool *pool,
                     sc_stats *stats, sc_crew_size size);

/* Frees all but the orphans. */
void sc_tree_close(sc_tree *tree);

/* Returns the lowest node that holds the change and was there before, or NULL if the root is new. Its
 * ancestors are the only other old nodes that have changed. */
sc_node *sc_tree_edit(sc_tree *tree, sc_span removed, sc_slice inserted);

static inline bool sc_tree_is_sound(const sc_tree *tree) { return tree->root->rules != 0; }

/* Reports the syntax errors. It visits only the nodes that hold one. */
void sc_tree_diagnose(sc_tree *tree, sc_diagnostics *diagnostics);

/* Of a node or a token. */
sc_hash sc_place_hash(sc_tree *tree, sc_place place);

/* ---- Building, for the parser ---- */

/* Both make a node of slots that start at `offset`. */
sc_node *sc_phrase_new(sc_tree *tree, uint32_t shape, const sc_slot *slots, size_t count, uint32_t offset);
sc_node *sc_segment_new(sc_tree *tree, uint32_t shape, uint32_t height, const sc_slot *slots, size_t count,
                        uint32_t offset);

/* Works out all that a node knows about its slots. */
void sc_node_refresh(sc_tree *tree, sc_node *node, uint32_t offset);

/* Frees one node, whose children have gone elsewhere. */
void sc_node_free(sc_tree *tree, sc_node *node);

void sc_node_free_all(sc_tree *tree, sc_node *node);

/* Makes a balanced list of pieces of any heights, with their separators. */
sc_node *sc_list_new(sc_tree *tree, uint32_t shape, const sc_slot *slots, size_t count, uint32_t offset);

#endif
