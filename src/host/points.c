#include "host/points.h"

#include "base/unicode.h"
#include "host/file.h"
#include "host/settings.h"
#include "report/notation.h"

enum { MOST_STEPS = 10 * 1000 * 1000 };

void sc_batch_free(sc_batch *batch) {
  sc_vector_free(&batch->rows);
  sc_vector_free(&batch->at);
  sc_vector_free(&batch->texts);
}

static void add_value(sc_batch *batch, const char *text) {
  sc_push(&batch->at, batch->texts.count);
  sc_buffer_add(&batch->texts, text, strlen(text) + 1);
}

/* ---- Grids. Their steps are exact, so 0:1:0.1 has eleven points and one of them is 0.3. ---- */

static const char *read_axis(sc_domain *exact, const char *range, sc_axis *axis) {
  sc_number parts[3];
  for (size_t i = 0; i < SC_COUNT(parts); i++) {
    size_t length = strcspn(range, ":");
    parts[i] = sc_decimal(exact, (sc_slice){range, length});
    if ((range[length] == ':') != (i < 2)) sc_give_up(exact, SC_NOT_A_COUNT);
    range += length + (range[length] == ':');
  }
  sc_number steps = sc_divide(exact, sc_subtract(exact, parts[1], parts[0]), parts[2]);
  if (exact->trouble == SC_DIVISION_BY_ZERO) return "its step is 0";
  if (exact->trouble) return "it is not NAME=FROM:TO:STEP with three numbers, and a point in decimals";
  if (sc_sign(exact, steps) < 0) return "its step leads away from its end";
  if (sc_floor(exact, steps) > MOST_STEPS) return "it has more than ten million steps";
  *axis = (sc_axis){sc_hold(exact, parts[0]), sc_hold(exact, parts[2]), .count = sc_floor(exact, steps) + 1};
  return NULL;
}

static char *work_out(sc_domain *exact, const sc_axis *axis, size_t index) {
  sc_buffer text = {0};
  sc_number value = sc_add_product(exact, axis->from, sc_whole(exact, index), axis->step);
  if (sc_sign(exact, value) < 0) sc_push(&text, '-');
  sc_write_magnitude(&text, sc_fraction(exact, value), false);
  sc_domain_sweep(exact);
  return sc_buffer_take(&text);
}

/* Each is worked out when it is first reached, or a long axis would hold back the first row for seconds. */
static const char *value_on(sc_domain *exact, sc_axis *axis, size_t index) {
  if (index == axis->values.count) sc_push(&axis->values, work_out(exact, axis, index));
  return axis->values.items[index];
}

char *sc_points_end(sc_points *points, size_t name, bool is_last) {
  const sc_axis *axis = &points->axes.items[name];
  return work_out(&points->exact, axis, is_last ? axis->count - 1 : 0);
}

static void free_axes(sc_points *points) {
  sc_each (axis, &points->axes) {
    sc_drop(&points->exact, axis->from);
    sc_drop(&points->exact, axis->step);
    sc_strings_free(&axis->values);
  }
  if (points->axes.count) sc_domain_close(&points->exact);
  sc_pool_free(&points->pool);
  sc_vector_free(&points->axes);
}

/* Takes the name over. Returns whether it is new. */
static bool add_name(sc_points *points, char *name) {
  sc_push(&points->names, name);
  return !sc_intern(&points->known, sc_slice_of(name))->mark++;
}

const char *sc_points_vary(sc_points *points, const char *range) {
  const char *equals = strrchr(range, '=');
  if (!equals || equals == range) return "it is not NAME=FROM:TO:STEP";
  if (!add_name(points, sc_name_between(range, equals))) return "that name is varied twice";
  if (!points->axes.count) sc_domain_open(&points->exact, &sc_fractions, NULL, &points->pool);
  sc_push(&points->axes, (sc_axis){0});
  const char *fault = read_axis(&points->exact, equals + 1, sc_last(&points->axes));
  if (!fault && __builtin_mul_overflow(SC_MAX(points->size, 1), sc_last(&points->axes)->count, &points->size))
    return "the grid has too many points";
  return fault;
}

