#include "host/crew.h"

#include "host/file.h"

enum { POINTS_IN_A_BATCH = 128 * SC_BLOCK, MOST_CELLS_IN_A_BATCH = 1 << 20 };

double sc_read_decimal(const char *text) {
  char *end;
  if (!*text || text[strspn(text, "0123456789.eE+-%")] || *text == '+') return NAN;
  double value = strtod(text, &end);
  return end == text ? NAN : !*end ? value : strcmp(end, "%") == 0 ? value / 100 : NAN;
}

char *sc_decimal_in_mini(const char *text) {
  const char *point = strchr(text, '.');
  if (!point || (point[1] >= '0' && point[1] <= '9')) return sc_copy_string(text);
  return sc_format("%.*s%s", (int)(point - text), text, point + 1);
}

void sc_write_csv_text(sc_buffer *to, const char *text) {
  bool is_quoted = text[strcspn(text, ",\"\r\n")] != '\0';
  if (is_quoted) sc_push(to, '"');
  for (; *text; text++) {
    if (*text == '"') sc_push(to, '"');
    sc_push(to, *text);
  }
  if (is_quoted) sc_push(to, '"');
}

void sc_write_csv_number(sc_buffer *to, double value) {
  enum { LONGEST = 32 };
  sc_reserve(to, LONGEST);
  to->count +=
      (size_t)strfromd(to->items + to->count, LONGEST, "%.15g", fabs(value) < SC_NEGLIGIBLE ? 0 : value);
}

/* Fills the input columns, and returns a bit for each point with a value that is no plain number. A short
 * block is filled up with its last point. */
static uint64_t load_block(sc_worker *worker, size_t first) {
  const sc_crew *crew = worker->crew;
  uint64_t unreadable = 0;
  for (size_t i = 0; i < SC_BLOCK; i++)
    for (size_t name = 0; name < crew->names; name++) {
      double value =
          sc_read_decimal(sc_worker_value(worker, SC_MIN(first + i, worker->batch.count - 1), name));
      unreadable |= (uint64_t)!isfinite(value) << i;
      if (crew->inputs[name] != SIZE_MAX) worker->block[SC_FIRST_INPUT + crew->inputs[name]].at[i] = value;
    }
  return unreadable;
}

static void write_row(sc_worker *worker, size_t point, bool has_results) {
  const sc_crew *crew = worker->crew;
  sc_buffer *to = &worker->rows;
  for (size_t name = 0; name < crew->names; name++) {
    if (name) sc_push(to, ',');
    sc_write_csv_text(to, sc_worker_value(worker, point, name));
  }
  if (!has_results) sc_push(&worker->gaps, (sc_gap){point, to->count});
  for (size_t output = 0; has_results && output < crew->outputs; output++) {
    sc_push(to, ',');
    sc_write_csv_number(to, worker->block[crew->first_output + output].at[point % SC_BLOCK]);
  }
  sc_push(to, '\n');
}

static void *work(void *argument) {
  sc_worker *worker = argument;
  const sc_kernel *kernel = worker->crew->kernel;
  worker->rows.count = worker->gaps.count = 0;
  for (size_t first = 0; first < worker->batch.count; first += SC_BLOCK) {
    uint64_t unreadable = kernel ? load_block(worker, first) : UINT64_MAX;
    if (kernel) sc_kernel_run(kernel, worker->block, worker->scratch);
    for (size_t i = 0; i < SC_BLOCK && first + i < worker->batch.count; i++)
      write_row(worker, first + i, !(unreadable >> i & 1) && sc_is_trusted(worker->block, i));
  }
  return NULL;
}

/* Each starts as soon as it has its points, and the last works on this thread. */
bool sc_crew_work(sc_crew *crew, sc_points *points) {
  size_t most =
      SC_MAX(SC_MIN(POINTS_IN_A_BATCH, MOST_CELLS_IN_A_BATCH / (crew->names + crew->outputs)), SC_BLOCK);
  for (size_t i = 0; i < crew->count; i++) {
    sc_worker *worker = &crew->workers[i];
    sc_points_read(points, most, &worker->batch);
    worker->thread = worker->batch.count && i + 1 < crew->count ? sc_thread_start(work, worker)
                                                                : sc_no_thread(work, worker);
  }
  for (size_t i = crew->count; i-- > 0;) sc_thread_wait(crew->workers[i].thread);
  return crew->workers[0].batch.count > 0;
}

void sc_crew_open(sc_crew *crew, const sc_tape *tape, const sc_strings *names) {
  *crew = (sc_crew){.kernel = tape ? sc_kernel_new(tape, sc_widest_vectors()) : NULL,
                    .names = names->count,
                    .outputs = tape ? tape->outputs.count : 0,
                    .first_output = tape ? sc_first_output(tape) : 0,
                    .inputs = sc_new_array(size_t, names->count),
                    .count = sc_count_cores()};
  for (size_t name = 0; name < names->count; name++) {
    crew->inputs[name] = SIZE_MAX;
    for (size_t i = 0; tape && i < tape->inputs.count; i++)
      if (strcmp(sc_tape_input(tape, i)->name->text, names->items[name]) == 0) crew->inputs[name] = i;
  }
  crew->workers = sc_new_array(sc_worker, crew->count);
  for (size_t i = 0; i < crew->count; i++)
    crew->workers[i] = (sc_worker){.crew = crew,
                                   .block = tape ? sc_columns_new(sc_block_width(tape)) : NULL,
                                   .scratch = tape ? sc_kernel_new_scratch(crew->kernel) : NULL};
}

void sc_crew_close(sc_crew *crew) {
  for (sc_worker *worker = crew->workers; worker < crew->workers + crew->count; worker++) {
    free(worker->block);
    free(worker->scratch);
    sc_batch_free(&worker->batch);
    sc_vector_free(&worker->rows);
    sc_vector_free(&worker->gaps);
  }
  free(crew->workers);
  free(crew->inputs);
  sc_kernel_free(crew->kernel);
}
