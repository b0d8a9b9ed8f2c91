#include "assist/origins.h"

#include "lang/asl/part.h"
#include "lang/mini/symbol.h"
#include "report/figure.h"

enum { MOST_ROWS = 12, MOST_CELLS = 20000, DIGITS = 10 };

typedef struct listing {
  sc_evaluator *evaluator;
  sc_table table;
  const sc_name *names[MOST_ROWS];
  size_t count;
  bool has_more;
  SC_VECTOR(sc_placed_cell) pending;
} listing;

/* The caller adds the row's last cell, if this returns true. */
static bool start_row(listing *self, const sc_name *name, sc_number exact) {
  for (size_t i = 0; i < self->count; i++)
    if (self->names[i] == name) return false;
  self->has_more |= self->count == MOST_ROWS;
  if (self->has_more) return false;
  self->names[self->count++] = name;
  sc_buffer number = {0};
  sc_write_figure(&number, sc_approximate(self->evaluator->exact, exact), DIGITS);
  sc_table_end_row(&self->table);
  sc_table_add(&self->table, SC_PLAIN, "%s", name->text);
  sc_table_take(&self->table, SC_PLAIN, &number);
  return true;
}

static void add_given(listing *self, const sc_declaration *declaration, const sc_definition *definition,
                      sc_key key, sc_number value) {
  if (!start_row(self, sc_join_value_name(self->evaluator, declaration->symbol, key), value)) return;
  sc_text *text = &declaration->cell.tree->text;
  uint32_t offset = sc_node_place(declaration->cell.node).offset + definition->label.offset;
  if (strcmp(text->name, SC_SETTING_FILE) == 0)
    sc_table_add(&self->table, SC_PLAIN, "--set");
  else
    sc_table_add(&self->table, SC_PLAIN, "%s:%u", sc_base_name(text->name), sc_text_line(text, offset) + 1);
}

/* A mode that no definition in force gives has its size from the strongest reliability. */
static void add_scaled_modes(listing *self, sc_symbol *op) {
  const sc_declaration *strongest = NULL;
  const sc_definition *reliability = NULL;
  for (const sc_declaration *each = op->declarations; each; each = each->next)
    sc_each (definition, &each->definitions)
      if (definition->key.role == SC_ROLE_RELIABILITY) strongest = each, reliability = definition;
  if (!reliability || reliability->is_in_force) return;
  sc_evaluate(self->evaluator, &op->modes_cell);
  sc_each_entry (mode, op->modes)
    add_given(self, strongest, reliability, (sc_key){SC_ROLE_MODE, mode->name}, mode->value);
}

static void add_symbol(listing *self, sc_symbol *symbol) {
  for (const sc_declaration *each = symbol->declarations; each; each = each->next)
    sc_each (definition, &each->definitions)
      if (definition->is_in_force && definition->key.role != SC_ROLE_BODY)
        add_given(self, each, definition, definition->key, sc_attributes_of(definition->value.cell)->number);
  add_scaled_modes(self, symbol);
}

static void follow(listing *self, sc_cell *read) {
  if (read->kind == &sc_value_kind) add_symbol(self, SC_CONTAINER(read, sc_symbol, value_cell)->owner);
  if (read->kind != &sc_callee_kind) return;
  sc_symbol *callee = SC_CONTAINER(read, sc_symbol, callee_cell);
  if (callee->body)
    sc_push(&self->pending, sc_cell_placed((sc_cell *)callee->body));
  else
    add_symbol(self, callee);
}

static void visit(listing *self, sc_placed_cell placed) {
  sc_evaluator *evaluator = self->evaluator;
  for (size_t first = sc_list_children(evaluator, placed); evaluator->needs.count > first;)
    sc_push(&self->pending, sc_pop(&evaluator->needs));
  for (const sc_link *link = placed.cell->links; link; link = link->next_read) follow(self, link->target);
  if (!sc_asl_is_state(placed.cell)) return;
  sc_each (value, &((const sc_machine_part *)placed.cell)->assumed)
    if (start_row(self, sc_assumption_name(&evaluator->names, value), value->value))
      sc_table_add(&self->table, SC_PLAIN, "assumed");
}

static void finish(listing *self, sc_page *page) {
  sc_table_end_row(&self->table);
  if (self->has_more || self->pending.count) sc_table_add(&self->table, SC_PLAIN, "...");
  sc_table_finish(&self->table, page, 2);
  sc_vector_free(&self->pending);
}

void sc_write_origins(sc_page *page, sc_workflow *workflow, sc_placed_cell part) {
  listing self = {.evaluator = &workflow->evaluator};
  sc_push(&self.pending, part);
  for (size_t i = 0; i < MOST_CELLS && self.pending.count && !self.has_more; i++)
    visit(&self, sc_pop(&self.pending));
  finish(&self, page);
}

void sc_write_origins_of_name(sc_page *page, sc_workflow *workflow, const char *name) {
  listing self = {.evaluator = &workflow->evaluator};
  const sc_name *known = sc_names_find(&workflow->evaluator.names, sc_slice_of(name));
  if (known && known->meaning) add_symbol(&self, known->meaning);
  finish(&self, page);
}
