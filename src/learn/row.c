#include "learn/row.h"

#include "base/unicode.h"
#include "learn/numeral.h"

enum { MOST_TITLE_ROWS = 50 };

/* As a duration this is over 30 years, and as a time since 1970 it is in 2001. */
static const double least_timestamp = 1e9;

/* ---- Cells ---- */

const char *sc_data_row_text(const sc_data_row *row, const sc_data_column *column) {
  size_t index = column ? (size_t)(column - row->columns.list.items) : SIZE_MAX;
  return index < row->cells.count ? row->cells.items[index] : "";
}

static sc_data_place place_of(const sc_data_row *row, size_t index) {
  const sc_buffer *record = &row->csv.record;
  size_t offset = index < row->cells.count ? (size_t)(row->cells.items[index] - row->bytes.items) : 0;
  sc_data_place place = {row->csv.line, 1, {record->items, record->count}, offset};
  for (size_t i = 0; i < offset; i++) {
    place.line += record->items[i] == '\n';
    place.column = record->items[i] == '\n' ? 1 : place.column + !sc_utf8_continues(record->items[i]);
  }
  return place;
}

static sc_data_place place_in(const sc_data_row *row, const sc_data_column *column) {
  return place_of(row, column ? (size_t)(column - row->columns.list.items) : 0);
}

static void fail_at(sc_data_row *row, sc_data_place place, const char *message) {
  if (!row->has_failed)
    sc_data_error(row->lesson, &row->lesson->diagnostics, place, "bad-data", "%s", message);
  row->has_failed = true;
}

void sc_data_row_fail(sc_data_row *row, const sc_data_column *column, const char *format, ...) {
  sc_buffer message = {0};
  SC_FORMAT_ARGUMENTS(&message, format);
  fail_at(row, place_in(row, column), sc_buffer_string(&message));
  sc_vector_free(&message);
}

/* ---- Numbers ---- */

static char usual_mark(const sc_data_row *row) { return row->columns.separator == ';' ? ',' : '.'; }

static void report_doubt(sc_data_row *row, sc_diagnostics *to, const sc_data_column *column,
                         sc_numeral numeral) {
  sc_data_error(row->lesson, to, place_in(row, column), "bad-data",
                "'%s' could be %g or %g; save the numbers without thousands separators, and with other than "
                "three decimals",
                sc_data_row_text(row, column), numeral.value, numeral.value * 1000);
}

/* A count is whole, which settles what 1,234 is, but not 1,000. */
double sc_data_row_count(sc_data_row *row, const sc_data_column *column) {
  const char *text = sc_data_row_text(row, column);
  if (!*text) return NAN;
  sc_numeral numeral = sc_read_numeral(text);
  double count = numeral.is_doubtful ? round(numeral.value * 1000) : numeral.value;
  if (*numeral.rest || !(count <= SC_MOST_COUNTED) || count != floor(count)) {
    sc_data_row_fail(row, column, "'%s' takes a whole number from 0 to 1e15, not '%.40s'", column->heading,
                     text);
  } else if (numeral.is_doubtful && numeral.value == floor(numeral.value) &&
             numeral.mark == usual_mark(row)) {
    report_doubt(row, &row->lesson->diagnostics, column, numeral);
    row->has_failed = true;
  }
  return row->has_failed ? NAN : count;
}

static void weigh_mark(sc_data_row *row, const sc_data_column *column, sc_numeral numeral) {
  sc_mark_evidence *evidence = numeral.mark == ',' ? &row->comma : &row->point;
  evidence->is_decimal |= !numeral.is_doubtful;
  if (numeral.is_doubtful && !evidence->doubt.list.count)
    report_doubt(row, &evidence->doubt, column, numeral);
}

/* A mark is decimal if another cell shows it to be, or if it usually is and no cell shows the other to be. */
static void settle(sc_data_row *row, char mark, const sc_mark_evidence *own, const sc_mark_evidence *other) {
  if (own->is_decimal || (mark == usual_mark(row) && !other->is_decimal)) return;
  sc_each (doubt, &own->doubt.list) sc_diagnostics_add(&row->lesson->diagnostics, doubt);
}

