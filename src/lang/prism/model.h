/* What the texts of a model and of its properties declare. */
#ifndef SC_LANG_PRISM_MODEL_H
#define SC_LANG_PRISM_MODEL_H

#include "lang/prism/term.h"

#define sc_each_in_list(item, first) for (__typeof__(&*(first)) item = (first); item; item = item->next)

typedef struct sc_identifier {
  sc_name *name; /* NULL if none is written */
  sc_site site;
} sc_identifier;

typedef enum sc_meaning_kind {
  SC_MEANS_CONSTANT,
  SC_MEANS_FORMULA,
  SC_MEANS_LABEL,
  SC_MEANS_PROPERTY,
  SC_MEANS_VARIABLE
} sc_meaning_kind;

typedef struct sc_meaning {
  sc_meaning_kind kind;
  sc_identifier declared;
  sc_term_sort sort;    /* of a constant */
  sc_term *written;     /* NULL for a variable, and for a constant that is left open */
  sc_number given;      /* for a constant, by a profile or a setting; or zeroed */
  sc_name *symbol_name; /* of a constant, among the names of values */
  uint32_t variable;
  sc_term *bound;      /* NULL until it is used */
  const void *renamer; /* the module for which that was bound, if it has renamings */
  bool is_being_bound;
} sc_meaning;

typedef struct sc_state_variable {
  sc_identifier declared;
  sc_term_sort sort;
  sc_term *low, *high, *initial; /* any may be NULL */
  uint32_t module;               /* from 1; 0 if it is global */
  int64_t least, most;
  /* Where a packed state has its value, less the least. */
  uint32_t word, shift;
  uint64_t mask;
} sc_state_variable;

typedef struct sc_assignment {
  sc_identifier target;
  uint32_t variable;
  sc_term *value;
  struct sc_assignment *next;
} sc_assignment;

typedef struct sc_branch {
  sc_site site; /* of the probability as it is written */
  sc_term *probability;
  sc_assignment *assignments;
  uint32_t weight; /* in the current state */
  struct sc_branch *next;
} sc_branch;

typedef struct sc_guarded_command {
  sc_site site;
  sc_name *action_name;
  uint32_t action, module; /* from 1; an action is 0 if it has no name */
  sc_term *guard;
  sc_branch *branches;
  bool is_weighed, weights_vary;
  uint32_t scale; /* the weight that makes those of its branches add up to 1 */
} sc_guarded_command;

/* Whether a step takes only one of the two, rather than both together or neither. */
static inline bool sc_are_rivals(const sc_guarded_command *a, const sc_guarded_command *b) {
  return a->action == b->action && (!a->action || a->module == b->module);
}

typedef SC_VECTOR(sc_guarded_command) sc_guarded_commands;
typedef SC_VECTOR(sc_state_variable) sc_state_variables;

typedef struct sc_renaming {
  sc_identifier from, to;
} sc_renaming;

/* As it is written. */
typedef struct sc_module {
  sc_identifier declared, base;
  SC_VECTOR(sc_renaming) renamings;
  sc_state_variables variables;
  sc_guarded_commands commands;
} sc_module;

typedef struct sc_reward_item {
  bool is_for_transition;
  sc_identifier action_name;
  uint32_t action;
  sc_term *guard, *value;
  sc_site site; /* of the value as it is written */
} sc_reward_item;

typedef struct sc_rewards {
  sc_identifier declared;
  SC_VECTOR(sc_reward_item) items;
} sc_rewards;

typedef struct sc_property {
  const char *key; /* its name, or else its text */
  sc_term *term;
  sc_site site;
} sc_property;

typedef struct sc_model {
  sc_domain *exact;
  sc_diagnostics *diagnostics;
  bool has_failed;
  sc_text *text;
  sc_names names; /* their meanings are sc_meanings */
  SC_VECTOR(sc_meaning *) meanings;
  SC_VECTOR(sc_module) modules;
  SC_VECTOR(sc_rewards) rewards;
  SC_VECTOR(sc_property) properties;
  sc_names keys;                /* of those, which all differ */
  sc_term *initial_states;      /* NULL if the variables give the only one */
  sc_state_variables variables; /* the global ones and, once it is bound, those of the modules */

  /* Once it is bound. */
  sc_guarded_commands commands; /* in the order of their actions, and then of their modules */
  sc_indices partners;          /* for each action, how many modules take part in it */

  SC_VECTOR(sc_term *) terms;
  SC_VECTOR(void *) pieces;
} sc_model;

void sc_model_free(sc_model *model);

/* Zeroed memory that lasts as long as the model. */
void *sc_model_piece(sc_model *model, size_t size);

/* A copy that lasts as long as the model, with what follows from its operands filled in. */
sc_term *sc_term_new(sc_model *model, sc_term term);

sc_term *sc_term_of_whole(sc_model *model, sc_site site, sc_term_sort sort, int64_t value);

/* Only the first error counts, since the work goes on with made-up values. */
void sc_model_error(sc_model *model, sc_site site, const char *code, const char *format, ...) SC_PRINTF(4);

void sc_model_too_deep(sc_model *model, sc_site site);

/* Gives a name its meaning, unless it has one. */
sc_meaning *sc_model_declare(sc_model *model, sc_identifier declared, sc_meaning_kind kind);

/* These two add to a zeroed model that has its first two members. */
void sc_parse_model(sc_model *model, sc_text *text);
void sc_parse_properties(sc_model *model, sc_text *text);

/* Replaces each term by a bound one, and makes the commands and variables of all modules. */
void sc_bind_model(sc_model *model);

#endif
