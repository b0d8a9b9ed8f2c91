/* A schema: the meaning of a grammar's rules, compiled from .attr files to instructions on registers. */
#ifndef SC_ATTR_SCHEMA_H
#define SC_ATTR_SCHEMA_H

#include "attr/note.h"

/* Each is the letter that stands for it in a signature. */
typedef enum sc_type {
  SC_TYPE_EXACT = 'x',  /* a number of the evaluator's exact domain */
  SC_TYPE_NUMBER = 'n', /* of its working domain */
  SC_TYPE_MAP = 'm',
  SC_TYPE_NAME = 'w',
  SC_TYPE_TRUTH = 'b',
  SC_TYPE_TOKEN = 't',
  SC_TYPE_RECORD = 'r', /* the attributes of a phrase */
  SC_TYPE_FIELD = 'f',  /* a name in quotes, which joins the schema's `fields` */
  SC_TYPE_NOTHING = '-' /* a phrase with no attributes, or an expression with an error */
} sc_type;

typedef union sc_value {
  sc_number number;
  sc_map *map;
  sc_name *name;
  bool truth;
  sc_span token;
  const union sc_value *record;
} sc_value;

/* A function that a language lends to its schemas, to look names up. It returns false if it has failed the
 * current cell. A list of them ends with a NULL name. */
typedef struct sc_external {
  const char *name;
  const char *parameters;
  sc_type result;
  const char *nonterminal; /* whose attributes it returns, if it returns a record */
  bool (*call)(sc_evaluator *evaluator, const sc_value *arguments, sc_value *result);
} sc_external;

enum { SC_REGISTER_LIMIT = 1024, SC_ARGUMENT_LIMIT = 3 };

typedef enum sc_opcode {
  SC_OP_MOVE,
  SC_OP_CONSTANT,  /* to = constants[a]; a number comes lowered if b is 1 */
  SC_OP_EMPTY,     /* to = {} */
  SC_OP_ATTRIBUTE, /* to = attribute b of the record in a */
  SC_OP_LOWER,     /* from exact to working */
  SC_OP_DECIMAL,
  SC_OP_INTERN,
  SC_OP_ADD,
  SC_OP_MULTIPLY,
  SC_OP_ADD_PRODUCT, /* to = c + a * b */
  SC_OP_APPLY,       /* the sc_operation c */
  SC_OP_COMPARE,     /* c is the orders that make it true, plus 8 times its sc_purpose */
  SC_OP_WHOLE,
  SC_OP_AND,
  SC_OP_OR,
  SC_OP_NOT,
  SC_OP_PROBABILITY,
  SC_OP_PROBABILITY_BESIDE, /* its rest is the total of the map b */
  SC_OP_POWER,
  SC_OP_GEOMETRIC,
  SC_OP_ENTRY,
  SC_OP_MERGE,
  SC_OP_MIX, /* to = c + a * b, of maps */
  SC_OP_SCALE,
  SC_OP_TOTAL,
  SC_OP_PICK,
  SC_OP_WITHOUT,
  SC_OP_REPEAT,   /* b times the record in a, by rule c; its attributes follow `to` */
  SC_OP_EXTERNAL, /* number c */
  SC_OP_JUMP,     /* to instruction b */
  SC_OP_UNLESS,   /* to instruction b, unless a */
  SC_OP_CHECK,    /* raises checks[a] */
  SC_OP_DEAD      /* operand a cannot be reached */
} sc_opcode;

typedef struct sc_instruction {
  uint8_t opcode;
  bool is_exact; /* which domain its numbers are of */
  uint16_t to, a, b, c;
} sc_instruction;

typedef struct sc_attribute {
  char *name;
  sc_type type;
} sc_attribute;

typedef SC_VECTOR(sc_attribute) sc_record;

/* One rule's program. Its registers start with the attributes that it computes, and then its operands: the
 * rule's nonterminals and its tokens that a pattern defines, in order. */
typedef struct sc_equations {
  bool is_given;
  uint16_t record;
  SC_VECTOR(sc_instruction) code;
} sc_equations;

/* A register, and what it holds. */
typedef struct sc_register {
  sc_type type;
  uint16_t reg;
  uint16_t record;  /* of a record */
  uint16_t operand; /* which of the rule's operands it is, or SC_NONE */
} sc_register;

typedef struct sc_check {
  sc_note_kind kind;
  char *code, *message; /* each {} in the message stands for an argument */
  uint16_t operand;     /* at which it points, or SC_NONE for the whole phrase */
  SC_VECTOR(sc_register) arguments;
} sc_check;

typedef struct sc_constant {
  sc_type type; /* exact, or a name */
  char *text;
} sc_constant;

typedef struct sc_schema {
  const sc_grammar *grammar;
  const sc_external *externals;
  SC_VECTOR(sc_record) records;
  uint16_t *record_of;     /* by nonterminal; SC_NONE if it has no attributes */
  sc_equations *equations; /* by rule */
  sc_equations results;    /* from one operand, a `subject`; its record's attributes are the results */
  uint16_t subject;
  SC_VECTOR(sc_constant) constants;
  SC_VECTOR(sc_check) checks;
  sc_strings fields;
} sc_schema;

typedef struct sc_schema_plan {
  const sc_grammar *grammar;
  const sc_file *prelude; /* read first; may be NULL */
  const sc_file *file;
  const sc_external *externals;
  uint16_t subject; /* the nonterminal that results are wanted for, or SC_NONE */
} sc_schema_plan;

/* Returns NULL, with diagnostics, if the files have errors. */
sc_schema *sc_schema_new(const sc_schema_plan *plan, sc_diagnostics *diagnostics);
void sc_schema_free(sc_schema *schema);

static inline const sc_record *sc_schema_results(const sc_schema *schema) {
  return &schema->records.items[schema->results.record];
}

/* The index of an attribute, or SC_NONE. */
uint16_t sc_record_find(const sc_record *record, sc_slice name);

#endif
