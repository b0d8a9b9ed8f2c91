/* A Markov chain that every run is meant to leave, solved over any domain by eliminating its states.
 *
 * The chance of staying in a state is never subtracted from 1. The chances of leaving it are added up instead
 * (Grassmann, Taksar and Heyman, 1985), so doubles keep their digits however long a run loops. */
#ifndef SC_MARKOV_CHAIN_H
#define SC_MARKOV_CHAIN_H

#include "number/number.h"

typedef struct sc_chain sc_chain;

sc_chain *sc_chain_new(sc_domain *domain, uint32_t states);
void sc_chain_free(sc_chain *chain);

/* A state has one move at most to each other state. Its moves and its exit add up to 1. */
void sc_chain_add_move(sc_chain *chain, uint32_t from, uint32_t to, sc_number probability);
void sc_chain_set_exit(sc_chain *chain, uint32_t from, sc_number probability);

typedef enum sc_solution { SC_SOLVED, SC_TRAPPED, SC_TANGLED /* it would take minutes */ } sc_solution;

/* Works out how often a run from `start` visits each state, on average. If a run can be trapped, `trap` is
 * set to a state that it keeps coming back to. A chain is solved only once. */
sc_solution sc_chain_solve(sc_chain *chain, uint32_t start, sc_number *visits, uint32_t *trap);

#endif
