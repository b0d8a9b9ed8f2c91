/* What the declarations of one name come to, a stronger one overriding a weaker field by field.
 *
 * A faulty value fails these cells without a word. Its declaration is what reports it. */
#include "lang/mini/symbol.h"

const char *sc_definition_fault(sc_domain *exact, sc_key key, sc_number value) {
  if (key.role < SC_ROLE_FIELD) return NULL;
  if (key.role != SC_ROLE_FIELD)
    return sc_is_negative(exact, value) || sc_is_above_one(exact, value)
               ? "is a probability, so it lies between 0 and 1"
               : NULL;
  bool is_standard = strcmp(key.name->text, "cost") == 0 || strcmp(key.name->text, "time") == 0;
  return is_standard && sc_is_negative(exact, value) ? "cannot be negative" : NULL;
}

sc_name *sc_join_value_name(sc_evaluator *evaluator, const sc_symbol *owner, sc_key key) {
  if (key.role == SC_ROLE_PARAM) return owner->name;
  return sc_intern_joined(&evaluator->names, owner->name, key.role == SC_ROLE_MODE ? ".fail." : ".",
                          key.name->text);
}

sc_number sc_definition_value(sc_evaluator *evaluator, const sc_declaration *declaration,
                              const sc_definition *definition) {
  sc_number value = sc_attributes_of(definition->value.cell)->number;
  sc_keeping keeping = declaration->sheet->keeping;
  if (!evaluator->exact->formulas || !definition->is_in_force || keeping == SC_KEEPS_NONE) return value;
  sc_name *name = sc_join_value_name(evaluator, declaration->symbol, definition->key);
  return keeping == SC_KEEPS_ALL ? sc_as_symbol(evaluator->exact, name, value)
                                 : sc_values_keep(evaluator, name, value);
}

sc_number sc_values_keep(sc_evaluator *evaluator, sc_name *name, sc_number value) {
  bool is_kept = sc_values_of(evaluator)->keeps_all && !sc_is_symbolic(evaluator->exact, value);
  return is_kept ? sc_as_symbol(evaluator->exact, name, value) : value;
}

static bool fail(sc_evaluator *evaluator) {
  evaluator->current.cell->has_failed = true;
  return false;
}

static bool read_definition(sc_evaluator *evaluator, const sc_declaration *declaration,
                            const sc_definition *definition, sc_number *value) {
  if (!sc_read(evaluator, definition->value.cell)) return false;
  *value = sc_definition_value(evaluator, declaration, definition);
  return !sc_definition_fault(evaluator->exact, definition->key, *value) || fail(evaluator);
}

static bool read_modes(sc_evaluator *evaluator, sc_symbol *symbol) {
  return sc_read(evaluator, &symbol->modes_cell) && (!symbol->is_overfull || fail(evaluator));
}

static bool replace_truth(bool *held, bool truth) {
  bool changed = *held != truth;
  *held = truth;
  return changed;
}

/* Returns its declaration, or NULL if there is none. */
static const sc_declaration *find_in_force(const sc_symbol *symbol, sc_key key, const sc_definition **found) {
  for (const sc_declaration *each = symbol->declarations; each; each = each->next)
    sc_each (definition, &each->definitions) {
      *found = definition;
      if (definition->is_in_force && definition->key.role == key.role && definition->key.name == key.name)
        return each;
    }
  return NULL;
}

/* Gives a name a value among entries, whose names' marks are their positions from 1. */
static void override(sc_entries *entries, sc_name *name, sc_number value) {
  if (!name->mark) {
    sc_push(entries, (sc_entry){.name = name});
    name->mark = entries->count;
  }
  assert(name->mark <= entries->count);
  entries->items[name->mark - 1].value = value;
}

static sc_map *finish_overriding(sc_domain *exact, sc_entries *entries) {
  sc_each (entry, entries) entry->name->mark = 0;
  return sc_map_gather(exact, entries);
}

/* ---- Failure modes ---- */

static void rescale(sc_evaluator *evaluator, sc_entries *modes, sc_number reliability) {
  sc_domain *exact = evaluator->exact;
  sc_number before = exact->zero, after = sc_subtract(exact, exact->one, reliability);
  sc_each (mode, modes) before = sc_add(exact, before, mode->value);
  if (sc_holds(exact, before, SC_EQUAL, exact->zero, SC_TO_BRANCH)) {
    override(modes, sc_intern(&evaluator->names, sc_slice_of("error")), after);
    return;
  }
  sc_each (mode, modes) mode->value = sc_multiply(exact, after, sc_divide(exact, mode->value, before));
}

static bool compute_modes(sc_evaluator *evaluator, sc_cell *cell) {
  sc_symbol *symbol = SC_CONTAINER(cell, sc_symbol, modes_cell);
  sc_domain *exact = evaluator->exact;
  if (!sc_read(evaluator, &symbol->roster)) return false;
  sc_entries modes = {0};
  const sc_declaration *last = NULL;
  for (const sc_declaration *each = symbol->declarations; each; each = each->next)
    sc_each (definition, &each->definitions) {
      sc_number value;
      if (!sc_role_is_failure(definition->key.role) || !read_definition(evaluator, each, definition, &value))
        continue;
      last = each;
      if (definition->key.role == SC_ROLE_MODE)
        override(&modes, definition->key.name, value);
      else
        rescale(evaluator, &modes, value);
    }
  sc_map *merged = finish_overriding(exact, &modes);
  if (cell->has_failed) return false;
  bool changed = sc_map_replace(exact, &symbol->modes, merged) || last != symbol->last_to_fail;
  symbol->last_to_fail = last;
  symbol->is_overfull = sc_is_above_one(exact, sc_map_total(exact, symbol->modes));
  return changed;
}

