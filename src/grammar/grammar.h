/* A Floyd grammar, compiled to the tables that the lexer and the parser run on.
 *
 * An operator-precedence parser finds a phrase by its terminals alone, so the tables are keyed by *shape*:
 * a sequence of terminals that some rule starts with. Several rules may share a shape. A node remembers
 * which of them its operands allow, and its parent's rule picks one. This does the work of Fischer's normal
 * form without the subset construction, whose size can be exponential. */
#ifndef SC_GRAMMAR_GRAMMAR_H
#define SC_GRAMMAR_GRAMMAR_H

#include "base/diagnostics.h"
#include "base/hash.h"
#include "grammar/lexicon.h"

/* A node packs these into a few bits each. */
enum {
  SC_TERMINAL_LIMIT = 250,
  SC_NONTERMINAL_LIMIT = 500,
  SC_SHAPE_LIMIT = 1024,
  SC_RULES_OF_A_SHAPE = 12,
  SC_RULE_LENGTH_LIMIT = 30,
  SC_LIST_POWERS = 16
};

/* Terminal 0 is the edge of the text. Nonterminal 0 is a whole text, and rule 0 is its only rule. */
enum { SC_EDGE = 0, SC_WHOLE_TEXT = 0, SC_NONE = UINT16_MAX };

typedef struct sc_terminal {
  char *name;     /* NUMBER, or 'if' with its quotes */
  char *literal;  /* NULL if a pattern defines it */
  uint16_t shape; /* that it starts; 0 if it starts no rule */
} sc_terminal;

typedef struct sc_nonterminal {
  char *name;
  uint16_t empty_rule; /* that gives it when there is nothing in the text, or SC_NONE */
  sc_span place;
} sc_nonterminal;

typedef enum sc_rule_kind {
  SC_RULE_PLAIN,
  SC_RULE_LIST,    /* one terminal, with an item in both gaps */
  SC_RULE_EMPTY,   /* no terminal and no operand */
  SC_RULE_RENAMING /* no terminal and one operand; it has no name and makes no node */
} sc_rule_kind;

/* Whether a list starts, and whether it ends, with its separator rather than an item. */
enum { SC_OPEN_START = 1, SC_OPEN_END = 2, SC_LIST_ENDINGS = 4 };

typedef struct sc_rule {
  char *name;
  sc_rule_kind kind;
  uint16_t nonterminal;
  uint16_t length; /* in terminals */
  uint16_t terminals[SC_RULE_LENGTH_LIMIT];
  uint16_t gaps[SC_RULE_LENGTH_LIMIT + 1]; /* the nonterminal before each terminal, and after the last */
  unsigned endings;                        /* of a list: bit N is set if it may have the open ends N */
  sc_span place;
} sc_rule;

/* Shape 0 has no terminals: it is the bottom of the parser's stack.
 *
 * A *filler* is what a gap can hold: nothing, which is 0; a terminal as a whole operand, which has its
 * number; or a phrase by one rule of a shape. */
typedef struct sc_shape {
  uint16_t terminal; /* its last */
  uint16_t length;
  uint16_t shortest; /* the shortest rule that starts with these terminals */
  uint16_t rule_count;
  uint16_t rules[SC_RULES_OF_A_SHAPE]; /* that have these terminals and no more; sets of them are bit masks */
  uint16_t all;                        /* of them */
  uint16_t bare;                       /* those that need no operand */
  uint16_t first_filler;               /* that of its first rule */
  uint16_t *allowing;                  /* gap by filler: those that allow that filler there */
  uint16_t endings[SC_LIST_ENDINGS];   /* those that allow these open ends */
  bool is_list;
  bool opens;                   /* whether some rule needs no operand before these terminals */
  bool takes_left, takes_right; /* whether any rule has an operand before, or right after, these terminals */
  sc_hash *powers;              /* of a list's separator's hash, from the 0th */
} sc_shape;

