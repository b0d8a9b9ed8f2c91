/* A part's attributes have probes, so each has a derivative of its own. That of the workflow's cost with
 * respect to the part's is how often it runs. Failure is linear in the parts' failure maps once their totals,
 * which only steer a run, are held still; so the derivative is then the chance that a failure there is the
 * final one. */
#include "analysis/explanation.h"

const char *const sc_burden_names[SC_BURDEN_COUNT] = {"failure", "cost", "time"};

size_t sc_explanation_find(const sc_explanation *explanation, const char *result) {
  sc_each (output, &explanation->tape.outputs)
    if (strcmp(output->name, result) == 0) return (size_t)(output - explanation->tape.outputs.items);
  return SIZE_MAX;
}

double sc_share_of_total(const sc_explanation *explanation, double amount, size_t burden) {
  double total = explanation->totals[burden];
  return amount == 0 ? 0 : isinf(total) ? isinf(amount) != 0 : amount / total;
}

static void differentiate(sc_explanation *self, sc_adjoint *adjoints) {
  const sc_tape *tape = &self->tape;
  self->derivatives = sc_new_array(double, tape->outputs.count * tape->inputs.count);
  for (size_t first = 0; first < tape->outputs.count; first += SC_LANES) {
    uint32_t seeds[SC_LANES];
    size_t count = SC_MIN(tape->outputs.count - first, SC_LANES);
    for (size_t lane = 0; lane < count; lane++) seeds[lane] = tape->outputs.items[first + lane].step;
    sc_tape_reverse(tape, seeds, count, false, adjoints);
    for (size_t lane = 0; lane < count; lane++)
      for (size_t input = 0; input < tape->inputs.count; input++)
        self->derivatives[(first + lane) * tape->inputs.count + input] =
            adjoints[tape->inputs.items[input]].of[lane];
  }
}

/* ---- Parts ---- */

typedef struct survey {
  sc_explanation *explanation;
  sc_evaluator *evaluator;
  const sc_adjoint *adjoints;
} survey;

static double adjoint_of(const survey *self, sc_number probe, sc_burden burden) {
  const sc_formula *formula = sc_formula_of(probe);
  return sc_tape_has(formula) ? self->adjoints[sc_tape_step_of(formula)].of[burden] : 0;
}

static void add_share(const survey *self, sc_stake stake, sc_share *part) {
  double weight = adjoint_of(self, stake.probe, stake.burden), value = sc_formula_of(stake.probe)->value;
  if (weight != 0 && value != 0) part->within[stake.burden] += weight * value;
  if (stake.counts_runs) part->runs = weight;
}

/* Time and transitions have a price, so they count towards the cost too. */
static void add_attribute(sc_stakes *stakes, const sc_attribute *attribute, sc_value value) {
  bool is_cost = strcmp(attribute->name, "cost") == 0, is_time = strcmp(attribute->name, "time") == 0;
  if (attribute->type == SC_TYPE_MAP && strcmp(attribute->name, "next") != 0)
    sc_each_entry (entry, value.map) sc_push(stakes, (sc_stake){entry->value, SC_BURDEN_FAILURE, false});
  if (attribute->type != SC_TYPE_NUMBER) return;
  if (is_time) sc_push(stakes, (sc_stake){value.number, SC_BURDEN_TIME, false});
  if (is_cost || is_time || strcmp(attribute->name, "transitions") == 0)
    sc_push(stakes, (sc_stake){value.number, SC_BURDEN_COST, is_cost});
}

void sc_add_stakes(sc_stakes *stakes, const sc_cell *cell) {
  sc_value of_state[SC_ASL_ATTRIBUTE_COUNT];
  const sc_record *record = sc_is_statement(cell) ? sc_record_of(cell) : sc_asl_attributes(cell, of_state);
  for (size_t i = 0; i < record->count; i++)
    add_attribute(stakes, &record->items[i], (sc_is_statement(cell) ? sc_attributes_of(cell) : of_state)[i]);
}

char *sc_part_name(sc_evaluator *evaluator, sc_placed_cell placed) {
  sc_place place = sc_cell_place(placed);
  sc_tree *tree = placed.cell->tree;
  const char *first = sc_intern_token(evaluator, tree, sc_token_span(sc_first_token(place)))->text;
  if (!sc_fails_with_mode(placed.cell)) return sc_copy_string(first);
  return sc_format("%s %s", first, sc_intern_token(evaluator, tree, sc_token_span(sc_child(place, 1)))->text);
}

