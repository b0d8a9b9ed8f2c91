/* A comment for a pull request: a verdict, a row for each workflow that has news, and the details folded
 * away. */
#include <strings.h>

#include "report/amount.h"
#include "report/causes.h"
#include "report/confidence.h"
#include "report/review.h"

/* A comment on GitHub holds 65,536 characters. Nothing more is started once a section has its share of them.
 */
enum {
  ROOM_FOR_ROWS = 10000,
  ROOM_FOR_LINES = 20000,
  ROOM_FOR_DETAILS = 40000,
  ROOM_FOR_ALL = 45000,
  LONGEST_TEXT = 400
};

enum { MOST_CAUSES = 10, MOST_LINES = 5, MOST_ROWS = 15 };

/* ---- Text from users' files ---- */

static bool is_alphanumeric(char byte) {
  return (byte >= '0' && byte <= '9') || ((byte | 0x20) >= 'a' && (byte | 0x20) <= 'z');
}

/* Whether GitHub would see a link at this byte. It does so even between <code> and </code>. */
static bool starts_link(sc_slice text, size_t i) {
  return (text.bytes[i] == ':' && i + 1 < text.length && text.bytes[i + 1] == '/') ||
         (text.bytes[i] == '.' && i >= 3 && memcmp(text.bytes + i - 3, "www", 3) == 0);
}

/* Entities mean the same in Markdown, in a table and in HTML. An email address is found after they have been
 * read, so it takes a comment to break one. */
static void add_escaped(sc_buffer *to, sc_slice text) {
  for (size_t i = 0; i < text.length; i++) {
    char byte = text.bytes[i];
    bool is_in_word = i > 0 && i + 1 < text.length && is_alphanumeric(text.bytes[i - 1]) &&
                      is_alphanumeric(text.bytes[i + 1]);
    if (strchr("<>&", byte))
      sc_buffer_add_string(to, byte == '<' ? "&lt;" : byte == '>' ? "&gt;" : "&amp;");
    else if (byte == '@' && i > 0 && memchr(text.bytes + i, '.', text.length - i))
      sc_buffer_add_string(to, "<!-- -->@");
    else if (strchr("|`*[]\\~", byte) || (byte == '_' && !is_in_word) || starts_link(text, i))
      sc_buffer_format(to, "&#%d;", byte);
    else
      sc_push(to, byte);
  }
}

/* As on a terminal, and cut between characters if it is long. */
static sc_page shorten(sc_slice text, size_t most) {
  sc_page safe = {0};
  size_t length = SC_MIN(text.length, most);
  while (length && length < text.length && (text.bytes[length] & 0xC0) == 0x80) length--;
  sc_page_add(&safe, SC_PLAIN, (sc_slice){text.bytes, length});
  if (length < text.length) sc_buffer_add_string(&safe.text, "...");
  return safe;
}

/* It goes in code, where GitHub makes no mention of "@name" and no link of "#1". Backticks do not work in
 * HTML. */
static void add_code(sc_buffer *to, sc_slice text, bool is_in_html) {
  sc_page safe = shorten(text, LONGEST_TEXT);
  const char *shown = sc_buffer_string(&safe.text), *bracket = strchr(shown, '<');
  if (!is_in_html && *shown && !strpbrk(shown, "`|") &&
      (!bracket || (strchr(" =", bracket[1]) && bracket == strrchr(shown, '<')))) {
    sc_buffer_format(to, "`%s`", shown);
  } else {
    sc_buffer_add_string(to, "<code>");
    add_escaped(to, sc_buffer_slice(&safe.text));
    sc_buffer_add_string(to, "</code>");
  }
  sc_vector_free(&safe.text);
}

/* A backtick that is followed by more of a word belongs to the name. */
static size_t length_of_name(const char *name) {
  size_t length = strcspn(name, "`");
  while (name[length] && !strchr(" ,;:)", name[length + 1])) length += 1 + strcspn(name + length + 1, "`");
  return length;
}

