#include "report/causes.h"

#include "change/alignment.h"
#include "report/amount.h"

enum { MOST_SHOWN = 20 };

static bool is_detail(const char *name) {
  return sc_starts_with(name, "failure") || strcmp(name, "time_high") == 0 ||
         strcmp(name, "transitions") == 0;
}

/* The result to lead with: the first that has got worse, or else the first that has changed, details last. */
static const char *leading_result(const sc_outcome *outcome) {
  const char *best = NULL;
  int best_rank = 0;
  sc_each (result, &outcome->comparison->causes.items->effect.results) {
    double change = sc_result_change(sc_base_results(outcome), &outcome->report->results, result->name);
    int rank = change == 0
                   ? 0
                   : 1 + 2 * !is_detail(result->name) + (sc_style_of_change(result->name, change) == SC_RED);
    if (rank > best_rank) best = result->name, best_rank = rank;
  }
  return best;
}

static const char *from_folder_of(const char *file, const char *path) {
  size_t folder = (size_t)(sc_base_name(file) - file);
  return strncmp(file, path, folder) == 0 ? path + folder : path;
}

void sc_write_cause_place(sc_buffer *to, const sc_outcome *outcome, const sc_cause *cause) {
  if (cause->line && strcmp(cause->file, outcome->file) == 0)
    sc_buffer_format(to, "line %zu", cause->line);
  else if (cause->line)
    sc_buffer_format(to, "%s:%zu", from_folder_of(outcome->file, cause->file), cause->line);
  else if (cause->file)
    sc_buffer_add_string(to, "--set");
}

static void write_main_cause(sc_buffer *to, const sc_outcome *outcome, const char *name) {
  const sc_causes *causes = &outcome->comparison->causes;
  double whole = sc_result_change(sc_base_results(outcome), &outcome->report->results, name),
         greatest = -INFINITY;
  const sc_cause *main = causes->items;
  sc_each (cause, causes) {
    double size = copysign(1, whole) * sc_results_value(&cause->effect.results, name);
    if (!cause->is_interaction && size > greatest) main = cause, greatest = size;
  }
  sc_buffer_format(to, ": %s%s", main->what, main->line ? ", " : "");
  if (main->line) sc_write_cause_place(to, outcome, main);
  size_t others = causes->count - 1 - sc_last(causes)->is_interaction;
  if (others) sc_buffer_format(to, " (and %zu other change%s)", others, others == 1 ? "" : "s");
}

void sc_write_headline(sc_buffer *to, const sc_outcome *outcome) {
  const sc_comparison *comparison = outcome->comparison;
  if (comparison->fate == SC_RENAMED)
    sc_buffer_format(to, comparison->base_machine ? "renamed from `%s (%s)`; " : "renamed from `%s`; ",
                     comparison->base_file, comparison->base_machine);
  const char *name = comparison->causes.count ? leading_result(outcome) : NULL;
  if (!name) {
    sc_buffer_add_string(to, comparison->fate >= SC_ADDED            ? sc_status_name(outcome)
                             : sc_report_has_errors(outcome->report) ? "has errors"
                             : sc_report_has_errors(&comparison->base)
                                 ? "the base has errors, so there is nothing to compare with"
                             : comparison->causes.count ? "the changes cancel out"
                                                        : "no change in the results");
    return;
  }
  sc_buffer_format(to, is_detail(name) ? "`%s` " : "%s ", name);
  sc_buffer values[SC_SIDES] = {0};
  sc_write_result(&values[SC_BEFORE], outcome, sc_base_results(outcome), name);
  sc_write_result(&values[SC_AFTER], outcome, &outcome->report->results, name);
  if (strcmp(sc_buffer_string(&values[SC_BEFORE]), sc_buffer_string(&values[SC_AFTER])) != 0)
    sc_buffer_format(to, "%s to %s", values[SC_BEFORE].items, values[SC_AFTER].items);
  else
    sc_write_change(to, outcome, name,
                    sc_result_change(sc_base_results(outcome), &outcome->report->results, name));
  write_main_cause(to, outcome, name);
  for (size_t side = 0; side < SC_SIDES; side++) sc_vector_free(&values[side]);
}

void sc_write_effect(sc_buffer *to, const sc_outcome *outcome, const sc_cause *cause) {
  enum { MOST_DETAILS = 3 };
  size_t written = 0;
  for (int wants_details = 0; wants_details < 2 && !written; wants_details++)
    sc_each (result, &cause->effect.results) {
      if (result->value == 0 || is_detail(result->name) != wants_details ||
          (wants_details && written == MOST_DETAILS))
        continue;
      sc_buffer_format(to, wants_details ? "%s`%s` " : "%s%s ", written++ ? ", " : "", result->name);
      sc_write_change(to, outcome, result->name, result->value);
    }
  if (!written) sc_buffer_add_string(to, "no effect on its own");
}

static bool does_harm(const sc_cause *cause) {
  sc_each (result, &cause->effect.results)
    if (!is_detail(result->name) && sc_style_of_change(result->name, result->value) == SC_RED) return true;
  return false;
}

typedef struct weighed {
  const sc_cause *cause;
  double weight;
} weighed;

static int compare_weights(const void *left, const void *right) {
  const weighed *a = left, *b = right;
  return a->weight != b->weight ? SC_ORDER(b->weight, a->weight) : SC_ORDER(a->cause, b->cause);
}

static int compare_order(const void *left, const void *right) {
  return SC_ORDER(((const weighed *)left)->cause, ((const weighed *)right)->cause);
}

/* A cause weighs as much as the greatest share that it has of the movement in any result. */
sc_chosen_causes sc_main_causes(const sc_outcome *outcome, size_t most) {
  const sc_causes *causes = &outcome->comparison->causes;
  SC_VECTOR(weighed) all = {0};
  sc_each (cause, causes) sc_push(&all, (weighed){cause, 0});
  for (size_t i = 0; causes->count > most && i < causes->items->effect.results.count; i++) {
    double movement = 0;
    if (is_detail(causes->items->effect.results.items[i].name)) continue;
    sc_each (cause, causes) movement += fabs(cause->effect.results.items[i].value);
    sc_each (each, &all)
      each->weight = fmax(each->weight, fabs(each->cause->effect.results.items[i].value) / movement);
  }
  sc_sort(&all, compare_weights);
  all.count = SC_MIN(all.count, most);
  sc_sort(&all, compare_order);
  sc_chosen_causes chosen = {0};
  sc_each (each, &all) sc_push(&chosen, each->cause);
  sc_vector_free(&all);
  return chosen;
}

void sc_write_causes(sc_page *page, const sc_outcome *outcome) {
  sc_chosen_causes shown = sc_main_causes(outcome, MOST_SHOWN);
  sc_table table = {0};
  sc_buffer text = {0};
  sc_each (cause, &shown) {
    sc_write_cause_place(&text, outcome, *cause);
    sc_table_take(&table, SC_FAINT, &text);
    sc_table_add(&table, (*cause)->is_interaction ? SC_FAINT : SC_PLAIN, "%s", (*cause)->what);
    sc_write_effect(&text, outcome, *cause);
    sc_table_take(&table, (*cause)->is_interaction ? SC_FAINT : does_harm(*cause) ? SC_RED : SC_GREEN, &text);
    sc_table_end_row(&table);
  }
  size_t hidden = outcome->comparison->causes.count - shown.count;
  if (hidden) sc_table_add(&table, SC_FAINT, "and %zu smaller causes, which --format json lists", hidden);
  if (shown.count) sc_page_end_line(page);
  sc_table_finish(&table, page, 2);
  sc_vector_free(&shown);
}
