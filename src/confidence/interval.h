/* Intervals of real numbers. Every operation rounds outward, but keeps what it knows of the sign: a product
 * with 0 is 0, and one of positive numbers does not reach below it. An end may be infinite. */
#ifndef SC_CONFIDENCE_INTERVAL_H
#define SC_CONFIDENCE_INTERVAL_H

#include "number/number.h"

typedef struct sc_interval {
  double low, high;
} sc_interval;

#define SC_EVERYTHING ((sc_interval){-INFINITY, INFINITY})
#define SC_PROBABILITIES ((sc_interval){0, 1})

static inline sc_interval sc_exactly(double value) { return (sc_interval){value, value}; }

static inline double sc_width(sc_interval a) { return a.high == a.low ? 0 : a.high - a.low; }

static inline double sc_middle(sc_interval a) { return a.low + sc_width(a) / 2; }

static inline bool sc_is_empty(sc_interval a) { return a.low > a.high; }

static inline bool sc_is_bounded(sc_interval a) { return isfinite(a.low) && isfinite(a.high); }

static inline sc_interval sc_hull(sc_interval a, sc_interval b) {
  return (sc_interval){SC_MIN(a.low, b.low), SC_MAX(a.high, b.high)};
}

static inline sc_interval sc_overlap(sc_interval a, sc_interval b) {
  return (sc_interval){SC_MAX(a.low, b.low), SC_MIN(a.high, b.high)};
}

/* The orders in which a number of `a` can stand to one of `b`. */
static inline unsigned sc_orders_between(sc_interval a, sc_interval b) {
  return (a.low < b.high ? SC_LESS : 0) | (sc_is_empty(sc_overlap(a, b)) ? 0 : SC_EQUAL) |
         (a.high > b.low ? SC_GREATER : 0);
}

/* ---- Upper bounds of single operations ---- */

/* Of whatever has been rounded to a double that is not 0. */
static inline double sc_above(double rounded) {
  if (fabs(rounded) < SC_TINY) return signbit(rounded) ? 0 : SC_TINY;
  return rounded == -INFINITY ? -DBL_MAX : rounded + fabs(rounded) * DBL_EPSILON;
}

static inline double sc_sum_above(double a, double b) {
  double sum = a + b, from_b = sum - a, error = (a - (sum - from_b)) + (b - from_b);
  return error <= 0 ? sum : sc_above(sum);
}

static inline double sc_product_above(double a, double b) {
  if (a == 0 || b == 0) return 0;
  return fabs(a) == 1 || fabs(b) == 1 ? a * b : sc_above(a * b);
}

/* ---- Arithmetic ---- */

/* The numbers that round to a double that is not 0. */
static inline sc_interval sc_about(double rounded) {
  return (sc_interval){-sc_above(-rounded), sc_above(rounded)};
}

static inline sc_interval sc_negated(sc_interval a) { return (sc_interval){-a.high, -a.low}; }

static inline sc_interval sc_plus(sc_interval a, sc_interval b) {
  return (sc_interval){-sc_sum_above(-a.low, -b.low), sc_sum_above(a.high, b.high)};
}

static inline sc_interval sc_minus(sc_interval a, sc_interval b) { return sc_plus(a, sc_negated(b)); }

static inline sc_interval sc_complement(sc_interval a) { return sc_minus(sc_exactly(1), a); }

static inline double sc_greatest_product(sc_interval a, sc_interval b) {
  if (a.low >= 0) return sc_product_above(b.high >= 0 ? a.high : a.low, b.high);
  if (a.high <= 0) return sc_product_above(b.low <= 0 ? a.low : a.high, b.low);
  double of_lows = sc_product_above(a.low, b.low), of_highs = sc_product_above(a.high, b.high);
  return SC_MAX(of_lows, of_highs);
}

static inline sc_interval sc_times(sc_interval a, sc_interval b) {
  return (sc_interval){-sc_greatest_product(a, sc_negated(b)), sc_greatest_product(a, b)};
}

/* Of the numbers in it that are not 0. */
static inline sc_interval sc_reciprocal(sc_interval a) {
  if (a.low >= 0 && a.high > 0) return (sc_interval){sc_about(1 / a.high).low, sc_above(1 / fabs(a.low))};
  if (a.low < 0 && a.high <= 0) return (sc_interval){-sc_above(1 / fabs(a.high)), sc_above(1 / a.low)};
  return SC_EVERYTHING;
}

#endif
