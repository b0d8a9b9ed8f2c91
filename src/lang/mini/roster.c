/* Puts the declarations of one name in order, and finds those that clash. */
#include "base/table.h"
#include "lang/mini/symbol.h"

int sc_compare_declarations(const sc_sheet *a_sheet, const sc_node *a, const sc_sheet *b_sheet,
                            const sc_node *b) {
  if (a_sheet != b_sheet) return SC_ORDER(a_sheet->rank, b_sheet->rank);
  uint32_t left = sc_node_place(a).offset, right = sc_node_place(b).offset;
  return SC_ORDER(left, right);
}

static int compare(const sc_declaration *a, const sc_declaration *b) {
  return sc_compare_declarations(a->sheet, a->cell.node, b->sheet, b->cell.node);
}

/* `roles` has a bit for each role that the sheet has given so far, and a name's mark those given to it. */
static void check_definition(sc_definition *definition, unsigned *roles) {
  const unsigned both = 1U << SC_ROLE_RELIABILITY | 1U << SC_ROLE_MODE, role = 1U << definition->key.role;
  *roles |= role;
  definition->clash = NULL;
  if (definition->key.role < SC_ROLE_FIELD) return;
  if (role & both && (*roles & both) == both)
    definition->clash = "cannot be given too: an op has a reliability or failure modes, not both";
  if (definition->key.name->mark & role) definition->clash = "is given twice";
  definition->key.name->mark |= role;
}

/* Checks the declarations of one sheet, and returns the first of the next. */
static sc_declaration *check_sheet(sc_declaration *first) {
  sc_declaration *end = first;
  bool is_declared = false;
  for (unsigned roles = 0; end && end->sheet == first->sheet; end = end->next) {
    end->clash = is_declared && end->what != SC_OP_FIELD ? "is declared twice in this file" : NULL;
    is_declared |= end->what != SC_OP_FIELD;
    sc_each (definition, &end->definitions) check_definition(definition, &roles);
  }
  for (; first != end; first = first->next)
    sc_each (definition, &first->definitions) definition->key.name->mark = 0;
  return end;
}

/* From the strongest down. A name's mark, and `roles`, have a bit for each role that has been seen. */
static void find_those_in_force(sc_declaration *first) {
  unsigned roles = 0;
  for (sc_declaration *each = first ? first->prev : NULL; each; each = each == first ? NULL : each->prev)
    sc_each (definition, &each->definitions) {
      sc_key key = definition->key;
      unsigned rival = key.role == SC_ROLE_MODE          ? 1U << SC_ROLE_RELIABILITY
                       : key.role == SC_ROLE_RELIABILITY ? 1U << SC_ROLE_MODE
                                                         : 0;
      definition->is_in_force = !(key.name->mark >> key.role & 1) && !(roles & rival);
      key.name->mark |= 1U << key.role;
      roles |= 1U << key.role;
    }
  for (; first; first = first->next)
    sc_each (definition, &first->definitions) definition->key.name->mark = 0;
}

static bool compute(sc_evaluator *evaluator, sc_cell *cell) {
  (void)evaluator;
  sc_symbol *symbol = SC_CONTAINER(cell, sc_symbol, roster);
  DL_SORT(symbol->declarations, compare);
  for (sc_declaration *first = symbol->declarations; first;) first = check_sheet(first);
  find_those_in_force(symbol->declarations);
  bool is_op = false, is_proc = false;
  for (sc_declaration *each = symbol->declarations; each; each = each->next) {
    is_proc |= each->what == SC_PROC;
    is_op |= each->what == SC_OP || each->what == SC_OP_FIELD;
    if (is_op && is_proc && each->what != SC_PARAM && !each->clash) each->clash = "is both an op and a proc";
  }
  return true;
}

static void destroy(sc_evaluator *evaluator, sc_cell *cell) { (void)evaluator, (void)cell; }

const sc_cell_kind sc_roster_kind = {.compute = compute, .destroy = destroy};
