#include "report/explanation.h"

#include "lang/asl/asl.h"
#include "report/figure.h"
#include "report/json.h"

enum { BAR = 8, MOST_PARTS = 60, MOST_VALUES = 15, MOST_INDENT = 12 };

/* ---- Parts ---- */

static double share_of(const sc_explanation *explanation, const sc_share *part, size_t burden) {
  return sc_share_of_total(explanation, part->within[burden], burden);
}

static void add_bar(sc_table *table, double share, sc_style style) {
  static const char *const eighths[] = {"", "▏", "▎", "▍", "▌", "▋", "▊", "▉"};
  sc_buffer text = {0};
  if (share > 0) sc_buffer_format(&text, share < 0.0005 ? "<0.1%%" : "%4.*f%% ", share < 0.9995, 100 * share);
  long length = lround(fmin(share, 1) * BAR * 8);
  for (long i = 0; i < length / 8; i++) sc_buffer_add_string(&text, "█");
  if (length > 0) sc_buffer_add_string(&text, eighths[length % 8]);
  sc_table_take(table, style, &text);
}

static double weight_of(const sc_explanation *explanation, const sc_share *part) {
  double greatest = 0;
  for (size_t i = 0; i < SC_BURDEN_COUNT; i++) greatest = fmax(greatest, share_of(explanation, part, i));
  return greatest;
}

static int compare_downward(const void *left, const void *right) {
  return SC_ORDER(*(const double *)right, *(const double *)left);
}

/* The weight that a part must pass to be among those shown. */
static double least_weight(const sc_explanation *explanation) {
  if (explanation->parts.count <= MOST_PARTS) return -1;
  SC_VECTOR(double) weights = {0};
  sc_each (part, &explanation->parts) sc_push(&weights, weight_of(explanation, part));
  sc_sort(&weights, compare_downward);
  double least = weights.count > MOST_PARTS ? weights.items[MOST_PARTS] : -1;
  sc_vector_free(&weights);
  return least;
}

static void write_parts(sc_page *page, const sc_explanation *explanation, const char *file) {
  static const sc_style styles[SC_BURDEN_COUNT] = {SC_RED, SC_YELLOW, SC_GREEN};
  sc_table table = {0};
  sc_table_add(&table, SC_FAINT, "line");
  sc_table_add(&table, SC_FAINT, "part, with all in it");
  sc_table_add(&table, SC_FAINT, "runs");
  for (size_t i = 0; i < SC_BURDEN_COUNT; i++) sc_table_add(&table, SC_FAINT, "%s", sc_burden_names[i]);
  double least = least_weight(explanation);
  size_t left_out = 0;
  sc_each (part, &explanation->parts) {
    if (weight_of(explanation, part) <= least) {
      left_out++;
      continue;
    }
    sc_buffer runs = {0};
    sc_table_end_row(&table);
    if (strcmp(part->file, file) != 0) {
      sc_table_add(&table, SC_FAINT, "in %s:", file = part->file);
      sc_table_end_row(&table);
    }
    sc_table_add(&table, SC_FAINT, "%4zu", part->line);
    sc_table_add(&table, SC_PLAIN, "%*s%s", 2 * (int)SC_MIN(part->depth, MOST_INDENT), "", part->name);
    sc_write_figure(&runs, part->runs, 3);
    sc_table_take(&table, SC_PLAIN, &runs);
    for (size_t i = 0; i < SC_BURDEN_COUNT; i++) add_bar(&table, share_of(explanation, part, i), styles[i]);
  }
  sc_table_end_row(&table);
  if (left_out) sc_table_add(&table, SC_FAINT, "and %zu smaller parts, which --format json lists", left_out);
  sc_page_end_line(page);
  sc_table_finish(&table, page, 2);
}

/* ---- Values ---- */

enum { MOST_COLUMNS = 3 };

/* The results that the values are ranked by. Less is better, but for a reliability. */
typedef struct columns {
  size_t count, outputs[MOST_COLUMNS];
  bool are_burdens;
} columns;

