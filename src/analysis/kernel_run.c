/* Runs a kernel in the widest vectors that the processor has. */
#include "analysis/kernel_code.h"

#ifdef __x86_64__
#include <immintrin.h>
#endif

/* A subtraction may lose six digits. Ten are left. */
static const double most_cancellation = 1e-6;

#define COLUMN(place) ((double *)(areas[(place).area] + (place).offset))

static void work_out_tails(const sc_kernel_instruction *each, char *const areas[2]) {
  const double *p = COLUMN(each->operands[0]), *n = COLUMN(each->operands[1]),
               *most = COLUMN(each->operands[2]);
  for (size_t i = 0; i < SC_BLOCK; i++)
    COLUMN(each->to)[i] = sc_tail_chance(sc_kind_of_instruction(each), p[i], n[i], most[i]);
}

/* So many vectors are worked on together. They leave four registers of AVX2 for the rest. */
enum { LONGEST_STRIP = 12 };

#define STRIP SC_MIN(LONGEST_STRIP, SC_BLOCK / LANES)
#define EACH_VECTOR _Pragma("GCC unroll 12") for (size_t i = 0; i < STRIP; i++)
#define INLINE TARGET static SC_INLINE
#define SIZE(value) ((real)((bits)(value)&INT64_MAX))
#define EXCESS(size, most) (((most) - (size)) | (size))
#define CHOOSE(condition, yes, no)                                                                           \
  ((real)(((bits)(condition) & (bits)(yes)) | (~(bits)(condition) & (bits)(no))))

/* With a sanitizer's checks, so many copies take minutes to compile. */
#ifdef SC_SANITIZED
#define CASES(kind)
#else
#define CASE(opcode)                                                                                         \
  case opcode:                                                                                               \
    OWN(carry_out)(each, opcode, a, doubts, areas);                                                          \
    break;
#define FOUR_CASES(first) CASE(first) CASE((first) + 1) CASE((first) + 2) CASE((first) + 3)
#define CASES(kind) FOUR_CASES((kind)*SC_VARIANTS) FOUR_CASES((kind)*SC_VARIANTS + 4)
#endif

typedef void runner(const sc_kernel_code *code, char *const areas[2]);

// NOLINTBEGIN(readability-duplicate-include)
#define OWN(name) name##_portably
#define TARGET
#define LANES 2
#define ANY_SIGN(v) ((void)(v), true)
#define GREATER(v, w) (v)
#include "analysis/kernel_loop.h"

#ifdef __x86_64__
#define OWN(name) name##_avx2
#define TARGET __attribute__((target("avx2")))
#define LANES 4
#define ANY_SIGN(v) _mm256_movemask_pd((__m256d)(v))
#define GREATER(v, w) _mm256_max_epu32((__m256i)(v), (__m256i)(w))
#include "analysis/kernel_loop.h"

#define OWN(name) name##_avx512
#define TARGET __attribute__((target("avx512f,avx512dq")))
#define LANES 8
#define ANY_SIGN(v) _mm512_movepi64_mask((__m512i)(v))
#define GREATER(v, w) _mm512_max_epu32((__m512i)(v), (__m512i)(w))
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

void sc_kernel_code_run(const sc_kernel_code *code, sc_vectors vectors, sc_column *block,
                        sc_column *scratch) {
  if (sc_is_tail(sc_kind_of_instruction(code->items)))
    work_out_tails(code->items, (char *[]){(char *)scratch, (char *)block});
  else
    for (size_t first = 0; first < SC_BLOCK; first += (size_t)LONGEST_STRIP * (2U << vectors))
      runners[vectors](code, (char *[]){(char *)&scratch->at[first], (char *)&block->at[first]});
}
