/* The loop of a kernel. kernel_run.c includes this once for each kind of vector, with RUNNER as the
 * function's name and attributes, and LANES as the doubles in a vector.
 *
 * Unrolled, the loops keep the accumulator and the doubts in registers. A doubt is a sign bit, so a check is
 * a subtraction and an or. */

RUNNER(const sc_kernel_code *code, sc_column *const areas[2], size_t strip) {
  typedef double real __attribute__((vector_size(LANES * sizeof(double))));
  typedef int64_t bits __attribute__((vector_size(LANES * sizeof(double))));
  typedef uint64_t word __attribute__((vector_size(LANES * sizeof(double))));
  real a[STRIP];
  bits doubts[STRIP];
  EACH_VECTOR a[i] = (real){0}, doubts[i] = (bits){0};
  sc_each (each, code) {
    const real *b = VECTORS(each->operands[1]);
    if (each->loads) {
      const real *first = VECTORS(each->operands[0]);
      EACH_VECTOR a[i] = first[i];
    }
    switch (each->kind) {
    case SC_ADD: EACH_VECTOR a[i] += b[i]; break;
    case SC_MULTIPLY: EACH_VECTOR a[i] *= b[i]; break;
    case SC_KERNEL_MULTIPLY_ADD: {
      const real *c = VECTORS(each->operands[2]);
      EACH_VECTOR a[i] = a[i] * b[i] + c[i];
      break;
    }
    case SC_KERNEL_ADD_PRODUCT: {
      const real *c = VECTORS(each->operands[2]);
      EACH_VECTOR a[i] += b[i] * c[i];
      break;
    }
    case SC_SUBTRACT:
      EACH_VECTOR {
        a[i] -= b[i];
        doubts[i] |= (bits)(SIZE(a[i]) - most_cancellation * SIZE(b[i]));
      }
      break;
    case SC_DIVIDE: EACH_VECTOR a[i] /= b[i]; break;
    case SC_MINIMUM: EACH_VECTOR a[i] = CHOOSE(a[i] < b[i], a[i], b[i]); break;
    case SC_MAXIMUM: EACH_VECTOR a[i] = CHOOSE(a[i] > b[i], a[i], b[i]); break;
    case SC_FORMULA_PROBABILITY: EACH_VECTOR a[i] = CHOOSE(b[i] < 0.5, 1 - b[i], a[i]); break;
    case SC_FORMULA_GUARD:
      if (each->orders == (SC_LESS | SC_GREATER)) {
        EACH_VECTOR doubts[i] |= (bits)(SIZE(a[i] - b[i]) - SC_NEGLIGIBLE);
      } else {
        int64_t less = -!!(each->orders & SC_LESS), equal = -!!(each->orders & SC_EQUAL),
                greater = -!!(each->orders & SC_GREATER);
        EACH_VECTOR doubts[i] |=
            ~(((a[i] < b[i]) & less) | ((a[i] == b[i]) & equal) | ((a[i] > b[i]) & greater));
      }
      break;
    default: break;
    }
    if (each->is_bounded) {
      /* Doubles that are not negative are in the same order as their bits. */
      int64_t mask = each->may_be_negative ? INT64_MAX : -1;
      word most = (word)((real){0} + each->most);
      EACH_VECTOR doubts[i] |= (bits)(most - (word)((bits)a[i] & mask)) | ((bits)a[i] & mask);
    }
    if (each->stores) {
      real *to = VECTORS(each->to);
      EACH_VECTOR to[i] = a[i];
    }
  }
  real *marks = VECTORS(sc_in_block(SC_DOUBTS));
  EACH_VECTOR marks[i] = CHOOSE(doubts[i] < 0, (real){0} + 1, marks[i]);
}

#undef RUNNER
#undef LANES