static bool is_entry_of_map(const sc_explanation *explanation, const char *name) {
  char *map = sc_copy_bytes(name, strcspn(name, "."));
  bool is_entry = name[strlen(map)] && sc_explanation_find(explanation, map) != SIZE_MAX;
  free(map);
  return is_entry;
}

static columns columns_of(const sc_explanation *explanation) {
  columns chosen = {0};
  for (size_t i = 0; i < SC_BURDEN_COUNT; i++) {
    size_t output = sc_explanation_find(explanation, sc_burden_names[i]);
    if (output == SIZE_MAX && i == SC_BURDEN_FAILURE)
      output = sc_explanation_find(explanation, "reliability");
    if (output != SIZE_MAX) chosen.outputs[chosen.count++] = output;
  }
  chosen.are_burdens = chosen.count > 0;
  for (size_t i = 0;
       !chosen.are_burdens && i < explanation->tape.outputs.count && chosen.count < MOST_COLUMNS; i++)
    if (!is_entry_of_map(explanation, explanation->tape.outputs.items[i].name))
      chosen.outputs[chosen.count++] = i;
  return chosen;
}

typedef struct lever {
  size_t input;
  double step;                  /* by which the value would move */
  double changes[MOST_COLUMNS]; /* of the results, as shares of what they are */
  double gain;
} lever;

/* A value is improved by a tenth of the way to its best: 0, or 1 for what may be a probability. Which way is
 * better is settled by the first result that depends on it. */
static lever lever_for(const sc_explanation *explanation, const columns *shown, size_t input) {
  const sc_tape *tape = &explanation->tape;
  double value = sc_tape_input(tape, input)->value;
  lever made = {.input = input};
  bool has_direction = false;
  for (size_t i = 0; i < shown->count; i++) {
    sc_output output = tape->outputs.items[shown->outputs[i]];
    double result = tape->values.items[output.step],
           slope = sc_derivative(explanation, shown->outputs[i], input);
    if (strcmp(output.name, "reliability") == 0) result = 1 - result, slope = -slope;
    if (!has_direction && slope != 0)
      made.step = !shown->are_burdens        ? (value > 0.5 && value <= 1 ? 1 - value : value) / 10
                  : slope > 0                ? -fabs(value) / 10
                  : value >= 0 && value <= 1 ? (1 - value) / 10
                                             : fabs(value) / 10;
    has_direction |= slope != 0;
    made.changes[i] =
        result != 0 && isfinite(result) && made.step != 0 ? slope * made.step / fabs(result) : 0;
    made.gain = fmax(made.gain, shown->are_burdens ? -made.changes[i] : fabs(made.changes[i]));
  }
  /* The shares of a Choice are what happens to a workflow, rather than something to mend in it. */
  if (strstr(sc_tape_input(tape, input)->name->text, SC_SHARE_JOINT)) made.gain /= 1000;
  return made;
}

static int compare_gains(const void *left, const void *right) {
  const lever *a = left, *b = right;
  return a->gain != b->gain ? SC_ORDER(b->gain, a->gain) : SC_ORDER(a->input, b->input);
}

static void add_lever(sc_table *table, const sc_explanation *explanation, const columns *shown,
                      const lever *each) {
  const sc_formula *symbol = sc_tape_input(&explanation->tape, each->input);
  sc_buffer text = {0};
  sc_table_add(table, SC_PLAIN, "%s", symbol->name->text);
  int digits =
      each->step == 0 ? 4 : (int)fmin(fmax(3, 2 + ceil(log10(fabs(symbol->value / each->step)))), DBL_DIG);
  sc_write_figure(&text, symbol->value, digits);
  sc_buffer_add_string(&text, " to ");
  sc_write_figure(&text, symbol->value + each->step, digits);
  sc_table_take(table, SC_PLAIN, &text);
  for (size_t i = 0; i < shown->count; i++) {
    if (fabs(each->changes[i]) >= 5e-5) sc_buffer_format(&text, "%+.2f%%", 100 * each->changes[i]);
    sc_table_take(table, !shown->are_burdens ? SC_PLAIN : each->changes[i] < 0 ? SC_GREEN : SC_RED, &text);
  }
  for (size_t i = 0; i < shown->count; i++) {
    double slope = sc_derivative(explanation, shown->outputs[i], each->input);
    sc_buffer_add_string(&text, i ? ", " : "");
    sc_write_rounded(&text, slope == 0 ? 0 : slope, 3);
  }
  sc_table_take(table, SC_FAINT, &text);
  sc_table_end_row(table);
}