static const char *past_currency(const char *text) {
  static const char *const signs[] = {"$", "€", "£", "¥"};
  for (size_t i = 0; i < SC_COUNT(signs); i++)
    if (sc_starts_with(text, signs[i])) text += strlen(signs[i]);
  return text + strspn(text, " ");
}

/* 0 if what follows the number is no unit of that column. */
static double unit_of(const sc_data_column *column, const char *rest) {
  if (!*rest) return column->unit;
  return column->kind == SC_COLUMN_TIME ? sc_time_unit(rest)
                                        : column->kind == SC_COLUMN_COST && !*past_currency(rest);
}

double sc_data_row_amount(sc_data_row *row, const sc_data_column *column) {
  const char *text = sc_data_row_text(row, column);
  if (!*text || sc_place_among(text, "- n/a na null ")) return NAN;
  bool is_time = column->kind == SC_COLUMN_TIME;
  sc_numeral numeral = sc_read_numeral(column->kind == SC_COLUMN_COST ? past_currency(text) : text);
  double unit = unit_of(column, numeral.rest), amount = numeral.value * unit;
  if (is_time &&
      (amount >= least_timestamp || (*numeral.rest && strchr(":/-.", *numeral.rest) && numeral.value >= 0)))
    sc_data_row_fail(
        row, column,
        "'%.40s' looks like a date or a time of day, and '%s' takes a duration as a number; if it is "
        "none, call the column 'timestamp'",
        text, column->heading);
  else if (!unit || !(amount <= SC_MOST_COUNTED))
    sc_data_row_fail(row, column, "'%s' takes a number from 0 to 1e15, not '%.40s'", column->heading, text);
  else if (numeral.mark)
    weigh_mark(row, column, numeral);
  return row->has_failed ? NAN : amount;
}

/* ---- Rows ---- */

bool sc_data_row_find_header(sc_data_row *row) {
  for (size_t i = 0; i <= MOST_TITLE_ROWS && sc_csv_next(&row->csv); i++) {
    if (!sc_data_columns_read(&row->columns, row->csv.record.items)) continue;
    row->csv.separator = row->columns.separator;
    return true;
  }
  return false;
}

static void split(sc_data_row *row) {
  row->bytes.count = row->cells.count = 0;
  sc_buffer_add(&row->bytes, row->csv.record.items, row->csv.record.count + 1);
  for (char *rest = row->bytes.items, *cell; (cell = sc_take_cell(&rest, row->columns.separator));)
    sc_push(&row->cells, cell);
  while (row->cells.count && !**sc_last(&row->cells)) row->cells.count--;
}

/* Files that have been joined have their header again. */
static bool repeats_header(const sc_data_row *row) {
  sc_each (column, &row->columns.list)
    if (strcasecmp(column->heading, sc_data_row_text(row, column)) != 0) return false;
  return true;
}

static bool has_data(sc_data_row *row) {
  row->has_failed = false;
  split(row);
  if (row->csv.is_left_open)
    sc_data_row_fail(row, NULL, "a quote in this row is never closed");
  else if (row->csv.record.count > SC_LONGEST_RECORD)
    sc_data_row_fail(row, NULL, "this row is longer than 1 MiB");
  else if (row->cells.count > row->columns.list.count)
    fail_at(row, place_of(row, row->columns.list.count),
            row->columns.separator == ','
                ? "this row has more cells than the header; a number with a comma in it needs quotes"
                : "this row has more cells than the header");
  return !row->has_failed && row->cells.count && !repeats_header(row);
}

bool sc_data_row_next(sc_data_row *row) {
  while (!sc_diagnostics_full(&row->lesson->diagnostics, SC_ERROR) && sc_csv_next(&row->csv))
    if (has_data(row)) return true;
  settle(row, '.', &row->point, &row->comma);
  settle(row, ',', &row->comma, &row->point);
  return false;
}

void sc_data_row_free(sc_data_row *row) {
  sc_vector_free(&row->csv.record);
  sc_data_columns_free(&row->columns);
  sc_vector_free(&row->bytes);
  sc_vector_free(&row->cells);
  sc_diagnostics_free(&row->point.doubt);
  sc_diagnostics_free(&row->comma.doubt);
}
