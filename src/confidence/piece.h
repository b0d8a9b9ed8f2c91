/* A schema may branch on a number, so a result can have one formula here and another there. A piece has the
 * formulas for one way through the branches. */
#ifndef SC_CONFIDENCE_PIECE_H
#define SC_CONFIDENCE_PIECE_H

#include "confidence/circuit.h"
#include "confidence/evidence.h"

/* What is bounded: these three for each requirement in turn, and then the results. */
enum { SC_LEFT_SIDE, SC_RIGHT_SIDE, SC_GAP, SC_QUANTITIES_OF_A_REQUIREMENT };

typedef struct sc_versions {
  const sc_evidence *now;
  const sc_evidence *base; /* NULL unless a requirement needs it, and it has other results than `now` */
  const sc_values *values; /* of the workflow itself, which tell the requirements that apply */
  sc_names results;        /* of all pieces so far; their serials count from 0 */
} sc_versions;

/* A branch as it was taken, and its place among those of the analysis. */
typedef struct sc_fork {
  sc_condition condition;
  uint32_t ordinal;
} sc_fork;

typedef struct sc_atlas_piece {
  sc_circuit circuit;    /* its conditions are so far only the checks of ranges */
  sc_indices quantities; /* their gates */
  uint32_t zero;         /* the gate of any result that it lacks */
  SC_VECTOR(sc_fork) forks;
  sc_conditions counts; /* they hold at the estimates alone */
} sc_atlas_piece;

typedef enum sc_atlas_piece_status {
  SC_PIECE_MADE,
  SC_PIECE_UNDEFINED,
  SC_PIECE_UNKNOWN
} sc_atlas_piece_status;

/* `route` has the ordinals, in rising order, of the branches at which to go the other way than the estimates
 * do. A piece is undefined if it divides by zero or loops for ever. */
sc_atlas_piece_status sc_atlas_piece_make(sc_atlas_piece *piece, sc_versions *versions,
                                          const sc_indices *route);

void sc_atlas_piece_free(sc_atlas_piece *piece);

static inline uint32_t sc_atlas_piece_gate(const sc_atlas_piece *piece, size_t quantity) {
  return quantity < piece->quantities.count ? piece->quantities.items[quantity] : piece->zero;
}

#endif
