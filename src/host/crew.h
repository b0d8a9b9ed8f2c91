/* Turns points into rows of CSV, on all cores. */
#ifndef SC_HOST_CREW_H
#define SC_HOST_CREW_H

#include "analysis/kernel.h"
#include "base/thread.h"
#include "host/points.h"

/* A point whose results the kernel could not give. Its row has its values, and lacks the rest. */
typedef struct sc_gap {
  size_t point;
  size_t offset; /* in the rows */
} sc_gap;

typedef struct sc_worker {
  const struct sc_crew *crew;
  sc_thread thread;
  sc_column *block, *scratch;
  sc_batch batch;
  sc_buffer rows;
  SC_VECTOR(sc_gap) gaps;
} sc_worker;

typedef struct sc_crew {
  sc_kernel *kernel; /* NULL if there is no formula, and so every point is a gap */
  size_t names, outputs, first_output;
  size_t *inputs; /* by name: its input of the tape, or SIZE_MAX */
  size_t count;
  sc_worker *workers;
} sc_crew;

/* `tape` may be NULL. Each of its inputs has one of the names. */
void sc_crew_open(sc_crew *crew, const sc_tape *tape, const sc_strings *names);
void sc_crew_close(sc_crew *crew);

/* Has each worker in turn take the next points, and waits for their rows. Returns false if none were left. */
bool sc_crew_work(sc_crew *crew, sc_points *points);

static inline const char *sc_worker_value(const sc_worker *worker, size_t point, size_t name) {
  return worker->batch.texts.items + worker->batch.at.items[point * worker->crew->names + name];
}

/* Reads -1.5e-3 or 99.9%. Anything else is NaN. */
double sc_read_decimal(const char *text);

/* A number that it can read, without a point that no digit follows. The caller frees it. */
char *sc_decimal_in_mini(const char *text);

/* Each adds a cell, without its comma. */
void sc_write_csv_text(sc_buffer *to, const char *text);
void sc_write_csv_number(sc_buffer *to, double value);

#endif
