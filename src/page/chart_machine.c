/* A state machine as a graph. A Parallel or a Map is a group: the state, its scopes, and a joint at which
 * they end. */
#include "lang/asl/state.h"
#include "page/chart.h"

typedef struct task {
  sc_placed_cell state; /* with no cell, the task is to close a group */
  size_t scope;
} task;

typedef struct scope {
  sc_placed_cells states;
  size_t end; /* the node */
} scope;

typedef struct drawing {
  sc_chart *chart;
  sc_evaluator *evaluator;
  SC_VECTOR(task) tasks;
  SC_VECTOR(scope) scopes;
} drawing;

/* From the last to the first. */
static sc_placed_cells parts_of(sc_placed_cell owner) {
  sc_placed_cells parts = {0};
  sc_add_parts_of(&parts, owner);
  sc_reverse_from(&parts, 0);
  return parts;
}

static size_t node_of(const drawing *self, sc_placed_cell state) {
  return sc_chart_part(self->chart, state.cell->tree, sc_cell_place(state));
}

static size_t node_named(const drawing *self, size_t within, const sc_name *name) {
  sc_each (state, &self->scopes.items[within].states)
    if (sc_part_in(*state)->name == name) return node_of(self, *state);
  return self->scopes.items[within].end;
}

static size_t node_in_field(const drawing *self, size_t within, const sc_fields *fields, sc_asl_key key) {
  return node_named(self, within, sc_json_name(self->evaluator, sc_field(fields, key)));
}

static void plan_scope(drawing *self, sc_placed_cell placed, size_t start, size_t end) {
  size_t index = self->scopes.count;
  sc_push(&self->scopes, (scope){parts_of(placed), end});
  sc_each (state, &sc_last(&self->scopes)->states) sc_push(&self->tasks, (task){*state, index});
  sc_fields fields;
  sc_json_fields(self->evaluator, sc_part_operand(placed), &fields);
  sc_chart_add_edge(self->chart,
                    (sc_edge){.from = start, .to = node_in_field(self, index, &fields, SC_KEY_StartAt)});
}

/* Returns the joint. */
static size_t plan_scopes(drawing *self, sc_placed_cell state, size_t node) {
  size_t joint = sc_chart_add_mark(self->chart, SC_LOOK_JOINT, "");
  sc_placed_cells scopes = parts_of(state);
  sc_push(&self->tasks, (task){0});
  sc_each (each, &scopes) plan_scope(self, *each, node, joint);
  if (!scopes.count) sc_chart_add_edge(self->chart, (sc_edge){.from = node, .to = joint});
  sc_vector_free(&scopes);
  return joint;
}

/* Several rules may lead to one state, and then have one share between them. */
static void draw_choices(drawing *self, task at, size_t node) {
  const sc_machine_part *state = sc_part_in(at.state);
  sc_each (arrow, &state->arrows) {
    if (arrow->target->mark++) continue;
    const sc_entry *move = sc_map_find(state->moves, arrow->target);
    sc_chart_add_edge(self->chart,
                      (sc_edge){.from = node,
                                .to = node_named(self, at.scope, arrow->target),
                                .share = sc_formula_of(move ? move->value : self->evaluator->working->zero)});
  }
  sc_each (arrow, &state->arrows) arrow->target->mark = 0;
}

static char *errors_of(sc_evaluator *evaluator, const sc_fields *catcher) {
  sc_buffer label = {0};
  sc_each_item (names, sc_json_contents(sc_field(catcher, SC_KEY_ErrorEquals)))
    sc_buffer_format(&label, "%s%s", label.count ? ", " : "", sc_json_name(evaluator, names.item)->text);
  return sc_buffer_take(&label);
}

static void draw_catchers(drawing *self, task at, const sc_fields *fields, sc_edge edge) {
  if (!sc_json_is(sc_field(fields, SC_KEY_Catch), SC_JSON_ARRAY)) return;
  sc_each_item (catchers, sc_json_contents(sc_field(fields, SC_KEY_Catch))) {
    sc_fields catcher;
    sc_json_fields(self->evaluator, catchers.item, &catcher);
    char *label = errors_of(self->evaluator, &catcher);
    edge.to = node_in_field(self, at.scope, &catcher, SC_KEY_Next);
    edge.label = label;
    sc_chart_add_edge(self->chart, edge);
    free(label);
  }
}

static sc_look add_state(drawing *self, task at, const sc_fields *fields, const sc_state_type *type) {
  const char *name = sc_json_name(self->evaluator, sc_field(fields, SC_KEY_Type))->text;
  sc_look look = type->attempt == sc_attempt_choice ? SC_LOOK_DECISION
                 : strcmp(name, "Fail") == 0        ? SC_LOOK_STOP
                                                    : SC_LOOK_STEP;
  char *kind = sc_format("%s%s", name, type->recovers && sc_has_field(fields, SC_KEY_Retry) ? " ↻" : "");
  sc_chart_add_part(self->chart, node_of(self, at.state), look, sc_part_in(at.state)->name->text, kind);
  free(kind);
  return look;
}

static void draw_state(drawing *self, task at) {
  sc_fields fields;
  sc_json_fields(self->evaluator, sc_json_value(sc_part_operand(at.state)), &fields);
  const sc_state_type *type = sc_type_of_state(self->evaluator, &fields);
  size_t node = node_of(self, at.state);
  size_t group = sc_part_in(at.state)->has_scopes ? sc_chart_open_group(self->chart, SC_NO_PART, "") : 0;
  sc_look look = add_state(self, at, &fields, type);
  if (look == SC_LOOK_DECISION) draw_choices(self, at, node);
  if (look != SC_LOOK_STEP) return;
  size_t last = group ? plan_scopes(self, at.state, node) : node;
  bool goes_on = type->goes_on && sc_has_field(&fields, SC_KEY_Next);
  size_t next =
      goes_on ? node_in_field(self, at.scope, &fields, SC_KEY_Next) : self->scopes.items[at.scope].end;
  sc_chart_add_edge(self->chart, (sc_edge){.from = last, .to = next});
  if (type->recovers)
    draw_catchers(self, at, &fields, (sc_edge){.from = last, .group = group, .is_catch = true});
}

void sc_chart_machine(sc_chart *chart) {
  drawing self = {.chart = chart, .evaluator = &chart->twin->evaluator};
  sc_chart_open_panel(chart);
  size_t start = sc_chart_add_mark(chart, SC_LOOK_TERMINAL, "start");
  size_t end = sc_chart_add_mark(chart, SC_LOOK_TERMINAL, "end");
  sc_placed_cells outermost = parts_of(sc_cell_placed(chart->twin->root));
  sc_each (each, &outermost) plan_scope(&self, *each, start, end);
  while (self.tasks.count) {
    task at = sc_pop(&self.tasks);
    if (at.state.cell)
      draw_state(&self, at);
    else
      sc_chart_close_group(chart);
  }
  sc_chart_close_panel(chart);
  sc_each (each, &self.scopes) sc_vector_free(&each->states);
  sc_vector_free(&outermost);
  sc_vector_free(&self.scopes);
  sc_vector_free(&self.tasks);
}
