/* An .attr file as it is written. */
#ifndef SC_ATTR_OUTLINE_H
#define SC_ATTR_OUTLINE_H

#include "base/scanner.h"

/* Each form's `head` and its parts. A list is a part that has any number of parts. */
typedef enum sc_part_form {
  SC_FORM_LIST,
  SC_FORM_WORD,
  SC_FORM_NUMBER,
  SC_FORM_STRING,
  SC_FORM_DOT,        /* attribute: record */
  SC_FORM_CALL,       /* function or operator: arguments... */
  SC_FORM_MAP,        /* name, value; or neither */
  SC_FORM_LET,        /* name: value */
  SC_FORM_ASSIGN,     /* name: value */
  SC_FORM_INCREASE,   /* name: value */
  SC_FORM_IF,         /* condition, statement, statement */
  SC_FORM_COPY,       /* record */
  SC_FORM_DEAD,       /* operand */
  SC_FORM_CHECK,      /* error, warning or trap: code, list of no or one operand, message, arguments... */
  SC_FORM_TYPED,      /* type: name */
  SC_FORM_ATTRIBUTES, /* list of nonterminals, list of typed names */
  SC_FORM_DEF,        /* name: list of parameters, list of statements */
  SC_FORM_RULE,       /* the same */
  SC_FORM_RESULTS     /* the same */
} sc_part_form;

typedef struct sc_part {
  sc_part_form form;
  sc_span head;
  sc_scanner *scanner;
  struct sc_part *first, *last, *next;
  unsigned count, depth;
} sc_part;

typedef struct sc_outline {
  sc_scanner scanner;
  sc_part *definitions;
  SC_VECTOR(sc_part *) parts;
  unsigned braces; /* that are open */
  bool is_too_deep;
} sc_outline;

/* Reads the scanner's text. Returns false after an error. */
bool sc_outline_read(sc_outline *outline);
void sc_outline_close(sc_outline *outline);

static inline sc_slice sc_part_text(const sc_part *part) {
  return sc_scanner_slice(part->scanner, part->head);
}

static inline bool sc_part_is(const sc_part *part, const char *text) {
  return sc_slice_is(sc_part_text(part), text);
}

/* The arguments for "%.*s". */
#define SC_PART_TEXT(part) (int)(part)->head.length, sc_part_text(part).bytes

#define sc_each_part(part, list) for (const sc_part *part = (list)->first; part; part = part->next)

#endif
