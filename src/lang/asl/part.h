/* The cells of a state machine. */
#ifndef SC_LANG_ASL_PART_H
#define SC_LANG_ASL_PART_H

#include "lang/asl/asl.h"
#include "lang/asl/aws.h"
#include "lang/asl/json.h"
#include "lang/asl/summary.h"

/* Where a state names the one to go to. */
typedef struct sc_arrow {
  sc_name *target;
  sc_span span; /* from the start of the state */
} sc_arrow;

/* A state, on its member of "States"; or a scope, on its object. */
typedef struct sc_machine_part {
  sc_cell cell;
  sc_asl *asl;
  uint16_t nonterminal;
  sc_summary summary; /* a state succeeds if it ends its scope so */

  /* Of a state. */
  sc_name *name;
  sc_map *moves;      /* the probability of each next state */
  sc_number succeeds; /* these two are of the state itself: after its retries, and before its Catch */
  sc_map *raises;
  SC_VECTOR(sc_arrow) arrows;
  sc_entries assumed; /* exact */
  bool has_scopes;

  bool is_in_use; /* by the machine as it is now */
  struct sc_machine_part *prev, *next;
} sc_machine_part;

enum { SC_ASL_RESULT_COUNT = 6 };

struct sc_asl {
  sc_cell cell;
  sc_evaluator *evaluator;
  sc_machine_part *parts;
  sc_summary summary;
  sc_value results[SC_ASL_RESULT_COUNT];
};

extern const sc_cell_kind sc_state_kind, sc_scope_kind;

/* What "Type" may be, and then NULL. */
extern const char *const sc_state_types[];

/* Makes an operand a child of the current cell, and gives it a cell of that kind if it has none. */
void sc_add_part(sc_asl *asl, const sc_cell_kind *kind, sc_operand operand);

/* Lets go of a state's arrows and assumed values. */
void sc_part_clear(sc_evaluator *evaluator, sc_machine_part *part);
void sc_part_destroy(sc_evaluator *evaluator, sc_cell *cell);

static inline const sc_machine_part *sc_child_part(const sc_evaluator *evaluator, size_t index) {
  return (const sc_machine_part *)evaluator->children[index].cell;
}

/* The phrase of the current cell. */
static inline sc_operand sc_current_operand(const sc_evaluator *evaluator) {
  const sc_machine_part *part = (const sc_machine_part *)evaluator->current.cell;
  return (sc_operand){
      .tree = part->cell.tree, .place = sc_cell_place(evaluator->current), .nonterminal = part->nonterminal};
}

/* A price, of the working domain. */
sc_number sc_read_price(sc_evaluator *evaluator, sc_price price);

/* Bills a run as an Express execution. */
void sc_bill_as_express(sc_evaluator *evaluator, sc_summary *run);

/* Warns if something is expected to take longer than its literal TimeoutSeconds. */
void sc_check_timeout(sc_evaluator *evaluator, const sc_fields *fields, sc_number time);

#endif
