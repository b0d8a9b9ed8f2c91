#include "analysis/kernel.h"

/* Ends a tape's kinds: doubts the points where a column is not finite. */
enum { CHECK_OUTPUT = SC_FORMULA_KINDS };

/* A subtraction may lose six digits. Ten are left. */
static const double most_cancellation = 1e-6;

typedef struct instruction {
  uint8_t kind, orders;
  uint32_t to, operands[3]; /* columns */
} instruction;

typedef struct constant {
  uint32_t column;
  double value;
} constant;

struct sc_kernel {
  void (*run)(const sc_kernel *kernel, sc_column *columns);
  SC_VECTOR(instruction) code;
  SC_VECTOR(constant) constants;
  sc_indices outputs;
  uint32_t column_count;
};

/* ---- Running ---- */

#define EACH_POINT _Pragma("omp simd") for (size_t i = 0; i < SC_BLOCK; i++)
#define DOUBT_UNLESS(sound) EACH_POINT doubts[i] = (sound) ? doubts[i] : 1
#define IN_EACH_KERNEL static inline __attribute__((always_inline))

IN_EACH_KERNEL void guard(unsigned orders, const double *a, const double *b, double *restrict doubts) {
  switch (orders) {
  case SC_LESS: DOUBT_UNLESS(a[i] < b[i]); break;
  case SC_LESS | SC_EQUAL: DOUBT_UNLESS(a[i] <= b[i]); break;
  case SC_EQUAL: DOUBT_UNLESS(a[i] == b[i]); break;
  case SC_GREATER | SC_EQUAL: DOUBT_UNLESS(a[i] >= b[i]); break;
  case SC_GREATER: DOUBT_UNLESS(a[i] > b[i]); break;
  default: DOUBT_UNLESS(fabs(a[i] - b[i]) >= SC_NEGLIGIBLE); break;
  }
}

IN_EACH_KERNEL void run(const sc_kernel *kernel, sc_column *columns) {
  double *doubts = columns[SC_DOUBTS].at;
  EACH_POINT doubts[i] = 0;
  sc_each (each, &kernel->code) {
    const double *a = columns[each->operands[0]].at, *b = columns[each->operands[1]].at;
    double *to = columns[each->to].at;
    switch (each->kind) {
    case SC_ADD: EACH_POINT to[i] = a[i] + b[i]; break;
    case SC_MULTIPLY: EACH_POINT to[i] = a[i] * b[i]; break;
    case SC_DIVIDE: EACH_POINT to[i] = a[i] / b[i]; break;
    case SC_MINIMUM: EACH_POINT to[i] = a[i] < b[i] ? a[i] : b[i]; break;
    case SC_MAXIMUM: EACH_POINT to[i] = a[i] > b[i] ? a[i] : b[i]; break;
    case SC_SUBTRACT:
      DOUBT_UNLESS(fabs(a[i] - b[i]) >= most_cancellation * fabs(a[i]));
      EACH_POINT to[i] = a[i] - b[i];
      break;
    case SC_FORMULA_PROBABILITY: EACH_POINT to[i] = b[i] < 0.5 ? 1 - b[i] : a[i]; break;
    case SC_FORMULA_GUARD: guard(each->orders, a, b, doubts); break;
    case CHECK_OUTPUT: DOUBT_UNLESS(fabs(a[i]) <= DBL_MAX); break;
    default:
      for (size_t i = 0; i < SC_BLOCK; i++)
        to[i] = sc_tail_chance(each->kind, a[i], b[i], columns[each->operands[2]].at[i]);
    }
  }
}

static void run_portably(const sc_kernel *kernel, sc_column *columns) { run(kernel, columns); }

#ifdef __x86_64__
__attribute__((target("avx2"))) static void run_avx2(const sc_kernel *kernel, sc_column *columns) {
  run(kernel, columns);
}

__attribute__((target("avx512f"))) static void run_avx512(const sc_kernel *kernel, sc_column *columns) {
  run(kernel, columns);
}

static void (*const runners[])(const sc_kernel *, sc_column *) = {run_portably, run_avx2, run_avx512};

