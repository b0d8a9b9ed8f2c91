/* A Mini program, and its profile. */
#include "fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  analyse_both_ways(builtin_language(SC_MINI), (sc_slice){(const char *)data, size});
  return 0;
}
