#include "syntax/bulk_lexer.h"

#ifdef __x86_64__
#include <immintrin.h>
#endif

enum { VECTOR = 32 };

typedef const unsigned char *cursor;

/* Returns the first byte that is not in the set; or any place from `limit` on, if there is none before it. */
typedef cursor skipper(cursor at, cursor limit, const sc_ascii_set *set);

/* Runs the automaton on, to its last state. NULL if it reaches the limit. A lone space is soonest
 * told by the byte after it, so spacing is skipped only from its second. */
static SC_INLINE const sc_lexer_state *run(const sc_lexicon *lexicon, const sc_lexer_state *state, cursor *at,
                                           cursor limit, skipper *skip) {
  if (state->loops && state->accepts != SC_SPACING) *at = skip(*at, limit, &state->loop);
  while (*at < limit) {
    sc_lexer_move move = state->moves[lexicon->classes[**at]];
    if (move == SC_NO_MOVE) return state;
    state = sc_lexer_state_at(lexicon->states, move);
    ++*at;
    if (state->stops) return state;
    if (state->loops) *at = skip(*at, limit, &state->loop);
  }
  return NULL;
}

static SC_INLINE size_t lex(const sc_lexicon *lexicon, sc_slice rest, sc_slot *tokens, size_t most,
                            skipper *skip) {
  if (rest.length <= VECTOR) return 0;
  cursor at = (cursor)rest.bytes, limit = at + SC_MIN(rest.length - VECTOR, SC_TOKEN_LENGTH_LIMIT),
         previous = at;
  sc_slot *token = tokens;
  /* No more than `most` tokens start in `most` bytes. */
  while (token == tokens && at < limit)
    for (cursor end = at + SC_MIN(most, (size_t)(limit - at)); at < end;) {
      cursor start = at++;
      if (lexicon->lone[*start]) {
        *token++ = sc_slot_of_token(lexicon->lone[*start], (size_t)(at - previous), 1);
        previous = at;
        continue;
      }
      const sc_lexer_state *state = run(lexicon, lexicon->starts[*start], &at, limit, skip);
      if (state && state->accepts == SC_SPACING) continue;
      if (!state || state->accepts == SC_BAD_TOKEN) return (size_t)(token - tokens);
      *token++ = sc_slot_of_token(state->accepts, (size_t)(at - previous), (size_t)(at - start));
      previous = at;
    }
  return (size_t)(token - tokens);
}

static inline cursor skip_bytes(cursor at, cursor limit, const sc_ascii_set *set) {
  while (at < limit && set->rows[*at & 15] >> (*at >> 4) & 1) at++;
  return at;
}

size_t sc_lex_portably(const sc_lexicon *lexicon, sc_slice rest, sc_slot *tokens, size_t most) {
  return lex(lexicon, rest, tokens, most, skip_bytes);
}

#ifdef __x86_64__

#define WITH_AVX2 __attribute__((target("avx2,bmi,bmi2")))

/* One shuffle looks up each byte's row by its low half, and another its bit by the high half. */
static inline WITH_AVX2 cursor skip_vectors(cursor at, cursor limit, const sc_ascii_set *set) {
  __m256i rows = _mm256_broadcastsi128_si256(_mm_loadu_si128((const void *)set->rows)),
          bits = _mm256_set1_epi64x((long long)0x8040201008040201);
  do {
    __m256i bytes = _mm256_loadu_si256((const void *)at),
            highs = _mm256_and_si256(_mm256_srli_epi16(bytes, 4), _mm256_set1_epi8(7)),
            found = _mm256_and_si256(_mm256_shuffle_epi8(rows, bytes), _mm256_shuffle_epi8(bits, highs));
    unsigned others = (unsigned)_mm256_movemask_epi8(_mm256_cmpeq_epi8(found, _mm256_setzero_si256()));
    if (others) return at + __builtin_ctz(others);
    at += VECTOR;
  } while (at < limit);
  return at;
}

static WITH_AVX2 size_t lex_with_avx2(const sc_lexicon *lexicon, sc_slice rest, sc_slot *tokens,
                                      size_t most) {
  return lex(lexicon, rest, tokens, most, skip_vectors);
}

sc_bulk_lexer *sc_best_bulk_lexer(void) {
  bool has_avx2 =
      __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi") && __builtin_cpu_supports("bmi2");
  return has_avx2 ? lex_with_avx2 : sc_lex_portably;
}

#else

sc_bulk_lexer *sc_best_bulk_lexer(void) { return sc_lex_portably; }

#endif
