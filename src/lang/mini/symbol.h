/* What a name means. A symbol's cells stand between the declarations of a name and its readers, so that a
 * changed declaration recomputes those readers and no others. */
#ifndef SC_LANG_MINI_SYMBOL_H
#define SC_LANG_MINI_SYMBOL_H

#include "lang/mini/values.h"

/* What one expression or body in a declaration gives. */
typedef enum sc_role {
  SC_ROLE_PARAM,
  SC_ROLE_BODY,
  SC_ROLE_FIELD,
  SC_ROLE_RELIABILITY,
  SC_ROLE_MODE
} sc_role;

typedef struct sc_key {
  sc_role role;
  sc_name *name; /* of the field or the mode; for the rest, of the symbol */
} sc_key;

/* Places in a declaration count from the start of its node. */
typedef struct sc_definition {
  sc_key key;
  sc_placed_cell value;
  sc_span label;
  const char *clash; /* what is wrong with it, given those before it */
  bool is_in_force;  /* no stronger one replaces it, or changes what it gives */
} sc_definition;

typedef enum sc_declared { SC_PARAM, SC_OP, SC_PROC, SC_OP_FIELD /* param "op.field" */ } sc_declared;

/* The cell of a declaration. An edit replaces it. */
typedef struct sc_declaration {
  sc_cell cell;
  sc_declared what;
  const sc_sheet *sheet;
  struct sc_symbol *symbol;
  sc_span label;
  SC_VECTOR(sc_definition) definitions;
  const char *clash;
  bool says_unused;
  struct sc_declaration *prev, *next;
} sc_declaration;

typedef struct sc_symbol {
  sc_name *name;

  /* Once the roster is fresh its declarations are in order, the weakest first, and know their clashes. */
  sc_cell roster;
  sc_declaration *declarations;

  /* The name as a value. "charge.cost" is the key "cost" of the owner "charge"; a param is its own owner. */
  sc_cell value_cell;
  struct sc_symbol *owner;
  sc_key key;
  bool has_value;
  sc_number value;

  /* The exact probability of each of an op's failure modes. */
  sc_cell modes_cell;
  sc_map *modes;
  const sc_declaration *last_to_fail; /* the strongest that gives reliability or a mode */
  bool is_overfull;

  /* The name as something to call. */
  sc_cell callee_cell;
  const sc_cell *body; /* of a proc */
  sc_op op;

  size_t uses;  /* readers of its callee, and of the values that it owns */
  size_t owned; /* other symbols */
  bool is_touched;
} sc_symbol;

static inline sc_values *sc_values_of(const sc_evaluator *evaluator) { return evaluator->environment; }

/* `kinds` has a bit for each sc_declared. */
static inline bool sc_is_declared_as(const sc_symbol *symbol, unsigned kinds) {
  for (const sc_declaration *each = symbol->declarations; each; each = each->next)
    if (kinds >> each->what & 1) return true;
  return false;
}

static inline bool sc_declares_op(const sc_symbol *symbol) {
  return sc_is_declared_as(symbol, 1U << SC_OP | 1U << SC_OP_FIELD);
}

sc_symbol *sc_symbol_of(sc_values *values, sc_name *name);

/* The kinds of a symbol's cells. */
extern const sc_cell_kind sc_roster_kind, sc_value_kind, sc_modes_kind, sc_callee_kind;

/* Orders two declarations by their sheets' ranks, and then by their places. */
int sc_compare_declarations(const sc_sheet *a_sheet, const sc_node *a, const sc_sheet *b_sheet,
                            const sc_node *b);

void sc_symbol_count_use(sc_values *values, sc_symbol *symbol, int change);

enum { SC_STANDARD_FIELD_COUNT = 3 };
extern const char *const sc_standard_fields[SC_STANDARD_FIELD_COUNT];

/* The role of a field of that name; SC_ROLE_PARAM if ops have no such field. */
sc_role sc_field_role(const sc_values *values, const char *field);

typedef struct sc_value_parts {
  sc_role role;
  sc_slice owner;
  const char *key;
} sc_value_parts;

/* Takes "charge.fail.timeout" apart. A param's name is both its owner and its key. */
sc_value_parts sc_split_value_name(const sc_values *values, const char *name);

/* The reverse. */
sc_name *sc_join_value_name(sc_evaluator *evaluator, const sc_symbol *owner, sc_key key);

/* What is wrong with a value for that key, as in "cannot be negative"; or NULL. */
const char *sc_definition_fault(sc_domain *exact, sc_key key, sc_number value);

/* The value of a fresh definition, which may have become a symbol. */
sc_number sc_definition_value(sc_evaluator *evaluator, const sc_declaration *declaration,
                              const sc_definition *definition);

static inline bool sc_role_is_failure(sc_role role) {
  return role == SC_ROLE_RELIABILITY || role == SC_ROLE_MODE;
}

/* Reads a value that must exist, and fails the current cell if it does not. */
bool sc_look_up(sc_evaluator *evaluator, sc_name *name, sc_span span, sc_candidates *candidates,
                sc_number *value);

/* Whether some op is declared to fail in that mode. */
bool sc_is_declared_mode(const sc_evaluator *evaluator, const char *mode);

sc_candidates sc_offer_values, sc_offer_callees, sc_offer_used, sc_offer_fields;

#endif