/* Whether a word could be a mention, a reference, a link or an emoji. None of our own is. */
static bool is_live(sc_slice word) {
  for (size_t i = 0; i < word.length; i++) {
    const char *at = word.bytes + i;
    if (strchr("@#", *at) || starts_link(word, i) || (*at == ':' && i + 1 < word.length) ||
        strncasecmp(at, "GH-", 3) == 0)
      return true;
  }
  return false;
}

/* Our own words, in which what is the user's stands between backticks. The name of a profile does not, and
 * a name with backticks of its own may leave some of itself outside. It empties `words`. */
static void take_words(sc_buffer *to, sc_buffer *words) {
  sc_page safe = shorten(sc_buffer_slice(words), 2 * (size_t)LONGEST_TEXT);
  for (const char *at = sc_buffer_string(&safe.text); *at;) {
    bool is_name = *at == '`';
    at += is_name;
    sc_slice piece = {at, is_name ? length_of_name(at) : *at == ' ' ? 1 : strcspn(at, " ")};
    if (is_name || is_live(piece))
      add_code(to, piece, false);
    else
      add_escaped(to, piece);
    at += piece.length + (is_name && at[piece.length]);
  }
  sc_vector_free(&safe.text);
  sc_vector_free(words);
}

/* ---- The table ---- */

static bool is_deleted(const sc_outcome *outcome) {
  return outcome->comparison && outcome->comparison->fate == SC_DELETED;
}

static void add_figure(sc_buffer *to, const sc_outcome *outcome, const sc_results *results,
                       const char *name) {
  if (strcmp(name, "time") == 0)
    sc_write_times(to, outcome, results);
  else
    sc_write_result(to, outcome, results, name);
}

static void add_cell(sc_buffer *to, const sc_outcome *outcome, const char *name) {
  const sc_results *base = sc_base_results(outcome),
                   *now = is_deleted(outcome) && base ? base : &outcome->report->results;
  sc_buffer_add_string(to, " | ");
  if (!sc_results_find(now, name)) return;
  double change = base ? sc_result_change(base, now, name) : 0;
  const char *mark = is_deleted(outcome) ? "~~" : change != 0 ? "**" : "";
  sc_buffer_add_string(to, mark);
  add_figure(to, outcome, now, name);
  sc_buffer_add_string(to, mark);
  if (change == 0) return;
  sc_buffer_add_string(to, " (");
  sc_write_change(to, outcome, name, change);
  sc_push(to, ')');
}

static void add_row(sc_buffer *to, const sc_outcome *outcome) {
  const sc_report *report = outcome->report;
  size_t unmet = sc_count_unmet(report), count = report->requirements.count;
  sc_buffer_add_string(to, "| ");
  add_code(to, sc_slice_of(sc_title_of(outcome)), false);
  if (outcome->comparison && outcome->comparison->fate != SC_KEPT)
    sc_buffer_format(to, " (%s)", sc_status_name(outcome));
  add_cell(to, outcome, "reliability");
  add_cell(to, outcome, "cost");
  add_cell(to, outcome, "time");
  if (sc_report_has_errors(report))
    sc_buffer_add_string(to, " | **has errors** |\n");
  else if (unmet)
    sc_buffer_format(to, " | **%zu of %zu not met** |\n", unmet, count);
  else
    sc_buffer_format(to, count ? " | %zu met |\n" : " | |\n", count);
}

/* ---- What goes below it ---- */

static void add_line(sc_buffer *to, const sc_outcome *outcome, const char *mark, sc_buffer *words) {
  sc_buffer_format(to, "- %s", mark);
  add_code(to, sc_slice_of(sc_title_of(outcome)), false);
  sc_buffer_format(to, "%s: ", mark);
  take_words(to, words);
  sc_push(to, '\n');
}

static void add_diagnostic(sc_buffer *to, const sc_diagnostic *diagnostic) {
  char *place = diagnostic->line ? sc_format("%s:%zu", diagnostic->file, diagnostic->line)
                                 : sc_copy_string(diagnostic->file);
  sc_buffer_format(to, "- %s in ", diagnostic->severity == SC_ERROR ? "**Error**" : "Warning");
  add_code(to, sc_slice_of(place), false);
  sc_buffer_add_string(to, ": ");
  add_code(to, sc_slice_of(diagnostic->message), false);
  sc_push(to, '\n');
  free(place);
}

