/* Doubles against the C library and against exact fractions, and chains against their own equations. */
#include "lang/asl/retry.h"
#include "markov/chain.h"
#include "number/trials.h"
#include "support.h"

static sc_pool pool;
static sc_domain exact, doubles;

static void set_up(void) {
  sc_domain_open(&exact, &sc_fractions, NULL, &pool);
  sc_domain_open(&doubles, NULL, NULL, &pool);
}

static void tear_down(void) {
  sc_domain_close(&exact);
  sc_domain_close(&doubles);
  sc_pool_free(&pool);
}

TestSuite(numbers, .init = set_up, .fini = tear_down);

static sc_number ratio(uint64_t numerator, uint64_t denominator) {
  return sc_divide(&exact, sc_whole(&exact, numerator), sc_whole(&exact, denominator));
}

static sc_number rounded(sc_number fraction) { return sc_lower(&doubles, &exact, fraction); }

static void expect_near(sc_number found, sc_number fraction) {
  double expected = sc_approximate(&exact, fraction);
  cr_assert(!exact.trouble && !doubles.trouble);
  cr_assert(fabs(found.real - expected) <= 1e-11 * expected + SC_NEGLIGIBLE &&
                (found.real == 0) == (expected == 0),
            "%.17g is not %.17g", found.real, expected);
}

Test(numbers, decimals_round_as_strtod_does) {
  dice random = {1};
  for (size_t i = 0; i < seeds(5000); i++) {
    size_t whole = roll(&random, 1000), part = roll(&random, SIZE_MAX), exponent = roll(&random, 500);
    char *text = sc_format("%zu.%zue%d", whole, part, (int)exponent - 250);
    cr_assert_eq(sc_approximate(&exact, sc_decimal(&exact, sc_slice_of(text))), strtod(text, NULL), "%s",
                 text);
    free(text);
  }
}

Test(numbers, a_product_of_doubles_is_0_only_if_a_factor_is) {
  sc_number tiny = sc_multiply(&doubles, (sc_number){1e-200}, (sc_number){1e-200});
  cr_assert_gt(sc_multiply(&doubles, tiny, tiny).real, 0);
  cr_assert_eq(sc_multiply(&doubles, doubles.zero, (sc_number){INFINITY}).real, 0);
  cr_assert_eq(doubles.trouble, SC_NO_TROUBLE);
  sc_divide(&doubles, tiny, tiny);
  cr_assert_eq(doubles.trouble, SC_BEYOND_DOUBLES);
}

Test(numbers, a_fraction_that_outgrows_the_limit_is_refused) {
  sc_streak_of_count(&exact, (sc_chance){ratio(1, 3), ratio(2, 3)}, UINT64_MAX);
  cr_assert_eq(exact.trouble, SC_TOO_LARGE);
}

Test(numbers, both_tails_of_a_binomial_keep_their_digits) {
  dice random = {2};
  for (size_t i = 0; i < seeds(200); i++) {
    uint64_t n = 1 + roll(&random, 400), most = roll(&random, n + 2), per_mille = roll(&random, 1001);
    sc_chance each = {ratio(per_mille, 1000), ratio(1000 - per_mille, 1000)};
    sc_chance expected = sc_at_most(&exact, each, n, most),
              found = sc_at_most(&doubles, (sc_chance){rounded(each.p), rounded(each.rest)}, n, most);
    expect_near(found.p, expected.p);
    expect_near(found.rest, expected.rest);
    sc_domain_sweep(&exact);
  }
}

/* The first retrier hardly ever fires, so doubles take it for one with no limit. */
Test(numbers, an_endless_retrier_is_left_out_without_loss) {
  sc_number interval = ratio(3, 2), rate = ratio(2, 1), cap = ratio(10, 1);
  sc_retrier fractions[] = {{ratio(1, 1 << 20), 60, interval, rate, cap, 60, exact.zero},
                            {ratio(1, 4), 5, interval, rate, cap, 3, exact.zero},
                            {ratio(1, 2), 70, interval, exact.one, cap, 70, exact.zero}};
  sc_retrier reals[SC_COUNT(fractions)];
  sc_number stop = sc_subtract(&exact, ratio(1, 4), fractions[0].chance);
  for (size_t i = 0; i < SC_COUNT(fractions); i++)
    reals[i] = (sc_retrier){rounded(fractions[i].chance),
                            fractions[i].most,
                            rounded(interval),
                            rounded(fractions[i].rate),
                            rounded(cap),
                            fractions[i].uncapped,
                            doubles.zero};
  sc_retrying expected, found;
  cr_assert(sc_solve_retries(&exact, fractions, SC_COUNT(fractions), stop, &expected));
  cr_assert(sc_solve_retries(&doubles, reals, SC_COUNT(reals), rounded(stop), &found));
  expect_near(found.attempts, expected.attempts);
  expect_near(found.waiting, expected.waiting);
  for (size_t i = 0; i < SC_COUNT(fractions); i++) expect_near(reals[i].when_spent, fractions[i].when_spent);
}

enum { STATES = 14, SHARES = 6 };

/* Each state deals its shares out to states and to the exit, which is the last column. */
static sc_chain *random_chain(dice *random, unsigned shares[STATES][STATES + 1]) {
  sc_chain *chain = sc_chain_new(&exact, STATES);
  for (uint32_t from = 0; from < STATES; from++) {
    for (size_t left = SHARES, dealt; left > 0; left -= dealt) {
      dealt = 1 + roll(random, left);
      shares[from][roll(random, STATES + 1)] += (unsigned)dealt;
    }
    for (uint32_t to = 0; to < STATES; to++)
      sc_chain_add_move(chain, from, to, ratio(shares[from][to], SHARES));
    sc_chain_add_exit(chain, from, ratio(shares[from][STATES], SHARES));
  }
  return chain;
}

