/* The loop of a kernel. kernel_run.c includes this once for each kind of vector, and defines:
 *
 *   OWN(name)       the name of this kind's function or type
 *   TARGET          the attributes of its functions
 *   LANES           the doubles in a vector
 *   ANY_SIGN(v)     false only if no lane has its sign bit set
 *   GREATER(v, w)   for ANY_SIGN: the greater in each half of each lane, as unsigned integers
 *
 * Unrolled, the loops keep the accumulator `a` in registers. A doubt is a sign bit, so a check is a
 * subtraction and an or. The common checks first look at all the vectors together, and mostly end there. */

#define real OWN(real)
#define bits OWN(bits)
typedef double real __attribute__((vector_size(LANES * sizeof(double))));
typedef uint64_t bits __attribute__((vector_size(LANES * sizeof(double)), may_alias));

INLINE void OWN(subtract)(real *a, const real *b, bits *doubts) {
  bits suspicion = {0};
  EACH_VECTOR {
    a[i] -= b[i];
    suspicion |= (bits)(a[i] - most_cancellation * b[i]) | (bits)b[i];
  }
  if (!SC_SELDOM(ANY_SIGN(suspicion))) return;
  __asm__("" : "+r"(b)); /* read it again, rather than keep all of it in registers */
  EACH_VECTOR doubts[i] |= (bits)(SIZE(a[i]) - most_cancellation * SIZE(b[i]));
}

INLINE void OWN(guard)(const real *a, const real *b, unsigned orders, bits *doubts) {
  if (orders == (SC_LESS | SC_GREATER)) {
    EACH_VECTOR doubts[i] |= (bits)(SIZE(a[i] - b[i]) - SC_NEGLIGIBLE);
  } else {
    int64_t less = -!!(orders & SC_LESS), equal = -!!(orders & SC_EQUAL), greater = -!!(orders & SC_GREATER);
    EACH_VECTOR doubts[i] |=
        (bits) ~(((a[i] < b[i]) & less) | ((a[i] == b[i]) & equal) | ((a[i] > b[i]) & greater));
  }
}

/* Doubles that are not negative are in the same order as their bits. */
INLINE void OWN(bound)(const real *a, const sc_kernel_instruction *each, bits *doubts) {
  bits top = (bits)a[0];
  EACH_VECTOR top = i ? (bits)GREATER(top, a[i]) : top;
  if (!SC_SELDOM(ANY_SIGN(EXCESS(top, each->most)))) return;
  uint64_t mask = each->may_be_negative ? INT64_MAX : UINT64_MAX;
  EACH_VECTOR doubts[i] |= EXCESS((bits)a[i] & mask, each->most);
}

INLINE void OWN(carry_out)(const sc_kernel_instruction *each, unsigned opcode, real *a, bits *doubts,
                           char *const areas[2]) {
  const real *first = (real *)COLUMN(each->operands[0]), *b = (real *)COLUMN(each->operands[1]),
             *c = (real *)COLUMN(each->operands[2]);
  if (opcode & SC_LOADS) EACH_VECTOR a[i] = first[i];
  switch (opcode / SC_VARIANTS) {
  case SC_ADD: EACH_VECTOR a[i] += b[i]; break;
  case SC_MULTIPLY: EACH_VECTOR a[i] *= b[i]; break;
  case SC_KERNEL_MULTIPLY_ADD: EACH_VECTOR a[i] = a[i] * b[i] + c[i]; break;
  case SC_KERNEL_ADD_PRODUCT: EACH_VECTOR a[i] += b[i] * c[i]; break;
  case SC_SUBTRACT: OWN(subtract)(a, b, doubts); break;
  case SC_DIVIDE: EACH_VECTOR a[i] /= b[i]; break;
  case SC_MINIMUM: EACH_VECTOR a[i] = CHOOSE(a[i] < b[i], a[i], b[i]); break;
  case SC_MAXIMUM: EACH_VECTOR a[i] = CHOOSE(a[i] > b[i], a[i], b[i]); break;
  case SC_FORMULA_PROBABILITY: EACH_VECTOR a[i] = CHOOSE(b[i] < 0.5, 1 - b[i], a[i]); break;
  case SC_FORMULA_GUARD: OWN(guard)(a, b, each->orders, doubts); break;
  default: break;
  }
  if (opcode & SC_BOUNDS) OWN(bound)(a, each, doubts);
  if (opcode & SC_STORES) {
    real *to = (real *)COLUMN(each->to);
    EACH_VECTOR to[i] = a[i];
  }
}

/* Each variant of a common kind is compiled apart, so that it takes one branch rather than four. */
TARGET static void OWN(run)(const sc_kernel_code *code, char *const areas[2]) {
  real a[STRIP];
  EACH_VECTOR a[i] = (real){0};
  bits *doubts = (bits *)COLUMN(sc_in_block(SC_DOUBTS));
  for (const sc_kernel_instruction *each = code->items, *end = each + code->count; each < end; each++) {
    switch (each->opcode) {
      CASES(SC_KERNEL_PASS)
      CASES(SC_ADD)
      CASES(SC_SUBTRACT)
      CASES(SC_MULTIPLY)
      CASES(SC_KERNEL_MULTIPLY_ADD)
      CASES(SC_KERNEL_ADD_PRODUCT)
    default: OWN(carry_out)(each, each->opcode, a, doubts, areas);
    }
  }
}

#undef real
#undef bits
#undef OWN
#undef TARGET
#undef LANES
#undef ANY_SIGN
#undef GREATER
