/* Counts what the rows of a table say. A row tells how one or more calls came out, or how many did each way.
 */
#include <ctype.h>

#include "base/spelling.h"
#include "base/unicode.h"
#include "learn/numeral.h"
#include "learn/row.h"

/* A spreadsheet writes its truth values in its user's language. */
#define TRUTHS "1 true yes y wahr vrai verdadero verdadeiro vero waar "
#define FALSEHOODS "0 false no n falsch faux falso onwaar "

static const char successes[] = TRUTHS "ok success succeeded successful pass passed done completed ",
                  failures[] = FALSEHOODS "fail failed failure error ",
                  unfinished[] = "aborted cancelled canceled running pending skipped ",
                  no_errors[] = FALSEHOODS "- none null n/a na ok ";

typedef struct table {
  sc_data_row row;
  const sc_data_column *const *column; /* by kind */
  sc_subject *subject;                 /* of the row */
  sc_buffer scratch;
  bool has_success;
  size_t first_mode_line; /* of an outcome that is taken for a failure mode since it is nothing else */
  size_t first_flag_line; /* of a count of 1 that would be all of several trials if it meant "true" */
  bool has_plural_count;  /* in that column, which shows that it does not */
} table;

static const char *text_of(const table *self, sc_data_column_kind kind) {
  return sc_data_row_text(&self->row, self->column[kind]);
}

static sc_slice name_in(table *self, const char *text) {
  return sc_normalise(sc_slice_of(text), &self->scratch);
}

static sc_spot spot_of(const table *self) { return sc_spot_at(self->row.lesson, self->row.csv.line); }

static double or_else(double number, double otherwise) { return isnan(number) ? otherwise : number; }

/* ---- Adding up ---- */

static bool has_room(table *self, const sc_subject *subject, double count) {
  if ((double)(subject->successes + subject->failures) + count > SC_MOST_COUNTED)
    sc_data_row_fail(&self->row, NULL, "the counts of '%s' add up to more than 1e15", subject->name->text);
  return !self->row.has_failed;
}

static void add_successes(table *self, sc_subject *subject, double count) {
  self->has_success = true;
  if (has_room(self, subject, count)) subject->successes += (uint64_t)count;
}

static void add_failures(table *self, const sc_name *mode, double count) {
  if (has_room(self, self->subject, count)) sc_count_failures(self->subject, mode, (uint64_t)count);
}

/* One that the op has already, in any case of letters; or NULL. */
static const sc_name *known_mode(const table *self, const char *text) {
  const sc_name *found = NULL;
  sc_each (mode, &self->subject->modes)
    if ((found ? strcmp : strcasecmp)(mode->name->text, text) == 0) found = mode->name;
  return found;
}

static const sc_name *mode_named(table *self, const char *text) {
  const sc_name *known = known_mode(self, text);
  return known ? known : sc_subjects_mode(&self->row.lesson->subjects, name_in(self, text));
}

/* ---- A row of counts ---- */

static const sc_data_column *trials_column(const table *self) {
  return self->column[self->column[SC_COLUMN_CALLS] ? SC_COLUMN_CALLS : SC_COLUMN_TRIALS];
}

static bool has_word(const table *self, sc_data_column_kind kind) {
  return isalpha((unsigned char)*text_of(self, kind));
}

/* Columns such as "success" may hold truth values too. */
static bool has_counts(const table *self) {
  int kinds =
      !!trials_column(self) + !!self->column[SC_COLUMN_SUCCESSES] + !!self->column[SC_COLUMN_FAILURES];
  return self->column[SC_COLUMN_MODE] ||
         (kinds > 1 && !has_word(self, SC_COLUMN_SUCCESSES) && !has_word(self, SC_COLUMN_FAILURES));
}

/* NaN if the table has no column for a mode. */
static double add_modes(table *self) {
  double sum = NAN;
  sc_each (column, &self->row.columns.list) {
    if (column->kind != SC_COLUMN_MODE) continue;
    double count = or_else(sc_data_row_count(&self->row, column), 0);
    if (count) add_failures(self, mode_named(self, column->mode), count);
    sum = or_else(sum, 0) + count;
  }
  return sum;
}

