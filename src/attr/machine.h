/* Runs a schema's equations, for one evaluator. */
#ifndef SC_ATTR_MACHINE_H
#define SC_ATTR_MACHINE_H

#include "attr/schema.h"

typedef struct sc_machine {
  sc_evaluator *evaluator;
  const sc_schema *schema;
  sc_value (*constants)[2]; /* each as it is, and lowered */
  sc_name *no_name;
} sc_machine;

void sc_machine_open(sc_machine *machine, sc_evaluator *evaluator, const sc_schema *schema);
void sc_machine_close(sc_machine *machine);

/* One run of some equations, on behalf of the evaluator's current cell. */
typedef struct sc_run {
  const sc_place *operands; /* for notes to point at */
  uint64_t dead;            /* a bit for each operand that cannot be reached */
  bool is_trap;
  sc_value registers[SC_REGISTER_LIMIT];
} sc_run;

/* The caller has put the operands in their registers. Returns false if the run has failed the cell, or has
 * left trouble in a domain. */
bool sc_machine_run(sc_machine *machine, const sc_equations *equations, sc_run *run);

/* Applies a list's rule to the records `a` and `b`. The result is in the first registers. */
bool sc_machine_join(sc_machine *machine, const sc_equations *equations, const sc_value *a, const sc_value *b,
                     sc_run *run);

/* The name that a token stands for. */
sc_name *sc_intern_token(sc_evaluator *evaluator, sc_tree *tree, sc_span token);

#endif
