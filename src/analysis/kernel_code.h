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

/* An opcode is a kind times SC_VARIANTS, plus any of these. */
enum {
  SC_LOADS = 1,  /* otherwise its first operand is in the accumulator */
  SC_BOUNDS = 2, /* it doubts the points where the size of its result is above `most` */
  SC_STORES = 4, /* otherwise its result stays in the accumulator only */
  SC_VARIANTS = 8
};

enum { SC_IN_SCRATCH, SC_IN_BLOCK };

typedef struct sc_column_place {
  uint32_t area, offset; /* in bytes; the limit on terms keeps it in range */
} sc_column_place;

static inline sc_column_place sc_in_block(size_t index) {
  return (sc_column_place){SC_IN_BLOCK, index * sizeof(sc_column)};
}

typedef struct sc_kernel_instruction {
  uint8_t opcode, orders;
  bool may_be_negative;
  uint64_t most; /* the bits of a double */
  sc_column_place to, operands[3];
} sc_kernel_instruction;

static inline unsigned sc_kind_of_instruction(const sc_kernel_instruction *instruction) {
  return instruction->opcode / SC_VARIANTS;
}

typedef SC_VECTOR(sc_kernel_instruction) sc_kernel_code;

/* A tail of a binomial is a function call, which would cost the accumulator its registers. So it must be the
 * only instruction of its code. */
void sc_kernel_code_run(const sc_kernel_code *code, sc_vectors vectors, sc_column *block, sc_column *scratch);

#endif
