/* What AWS does, apart from how it is calculated. The rules marked "unconfirmed" are our reading where AWS's
 * documents are silent; docs/step-functions.md lists them. */
#ifndef SC_LANG_ASL_AWS_H
#define SC_LANG_ASL_AWS_H

#include <stdbool.h>

/* Whether an entry of ErrorEquals takes an error. */
bool sc_error_matches(const char *pattern, const char *error);

/* Whether a Map fails in a mode of its own, rather than in that of its first failed iteration. */
static inline bool sc_map_renames_failure(bool has_tolerance, bool is_distributed) {
  return has_tolerance || is_distributed; /* unconfirmed for a distributed Map with no tolerance */
}

enum {
  SC_INLINE_WIDTH = 40,
  SC_DISTRIBUTED_WIDTH = 10000,
  SC_TRANSITIONS_OF_A_CHILD = 1, /* billed for each iteration of a distributed Map; unconfirmed */
  SC_EXPRESS_SECONDS = 300,
  SC_HISTORY_LIMIT = 25000
};

/* The events that a run leaves in its history. */
enum {
  SC_EVENTS_OF_A_RUN = 2,
  SC_EVENTS_OF_A_STATE = 2,
  SC_EVENTS_OF_A_TASK = 3,
  SC_EVENTS_OF_A_FAN_OUT = 2,
  SC_EVENTS_OF_AN_ITERATION = 2
};

typedef enum sc_price {
  SC_TRANSITION_PRICE,
  SC_TRANSITION_OVERHEAD,
  SC_REQUEST_PRICE,
  SC_SECOND_PRICE,
  SC_IS_EXPRESS,
  SC_PRICE_COUNT
} sc_price;

/* A profile may give each as a param. */
extern const struct sc_price_default { const char *name, *value; } sc_prices[SC_PRICE_COUNT];

/* A decimal; or NULL if no price has that name. */
const char *sc_default_price(const char *name);

#endif
