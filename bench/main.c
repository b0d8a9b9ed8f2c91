/* Run by scripts/bench. docs/performance.md gives the method and the figures. */
#include "measure.h"

int main(int count, char **arguments) {
  bool is_quick = count == 3 && strcmp(arguments[2], "--quick") == 0;
  insist(count == 2 || is_quick, "the arguments are PROGRAM [--quick]");
  size_t shrink = is_quick ? 50 : 1;
  bench_process(shrink, arguments[1]);
  bench_mini(shrink);
  bench_json(shrink);
  return EXIT_SUCCESS;
}
