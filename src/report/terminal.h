/* Text for a terminal: colours, aligned columns, and words from users' files made harmless. */
#ifndef SC_REPORT_TERMINAL_H
#define SC_REPORT_TERMINAL_H

#include "base/buffer.h"

typedef enum sc_style { SC_PLAIN, SC_BOLD, SC_FAINT, SC_RED, SC_GREEN, SC_YELLOW } sc_style;

/* A zeroed page is empty, and has no colours. */
typedef struct sc_page {
  sc_buffer text;
  bool has_colour;
} sc_page;

/* Adds one line's worth of text, with U+FFFD for whatever could move the cursor or is not UTF-8. */
void sc_page_add(sc_page *page, sc_style style, sc_slice text);
void sc_page_format(sc_page *page, sc_style style, const char *format, ...) SC_PRINTF(3);
void sc_page_pad(sc_page *page, size_t spaces);

/* Ends a line, without its trailing spaces. */
void sc_page_end_line(sc_page *page);

/* The columns that sc_page_add takes for a text. */
size_t sc_display_width(sc_slice text);

/* A zeroed table is empty. */
typedef struct sc_table {
  SC_VECTOR(struct sc_table_cell) cells;
  size_t column;
} sc_table;

/* Adds a cell to the last row. The last cell of a row does not widen its column. */
void sc_table_add(sc_table *table, sc_style style, const char *format, ...) SC_PRINTF(3);

/* Adds a cell with the contents of a buffer, which is empty again. */
void sc_table_take(sc_table *table, sc_style style, sc_buffer *text);

static inline void sc_table_end_row(sc_table *table) { table->column = 0; }

/* Writes the table out, and frees it. */
void sc_table_finish(sc_table *table, sc_page *page, size_t indent);

#endif
