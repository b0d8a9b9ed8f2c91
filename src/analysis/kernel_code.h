/* The instructions of a kernel. Each works on whole columns, and leaves its result in an accumulator. */
#ifndef SC_ANALYSIS_KERNEL_CODE_H
#define SC_ANALYSIS_KERNEL_CODE_H

#include "analysis/kernel.h"

/* Beside the kinds of a tape's steps. */
enum {
  SC_KERNEL_PASS = SC_FORMULA_KINDS, /* a */
  SC_KERNEL_MULTIPLY_ADD,            /* a * b + c */
  SC_KERNEL_ADD_PRODUCT              /* a + b * c */
};

/* A column's offset in bytes; plus 1 if it is in the block, rather than in the scratch. */
typedef size_t sc_column_number;

static inline sc_column_number sc_in_block(size_t index) { return index * sizeof(sc_column) + 1; }

typedef struct sc_kernel_instruction {
  uint8_t kind, orders;
  bool loads, stores; /* otherwise its first operand is in the accumulator; and its result stays there only */
  /* Then it doubts the points where the size of its result is above `most`. */
  bool is_bounded, may_be_negative;
  double most;
  sc_column_number to, operands[3];
} sc_kernel_instruction;

typedef SC_VECTOR(sc_kernel_instruction) sc_kernel_code;

/* A tail of a binomial is a function call, which would cost the accumulator its registers. So it stands
 * alone. */
static inline bool sc_stands_alone(unsigned kind) { return sc_is_tail(kind); }

/* `areas` are the scratch and the block. */
void sc_kernel_code_run(const sc_kernel_code *code, sc_vectors vectors, sc_column *const areas[2]);

#endif
