#include "measure.h"

#include <malloc.h>
#include <stdio.h>
#include <time.h>

double seconds_now(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

static int compare(const void *left, const void *right) {
  return SC_ORDER(*(const double *)left, *(const double *)right);
}

double quantile(samples *all, double share) {
  sc_sort(all, compare);
  return all->items[(size_t)(share * (double)(all->count - 1))];
}

double heap_bytes(void) {
  struct mallinfo2 heap = mallinfo2();
  return (double)(heap.uordblks + heap.hblkhd);
}

size_t roll(size_t sides) {
  static unsigned short state[3] = {1, 2, 3};
  return (size_t)nrand48(state) % sides;
}

double show_times(const char *what, samples *times) {
  double median = quantile(times, 0.5);
  printf("  %-46s median %12.1f us   p99 %12.1f us   of %zu\n", what, 1e6 * median,
         1e6 * quantile(times, 0.99), times->count);
  sc_vector_free(times);
  return median;
}

static void show_ratio(const char *what, double ratio, const char *bound, double target, bool is_reached) {
  printf("> %-46s %12.2fx   %s %gx: %s\n", what, ratio, bound, target, is_reached ? "reached" : "MISSED");
  (void)fflush(stdout);
}

void show_at_most(const char *what, double ratio, double most) {
  show_ratio(what, ratio, "at most", most, ratio <= most);
}

void show_at_least(const char *what, double ratio, double least) {
  show_ratio(what, ratio, "at least", least, ratio >= least);
}

void give_up(const char *what) {
  (void)fprintf(stderr, "benchmark: it is not so that %s\n", what);
  exit(EXIT_FAILURE);
}