static void add_lines(sc_buffer *to, const sc_outcome *outcome) {
  const sc_report *report = outcome->report;
  sc_buffer words = {0};
  size_t lines = 0;
  bool has_errors = sc_report_has_errors(report);
  if (outcome->comparison && outcome->comparison->fate < SC_ADDED && !sc_is_unchanged(outcome) &&
      !has_errors) {
    sc_write_headline(&words, outcome);
    add_line(to, outcome, "", &words);
  }
  sc_write_summary_of_intervals(&words, outcome);
  if (words.count) add_line(to, outcome, "", &words);
  sc_write_month(&words, outcome);
  if (words.count) add_line(to, outcome, "", &words);
  sc_each (diagnostic, &report->diagnostics.list)
    if (diagnostic->severity == SC_ERROR && lines++ < MOST_LINES && to->count < ROOM_FOR_ALL)
      add_diagnostic(to, diagnostic);
  sc_each (requirement, &report->requirements) {
    if (requirement->verdict == SC_HOLDS || lines++ >= MOST_LINES || to->count >= ROOM_FOR_ALL) continue;
    sc_buffer_format(&words, "`%s` %s ", requirement->text, sc_verdict_phrase(requirement->verdict));
    sc_write_grounds(&words, outcome, requirement);
    add_line(to, outcome, "**", &words);
  }
  if (!sc_strict_objection(outcome)) return;
  sc_buffer_format(&words, "it %s", sc_strict_objection(outcome));
  add_line(to, outcome, "**", &words);
}

static void take_cell(sc_buffer *to, sc_buffer *words) {
  sc_buffer_add_string(to, "| ");
  take_words(to, words);
  sc_push(to, ' ');
}

static void add_causes(sc_buffer *to, const sc_outcome *outcome) {
  sc_chosen_causes shown = sc_main_causes(outcome, MOST_CAUSES);
  sc_buffer words = {0};
  size_t hidden = outcome->comparison->causes.count;
  if (hidden) sc_buffer_add_string(to, "| Where | Change | Its own effect |\n|---|---|---|\n");
  for (size_t i = 0; i < shown.count && to->count < ROOM_FOR_ALL; i++, hidden--) {
    const sc_cause *cause = shown.items[i];
    bool is_elsewhere = cause->line && strcmp(cause->file, outcome->file) != 0;
    sc_buffer_add_string(&words, is_elsewhere ? "`" : "");
    sc_write_cause_place(&words, outcome, cause);
    sc_buffer_add_string(&words, is_elsewhere ? "`" : "");
    take_cell(to, &words);
    sc_buffer_add_string(&words, cause->what);
    take_cell(to, &words);
    sc_write_effect(&words, outcome, cause);
    take_cell(to, &words);
    sc_buffer_add_string(to, "|\n");
  }
  if (hidden) sc_buffer_format(to, "| | and %zu more | |\n", hidden);
  if (shown.count) sc_push(to, '\n');
  sc_vector_free(&shown);
}

static void add_results(sc_buffer *to, const sc_outcome *outcome) {
  const sc_results *base = sc_base_results(outcome), *now = &outcome->report->results;
  bool has_intervals = outcome->confidence != NULL;
  sc_buffer_format(to, "| Result |%s |%s\n|---|--:|%s%s\n", base ? " Base | Now" : "",
                   has_intervals ? " Interval |" : "", base ? "--:|" : "", has_intervals ? "--:|" : "");
  size_t modes = 0;
  sc_each (result, now) {
    if (to->count >= ROOM_FOR_ALL || (strchr(result->name, '.') && modes++ >= MOST_ROWS)) continue;
    sc_buffer_add_string(to, "| ");
    add_code(to, sc_slice_of(result->name), false);
    sc_buffer_add_string(to, " | ");
    if (base) sc_write_result(to, outcome, base, result->name);
    if (base) sc_buffer_add_string(to, " | ");
    sc_write_result(to, outcome, now, result->name);
    if (has_intervals) sc_buffer_add_string(to, " | ");
    sc_write_interval(to, outcome, result->name);
    sc_buffer_add_string(to, " |\n");
  }
  sc_push(to, '\n');
}

