/* Evaluates a tape at a block of points at once, in the processor's vector lanes. */
#ifndef SC_ANALYSIS_KERNEL_H
#define SC_ANALYSIS_KERNEL_H

#include "analysis/tape.h"

enum { SC_BLOCK = 48 };

/* One value at each point of a block. */
typedef struct sc_column {
  _Alignas(64) double at[SC_BLOCK];
} sc_column;

typedef enum sc_vectors { SC_PORTABLE, SC_AVX2, SC_AVX512 } sc_vectors;

/* The widest that this processor has. */
sc_vectors sc_widest_vectors(void);

/* Threads may share a kernel, if each has its own scratch. */
typedef struct sc_kernel sc_kernel;

sc_kernel *sc_kernel_new(const sc_tape *tape, sc_vectors vectors);
void sc_kernel_free(sc_kernel *kernel);

/* A block's columns are its doubts, the tape's inputs, and its outputs. */
enum { SC_DOUBTS = 0, SC_FIRST_INPUT = 1 };

static inline size_t sc_first_output(const sc_tape *tape) { return SC_FIRST_INPUT + tape->inputs.count; }

static inline size_t sc_block_width(const sc_tape *tape) {
  return sc_first_output(tape) + tape->outputs.count;
}

/* Both are for the caller to free. */
sc_column *sc_columns_new(size_t count);
sc_column *sc_kernel_new_scratch(const sc_kernel *kernel);

/* Fills in a block's outputs and doubts. */
void sc_kernel_run(const sc_kernel *kernel, sc_column *block, sc_column *scratch);

/* False if a guard does not hold at the point, a subtraction has lost most of its digits, or a figure is out
 * of the range of doubles. */
static inline bool sc_is_trusted(const sc_column *block, size_t point) {
  return !signbit(block[SC_DOUBTS].at[point]);
}

#endif
