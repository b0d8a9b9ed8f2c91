/* The cells of a table's current row, as text and as numbers. */
#ifndef SC_LEARN_ROW_H
#define SC_LEARN_ROW_H

#include "learn/columns.h"
#include "learn/csv.h"
#include "learn/remark.h"

/* No count or amount is more, so that a double holds each count. */
#define SC_MOST_COUNTED 1e15

/* What the cells so far tell of a point, or of a comma. */
typedef struct sc_mark_evidence {
  bool is_decimal;
  sc_diagnostics doubt; /* about the first cell in which it could part thousands */
} sc_mark_evidence;

/* Set the lesson and the CSV's stream, and zero the rest. */
typedef struct sc_data_row {
  sc_lesson *lesson;
  sc_csv csv;
  sc_data_columns columns;
  sc_buffer bytes; /* of the cells, each where it starts in the record */
  SC_VECTOR(const char *) cells;
  bool has_failed;
  sc_mark_evidence point, comma;
} sc_data_row;

/* Passes over any title. Returns false if there is no header. */
bool sc_data_row_find_header(sc_data_row *row);

/* Moves to the next row that has data. Returns false, after reporting what is still in doubt, at the end. */
bool sc_data_row_next(sc_data_row *row);

void sc_data_row_free(sc_data_row *row);

/* In all that follows, the column may be NULL. Its cell is then blank. */

const char *sc_data_row_text(const sc_data_row *row, const sc_data_column *column);

/* Reports only the first mistake of a row. */
void sc_data_row_fail(sc_data_row *row, const sc_data_column *column, const char *format, ...) SC_PRINTF(3);

/* Both are NaN if the cell is blank or wrong. A time is in seconds. */
double sc_data_row_count(sc_data_row *row, const sc_data_column *column);
double sc_data_row_amount(sc_data_row *row, const sc_data_column *column);

#endif