static void add_details(sc_buffer *to, const sc_outcome *outcome) {
  const sc_report *report = outcome->report;
  if (!report->results.count) return;
  sc_buffer_add_string(to, "\n<details><summary>");
  add_code(to, sc_slice_of(sc_title_of(outcome)), true);
  sc_buffer_add_string(to, "</summary>\n\n");
  if (outcome->comparison) add_causes(to, outcome);
  add_results(to, outcome);
  for (size_t i = 0; i < SC_MIN(report->diagnostics.list.count, MOST_LINES) && to->count < ROOM_FOR_ALL; i++)
    add_diagnostic(to, &report->diagnostics.list.items[i]);
  if (report->assumed.count) {
    sc_buffer_add_string(to, "- These figures ");
    sc_write_assumed_count(to, report->assumed.count);
    sc_buffer_add_string(to, ".\n");
  }
  sc_buffer_add_string(to, "\n</details>\n");
}

/* ---- The whole ---- */

/* Those that fail come first. Returns how many there was no room for. */
static size_t add_section(sc_buffer *to, const sc_review *review,
                          void (*add)(sc_buffer *, const sc_outcome *), size_t room) {
  size_t left_out = 0;
  for (int wants_failures = 1; wants_failures >= 0; wants_failures--)
    sc_each (outcome, review) {
      if (!sc_has_news(outcome) || sc_fails(outcome) != wants_failures) continue;
      left_out += to->count >= room;
      if (to->count < room) add(to, outcome);
    }
  return left_out;
}

static void add_verdict(sc_buffer *to, const sc_review *review, size_t news) {
  size_t broken = 0, unmet = 0, objections = 0;
  sc_each (outcome, review) {
    broken += sc_report_has_errors(outcome->report);
    unmet += sc_count_unmet(outcome->report);
    objections += sc_strict_objection(outcome) != NULL;
  }
  sc_buffer_add_string(to, "### sidecar: ");
  if (broken)
    sc_buffer_format(to, "%zu workflow%s errors%s", broken, broken == 1 ? " has" : "s have",
                     unmet ? ", and " : "");
  if (unmet) sc_buffer_format(to, "%zu requirement%s not met", unmet, unmet == 1 ? " is" : "s are");
  if (!broken && !unmet && objections) sc_buffer_add_string(to, "`--strict` objects");
  if (!broken && !unmet && !objections)
    sc_buffer_format(to, "%zu workflow%s %s, and no requirement fails", news, news == 1 ? "" : "s",
                     review->items->comparison ? "changed" : "checked");
  sc_buffer_add_string(to, "\n\n");
}

void sc_write_markdown(sc_buffer *to, const sc_review *review) {
  size_t news = 0;
  sc_each (outcome, review) news += sc_has_news(outcome);
  if (!news) {
    sc_buffer_format(to, "**sidecar:** no change in the results of %zu workflow%s.\n", review->count,
                     review->count == 1 ? "" : "s");
    return;
  }
  add_verdict(to, review, news);
  sc_buffer_add_string(to,
                       "| Workflow | Reliability | Cost | Time | Requirements |\n|---|--:|--:|--:|---|\n");
  size_t left_out = add_section(to, review, add_row, ROOM_FOR_ROWS);
  if (left_out) sc_buffer_format(to, "| and %zu more | | | | |\n", left_out);
  sc_push(to, '\n');
  left_out = add_section(to, review, add_lines, ROOM_FOR_LINES);
  left_out += add_section(to, review, add_details, ROOM_FOR_DETAILS);
  if (left_out) sc_buffer_add_string(to, "\nThe rest is left out, to fit a comment.\n");
  size_t quiet = review->count - news;
  if (quiet) sc_buffer_format(to, "\n%zu other workflow%s unchanged.\n", quiet, quiet == 1 ? " is" : "s are");
}
