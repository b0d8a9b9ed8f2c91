#include "learn/csv.h"

#include "base/unicode.h"

/* Spreadsheets put no-break spaces round cells, and Windows has its own code page. */
static void make_plain(sc_buffer *record) {
  sc_decode_line(record);
  size_t kept = 0;
  for (const char *at = sc_buffer_string(record); *at;) {
    size_t space = sc_no_break_space(at);
    record->items[kept++] = (char)(space ? ' ' : *at);
    at += SC_MAX(space, 1);
  }
  record->count = kept;
}

/* Zeroed, it is at the start of a cell. */
typedef struct quoting {
  bool is_open;
  bool is_bare; /* the cell has text outside quotes */
} quoting;

/* Returns whether the byte opens or closes quotes. One in the middle of a cell, as in 5" disk, does not. */
static bool take_byte(quoting *self, char byte, char separator) {
  if (byte == '"' && !self->is_bare) {
    self->is_open = !self->is_open;
    return true;
  }
  if (self->is_open) return false;
  if (separator ? byte == separator : byte && strchr(SC_SEPARATORS, byte))
    self->is_bare = false;
  else if (byte != ' ' && byte != '\t')
    self->is_bare = true;
  return false;
}

/* Reads up to a line end that is not in quotes. Returns false at the end of the text. */
static bool read_record(sc_csv *csv) {
  sc_buffer *record = &csv->record;
  record->count = 0;
  csv->line = sc_stream_locate(csv->stream);
  int byte, bits = 0;
  quoting quotes = {0};
  while ((byte = sc_stream_take(csv->stream)) != EOF && (quotes.is_open || (byte != '\n' && byte != '\r'))) {
    take_byte(&quotes, (char)byte, csv->separator);
    bits |= byte;
    /* One that is cut short must not pass for a row of numbers. */
    if (record->count <= SC_LONGEST_RECORD)
      sc_push(record, (char)(byte && record->count < SC_LONGEST_RECORD ? byte : '?'));
  }
  csv->is_left_open = quotes.is_open;
  if (bits & 0x80 && record->count <= SC_LONGEST_RECORD) make_plain(record);
  return byte != EOF || record->count > 0;
}

bool sc_csv_next(sc_csv *csv) {
  while (read_record(csv)) {
    const char *record = sc_buffer_string(&csv->record);
    if (record[strspn(record, " \t,;")]) return true;
  }
  return false;
}

/* Returns the end of the cell. Quotes that pair up are around a part of a name, as in pay.fail."No card", and
 * are left out. */
static char *copy_bare_text(char **to, char *from, char separator) {
  char *end = from;
  bool are_paired = true;
  for (bool is_in_name = false; *end && (is_in_name || *end != separator); end++) {
    if (*end != '"') continue;
    are_paired ^= true;
    is_in_name = !are_paired && end > from && end[-1] == '.' && strchr(end + 1, '"');
  }
  for (; from < end; from++)
    if (*from != '"' || !are_paired) *(*to)++ = *from;
  return end;
}

char *sc_take_cell(char **rest, char separator) {
  if (!*rest) return NULL;
  char *cell = *rest + strspn(*rest, separator == '\t' ? " " : " \t"), *from = cell, *to = cell;
  quoting quotes = {0};
  for (bool follows_mark = false; *from && (quotes.is_open || *from != separator); from++) {
    bool is_mark = take_byte(&quotes, *from, separator);
    if (quotes.is_bare) break;
    /* Quotes that close and open again at once stand for one. */
    if (!is_mark || (follows_mark && quotes.is_open)) *to++ = *from;
    follows_mark = is_mark;
  }
  from = copy_bare_text(&to, from, separator);
  *rest = *from ? from + 1 : NULL;
  while (to > cell && (to[-1] == ' ' || to[-1] == '\t')) to--;
  *to = '\0';
  return cell;
}
