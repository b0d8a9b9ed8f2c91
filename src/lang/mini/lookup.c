/* How cells and schemas read a name, and what they suggest for one that is unknown. */
#include "lang/mini/symbol.h"

static sc_symbol *read_callee(sc_evaluator *evaluator, sc_name *name) {
  sc_symbol *symbol = sc_symbol_of(sc_values_of(evaluator), name);
  return sc_read(evaluator, &symbol->callee_cell) ? symbol : NULL;
}

const sc_op *sc_read_op(sc_evaluator *evaluator, sc_name *name) {
  const sc_symbol *symbol = read_callee(evaluator, name);
  return symbol ? &symbol->op : NULL;
}

bool sc_read_value(sc_evaluator *evaluator, sc_name *name, sc_number *value) {
  sc_symbol *symbol = sc_symbol_of(sc_values_of(evaluator), name);
  if (!sc_read(evaluator, &symbol->value_cell) || !symbol->has_value) return false;
  *value = symbol->value;
  return true;
}

bool sc_values_find(sc_values *values, sc_name *name, sc_number *value) {
  sc_symbol *symbol = sc_symbol_of(values, name);
  sc_evaluate(values->evaluator, &symbol->value_cell);
  *value = symbol->value;
  return symbol->has_value && !symbol->value_cell.has_failed;
}

void sc_values_prepare_op(sc_values *values, sc_name *name) {
  sc_evaluate(values->evaluator, &sc_symbol_of(values, name)->callee_cell);
}

bool sc_calls_proc(const sc_cell *cell) {
  const sc_cell *callee = cell->links ? cell->links->target : NULL;
  return callee && callee->kind == &sc_callee_kind && SC_CONTAINER(callee, sc_symbol, callee_cell)->body;
}

bool sc_look_up(sc_evaluator *evaluator, sc_name *name, sc_span span, sc_candidates *candidates,
                sc_number *value) {
  if (sc_read_value(evaluator, name, value)) return true;
  const sc_cell *cell = &((const sc_symbol *)name->meaning)->value_cell;
  if (cell->freshness != SC_FRESH || cell->has_failed) return false;
  if (sc_values_of(evaluator)->keeps_open) {
    *value = sc_as_symbol(evaluator->exact, name, (sc_number){0});
    return true;
  }

  sc_note_suggest(sc_note_error(evaluator, span, "unknown-name", "'%s' has no value", name->text), name,
                  candidates);
  return false;
}

/* ---- The functions of schemas ---- */

static bool complain(sc_evaluator *evaluator, sc_name *name, const char *what) {
  sc_note *note = sc_note_error(evaluator, sc_current_span(evaluator), "unknown-name", "no %s is called '%s'",
                                what, name->text);
  sc_note_suggest(note, name, sc_offer_callees);
  return false;
}

/* An op that nothing declares is one only where names with no value are kept. */
static const sc_op *declared_op(sc_evaluator *evaluator, sc_name *name) {
  const sc_symbol *symbol = read_callee(evaluator, name);
  if (symbol && !symbol->body && (symbol->op.is_declared || sc_values_of(evaluator)->keeps_open))
    return &symbol->op;
  if (symbol)
    complain(evaluator, name, symbol->body || !sc_values_of(evaluator)->statements ? "op" : "op or proc");
  return NULL;
}

static sc_number open_field(sc_evaluator *evaluator, const sc_name *op, const char *field) {
  return sc_as_symbol(evaluator->exact, sc_intern_joined(&evaluator->names, op, ".", field), (sc_number){0});
}

static bool call_is_proc(sc_evaluator *evaluator, const sc_value *arguments, sc_value *result) {
  const sc_symbol *symbol = read_callee(evaluator, arguments->name);
  result->truth = symbol && symbol->body;
  return symbol != NULL;
}

static bool call_proc(sc_evaluator *evaluator, const sc_value *arguments, sc_value *result) {
  const sc_symbol *symbol = read_callee(evaluator, arguments->name);
  if (!symbol || !symbol->body) return symbol && complain(evaluator, arguments->name, "proc");
  result->record = sc_attributes_of(symbol->body);
  return true;
}

static bool call_lookup(sc_evaluator *evaluator, const sc_value *arguments, sc_value *result) {
  return sc_look_up(evaluator, arguments->name, sc_current_span(evaluator), sc_offer_values, &result->number);
}

static bool call_reliability(sc_evaluator *evaluator, const sc_value *arguments, sc_value *result) {
  const sc_op *op = declared_op(evaluator, arguments->name);
  if (op)
    result->number =
        op->is_declared ? op->reliability : open_field(evaluator, arguments->name, "reliability");
  return op != NULL;
}

static bool call_failures(sc_evaluator *evaluator, const sc_value *arguments, sc_value *result) {
  const sc_op *op = declared_op(evaluator, arguments->name);
  if (op) result->map = op->failures;
  if (op && !op->is_declared) {
    sc_number failure = sc_subtract(evaluator->exact, evaluator->exact->one,
                                    open_field(evaluator, arguments->name, "reliability"));
    result->map = sc_map_of(evaluator->working, sc_intern(&evaluator->names, sc_slice_of("error")), failure);
  }
  return op != NULL;
}

