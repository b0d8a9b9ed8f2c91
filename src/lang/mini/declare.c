/* Reads declarations off a tree, and binds them to their names. */
#include "base/table.h"
#include "lang/mini/declaration.h"
#include "lang/mini/requirement.h"

void sc_operand_forget(sc_evaluator *evaluator, sc_operand operand) {
  if (sc_slot_is_node(operand.place.slot)) sc_cell_free(evaluator, sc_slot_node(operand.place.slot)->cell);
}

typedef struct reader {
  sc_values *values;
  sc_operand phrase;
  sc_declaration *declaration;
} reader;

static sc_span relative(const reader *self, sc_span span) {
  return (sc_span){span.offset - self->phrase.place.offset, span.length};
}

static sc_symbol *name_it(const reader *self, sc_span token) {
  self->declaration->label = relative(self, token);
  return sc_symbol_of(self->values, sc_intern_token(self->values->evaluator, self->phrase.tree, token));
}

static void define(const reader *self, sc_key key, sc_span label, sc_attribution *attribution,
                   sc_operand operand) {
  sc_placed_cell value = sc_attribution_cell(attribution, operand);
  value.offset -= self->phrase.place.offset;
  sc_name_hold(key.name);
  sc_push(&self->declaration->definitions, (sc_definition){.key = key, .value = value, .label = label});
}

/* 'param' NAME ['=' expression] */
static sc_symbol *read_param(const reader *self) {
  sc_symbol *symbol = name_it(self, sc_terminal_in(self->phrase, 1));
  self->declaration->what = symbol->owner == symbol ? SC_PARAM : SC_OP_FIELD;
  if (sc_operand_is(self->phrase, "param"))
    define(self, symbol->key, self->declaration->label, self->values->expressions,
           sc_operand_in(self->phrase, 3));
  return symbol->owner;
}

/* ['fail'] NAME ':' expression */
static void read_field(const reader *self, sc_operand field) {
  sc_evaluator *evaluator = self->values->evaluator;
  sc_operand label = sc_operand_in(field, 0);
  bool is_mode = sc_operand_is(label, "fail_field");
  sc_span token = sc_terminal_in(label, is_mode);
  sc_name *name = sc_intern_token(evaluator, field.tree, token);
  sc_key key = {is_mode                             ? SC_ROLE_MODE
                : strcmp(name->text, "reliability") ? SC_ROLE_FIELD
                                                    : SC_ROLE_RELIABILITY,
                name};
  sc_operand_forget(evaluator, field);
  sc_operand_forget(evaluator, label);
  define(self, key, relative(self, token), self->values->expressions, sc_operand_in(field, 1));
}

/* 'op' NAME '{' description '}' */
static sc_symbol *read_op(const reader *self) {
  self->declaration->what = SC_OP;
  sc_each_item (fields, sc_operand_in(self->phrase, 3)) read_field(self, fields.item);
  return name_it(self, sc_terminal_in(self->phrase, 1));
}

/* 'proc' title 'do' body 'endproc' */
static sc_symbol *read_proc(const reader *self) {
  sc_operand title = sc_operand_in(self->phrase, 1);
  sc_symbol *symbol = name_it(self, sc_terminal_in(title, 0));
  sc_operand_forget(self->values->evaluator, title);
  self->declaration->what = SC_PROC;
  if (self->values->statements)
    define(self, (sc_key){SC_ROLE_BODY, symbol->name}, self->declaration->label, self->values->statements,
           sc_operand_in(self->phrase, 2));
  return symbol;
}

void sc_declare(sc_values *values, const sc_sheet *sheet, sc_operand phrase) {
  sc_declaration *declaration = sc_new(sc_declaration);
  declaration->cell.kind = &sc_declaration_kind;
  declaration->sheet = sheet;
  sc_cell_attach(values->evaluator, &declaration->cell, phrase.tree, sc_operand_node(phrase));
  reader self = {values, phrase, declaration};
  sc_symbol *symbol = sc_operand_is(phrase, "op")     ? read_op(&self)
                      : sc_operand_is(phrase, "proc") ? read_proc(&self)
                                                      : read_param(&self);
  declaration->symbol = symbol;
  DL_APPEND(symbol->declarations, declaration);
  sc_cell_invalidate(values->evaluator, &symbol->roster);
}

/* ---- The list of declarations, whose segments have cells only to lead to those that have changed ---- */

static void list_pieces(sc_evaluator *evaluator, sc_cell *cell) {
  uint32_t offset = evaluator->current.offset;
  for (uint32_t i = 0; i < cell->node->count; offset += sc_slot_width(cell->node->slots[i++]))
    if (sc_slot_is_node(cell->node->slots[i]))
      sc_add_child(evaluator, sc_slot_node(cell->node->slots[i])->cell, offset);
}

static bool compute_segment(sc_evaluator *evaluator, sc_cell *cell) {
  (void)evaluator, (void)cell;
  return false;
}

static void destroy_segment(sc_evaluator *evaluator, sc_cell *cell) {
  sc_pool_give(&evaluator->pool, cell, sizeof *cell);
}

static const sc_cell_kind segment_kind = {
    .list_children = list_pieces, .compute = compute_segment, .destroy = destroy_segment};

static void bind_item(sc_values *values, const sc_sheet *sheet, sc_operand item) {
  const sc_cell *cell = sc_slot_node(item.place.slot)->cell;
  if (cell && !cell->is_edited) return;
  (sc_operand_is(item, "require") ? sc_demand_new : sc_declare)(values, sheet, item);
}

/* The recursion is over the list's height. */
static void bind_segment(sc_values *values, const sc_sheet *sheet, sc_place place, uint16_t item) {
  sc_node *node = sc_slot_node(place.slot);
  if (node->cell && node->cell->kind == &segment_kind) {
    if (!node->cell->is_edited) return;
    node->cell->is_edited = false;
  } else {
    sc_cell *cell = sc_pool_take(&values->evaluator->pool, sizeof *cell);
    *cell = (sc_cell){.kind = &segment_kind};
    sc_cell_attach(values->evaluator, cell, sheet->tree, node);
  }
  for (uint32_t i = 0; i < node->count; place.offset += sc_slot_width(node->slots[i++])) {
    place.slot = node->slots[i];
    if (!sc_slot_is_node(place.slot)) continue;
    if (node->height > 1)
      bind_segment(values, sheet, place, item);
    else
      bind_item(values, sheet, (sc_operand){sheet->tree, node, place, i, item});
  }
}

void sc_values_bind(sc_values *values, sc_sheet *sheet, sc_operand header) {
  sheet->cell = NULL;
  if (!header.place.slot) return;
  bind_segment(values, sheet, header.place,
               header.tree->grammar->rules.items[sc_operand_rule(header)].gaps[0]);
  sheet->cell = sc_slot_node(header.place.slot)->cell;
}