/* A column of "timeouts" beside one of "errors" would otherwise be lost without a word. */
static void remark_on_other_counts(table *self) {
  sc_each (column, &self->row.columns.list) {
    sc_numeral numeral = sc_read_numeral(sc_data_row_text(&self->row, column));
    if (!column->kind && *column->heading && numeral.value > 0 && !numeral.mark && !*numeral.rest)
      sc_remark(self->row.lesson, spot_of(self), "stray-data",
                "the column '%.40s' is passed over; failures go under 'failures' or 'fail MODE'",
                column->heading);
  }
}

/* The one column of counts beside the trials, if its 1 and 0 could be true and false; or NULL. */
static const sc_data_column *flag_column(const table *self) {
  const sc_data_column *good = self->column[SC_COLUMN_SUCCESSES], *bad = self->column[SC_COLUMN_FAILURES];
  const sc_data_column *only = !good ? bad : !bad ? good : NULL;
  return only && !only->is_surely_count && !self->column[SC_COLUMN_MODE] ? only : NULL;
}

static void weigh_flag(table *self, double trials) {
  double count = sc_data_row_count(&self->row, flag_column(self));
  self->has_plural_count |= count > 1;
  if (count == 1 && trials > 1 && !self->first_flag_line) self->first_flag_line = self->row.csv.line;
}

static void remark_on_flags(table *self) {
  if (!self->first_flag_line || self->has_plural_count) return;
  const sc_data_column *column = flag_column(self);
  sc_remark(
      self->row.lesson, sc_spot_at(self->row.lesson, self->first_flag_line), "unknown-outcome",
      "'%.40s' has only 0 and 1, which are taken for counts; write true and false if they are outcomes, "
      "and otherwise call the column '%s'",
      column->heading, column->kind == SC_COLUMN_SUCCESSES ? "successes" : "failures");
}

/* Of the trials, the successes and the failures, any two give the third. Returns the trials. */
static double take_counts(table *self) {
  sc_data_row *row = &self->row;
  double trials = sc_data_row_count(row, trials_column(self)),
         good = sc_data_row_count(row, self->column[SC_COLUMN_SUCCESSES]),
         bad = sc_data_row_count(row, self->column[SC_COLUMN_FAILURES]), named = add_modes(self);
  if (isnan(trials) && isnan(good) && !(bad > 0) && !(named > 0)) return 1;
  bad = or_else(bad, or_else(trials - good, self->column[SC_COLUMN_FAILURES] ? or_else(named, 0) : named));
  good = or_else(good, trials - bad);
  named = or_else(named, 0);
  if (isnan(good + bad))
    sc_data_row_fail(row, NULL, "this row needs two of the trials, the successes and the failures");
  else if (good < 0 || bad < 0)
    sc_data_row_fail(row, trials_column(self), "there are more %s than trials",
                     good < 0 ? "failures" : "successes");
  else if (good + bad != or_else(trials, good + bad))
    sc_data_row_fail(row, trials_column(self), "%.0f successes and %.0f failures do not make %.0f trials",
                     good, bad, trials);
  else if (named > bad)
    sc_data_row_fail(row, NULL, "the failure modes add up to %.0f, but there are %.0f failures", named, bad);
  else if (bad && *text_of(self, SC_COLUMN_ERROR))
    sc_data_row_fail(row, self->column[SC_COLUMN_ERROR],
                     "beside counts, a failure mode takes a column of its own, headed 'fail MODE'");
  add_successes(self, self->subject, good);
  add_failures(self, NULL, bad - named);
  remark_on_other_counts(self);
  weigh_flag(self, trials);
  return good + bad;
}

/* ---- A row of calls ---- */

typedef enum outcome { UNTOLD, SUCCESS, FAILURE, UNFINISHED, NAMED } outcome;

static bool is_http_status(const char *text, const char *classes) {
  return strlen(text) == strlen("200") && strchr(classes, *text) && !text[strspn(text, "0123456789")];
}