static void destroy_modes(sc_evaluator *evaluator, sc_cell *cell) {
  sc_map_drop(evaluator->exact, SC_CONTAINER(cell, sc_symbol, modes_cell)->modes);
}

const sc_cell_kind sc_modes_kind = {.compute = compute_modes, .destroy = destroy_modes};

static sc_number reliability_of(sc_domain *exact, const sc_symbol *symbol) {
  return sc_subtract(exact, exact->one, sc_map_total(exact, symbol->modes));
}

/* ---- Values ---- */

/* Where it can, this reads the one expression that gives the value, so that fields may refer to each other.
 */
static bool find_value(sc_evaluator *evaluator, sc_symbol *owner, sc_key key, sc_number *value) {
  if (!sc_read(evaluator, &owner->roster)) return false;
  const sc_definition *definition;
  const sc_declaration *declaration = find_in_force(owner, key, &definition);
  if (declaration) return read_definition(evaluator, declaration, definition, value);
  if (key.role == SC_ROLE_PARAM || !sc_declares_op(owner)) return false;
  if (key.role == SC_ROLE_FIELD) return true;
  if (!read_modes(evaluator, owner)) return false;
  *value = key.role == SC_ROLE_MODE ? sc_map_get(evaluator->exact, owner->modes, key.name)
                                    : reliability_of(evaluator->exact, owner);
  return key.role != SC_ROLE_MODE || sc_map_find(owner->modes, key.name);
}

static bool compute_value(sc_evaluator *evaluator, sc_cell *cell) {
  sc_symbol *symbol = SC_CONTAINER(cell, sc_symbol, value_cell);
  sc_number value = evaluator->exact->zero;
  bool has_value = find_value(evaluator, symbol->owner, symbol->key, &value);
  if (cell->has_failed) return false;
  bool changed = replace_truth(&symbol->has_value, has_value);
  return sc_replace(evaluator->exact, &symbol->value, value) || changed;
}

static void destroy_value(sc_evaluator *evaluator, sc_cell *cell) {
  sc_drop(evaluator->exact, SC_CONTAINER(cell, sc_symbol, value_cell)->value);
}

static void count_value_reader(sc_evaluator *evaluator, sc_cell *cell, int change) {
  sc_symbol_count_use(sc_values_of(evaluator), SC_CONTAINER(cell, sc_symbol, value_cell)->owner, change);
}

const sc_cell_kind sc_value_kind = {
    .compute = compute_value, .destroy = destroy_value, .count_reader = count_value_reader};

/* ---- Callees ---- */

static sc_map *merge_fields(sc_evaluator *evaluator, const sc_symbol *symbol) {
  sc_entries fields = {0};
  sc_number value;
  for (const sc_declaration *each = symbol->declarations; each; each = each->next)
    sc_each (definition, &each->definitions)
      if (definition->key.role == SC_ROLE_FIELD && read_definition(evaluator, each, definition, &value))
        override(&fields, definition->key.name, value);
  return finish_overriding(evaluator->exact, &fields);
}

static bool merge_op(sc_evaluator *evaluator, sc_symbol *symbol) {
  sc_domain *exact = evaluator->exact, *working = evaluator->working;
  sc_op *op = &symbol->op;
  sc_map *fields = merge_fields(evaluator, symbol);
  /* Most Tasks are never declared, and so have never had any. */
  bool has_modes = symbol->declarations || symbol->modes_cell.freshness != SC_NEW;
  if ((has_modes && !read_modes(evaluator, symbol)) || symbol->callee_cell.has_failed) return false;
  bool changed = sc_map_replace(exact, &op->fields, fields);
  sc_entries failures = {0};
  sc_each_entry (mode, symbol->modes)
    sc_push(&failures, (sc_entry){mode->name, sc_lower(working, exact, mode->value)});
  changed |= sc_map_replace(working, &op->failures, sc_map_gather(working, &failures));
  changed |= sc_replace(working, &op->reliability, sc_lower(working, exact, reliability_of(exact, symbol)));
  changed |= replace_truth(&op->gives_reliability, symbol->last_to_fail != NULL);
  return replace_truth(&op->is_declared, sc_declares_op(symbol)) || changed;
}

static bool compute_callee(sc_evaluator *evaluator, sc_cell *cell) {
  sc_symbol *symbol = SC_CONTAINER(cell, sc_symbol, callee_cell);
  if (!sc_read(evaluator, &symbol->roster)) return false;
  const sc_definition *proc;
  if (!find_in_force(symbol, (sc_key){SC_ROLE_BODY, symbol->name}, &proc)) proc = NULL;
  bool was_proc = symbol->body != NULL;
  symbol->body = proc ? proc->value.cell : NULL;
  if (!proc) return merge_op(evaluator, symbol) || was_proc;
  sc_read(evaluator, proc->value.cell);
  return true;
}

static void destroy_callee(sc_evaluator *evaluator, sc_cell *cell) {
  const sc_op *op = &SC_CONTAINER(cell, sc_symbol, callee_cell)->op;
  sc_drop(evaluator->working, op->reliability);
  sc_map_drop(evaluator->working, op->failures);
  sc_map_drop(evaluator->exact, op->fields);
}

static void count_callee_reader(sc_evaluator *evaluator, sc_cell *cell, int change) {
  sc_symbol_count_use(sc_values_of(evaluator), SC_CONTAINER(cell, sc_symbol, callee_cell), change);
}

const sc_cell_kind sc_callee_kind = {
    .compute = compute_callee, .destroy = destroy_callee, .count_reader = count_callee_reader};
