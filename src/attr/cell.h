/* The incremental evaluator. A cell keeps what was computed for one node of a tree, or for one name.
 *
 * A cell depends on its children, which are cells further down its tree, and on the cells that it has read
 * through links. A change marks the cells that may depend on it; evaluation then goes down through the marked
 * ones alone, and computes a cell again only if something that it depends on came out different. */
#ifndef SC_ATTR_CELL_H
#define SC_ATTR_CELL_H

#include "number/formula.h"
#include "syntax/walk.h"

typedef struct sc_cell sc_cell;
typedef struct sc_evaluator sc_evaluator;

typedef struct sc_cell_kind {
  /* Calls sc_add_child for each child, in the order of the text. May be NULL. */
  void (*list_children)(sc_evaluator *evaluator, sc_cell *cell);
  /* Returns whether the cell's own values have changed. If it fails the cell, it leaves them as they were. It
   * is not called if a child has failed. */
  bool (*compute)(sc_evaluator *evaluator, sc_cell *cell);
  /* Lets go of what the cell holds, and of its memory. */
  void (*destroy)(sc_evaluator *evaluator, sc_cell *cell);
  /* Is told when the cell gains or loses a reader. May be NULL. */
  void (*count_reader)(sc_evaluator *evaluator, sc_cell *cell, int change);
  /* Whether compute looks at more of the tree than its node's own tokens and its children's values. */
  bool reads_subtree;
  /* Whether it joins its children, and could as well be computed from only the first few. */
  bool is_fold;
} sc_cell_kind;

typedef enum sc_freshness { SC_NEW, SC_STALE, SC_SUSPECT, SC_FRESH } sc_freshness;

typedef struct sc_link {
  sc_cell *reader, *target;
  struct sc_link *next_read;   /* by the same reader */
  struct sc_link *prev, *next; /* to the same target */
} sc_link;

/* The start of every kind of cell. Zeroed but for its kind, it is new. */
struct sc_cell {
  const sc_cell_kind *kind;
  sc_tree *tree;
  sc_node *node; /* NULL if it stands for no part of a text */
  sc_link *links, *readers;
  struct sc_note *notes;
  sc_cell *trap; /* a cell whose note becomes an error if this one ever runs */
  uint8_t freshness;
  uint8_t depth;     /* of its node below that of the cell whose child it is; 0 if there is none */
  bool is_busy;      /* being evaluated */
  bool is_edited;    /* its subtree has changed since its owner cleared this */
  bool has_failed;   /* it has no values, because of an error in it or in what it depends on */
  bool has_notes[2]; /* it or a descendant has an error; a warning */
};

/* A cell, and the offset of its node. */
typedef struct sc_placed_cell {
  sc_cell *cell;
  uint32_t offset;
} sc_placed_cell;

struct sc_evaluator {
  sc_domain *exact;     /* for what the user wrote */
  sc_domain *working;   /* for the results */
  sc_domain domains[4]; /* fractions and doubles; then, if it makes formulas, the two of those */
  size_t domain_count;
  sc_formulas formulas;
  sc_names names;
  sc_pool pool;
  sc_stats stats;
  void *environment; /* for whoever binds names */

  /* The cell that is being listed or computed, and its children. */
  sc_placed_cell current;
  const sc_placed_cell *children;
  size_t child_count;

  SC_VECTOR(struct sc_visit) visits;
  SC_VECTOR(sc_placed_cell) needs;
  SC_VECTOR(sc_placed_cell) awaited; /* read by the current cell before they were fresh */
  SC_VECTOR(sc_cell *) marked;
  sc_link *last_link;

  size_t overtime; /* the work of this evaluation since a limit was passed; 0 if none has been */
  sc_cell backlog; /* has always failed, and is read by the cells that were not worth computing then */
};

/* The first two are the sc_arithmetics. */
typedef enum sc_numbers { SC_DOUBLES, SC_FRACTIONS, SC_FORMULAS, SC_PROBED_FORMULAS } sc_numbers;

void sc_evaluator_open(sc_evaluator *evaluator, sc_numbers numbers);

/* Every cell must have been freed. */
void sc_evaluator_close(sc_evaluator *evaluator);

/* Frees the numbers that no cell holds. */
void sc_evaluator_sweep(sc_evaluator *evaluator);

/* ---- Changes ---- */

/* Gives a node a new cell, in place of any that it has. */
void sc_cell_attach(sc_evaluator *evaluator, sc_cell *cell, sc_tree *tree, sc_node *node);

/* Does nothing to NULL. */
void sc_cell_free(sc_evaluator *evaluator, sc_cell *cell);

/* Has the cell computed again at the next evaluation. */
void sc_cell_invalidate(sc_evaluator *evaluator, sc_cell *cell);

/* Follows sc_tree_edit, whose result is `changed`, or sc_tree_close. */
void sc_cells_follow_edit(sc_evaluator *evaluator, sc_tree *tree, sc_node *changed);

/* ---- Evaluation ---- */

/* Makes the cell fresh. Once a number has grown too large, all that the rest can add is more errors. So after
 * a little more work the remaining cells fail unexamined, until sc_resume. */
void sc_evaluate(sc_evaluator *evaluator, sc_cell *cell);

/* The same, for a caller that knows the cell's place. */
void sc_evaluate_at(sc_evaluator *evaluator, sc_placed_cell placed);

/* Has those cells computed at the next evaluation. */
void sc_resume(sc_evaluator *evaluator);

/* Appends the children of a cell to the evaluator's needs, and returns the index of the first. */
size_t sc_list_children(sc_evaluator *evaluator, sc_placed_cell parent);

/* The rest is for the functions of a kind. */

void sc_add_child(sc_evaluator *evaluator, sc_cell *child, uint32_t offset);

/* Makes the current cell depend on `target`. Returns false, and fails the current cell, if the target has no
 * values. It may only lack them so far: the current cell is then computed once more. */
bool sc_read(sc_evaluator *evaluator, sc_cell *target);

/* For sc_cell_free and the evaluator. */
void sc_cell_forget(sc_evaluator *evaluator, sc_cell *cell);
sc_cell *sc_cell_parent(const sc_cell *cell);

static inline sc_placed_cell sc_cell_placed(sc_cell *cell) {
  return (sc_placed_cell){cell, cell->node ? sc_node_place(cell->node).offset : 0};
}

static inline sc_place sc_cell_place(sc_placed_cell placed) {
  return (sc_place){sc_slot_of_node(placed.cell->node), placed.offset};
}

#endif
