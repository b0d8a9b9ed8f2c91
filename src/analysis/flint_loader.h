/* FLINT is loaded when it is first needed. Linked in, it and the libraries beneath it would take longer to
 * start than all the rest of a `sidecar check`. */
#ifndef SC_ANALYSIS_FLINT_LOADER_H
#define SC_ANALYSIS_FLINT_LOADER_H

#include <gmp.h>

#include <flint/fmpz.h>
#include <flint/fmpz_mpoly.h>

// clang-format off
#define SC_FLINT_FUNCTIONS(X) \
  X(flint_cleanup_master) X(fmpz_set_mpz) X(fmpz_get_mpz) X(fmpz_clear) X(fmpz_mpoly_ctx_init) \
  X(fmpz_mpoly_ctx_clear) X(fmpz_mpoly_init) X(fmpz_mpoly_clear) X(fmpz_mpoly_set_fmpz) X(fmpz_mpoly_set_ui) \
  X(fmpz_mpoly_gen) X(fmpz_mpoly_add) X(fmpz_mpoly_sub) X(fmpz_mpoly_mul) X(fmpz_mpoly_gcd_cofactors) \
  X(fmpz_mpoly_max_bits) X(fmpz_mpoly_total_degree_si) X(fmpz_mpoly_get_term_exp_ui)
// clang-format on

#define SC_FLINT_MEMBER(function) __typeof__(function) *function;

typedef struct sc_flint {
  SC_FLINT_FUNCTIONS(SC_FLINT_MEMBER)
} sc_flint;

/* NULL if it is not installed. */
const sc_flint *sc_flint_load(void);

#endif