static sc_share measure(const survey *self, sc_placed_cell placed) {
  const sc_cell *cell = placed.cell;
  sc_text *text = &cell->tree->text;
  uint32_t offset = sc_place_span(sc_cell_place(placed)).offset;
  sc_share part = {.cell = cell,
                   .name = sc_part_name(self->evaluator, placed),
                   .file = sc_name_as_seen(text),
                   .offset = offset,
                   .line = sc_line_as_seen(text, offset)};
  sc_stakes stakes = {0};
  sc_add_stakes(&stakes, cell);
  sc_each (stake, &stakes) add_share(self, *stake, &part);
  sc_vector_free(&stakes);
  if (!sc_calls_proc(cell)) memcpy(part.own, part.within, sizeof part.own);
  return part;
}

/* What is left of a sum that should be 0 is rounding. */
static void take_away(double *own, double whole, double nested) {
  *own -= nested;
  if (!(fabs(*own) > 1e-11 * fabs(whole))) *own = 0;
}

typedef struct stop {
  sc_placed_cell placed;
  size_t parent; /* the part that it is nested in, from 1 */
} stop;

static void add_parts(const survey *self, sc_cell *root) {
  sc_explanation *explanation = self->explanation;
  SC_VECTOR(stop) stops = {0};
  for (sc_push(&stops, (stop){sc_cell_placed(root), 0}); stops.count;) {
    stop at = sc_pop(&stops);
    if (sc_is_statement(at.placed.cell) || sc_asl_is_state(at.placed.cell)) {
      sc_share part = measure(self, at.placed),
               *parent = at.parent ? &explanation->parts.items[at.parent - 1] : NULL;
      for (size_t i = 0; parent && i < SC_BURDEN_COUNT; i++)
        take_away(&parent->own[i], parent->within[i], part.within[i]);
      part.depth = parent ? parent->depth + 1 : 0;
      sc_push(&explanation->parts, part);
      at.parent = explanation->parts.count;
    }
    for (size_t first = sc_list_children(self->evaluator, at.placed); self->evaluator->needs.count > first;)
      sc_push(&stops, (stop){sc_pop(&self->evaluator->needs), at.parent});
  }
  sc_vector_free(&stops);
}

/* A machine is also billed for its start and its end. */
static void add_overhead(sc_explanation *self, const sc_workflow *twin) {
  double cost = self->totals[SC_BURDEN_COST], left = cost;
  sc_each (part, &self->parts) take_away(&left, cost, part->own[SC_BURDEN_COST]);
  sc_share overhead = {.name = sc_copy_string("(start and end)"),
                       .file = sc_name_as_seen(&twin->root->tree->text),
                       .line = 1,
                       .runs = 1};
  overhead.own[SC_BURDEN_COST] = overhead.within[SC_BURDEN_COST] = left;
  sc_push(&self->parts, overhead);
}

static void share_out(sc_explanation *self, sc_workflow *twin, sc_adjoint *adjoints) {
  uint32_t seeds[SC_BURDEN_COUNT];
  for (size_t i = 0; i < SC_BURDEN_COUNT; i++) {
    size_t output = sc_explanation_find(self, sc_burden_names[i]);
    if (output == SIZE_MAX) return;
    seeds[i] = self->tape.outputs.items[output].step;
    self->totals[i] = self->tape.values.items[seeds[i]];
    if (self->tape.steps.items[seeds[i]].kind == SC_FORMULA_TOTAL)
      seeds[i] = self->tape.steps.items[seeds[i]].operands[0];
  }
  sc_tape_reverse(&self->tape, seeds, SC_BURDEN_COUNT, true, adjoints);
  survey parts = {self, &twin->evaluator, adjoints};
  sc_each (source, &twin->sources)
    if ((*source)->sheet.cell) add_parts(&parts, (*source)->sheet.cell);
  add_parts(&parts, twin->root);
  if (twin->asl) add_overhead(self, twin);
}

void sc_explain(sc_explanation *explanation, sc_workflow *twin) {
  *explanation = (sc_explanation){0};
  sc_tape_add_outputs(&explanation->tape, &twin->figures);
  sc_adjoint *adjoints = sc_new_array(sc_adjoint, explanation->tape.steps.count);
  differentiate(explanation, adjoints);
  if (twin->language->dialect < SC_CUSTOM) share_out(explanation, twin, adjoints);
  free(adjoints);
}

void sc_explanation_free(sc_explanation *explanation) {
  sc_each (part, &explanation->parts) free(part->name);
  sc_vector_free(&explanation->parts);
  free(explanation->derivatives);
  sc_tape_free(&explanation->tape);
}