static bool call_field(sc_evaluator *evaluator, const sc_value *arguments, sc_value *result) {
  const sc_op *op = declared_op(evaluator, arguments[0].name);
  if (op)
    result->number = op->is_declared ? sc_map_get(evaluator->exact, op->fields, arguments[1].name)
                                     : open_field(evaluator, arguments[0].name, arguments[1].name->text);
  return op != NULL;
}

static const sc_external externals[] = {
    {"is_proc", "w", SC_TYPE_TRUTH, NULL, call_is_proc},
    {"proc", "w", SC_TYPE_RECORD, "body", call_proc},
    {"lookup", "w", SC_TYPE_EXACT, NULL, call_lookup},
    {"reliability", "w", SC_TYPE_NUMBER, NULL, call_reliability},
    {"failures", "w", SC_TYPE_MAP, NULL, call_failures},
    {"field", "wf", SC_TYPE_EXACT, NULL, call_field},
    {0},
};

const sc_external *const sc_mini_externals = externals;
const sc_external *const sc_value_externals = externals + 2;

/* ---- Suggestions ---- */

const char *const sc_standard_fields[SC_STANDARD_FIELD_COUNT] = {"reliability", "cost", "time"};

void sc_offer_fields(sc_evaluator *evaluator, sc_spelling *spelling) {
  const sc_strings *fields = sc_values_of(evaluator)->fields;
  for (size_t i = 0; i < SC_STANDARD_FIELD_COUNT; i++) sc_spelling_offer(spelling, sc_standard_fields[i]);
  for (size_t i = 0; fields && i < fields->count; i++) sc_spelling_offer(spelling, fields->items[i]);
}

static void offer_joined(sc_evaluator *evaluator, sc_spelling *spelling, const sc_name *owner,
                         const char *joint, const char *rest) {
  sc_spelling_offer(spelling, sc_intern_joined(&evaluator->names, owner, joint, rest)->text);
}

static void offer_values_of_op(sc_evaluator *evaluator, sc_spelling *spelling, const sc_symbol *op) {
  if (!strchr(spelling->written, '.')) return;
  for (size_t i = 0; i < SC_STANDARD_FIELD_COUNT; i++)
    offer_joined(evaluator, spelling, op->name, ".", sc_standard_fields[i]);
  for (const sc_declaration *each = op->declarations; each; each = each->next)
    sc_each (definition, &each->definitions)
      if (definition->key.role == SC_ROLE_MODE)
        offer_joined(evaluator, spelling, op->name, ".fail.", definition->key.name->text);
}

/* The next name that has a symbol; pass NULL for the first. */
static const sc_symbol *next_symbol(const sc_evaluator *evaluator, const sc_symbol *previous) {
  const sc_name *name = previous ? previous->name : NULL;
  while ((name = sc_names_next(&evaluator->names, name)) && !name->meaning) continue;
  return name ? name->meaning : NULL;
}

bool sc_is_declared_mode(const sc_evaluator *evaluator, const char *mode) {
  for (const sc_symbol *symbol = NULL; (symbol = next_symbol(evaluator, symbol));)
    for (const sc_declaration *each = symbol->declarations; each; each = each->next)
      sc_each (definition, &each->definitions)
        if (definition->key.role == SC_ROLE_MODE && strcmp(definition->key.name->text, mode) == 0)
          return true;
  return false;
}

void sc_offer_values(sc_evaluator *evaluator, sc_spelling *spelling) {
  const sc_symbol *open = sc_names_find(&evaluator->names, sc_slice_of(spelling->written))->meaning;
  if (sc_is_declared_as(open, 1U << SC_PARAM)) return;
  for (const sc_symbol *symbol = NULL; (symbol = next_symbol(evaluator, symbol));) {
    if (sc_is_declared_as(symbol, 1U << SC_PARAM)) sc_spelling_offer(spelling, symbol->name->text);
    if (sc_declares_op(symbol)) offer_values_of_op(evaluator, spelling, symbol);
  }
}

void sc_offer_callees(sc_evaluator *evaluator, sc_spelling *spelling) {
  for (const sc_symbol *symbol = NULL; (symbol = next_symbol(evaluator, symbol));)
    if (sc_is_declared_as(symbol, ~(1U << SC_PARAM))) sc_spelling_offer(spelling, symbol->name->text);
}

void sc_offer_used(sc_evaluator *evaluator, sc_spelling *spelling) {
  for (const sc_symbol *symbol = NULL; (symbol = next_symbol(evaluator, symbol));) {
    if (symbol->uses) sc_spelling_offer(spelling, symbol->name->text);
    if (symbol->callee_cell.readers) offer_values_of_op(evaluator, spelling, symbol);
  }
}
