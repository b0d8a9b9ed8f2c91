/* Compiles a tape to a kernel. Loads and stores are what a kernel's time goes on. So a result that the next
 * instruction takes stays in the accumulator, a product joins the sum that uses it, a step's bounds are one
 * check, and a column is used again once its step is no longer needed. */
#include "analysis/kernel_code.h"

typedef struct constant {
  sc_column_place column;
  double value;
} constant;

struct sc_kernel {
  sc_vectors vectors;
  SC_VECTOR(sc_kernel_code) stretches; /* none is empty */
  SC_VECTOR(constant) constants;
  size_t scratch_size;
};

/* What the compiler knows of a step. */
typedef struct plan {
  sc_column_place column; /* an output's is known from the start; the offset is 0 until there is one */
  uint32_t uses;
  double most;
  bool is_bounded, is_never_negative;
  bool is_absorbed; /* in the instruction of another step */
} plan;

typedef struct compiler {
  const sc_tape *tape;
  sc_kernel *kernel;
  plan *plans;
  sc_kernel_code code;
  size_t accumulated; /* the step that the last instruction has made; SIZE_MAX if none */
  SC_VECTOR(sc_column_place) spare;
} compiler;

static sc_column_place new_column(sc_kernel *kernel) {
  return (sc_column_place){SC_IN_SCRATCH, kernel->scratch_size++ * sizeof(sc_column)};
}

static void bound(plan *step, double most) {
  step->most = step->is_bounded ? fmin(step->most, most) : most;
  step->is_bounded = true;
}

/* Returns whether the step is a guard of the usual kinds, "at least 0" or "at most so much", and has become a
 * bound. That is on the size, so it may doubt a negative number for nothing. */
static bool absorb_guard(const compiler *self, sc_tape_step step) {
  if (step.kind != SC_FORMULA_GUARD || self->tape->steps.items[step.operands[1]].kind != SC_FORMULA_CONSTANT)
    return false;
  double limit = self->tape->values.items[step.operands[1]];
  bool is_low = step.orders == (SC_GREATER | SC_EQUAL) && limit == 0,
       is_high = step.orders == (SC_LESS | SC_EQUAL) && limit > 0;
  if (is_low || is_high) bound(&self->plans[step.operands[0]], is_high ? limit : DBL_MAX);
  self->plans[step.operands[0]].is_never_negative |= is_low;
  return is_low || is_high;
}

static void absorb_product(const compiler *self, sc_tape_step sum) {
  for (size_t i = 0; sum.kind == SC_ADD && i < 2; i++) {
    plan *product = &self->plans[sum.operands[i]];
    if (self->tape->steps.items[sum.operands[i]].kind != SC_MULTIPLY || product->uses != 1 ||
        product->is_bounded)
      continue;
    product->is_absorbed = true;
    return;
  }
}

/* Symbols, constants and outputs have a use that never ends. */
static void make_plans(const compiler *self) {
  const sc_tape *tape = self->tape;
  sc_each (output, &tape->outputs) {
    self->plans[output->step].column =
        sc_in_block(sc_first_output(tape) + (size_t)(output - tape->outputs.items));
    self->plans[output->step].uses++;
    bound(&self->plans[output->step], DBL_MAX);
  }
  for (size_t i = 0; i < tape->steps.count; i++) {
    sc_tape_step step = tape->steps.items[i];
    self->plans[i].is_absorbed = absorb_guard(self, step);
    self->plans[i].uses += sc_formula_arity(step.kind) == 0;
    for (size_t j = 0; !self->plans[i].is_absorbed && j < sc_formula_arity(step.kind); j++)
      self->plans[step.operands[j]].uses++;
  }
  sc_each (step, &tape->steps) absorb_product(self, *step);
}

static void end_stretch(compiler *self) {
  if (self->code.count) sc_push(&self->kernel->stretches, self->code);
  self->code = (sc_kernel_code){0};
  self->accumulated = SIZE_MAX;
}

/* Takes in an absorbed product, and brings the operand that is in the accumulator to the front if it can. */
static sc_tape_step arrange(const compiler *self, sc_tape_step step) {
  uint32_t *operands = step.operands;
  if (self->plans[operands[0]].is_absorbed) SC_SWAP(operands[0], operands[1]);
  if (self->plans[operands[1]].is_absorbed) {
    memcpy(&operands[1], self->tape->steps.items[operands[1]].operands, 2 * sizeof *operands);
    if (operands[1] == self->accumulated) SC_SWAP(operands[1], operands[2]);
    step.kind = operands[2] == self->accumulated ? SC_KERNEL_MULTIPLY_ADD : SC_KERNEL_ADD_PRODUCT;
    if (step.kind == SC_KERNEL_MULTIPLY_ADD) SC_SWAP(operands[0], operands[2]);
  } else if ((step.kind == SC_ADD || step.kind == SC_MULTIPLY) && operands[1] == self->accumulated) {
    SC_SWAP(operands[0], operands[1]);
  }
  return step;
}