/* A bit for each state, and one for the exit, that can be reached from `start`. */
static unsigned reach(unsigned shares[STATES][STATES + 1], unsigned start) {
  unsigned reached = 1U << start;
  for (unsigned step = 0; step < STATES * STATES; step++)
    for (unsigned to = 0; to <= STATES; to++)
      if (reached >> step % STATES & 1 && shares[step % STATES][to]) reached |= 1U << to;
  return reached;
}

Test(numbers, visits_balance_the_flow_of_a_chain) {
  size_t outcomes[SC_TANGLED + 1] = {0};
  for (size_t seed = 0; seed < seeds(500); seed++) {
    unsigned shares[STATES][STATES + 1] = {0};
    sc_chain *chain = random_chain(&(dice){seed}, shares);
    sc_number visits[STATES];
    uint32_t trap = 0;
    sc_solution solution = sc_chain_count_visits(chain, 0, visits, &trap);
    outcomes[solution]++;
    if (solution == SC_TRAPPED) cr_assert(reach(shares, 0) >> trap & 1 && !(reach(shares, trap) >> STATES));
    for (unsigned to = 0; to <= STATES && solution == SC_SOLVED; to++) {
      sc_number flow = to == 0 ? exact.one : exact.zero;
      for (unsigned from = 0; from < STATES; from++)
        flow = sc_add_product(&exact, flow, visits[from], ratio(shares[from][to], SHARES));
      cr_assert_eq(sc_compare(&exact, flow, to == STATES ? exact.one : visits[to]), 0);
    }
    sc_chain_free(chain);
    sc_domain_sweep(&exact);
  }
  cr_assert(outcomes[SC_SOLVED] > 50 && outcomes[SC_TRAPPED] > 50 && !outcomes[SC_TANGLED]);
}

/* Both parts have high powers of a few primes, so that much cancels. */
static sc_number long_fraction(dice *random) {
  sc_number number = ratio(roll(random, 1000) * roll(random, 1000), 1 + roll(random, 1000));
  for (uint64_t prime = 2; prime <= 7; prime += 1 + (prime > 2)) {
    sc_operation operation = roll(random, 3) ? SC_DIVIDE : SC_MULTIPLY;
    for (size_t power = roll(random, 3) * roll(random, 100); power > 0; power--)
      number = sc_apply(&exact, operation, number, sc_whole(&exact, prime));
  }
  return number;
}

static void expect_sum_of_product(sc_number sum, sc_number a, sc_number b) {
  mpq_t expected;
  mpq_init(expected);
  mpq_mul(expected, sc_fraction(&exact, a), sc_fraction(&exact, b));
  mpq_add(expected, expected, sc_fraction(&exact, sum));
  cr_assert(mpq_equal(expected, sc_fraction(&exact, sc_add_product(&exact, sum, a, b))));
  mpq_clear(expected);
}

/* Its parts are near the ends of a word, or have factors in common with others. */
static sc_number short_fraction(dice *random) {
  static const uint64_t parts[] = {1,
                                   2,
                                   6,
                                   1000,
                                   999,
                                   UINT64_C(3) << 40,
                                   UINT64_C(15) << 59,
                                   INT64_MAX,
                                   UINT64_C(1) << 63,
                                   UINT64_MAX - 1,
                                   UINT64_MAX};
  sc_number number = sc_divide(&exact, sc_whole(&exact, parts[roll(random, SC_COUNT(parts))]),
                               sc_whole(&exact, parts[roll(random, SC_COUNT(parts))]));
  return roll(random, 8) ? number : sc_subtract(&exact, exact.zero, number);
}

Test(numbers, short_fractions_are_what_gmp_makes_of_them) {
  dice random = {2};
  for (size_t round = 0; round < seeds(5000); round++) {
    sc_number a = short_fraction(&random), b = short_fraction(&random);
    expect_sum_of_product(exact.zero, a, b);
    expect_sum_of_product(a, exact.one, b);
    sc_domain_sweep(&exact);
  }
}

Test(numbers, long_fractions_are_what_gmp_makes_of_them) {
  static void (*const functions[])(mpq_ptr, mpq_srcptr, mpq_srcptr) = {mpq_add, mpq_sub, mpq_mul};
  dice random = {1};
  mpq_t expected;
  mpq_init(expected);
  for (size_t round = 0; round < seeds(500); round++) {
    sc_number all[8] = {long_fraction(&random), long_fraction(&random), long_fraction(&random)};
    for (size_t count = 3; count < SC_COUNT(all); count++) {
      sc_number a = all[roll(&random, count)], b = all[roll(&random, count)];
      sc_operation operation = (sc_operation)roll(&random, SC_COUNT(functions));
      all[count] = sc_apply(&exact, operation, a, b);
      functions[operation](expected, sc_fraction(&exact, a), sc_fraction(&exact, b));
      cr_assert(mpq_equal(expected, sc_fraction(&exact, all[count])));
      cr_assert(sc_same(&exact, all[count], sc_apply(&exact, operation, a, b)));
      expect_sum_of_product(all[roll(&random, count)], a, b);
      expect_sum_of_product(sc_subtract(&exact, ratio(1, 6), a), a, b);
    }
    sc_domain_sweep(&exact);
  }
  mpq_clear(expected);
}
