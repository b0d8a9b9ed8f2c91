/* Runs a kernel in the widest vectors that the processor has. */
#include "analysis/kernel_code.h"

/* A subtraction may lose six digits. Ten are left. */
static const double most_cancellation = 1e-6;

#define COLUMN(number) ((double *)((char *)areas[(number)&1] + ((number) & ~(sc_column_number)1)))

static void work_out_tails(const sc_kernel_instruction *each, sc_column *const areas[2]) {
  const double *p = COLUMN(each->operands[0]), *n = COLUMN(each->operands[1]),
               *most = COLUMN(each->operands[2]);
  for (size_t i = 0; i < SC_BLOCK; i++) COLUMN(each->to)[i] = sc_tail_chance(each->kind, p[i], n[i], most[i]);
}

typedef void runner(const sc_kernel_code *code, sc_column *const areas[2], size_t strip);

/* So many vectors are worked on together: half the registers of AVX2. */
enum { STRIP = 8 };

#define EACH_VECTOR _Pragma("GCC unroll 8") for (size_t i = 0; i < STRIP; i++)
#define VECTORS(number) ((real *)COLUMN(number) + strip * STRIP)
#define SIZE(value) ((real)((bits)(value)&INT64_MAX))
#define CHOOSE(condition, yes, no) ((real)(((condition) & (bits)(yes)) | (~(condition) & (bits)(no))))

// NOLINTBEGIN(readability-duplicate-include)
#define RUNNER static void run_portably
#define LANES 2
#include "analysis/kernel_loop.h"

#ifdef __x86_64__
#define RUNNER __attribute__((target("avx2"))) static void run_avx2
#define LANES 4
#include "analysis/kernel_loop.h"

#define RUNNER __attribute__((target("avx512f,avx512dq"))) static void run_avx512
#define LANES 8
#include "analysis/kernel_loop.h"
// NOLINTEND(readability-duplicate-include)

sc_vectors sc_widest_vectors(void) {
  if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq")) return SC_AVX512;
  return __builtin_cpu_supports("avx2") ? SC_AVX2 : SC_PORTABLE;
}

static runner *const runners[] = {run_portably, run_avx2, run_avx512};
#else
sc_vectors sc_widest_vectors(void) { return SC_PORTABLE; }

static runner *const runners[] = {run_portably};
#endif

void sc_kernel_code_run(const sc_kernel_code *code, sc_vectors vectors, sc_column *const areas[2]) {
  if (sc_stands_alone(code->items->kind))
    work_out_tails(code->items, areas);
  else
    for (size_t strip = 0; strip < SC_BLOCK / STRIP / (2U << vectors); strip++)
      runners[vectors](code, areas, strip);
}