/* The last name varies fastest. */
static bool add_grid_point(sc_points *points, sc_batch *batch) {
  if (points->done == points->size) return false;
  size_t stride = points->size;
  sc_each (axis, &points->axes) {
    stride /= axis->count;
    add_value(batch, value_on(&points->exact, axis, points->done / stride % axis->count));
  }
  sc_push(&batch->rows, ++points->done);
  return true;
}

/* ---- CSV ---- */

static bool read_record(sc_points *points) {
  bool has_record = sc_csv_next(&points->csv);
  points->row = points->csv.line;
  points->done = points->file.done;
  points->error = points->file.error;
  return has_record;
}

static char separator_of(const char *header) {
  char found = ',';
  for (bool is_quoted = false; *header; header++) {
    is_quoted ^= *header == '"';
    if (!is_quoted && (*header == ';' || *header == '\t')) found = *header;
  }
  return found;
}

/* Excel takes a first line such as "sep=;" to name the separator. */
static bool take_separator_line(sc_points *points) {
  const char *line = sc_buffer_string(&points->csv.record);
  if (!sc_starts_with(line, "sep=") || strlen(line) != strlen("sep=;")) return false;
  points->separator = line[strlen("sep=")];
  return true;
}

static const char *read_header(sc_points *points) {
  if (!read_record(points) || (take_separator_line(points) && !read_record(points)))
    return points->error ? strerror(points->error) : "it has no header";
  char *rest = points->csv.record.items;
  if (points->csv.record.count > SC_LONGEST_RECORD) return "its header is longer than 1 MiB";
  if (sc_utf8_valid_length(sc_slice_of(rest)) != strlen(rest))
    return "it is not text in UTF-8, UTF-16 or Windows-1252";
  if (!points->separator) points->separator = separator_of(rest);
  for (char *cell; (cell = sc_take_cell(&rest, points->separator));) {
    if (!*cell && !rest) break;
    sc_slice name = sc_normalise(sc_slice_of(cell), &points->known.scratch);
    if (!*cell || !add_name(points, sc_copy_bytes(name.bytes, name.length)))
      return "each column needs a name of its own in the header";
  }
  return NULL;
}

void sc_points_open(sc_points *points, const char *path, sc_diagnostics *diagnostics) {
  *points = (sc_points){.path = path, .csv.stream = &points->file.stream};
  if (!sc_inflow_open(&points->file, path)) {
    sc_diagnose_unreadable(diagnostics, path, points->file.error);
    return;
  }
  points->size = points->file.size;
  const char *fault = read_header(points);
  if (fault) sc_file_error(diagnostics, path, "bad-points", "this is no CSV of points: %s", fault);
}

/* Where cells are not separated by commas, a comma in a number is its decimal point. */
static bool add_row(sc_points *points, sc_batch *batch) {
  if (!read_record(points)) return false;
  size_t first = batch->at.count, surplus = 0;
  for (char *rest = points->csv.record.items, *cell; (cell = sc_take_cell(&rest, points->separator));) {
    char *comma = points->separator == ',' ? NULL : strchr(cell, ',');
    if (comma) *comma = '.';
    if (batch->at.count - first < points->names.count)
      add_value(batch, cell);
    else
      surplus += *cell != '\0';
  }
  if (surplus || batch->at.count - first < points->names.count) {
    batch->at.count = first;
    for (size_t i = 0; i < points->names.count; i++) add_value(batch, "");
  }
  sc_push(&batch->rows, points->row);
  return true;
}

void sc_points_read(sc_points *points, size_t most, sc_batch *batch) {
  batch->count = batch->rows.count = batch->at.count = batch->texts.count = 0;
  while (batch->count < most && (points->path ? add_row : add_grid_point)(points, batch)) batch->count++;
}

void sc_points_close(sc_points *points) {
  free_axes(points);
  sc_inflow_close(&points->file);
  sc_strings_free(&points->names);
  sc_names_free(&points->known);
  sc_vector_free(&points->csv.record);
}
