/* The points of a sweep, one after another: those of a grid, or the rows of a CSV file. */
#ifndef SC_HOST_POINTS_H
#define SC_HOST_POINTS_H

#include "base/diagnostics.h"
#include "base/names.h"
#include "host/inflow.h"
#include "learn/csv.h"
#include "number/number.h"

/* A stretch of points. Each value is kept as text too, since that is what is exact. */
typedef struct sc_batch {
  size_t count;
  SC_VECTOR(size_t) rows; /* by point: its line in the file, or its number in the grid */
  SC_VECTOR(size_t) at;   /* point by name: where the value starts in `texts` */
  sc_buffer texts;
} sc_batch;

void sc_batch_free(sc_batch *batch);

/* The values of one name in a grid. */
typedef struct sc_axis {
  sc_number from, step;
  size_t count;
  sc_strings values; /* those that have been reached */
} sc_axis;

typedef struct sc_points {
  sc_strings names;
  sc_names known;   /* the same, to look up */
  const char *path; /* NULL for a grid */
  size_t row;
  size_t size, done; /* in points or in bytes; a `size` of 0 is not known */
  SC_VECTOR(sc_axis) axes;
  sc_domain exact; /* is open if there are any */
  sc_pool pool;
  sc_inflow file;
  int error; /* of reading it */
  sc_csv csv;
  char separator;
} sc_points;

/* Adds "NAME=FROM:TO:STEP" to a grid, which starts zeroed. Returns NULL, or what is wrong. */
const char *sc_points_vary(sc_points *points, const char *range);

/* The first or the last value that a name has in a grid. The caller frees it. */
char *sc_points_end(sc_points *points, size_t name, bool is_last);

/* Opens a file, which may be "-", and reads its header. */
void sc_points_open(sc_points *points, const char *path, sc_diagnostics *diagnostics);

/* Fills a batch with up to `most` points. A row with too many cells or too few has all its values empty. */
void sc_points_read(sc_points *points, size_t most, sc_batch *batch);

void sc_points_close(sc_points *points);

#endif
