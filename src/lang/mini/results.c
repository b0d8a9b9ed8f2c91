#include "lang/mini/results.h"

#include <math.h>

const sc_result *sc_results_find(const sc_results *results, const char *name) {
  sc_each (result, results)
    if (strcmp(result->name, name) == 0) return result;
  return NULL;
}

double sc_results_value(const sc_results *results, const char *name) {
  const sc_result *result = sc_results_find(results, name);
  return result ? result->value : 0;
}

bool sc_failure_is_the_rest(const sc_results *results) {
  const sc_result *failure = sc_results_find(results, "failure");
  return failure && fabs(sc_results_value(results, "reliability") + failure->value - 1) < 1e-9;
}

bool sc_names_probability(const char *name) {
  return strcmp(name, "reliability") == 0 || strcmp(name, "failure") == 0 || sc_starts_with(name, "failure.");
}