sc_vectors sc_widest_vectors(void) {
  return __builtin_cpu_supports("avx512f") ? SC_AVX512
         : __builtin_cpu_supports("avx2")  ? SC_AVX2
                                           : SC_PORTABLE;
}
#else
static void (*const runners[])(const sc_kernel *, sc_column *) = {run_portably};

sc_vectors sc_widest_vectors(void) { return SC_PORTABLE; }
#endif

void sc_kernel_run(const sc_kernel *kernel, sc_column *columns) { kernel->run(kernel, columns); }

/* ---- Compiling. A column is used again once its step is no longer needed, so that few leave the cache. ----
 */

typedef struct compiler {
  sc_kernel *kernel;
  uint32_t *columns, *uses; /* by step */
  sc_indices spare;
} compiler;

static void count_uses(const compiler *self, const sc_tape *tape) {
  sc_each (output, &tape->outputs) self->uses[output->step]++;
  for (size_t i = 0; i < tape->steps.count; i++) {
    sc_tape_step step = tape->steps.items[i];
    size_t arity = sc_formula_arity(step.kind);
    self->uses[i] += arity == 0;
    for (size_t j = 0; j < arity; j++) self->uses[step.operands[j]]++;
  }
}

static uint32_t compile_operation(compiler *self, sc_tape_step step) {
  instruction made = {.kind = step.kind, .orders = step.orders};
  for (size_t j = 0; j < sc_formula_arity(step.kind); j++) {
    made.operands[j] = self->columns[step.operands[j]];
    if (--self->uses[step.operands[j]] == 0) sc_push(&self->spare, made.operands[j]);
  }
  if (step.kind != SC_FORMULA_GUARD)
    made.to = self->spare.count ? sc_pop(&self->spare) : self->kernel->column_count++;
  sc_push(&self->kernel->code, made);
  return made.to;
}

sc_kernel *sc_kernel_new(const sc_tape *tape, sc_vectors vectors) {
  sc_kernel *kernel = sc_new(sc_kernel);
  *kernel =
      (sc_kernel){.run = runners[vectors], .column_count = SC_FIRST_INPUT + (uint32_t)tape->inputs.count};
  compiler self = {
      kernel, sc_new_array(uint32_t, tape->steps.count), sc_new_array(uint32_t, tape->steps.count), {0}};
  count_uses(&self, tape);
  for (size_t i = 0; i < tape->steps.count; i++) {
    sc_tape_step step = tape->steps.items[i];
    if (step.kind == SC_FORMULA_SYMBOL) {
      self.columns[i] = SC_FIRST_INPUT + step.operands[0];
    } else if (step.kind == SC_FORMULA_CONSTANT) {
      self.columns[i] = kernel->column_count++;
      sc_push(&kernel->constants, (constant){self.columns[i], tape->values.items[i]});
    } else {
      self.columns[i] = compile_operation(&self, step);
    }
  }
  sc_each (output, &tape->outputs) {
    sc_push(&kernel->outputs, self.columns[output->step]);
    sc_push(&kernel->code, (instruction){.kind = CHECK_OUTPUT, .operands = {self.columns[output->step]}});
  }
  free(self.columns);
  free(self.uses);
  sc_vector_free(&self.spare);
  return kernel;
}

void sc_kernel_free(sc_kernel *kernel) {
  if (!kernel) return;
  sc_vector_free(&kernel->code);
  sc_vector_free(&kernel->constants);
  sc_vector_free(&kernel->outputs);
  free(kernel);
}

sc_column *sc_kernel_new_columns(const sc_kernel *kernel) {
  size_t size = kernel->column_count * sizeof(sc_column);
  sc_column *columns = memset(sc_allocated(aligned_alloc(_Alignof(sc_column), size)), 0, size);
  sc_each (each, &kernel->constants)
    for (size_t i = 0; i < SC_BLOCK; i++) columns[each->column].at[i] = each->value;
  return columns;
}

size_t sc_kernel_output(const sc_kernel *kernel, size_t index) { return kernel->outputs.items[index]; }
