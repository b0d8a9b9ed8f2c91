/* Writes the steps of a tape as expressions, in some notation. A step that is long, or that is used more than
 * once, becomes a term with a name; so the text grows only as the tape does. */
#ifndef SC_REPORT_NOTATION_H
#define SC_REPORT_NOTATION_H

#include "analysis/tape.h"

/* How tightly an expression holds together. */
typedef enum sc_binding {
  SC_BINDS_LOOSELY,
  SC_BINDS_AS_SUM,
  SC_BINDS_AS_PRODUCT,
  SC_BINDS_AS_ATOM
} sc_binding;

typedef struct sc_listing sc_listing;

typedef struct sc_notation {
  /* By kind. "@12" stands for operand 1, in brackets unless its binding is at least 2. NULL is the usual. */
  const char *forms[SC_FORMULA_KINDS];
  const char *brackets[2];
  void (*write_input)(const sc_listing *listing, size_t input, sc_buffer *to);
  void (*write_term)(const sc_listing *listing, size_t number, sc_buffer *to);
  sc_binding (*write_constant)(const sc_formula *constant, sc_buffer *to); /* without its sign */
  bool divides_as_atom;
  size_t longest, longest_repeated; /* of an expression that gets no name */
} sc_notation;

struct sc_listing {
  const sc_notation *notation;
  const sc_tape *tape;
  const void *context; /* for the notation */
  sc_strings terms;    /* the expression of term 1, term 2, ...; each uses only those before it */
  char **texts;        /* by step */
  sc_strings blocks;   /* that those two are in, since there may be millions */
  size_t room;         /* in the last */
  uint8_t *bindings;
  uint32_t *uses;
};

/* The caller has set the first three members. */
void sc_listing_make(sc_listing *listing);
void sc_listing_free(sc_listing *listing);

/* Adds "0.144375" or "1/3"; or, if neither is short and `may_round`, the nearest double. Leaves out the sign.
 */
sc_binding sc_write_magnitude(sc_buffer *to, mpq_srcptr value, bool may_round);

/* Adds a double as code has it, never as a whole number; or the word for NaN or for one of the infinities. */
void sc_write_literal(sc_buffer *to, double value, const char *none, const char *infinite,
                      const char *negative);

/* Adds a string in double quotes that is plain ASCII, and that Python, YAML and PromQL read alike. */
void sc_write_ascii_string(sc_buffer *to, const char *text);

/* `start`, which is not empty, and the ASCII letters and digits of `name`, made unlike all that `taken` has
 * seen. The caller frees it. */
char *sc_unique_identifier(sc_names *taken, const char *start, const char *name);

/* For notations: x0 and t1 as code has them, and a constant as a person reads it. */
void sc_write_numbered_input(const sc_listing *listing, size_t input, sc_buffer *to);
void sc_write_numbered_term(const sc_listing *listing, size_t number, sc_buffer *to);
sc_binding sc_write_constant(const sc_formula *constant, sc_buffer *to);

#endif