static void read_operands(compiler *self, sc_tape_step step, sc_kernel_instruction *made) {
  if (step.operands[0] != self->accumulated)
    made->opcode |= SC_LOADS;
  else if (self->plans[step.operands[0]].uses == 1)
    sc_last(&self->code)->opcode &= ~SC_STORES;
  for (size_t i = 0; i < (step.kind > SC_KERNEL_PASS ? 3 : sc_formula_arity(step.kind)); i++) {
    plan *operand = &self->plans[step.operands[i]];
    made->operands[i] = operand->column;
    if (--operand->uses == 0) sc_push(&self->spare, operand->column);
  }
}

static void emit(compiler *self, size_t index, sc_kernel_instruction made) {
  const plan *own = &self->plans[index];
  if (own->is_bounded) made.opcode |= SC_BOUNDS;
  made.may_be_negative = !own->is_never_negative;
  memcpy(&made.most, &own->most, sizeof made.most);
  sc_push(&self->code, made);
  self->accumulated = sc_kind_of_instruction(&made) == SC_FORMULA_GUARD ? SIZE_MAX : index;
}

static void check_column(compiler *self, size_t index) {
  if (self->plans[index].is_bounded)
    emit(self, index,
         (sc_kernel_instruction){.opcode = SC_KERNEL_PASS * SC_VARIANTS + SC_LOADS,
                                 .operands = {self->plans[index].column}});
}

static void compile_operation(compiler *self, size_t index) {
  plan *own = &self->plans[index];
  bool stands_alone = sc_is_tail(self->tape->steps.items[index].kind);
  if (stands_alone) end_stretch(self);
  sc_tape_step step = arrange(self, self->tape->steps.items[index]);
  bool stores = own->uses > 0 || stands_alone;
  sc_kernel_instruction made = {.opcode = step.kind * SC_VARIANTS + (stores ? SC_STORES : 0),
                                .orders = step.orders};
  read_operands(self, step, &made);
  if (stores && !own->column.offset)
    own->column = self->spare.count ? sc_pop(&self->spare) : new_column(self->kernel);
  made.to = own->column;
  emit(self, index, made);
  if (!stands_alone) return;
  end_stretch(self);
  check_column(self, index);
}

static void compile_step(compiler *self, size_t index) {
  sc_tape_step step = self->tape->steps.items[index];
  plan *own = &self->plans[index];
  if (sc_formula_arity(step.kind) > 0) {
    compile_operation(self, index);
    return;
  }
  own->column = step.kind == SC_FORMULA_SYMBOL ? sc_in_block(SC_FIRST_INPUT + step.operands[0])
                                               : new_column(self->kernel);
  if (step.kind == SC_FORMULA_CONSTANT)
    sc_push(&self->kernel->constants, (constant){own->column, self->tape->values.items[index]});
  check_column(self, index);
}

sc_kernel *sc_kernel_new(const sc_tape *tape, sc_vectors vectors) {
  sc_kernel *kernel = sc_new(sc_kernel);
  *kernel = (sc_kernel){.vectors = vectors, .scratch_size = 1};
  compiler self = {.tape = tape,
                   .kernel = kernel,
                   .plans = sc_new_array(plan, tape->steps.count),
                   .accumulated = SIZE_MAX};
  make_plans(&self);
  for (size_t i = 0; i < tape->steps.count; i++)
    if (!self.plans[i].is_absorbed) compile_step(&self, i);
  for (size_t i = 0; i < tape->outputs.count; i++) {
    sc_column_place from = self.plans[tape->outputs.items[i].step].column,
                    to = sc_in_block(sc_first_output(tape) + i);
    if (from.area != to.area || from.offset != to.offset)
      sc_push(&self.code,
              (sc_kernel_instruction){.opcode = SC_KERNEL_PASS * SC_VARIANTS + SC_LOADS + SC_STORES,
                                      .to = to,
                                      .operands = {from}});
  }
  end_stretch(&self);
  free(self.plans);
  sc_vector_free(&self.spare);
  return kernel;
}

void sc_kernel_free(sc_kernel *kernel) {
  if (!kernel) return;
  sc_each (stretch, &kernel->stretches) sc_vector_free(stretch);
  sc_vector_free(&kernel->stretches);
  sc_vector_free(&kernel->constants);
  free(kernel);
}

sc_column *sc_columns_new(size_t count) {
  return memset(sc_allocated(aligned_alloc(_Alignof(sc_column), count * sizeof(sc_column))), 0,
                count * sizeof(sc_column));
}

sc_column *sc_kernel_new_scratch(const sc_kernel *kernel) {
  sc_column *scratch = sc_columns_new(kernel->scratch_size);
  sc_each (each, &kernel->constants)
    for (size_t i = 0; i < SC_BLOCK; i++) scratch[each->column.offset / sizeof *scratch].at[i] = each->value;
  return scratch;
}

void sc_kernel_run(const sc_kernel *kernel, sc_column *block, sc_column *scratch) {
  block[SC_DOUBTS] = (sc_column){0};
  sc_each (stretch, &kernel->stretches) sc_kernel_code_run(stretch, kernel->vectors, block, scratch);
}