static outcome outcome_in(table *self, const sc_data_column *column) {
  const char *text = sc_data_row_text(&self->row, column);
  if (!*text) return UNTOLD;
  if (column->kind == SC_COLUMN_FAILURES && sc_place_among(text, TRUTHS FALSEHOODS))
    return sc_place_among(text, TRUTHS) ? FAILURE : SUCCESS;
  if (sc_place_among(text, successes) || (column->kind == SC_COLUMN_OUTCOME && is_http_status(text, "23")))
    return SUCCESS;
  if (known_mode(self, text)) return NAMED;
  if (sc_place_among(text, failures)) return FAILURE;
  if (sc_place_among(text, unfinished)) return UNFINISHED;
  bool is_word = isnan(sc_read_numeral(text + (*text == '-')).value) || is_http_status(text, "45");
  if (column->kind != SC_COLUMN_OUTCOME)
    sc_data_row_fail(&self->row, column,
                     "'%s' takes true or false, or counts beside a column of trials, not '%.40s'",
                     column->heading, text);
  else if (!is_word || self->subject->kind != SC_SUBJECT_OP)
    sc_data_row_fail(&self->row, column,
                     "'%.40s' is no outcome of '%s'; write ok or failed, or true or false", text,
                     self->subject->name->text);
  if (!self->first_mode_line) self->first_mode_line = self->row.csv.line;
  return NAMED;
}

static const sc_data_column *outcome_column(const table *self) {
  static const sc_data_column_kind kinds[] = {SC_COLUMN_SUCCESSES, SC_COLUMN_FAILURES, SC_COLUMN_OUTCOME};
  for (size_t i = 0; i < SC_COUNT(kinds); i++)
    if (*text_of(self, kinds[i])) return self->column[kinds[i]];
  return NULL;
}

static bool tells_outcomes(const table *self) {
  return self->column[SC_COLUMN_OUTCOME] || self->column[SC_COLUMN_SUCCESSES] ||
         self->column[SC_COLUMN_FAILURES];
}

/* In a table that has only errors, a call without one has succeeded. */
static outcome outcome_by_error(table *self, const char *error) {
  const sc_data_column *column = self->column[SC_COLUMN_ERROR];
  if (!*error) return column && !tells_outcomes(self) ? SUCCESS : UNTOLD;
  if (trials_column(self) && isdigit((unsigned char)*error))
    sc_data_row_fail(&self->row, column,
                     "'%s' takes the name of an error; if these are counts, call the column 'failures'",
                     column->heading);
  return FAILURE;
}

/* As "ok." and "sucess" do. */
static bool resembles_success(const char *text) {
  size_t length = strlen(text);
  while (length && ispunct((unsigned char)text[length - 1])) length--;
  char *word = sc_copy_bytes(text, length);
  bool resembles = sc_place_among(word, successes) || sc_place_among(word, "okay complete") ||
                   sc_is_slip_for(word, "success") || sc_is_slip_for(word, "succeeded");
  free(word);
  return resembles;
}

/* NULL if the row names none. */
static const sc_name *mode_of_call(table *self, const char *error, const char *named_outcome) {
  if (*error && !sc_place_among(error, TRUTHS)) return mode_named(self, error);
  const sc_name *mode = named_outcome ? mode_named(self, named_outcome) : NULL;
  if (mode && resembles_success(named_outcome))
    sc_remark(self->row.lesson, spot_of(self), "unknown-outcome",
              "'%.40s' is taken for a failure; if it is a success, write ok", named_outcome);
  else if (mode && strcmp(mode->text, "error") == 0 && strcasecmp(named_outcome, "error") != 0)
    sc_remark(self->row.lesson, spot_of(self), "unknown-outcome",
              "an outcome is neither ok nor the name of an error, and is taken for a failure");
  return mode;
}

/* Returns how many calls have come to an end. */
static double take_calls(table *self, double calls) {
  const sc_data_column *column = outcome_column(self);
  const char *error = text_of(self, SC_COLUMN_ERROR);
  if (sc_place_among(error, no_errors)) error = "";
  outcome found = column ? outcome_in(self, column) : outcome_by_error(self, error);
  if (found == SUCCESS) add_successes(self, self->subject, calls);
  if (found == FAILURE || found == NAMED)
    add_failures(
        self, mode_of_call(self, error, found == NAMED ? sc_data_row_text(&self->row, column) : NULL), calls);
  if (found == UNTOLD && tells_outcomes(self))
    sc_remark(self->row.lesson, spot_of(self), "unknown-outcome",
              "a call has no outcome, so it is neither a success nor a failure");
  else if (found == UNTOLD && trials_column(self))
    remark_on_other_counts(self);
  return found == UNFINISHED ? 0 : calls;
}