static void write_levers(sc_page *page, const sc_explanation *explanation) {
  columns shown = columns_of(explanation);
  SC_VECTOR(lever) levers = {0};
  for (size_t i = 0; i < explanation->tape.inputs.count; i++)
    sc_push(&levers, lever_for(explanation, &shown, i));
  sc_sort(&levers, compare_gains);
  sc_table table = {0};
  sc_table_add(&table, SC_FAINT, "%s", shown.are_burdens ? "what to improve first" : "value");
  sc_table_add(&table, SC_FAINT, "by a tenth");
  for (size_t i = 0; i < shown.count; i++) {
    const char *name = explanation->tape.outputs.items[shown.outputs[i]].name;
    sc_table_add(&table, SC_FAINT, "%s", strcmp(name, "reliability") == 0 ? "1 - reliability" : name);
  }
  sc_table_add(&table, SC_FAINT, "derivatives");
  sc_table_end_row(&table);
  for (size_t i = 0; i < SC_MIN(levers.count, MOST_VALUES); i++)
    add_lever(&table, explanation, &shown, &levers.items[i]);
  if (levers.count > MOST_VALUES)
    sc_table_add(&table, SC_FAINT, "and %zu more values, which --format json lists",
                 levers.count - MOST_VALUES);
  sc_page_end_line(page);
  sc_table_finish(&table, page, 2);
  sc_vector_free(&levers);
}

void sc_write_explanation(sc_page *page, const sc_explanation *explanation, const char *file) {
  if (explanation->parts.count) write_parts(page, explanation, file);
  if (explanation->tape.inputs.count) write_levers(page, explanation);
}

/* ---- JSON ---- */

void sc_open_part(sc_buffer *to, const sc_share *part) {
  sc_put_open(to, NULL, '{');
  sc_put_string(to, "name", part->name);
  sc_put_string(to, "file", part->file);
  sc_put_number(to, "line", (double)part->line);
  sc_put_number(to, "depth", (double)part->depth);
}

static void put_part(sc_buffer *to, const sc_share *part) {
  sc_open_part(to, part);
  sc_put_number(to, "runs", part->runs);
  for (size_t i = 0; i < SC_BURDEN_COUNT; i++) sc_put_number(to, sc_burden_names[i], part->own[i]);
  sc_put_open(to, "within", '{');
  for (size_t i = 0; i < SC_BURDEN_COUNT; i++) sc_put_number(to, sc_burden_names[i], part->within[i]);
  sc_buffer_add_string(to, "}}");
}

void sc_put_explanation(sc_buffer *to, const sc_explanation *explanation) {
  const sc_tape *tape = &explanation->tape;
  sc_put_open(to, "sensitivity", '{');
  for (size_t output = 0; output < tape->outputs.count; output++) {
    sc_put_open(to, tape->outputs.items[output].name, '{');
    for (size_t input = 0; input < tape->inputs.count; input++)
      sc_put_number(to, sc_tape_input(tape, input)->name->text, sc_derivative(explanation, output, input));
    sc_push(to, '}');
  }
  sc_push(to, '}');
  sc_put_open(to, "parts", '[');
  sc_each (part, &explanation->parts) put_part(to, part);
  sc_push(to, ']');
}
