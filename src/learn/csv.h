/* Records and cells, as spreadsheets write them. */
#ifndef SC_LEARN_CSV_H
#define SC_LEARN_CSV_H

#include "learn/stream.h"

enum { SC_LONGEST_RECORD = 1 << 20 };

#define SC_SEPARATORS "\t;,|"

/* Set the stream, and zero the rest. The caller frees the record. */
typedef struct sc_csv {
  sc_stream *stream;
  char separator;    /* until it is set, a cell may start after any of SC_SEPARATORS */
  sc_buffer record;  /* is a byte longer than SC_LONGEST_RECORD if it had to be cut short */
  size_t line;       /* on which it starts, from 1 */
  bool is_left_open; /* the text ends inside its quotes */
} sc_csv;

/* Reads the next record that has something in a cell, as a string. Returns false at the end of the text. */
bool sc_csv_next(sc_csv *csv);

/* Takes the next cell off a record, in place, without its quotes and the spaces round it. NULL after the
 * last. */
char *sc_take_cell(char **rest, char separator);

#endif
