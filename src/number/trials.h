/* Sums over repeated independent trials, quick for any number of them.  */
#ifndef SC_NUMBER_TRIALS_H
#define SC_NUMBER_TRIALS_H

#include "number/number.h"

typedef struct sc_streak {
  sc_number power; /* p^n: that n trials in a row come out so */
  sc_number sum;   /* 1 + p + ... + p^(n-1): how many are made, if the first that does not is the last */
} sc_streak;

sc_streak sc_streak_of(sc_domain *domain, sc_chance chance, mpz_srcptr n);
sc_streak sc_streak_of_count(sc_domain *domain, sc_chance chance, uint64_t n);

/* Doubles take time in proportion to the square root of n, which must not pass this. */
#define SC_MOST_TRIALS UINT64_C(1000000000000)

/* The chance that something happens at most `most` times in `n` trials. */
sc_chance sc_at_most(sc_domain *domain, sc_chance each, uint64_t n, uint64_t most);

/* Its `p` alone, in `most` steps of any domain. */
sc_number sc_lower_tail(sc_domain *domain, sc_chance each, uint64_t n, uint64_t most);

#endif
