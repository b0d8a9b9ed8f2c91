/* The cells of a state machine. */
#ifndef SC_LANG_ASL_PART_H
#define SC_LANG_ASL_PART_H

#include "lang/asl/asl.h"
#include "lang/asl/aws.h"
#include "lang/asl/json.h"
#include "lang/asl/label.h"
#include "lang/asl/lenience.h"
#include "lang/asl/policy.h"
#include "lang/asl/summary.h"

/* Where a state or a scope names the state to go to. */
typedef struct sc_arrow {
  sc_name *target;
  sc_label *label;
  sc_span span; /* from the start of the part */
} sc_arrow;

/* A state, on its member of "States"; a group of states, on a segment of that list; a scope, on its object;
 * or the machine, on no node. */
typedef struct sc_machine_part {
  sc_cell cell;
  sc_asl *asl;
  uint16_t nonterminal; /* a group has that of its states */

  /* These follow the text, and are right once the machine is bound. */
  struct sc_machine_part *owner, *children, *prev, *next;
  uint32_t offset;    /* from its owner's */
  bool is_noteworthy; /* it may have a state with an assumed value or a namesake, or be one */
  SC_VECTOR(sc_arrow) arrows;
  sc_name *name; /* the rest, of a state */
  sc_label *label;
  struct sc_machine_part *prev_namesake, *next_namesake;
  bool has_scopes;

  sc_liberties liberties;
  sc_summary summary;     /* a state succeeds if it ends its scope so; a group has none */
  struct sc_graph *graph; /* of a group */

  /* Of a state. */
  sc_map *moves;      /* the probability of each next state */
  sc_number succeeds; /* these two are of the state itself: after its retries, and before its Catch */
  sc_map *raises;
  sc_assumptions assumed;
} sc_machine_part;

enum { SC_ASL_RESULT_COUNT = 6 };

struct sc_asl {
  sc_machine_part machine;
  sc_evaluator *evaluator;
  sc_machine_part *strays; /* the parts that have no owner */
  sc_labels labels;
  sc_policies policies;
  struct {
    sc_number reliability, failure, time; /* of a Task; exact, and held */
    sc_name *mode;                        /* in which it fails; held, once one has */
    size_t count;                         /* of the values, in all states */
  } assumed;
  sc_value results[SC_ASL_RESULT_COUNT];
  bool is_express;
  struct sc_onlooker *onlooker; /* during sc_state_replay */
};

extern const sc_cell_kind sc_state_kind, sc_group_kind, sc_scope_kind;

/* What "Type" may be, and then NULL. */
extern const char *const sc_state_types[];

/* Gives the parts that are new or edited their children, names and arrows, and frees those that are no longer
 * part of the machine. */
void sc_asl_bind(sc_asl *asl);

/* `owner` may be NULL. */
void sc_part_move(sc_machine_part *part, sc_machine_part *owner);

/* Takes away all that binding has given it. */
void sc_part_unbind(sc_machine_part *part);

void sc_part_set_noteworthy(sc_machine_part *part);
void sc_part_forget_assumed(sc_evaluator *evaluator, sc_machine_part *part);

/* For the kinds of cell. */
void sc_part_list_children(sc_evaluator *evaluator, sc_cell *cell);
void sc_part_destroy(sc_evaluator *evaluator, sc_cell *cell);

typedef SC_VECTOR(sc_placed_cell) sc_placed_cells;

/* Adds a scope's own states, or a state's scopes, in the order of the text. */
void sc_add_parts_of(sc_placed_cells *to, sc_placed_cell owner);

static inline sc_machine_part *sc_part_in(sc_placed_cell placed) { return (sc_machine_part *)placed.cell; }

static inline sc_placed_cell sc_place_child(sc_placed_cell owner, sc_machine_part *child) {
  return (sc_placed_cell){&child->cell, owner.offset + child->offset};
}

static inline sc_span sc_label_span(sc_placed_cell state) {
  return sc_token_span(sc_first_token(sc_cell_place(state)));
}

static inline sc_operand sc_part_operand(sc_placed_cell placed) {
  return (sc_operand){.tree = placed.cell->tree,
                      .place = sc_cell_place(placed),
                      .nonterminal = sc_part_in(placed)->nonterminal};
}

static inline const sc_machine_part *sc_child_part(const sc_evaluator *evaluator, size_t index) {
  return sc_part_in(evaluator->children[index]);
}

/* A price, of the working domain. */
sc_number sc_read_price(sc_evaluator *evaluator, sc_price price);

/* Bills a run as an Express execution. */
void sc_bill_as_express(sc_evaluator *evaluator, sc_summary *run);

/* Warns if something is expected to take longer than its literal TimeoutSeconds. */
void sc_check_timeout(sc_evaluator *evaluator, const sc_fields *fields, sc_number time);

#endif
