#include "lang/asl/aws.h"

#include <string.h>

const struct sc_price_default sc_prices[SC_PRICE_COUNT] = {
    [SC_TRANSITION_PRICE] = {"transition_price", "0.000025"},
    [SC_TRANSITION_OVERHEAD] = {"transition_overhead", "2"}, /* unconfirmed */
    [SC_REQUEST_PRICE] = {"express_request_price", "0.000001"},
    [SC_SECOND_PRICE] = {"express_second_price", "0.000001042"}, /* unconfirmed */
    [SC_IS_EXPRESS] = {"express", "0"},
};

static bool is(const char *a, const char *b) { return strcmp(a, b) == 0; }

const char *sc_default_price(const char *name) {
  for (size_t i = 0; i < SC_PRICE_COUNT; i++)
    if (is(sc_prices[i].name, name)) return sc_prices[i].value;
  return NULL;
}

bool sc_error_matches(const char *pattern, const char *error) {
  if (is(error, "States.Runtime")) return false;
  if (is(pattern, error)) return true;
  if (is(error, "States.DataLimitExceeded")) return false; /* unconfirmed */
  bool is_timeout = is(error, "States.Timeout") || is(error, "States.HeartbeatTimeout");
  return is(pattern, "States.ALL") || is(pattern, is_timeout ? "States.Timeout" : "States.TaskFailed");
}
