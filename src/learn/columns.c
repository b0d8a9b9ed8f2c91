#include "learn/columns.h"

#include <ctype.h>

#include "learn/csv.h"

/* From the best to the worst: a table with a "duration" may well have the time of day under "time". */
static const char *const headings[SC_COLUMN_KINDS] = {
    [SC_COLUMN_NAME] = ("op opname operation operationname statename task taskname step stepname name state "
                        "service servicename function functionname call param "),
    [SC_COLUMN_OUTCOME] = "outcome result status statuscode ",
    [SC_COLUMN_ERROR] = "mode failuremode errorname errortype errorcode error exception ",
    [SC_COLUMN_CALLS] = "calls trials invocations count ",
    [SC_COLUMN_TRIALS] = "attempts requests runs total n ",
    [SC_COLUMN_SUCCESSES] = "successes succeeded successful success passed ok k ",
    [SC_COLUMN_FAILURES] = "failures failed failure fails fail errors ",
    [SC_COLUMN_TIME] = "duration latency elapsed elapsedtime responsetime time ",
    [SC_COLUMN_COST] = "cost costusd ",
    [SC_COLUMN_ITEMS] = "items "};

double sc_time_unit(const char *word) {
  return sc_place_among(word, "s sec secs seconds ")       ? 1
         : sc_place_among(word, "ms millis milliseconds ") ? 1e-3
         : sc_place_among(word, "us µs μs microseconds ")  ? 1e-6
         : sc_place_among(word, "ns nanoseconds ")         ? 1e-9
         : sc_place_among(word, "min minutes ")            ? 60
                                                           : 0;
}

/* "Mean time (ms)" becomes "timems". The caller frees it. */
static char *essence_of(const char *heading) {
  static const char *const fillers[] = {"mean", "average", "avg"};
  sc_buffer letters = {0};
  for (; *heading; heading++)
    if (isalnum((unsigned char)*heading) || *heading & 0x80) sc_push(&letters, (char)tolower(*heading));
  char *essence = sc_buffer_take(&letters);
  for (size_t i = 0; i < SC_COUNT(fillers); i++) {
    size_t length = strlen(fillers[i]);
    if (sc_starts_with(essence, fillers[i])) memmove(essence, essence + length, strlen(essence + length) + 1);
  }
  return essence;
}

/* A unit, with or without a word for time before it. On its own, "min" is more likely a minimum. */
static void read_timed_heading(sc_data_column *column, char *essence) {
  for (char *unit = essence; *unit && !column->kind; unit++) {
    double seconds = sc_time_unit(unit + (sc_starts_with(unit, "in") ? strlen("in") : 0));
    if (!seconds) continue;
    char *word = sc_copy_bytes(essence, (size_t)(unit - essence));
    if (*word ? sc_place_among(word, headings[SC_COLUMN_TIME]) : !sc_place_among(unit, "min us "))
      *column = (sc_data_column){SC_COLUMN_TIME, column->heading, .unit = seconds,
                                 .rank = sc_place_among(word, headings[SC_COLUMN_TIME])};
    free(word);
  }
}

/* "fail timeout", as a profile has it. */
static const char *mode_in(const char *heading) {
  size_t start = strlen("fail");
  if (strncasecmp(heading, "fail", start) != 0) return NULL;
  size_t gap = strspn(heading + start, " ._:");
  const char *mode = heading + start + gap;
  return gap && *mode && !sc_place_among(mode, "rate ratio % count ") ? mode : NULL;
}

/* "errorcount" becomes "errors". */
static void shorten_count(char *essence) {
  static const char counts[] = "successcount failurecount failedcount failcount errorcount callcount "
                               "trialcount invocationcount attemptcount requestcount runcount itemcount ";
  if (!sc_place_among(essence, counts)) return;
  char *end = essence + strlen(essence) - strlen("count");
  *end = '\0';
  if (!sc_place_among(essence, "success failed ")) memcpy(end, "s", sizeof "s");
}

/* "total" may be a price, "n" the number of the row, and "failed" true or false. */
static bool is_surely_count(const char *essence) {
  return sc_place_among(essence, "requests runs successes failures fails errors k requestcount runcount "
                                 "successcount failurecount failedcount failcount errorcount ");
}

static sc_data_column column_of(const char *heading) {
  sc_data_column column = {.heading = sc_copy_string(heading), .unit = 1};
  char *essence = essence_of(heading);
  bool is_share = strchr(heading, '%') != NULL;
  column.is_surely_count = is_surely_count(essence);
  shorten_count(essence);
  for (sc_data_column_kind kind = SC_COLUMN_NAME; kind < SC_COLUMN_KINDS && !column.kind && !is_share; kind++)
    if (headings[kind] && (column.rank = sc_place_among(essence, headings[kind]))) column.kind = kind;
  if (!column.kind && (column.mode = mode_in(column.heading))) column.kind = SC_COLUMN_MODE;
  read_timed_heading(&column, essence);
  free(essence);
  return column;
}

static bool read_with(sc_data_columns *columns, const char *record, char separator) {
  sc_data_columns_free(columns);
  columns->separator = separator;
  char *copy = sc_copy_string(record);
  for (char *rest = copy, *cell; (cell = sc_take_cell(&rest, separator));)
    sc_push(&columns->list, column_of(cell));
  free(copy);
  bool has_data = false;
  sc_each (column, &columns->list) {
    const sc_data_column **best = &columns->of_kind[column->kind];
    if (!*best || column->rank < (*best)->rank) *best = column;
    has_data |= column->kind > SC_COLUMN_NAME;
  }
  return has_data && columns->of_kind[SC_COLUMN_NAME];
}

bool sc_data_columns_read(sc_data_columns *columns, const char *record) {
  enum { LONGEST_HEADER = 1 << 14 };
  if (strlen(record) > LONGEST_HEADER) return false;
  for (const char *separator = SC_SEPARATORS; *separator; separator++)
    if (read_with(columns, record, *separator)) return true;
  return false;
}

void sc_data_columns_free(sc_data_columns *columns) {
  sc_each (column, &columns->list) free(column->heading);
  sc_vector_free(&columns->list);
  *columns = (sc_data_columns){0};
}