typedef enum sc_relation { SC_UNRELATED, SC_YIELDS, SC_EQUALS, SC_TAKES } sc_relation;

/* What the parser does, given the shape on top of its stack and the next terminal. */
typedef enum sc_action_kind { SC_STUCK, SC_REDUCE, SC_START, SC_CONTINUE } sc_action_kind;

typedef struct sc_action {
  uint8_t kind;
  bool is_list; /* as the shape is */
  uint16_t shape;
} sc_action;

typedef struct sc_grammar {
  sc_text text;
  SC_VECTOR(sc_terminal) terminals;
  SC_VECTOR(sc_nonterminal) nonterminals;
  SC_VECTOR(sc_rule) rules;
  SC_VECTOR(sc_shape) shapes;
  sc_lexicon lexicon;
  uint8_t *relations; /* terminal by terminal */
  bool *renames;      /* nonterminal by nonterminal: whether the second may stand for the first */
  sc_action *actions[SC_BAD_TOKEN + 1]; /* of each terminal, by shape; a bad token is always stuck */
  sc_hash literals[SC_TERMINAL_LIMIT];  /* the hash of each terminal that has only one text, or SC_NO_HASH */
  uint16_t *accepting; /* shape by nonterminal: the shape's rules that give that nonterminal */
  uint16_t *leaves;    /* terminal by nonterminal: the same, for a phrase that is only that token */
  size_t fillers;      /* how many there are */
  size_t threads;      /* that may parse one large text; its owner sets this */
} sc_grammar;

/* Returns NULL, with diagnostics, if the file is no Floyd grammar. */
sc_grammar *sc_grammar_new(const sc_file *file, sc_diagnostics *diagnostics);
void sc_grammar_free(sc_grammar *grammar);

/* Both return SC_NONE if there is none of that name. */
uint16_t sc_grammar_find_rule(const sc_grammar *grammar, sc_slice name);
uint16_t sc_grammar_find_nonterminal(const sc_grammar *grammar, sc_slice name);

/* Adds the right-hand side of a rule, as a grammar file gives it. */
void sc_grammar_write_rule(const sc_grammar *grammar, const sc_rule *rule, sc_buffer *to);

static inline uint16_t sc_grammar_start(const sc_grammar *grammar) { return grammar->rules.items[0].gaps[0]; }

static inline sc_relation sc_grammar_relation(const sc_grammar *grammar, size_t left, size_t right) {
  return (sc_relation)grammar->relations[left * grammar->terminals.count + right];
}

static inline bool sc_grammar_renames(const sc_grammar *grammar, size_t wanted, size_t given) {
  return grammar->renames[wanted * grammar->nonterminals.count + given];
}

static inline sc_action sc_grammar_action(const sc_grammar *grammar, size_t shape, size_t terminal) {
  return grammar->actions[terminal][shape];
}

/* What stands in for a shape, in sc_grammar_action, when all that is known of it is its last terminal; or
 * nothing, if that is SC_BAD_TOKEN. It starts the phrases that the terminal yields to, and any other
 * terminal leaves it adrift at that one. */
static inline uint16_t sc_grammar_adrift(const sc_grammar *grammar, uint32_t terminal) {
  return (uint16_t)(grammar->shapes.count + SC_MIN(terminal, grammar->terminals.count));
}

static inline unsigned sc_grammar_accepting(const sc_grammar *grammar, size_t shape, size_t nonterminal) {
  return grammar->accepting[shape * grammar->nonterminals.count + nonterminal];
}

static inline sc_action sc_action_of(const sc_grammar *grammar, sc_action_kind kind, uint16_t shape) {
  return (sc_action){(uint8_t)kind, grammar->shapes.items[shape].is_list, shape};
}

/* Whether a gap may have no operand in it. */
static inline bool sc_grammar_may_be_empty(const sc_grammar *grammar, uint16_t gap) {
  return gap == SC_NONE || grammar->nonterminals.items[gap].empty_rule != SC_NONE;
}

#endif
