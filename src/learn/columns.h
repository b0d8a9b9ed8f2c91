/* What the header of a table says of its columns. */
#ifndef SC_LEARN_COLUMNS_H
#define SC_LEARN_COLUMNS_H

#include "base/buffer.h"
#include "base/words.h"

typedef enum sc_data_column_kind {
  SC_COLUMN_OTHER,
  SC_COLUMN_NAME,
  SC_COLUMN_OUTCOME,
  SC_COLUMN_ERROR,
  SC_COLUMN_CALLS,  /* that a row stands for */
  SC_COLUMN_TRIALS, /* the same, under a heading that could mean something else */
  SC_COLUMN_SUCCESSES,
  SC_COLUMN_FAILURES,
  SC_COLUMN_MODE, /* the failures of one mode */
  SC_COLUMN_TIME,
  SC_COLUMN_COST,
  SC_COLUMN_ITEMS,
  SC_COLUMN_KINDS
} sc_data_column_kind;

typedef struct sc_data_column {
  sc_data_column_kind kind;
  char *heading;
  const char *mode;     /* in that */
  double unit;          /* of a time, in seconds */
  size_t rank;          /* of two headings of one kind, the one with the lower is taken */
  bool is_surely_count; /* of trials, successes or failures: the heading has no other sense */
} sc_data_column;

typedef struct sc_data_columns {
  SC_VECTOR(sc_data_column) list;
  const sc_data_column *of_kind[SC_COLUMN_KINDS]; /* NULL if there is none */
  char separator;
} sc_data_columns;

/* Returns whether the record is a header: with some separator, it has a column of names and one of data. */
bool sc_data_columns_read(sc_data_columns *columns, const char *record);

void sc_data_columns_free(sc_data_columns *columns);

/* The seconds of a unit such as "ms"; or 0. */
double sc_time_unit(const char *word);

#endif