/* A Choice's outcome is where it went. */
static void take_decisions(table *self, double calls) {
  const char *target = name_in(self, text_of(self, SC_COLUMN_OUTCOME)).bytes;
  sc_subject *share = sc_share_of(&self->row.lesson->subjects, self->subject, target);
  if (share)
    add_successes(self, share, calls);
  else
    sc_remark(self->row.lesson, spot_of(self), "stray-data",
              "the outcome of '%s' is none of the states that it leads to", self->subject->name->text);
}

/* ---- Rows ---- */

/* Beside an outcome, even "requests" may be those that one call made. A share alone has only its count to
 * tell. */
static bool stands_for_calls(const table *self, const sc_data_column *column) {
  if (column->kind == SC_COLUMN_CALLS || has_counts(self)) return true;
  if (outcome_column(self) || self->column[SC_COLUMN_ERROR]) return false;
  return column->is_surely_count || self->subject->kind == SC_SUBJECT_SHARE;
}

static double calls_of_row(table *self) {
  const sc_data_column *column = trials_column(self);
  if (!*sc_data_row_text(&self->row, column)) return 1;
  if (stands_for_calls(self, column)) return or_else(sc_data_row_count(&self->row, column), 1);
  sc_remark(self->row.lesson, spot_of(self), "stray-data",
            "the column '%.40s' is passed over; if it is how many calls a row stands for, call it 'calls'",
            column->heading);
  return 1;
}

/* Returns how many calls the row's amounts are the means of. */
static double take_outcomes(table *self) {
  sc_subject_kind kind = self->subject->kind;
  bool has_outcomes = kind == SC_SUBJECT_OP || kind == SC_SUBJECT_PARAM || kind == SC_SUBJECT_SHARE;
  if (has_outcomes && has_counts(self)) return take_counts(self);
  double calls = calls_of_row(self);
  if (kind == SC_SUBJECT_CHOICE)
    take_decisions(self, calls);
  else if (kind == SC_SUBJECT_SHARE && !outcome_column(self))
    add_successes(self, self->subject, calls);
  else if (has_outcomes)
    return take_calls(self, calls);
  return calls;
}

static void take_amount(table *self, sc_data_column_kind kind, sc_mean *mean, double calls) {
  double amount = sc_data_row_amount(&self->row, self->column[kind]);
  if (!isnan(amount)) sc_mean_add(mean, amount, calls);
}

static void take_row(table *self) {
  sc_lesson *lesson = self->row.lesson;
  sc_slice name = name_in(self, text_of(self, SC_COLUMN_NAME));
  sc_subject *subject = self->subject = sc_subject_named(&lesson->subjects, name);
  if (!subject) {
    sc_remark_on_stranger(lesson, spot_of(self),
                          name.length ? sc_subjects_name(&lesson->subjects, name) : NULL,
                          lesson->is_of_machine ? "state" : "op or param");
    return;
  }
  double calls = take_outcomes(self);
  take_amount(self, SC_COLUMN_TIME, &subject->time, calls);
  take_amount(self, SC_COLUMN_COST, &subject->cost, calls);
  take_amount(self, SC_COLUMN_ITEMS, &subject->size, calls);
  subject->is_seen |= calls > 0;
  lesson->rows++;
}

const char *sc_read_table(sc_lesson *lesson, sc_stream *stream) {
  table self = {.row = {lesson, .csv.stream = stream}, .column = self.row.columns.of_kind};
  bool has_header = sc_data_row_find_header(&self.row);
  while (has_header && sc_data_row_next(&self.row)) take_row(&self);
  if (self.first_mode_line && !self.has_success)
    sc_remark(lesson, sc_spot_at(lesson, self.first_mode_line), "unknown-outcome",
              "every call has failed, since an outcome other than ok, success or true is taken for an error");
  remark_on_flags(&self);
  sc_data_row_free(&self.row);
  sc_vector_free(&self.scratch);
  return has_header
             ? NULL
             : "it is neither JSON nor a table with a header such as 'op,outcome' or 'op,trials,failures'";
}
