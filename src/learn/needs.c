#include "learn/needs.h"

#include "assist/tokens.h"

/* A machine needs no value, and an error in its profile may hide one in its states. */
bool sc_lacks_only_values(const sc_workflow *workflow, const sc_report *report) {
  sc_each (each, &report->diagnostics.list)
    if (each->severity == SC_ERROR && (workflow->asl || !sc_is_lack(each))) return false;
  return true;
}

static bool is_declared_as(const sc_symbol *symbol, sc_declared what) {
  for (const sc_declaration *each = symbol->declarations; each; each = each->next)
    if (each->what == what) return true;
  return false;
}

/* An op is used by its calls, and by what reads one of its fields. */
bool sc_need_is_op(const sc_symbol *need) {
  return !is_declared_as(need, SC_PROC) && (need->callee_cell.readers || (need->owned && need->uses));
}

/* Requirements are not read while there are errors, so a param that is only theirs has no reader yet. */
static bool is_needed_value(const sc_symbol *symbol) {
  bool is_op_field = symbol->key.role == SC_ROLE_FIELD || symbol->key.role == SC_ROLE_RELIABILITY;
  return !is_op_field && (symbol->value_cell.readers || is_declared_as(symbol, SC_PARAM));
}

const sc_symbol *sc_next_need(const sc_workflow *workflow, const sc_symbol *previous) {
  const sc_name *name = previous ? previous->name : NULL;
  while ((name = sc_names_next(&workflow->evaluator.names, name)))
    if (name->meaning && (sc_need_is_op(name->meaning) || is_needed_value(name->meaning)))
      return name->meaning;
  return NULL;
}

bool sc_need_is_met(const sc_symbol *need) {
  if (sc_need_is_op(need)) return is_declared_as(need, SC_OP) || is_declared_as(need, SC_OP_FIELD);
  for (const sc_declaration *each = need->declarations; each; each = each->next)
    if (each->what == SC_PARAM && each->definitions.count) return true;
  return need->has_value || need->value_cell.has_failed;
}

const char *sc_need_example(const sc_symbol *need) {
  for (const sc_link *link = need->value_cell.readers; link; link = link->next) {
    const sc_cell *reader = link->reader;
    const char *example =
        reader->node ? sc_example_at(reader->tree, sc_node_place(reader->node).offset) : SC_EVEN_ODDS;
    if (strcmp(example, SC_EVEN_ODDS) != 0) return example;
  }
  return SC_EVEN_ODDS;
}
