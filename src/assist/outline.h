/* What a text declares, as far as that can be told: it may be broken. */
#ifndef SC_ASSIST_OUTLINE_H
#define SC_ASSIST_OUTLINE_H

#include "assist/tokens.h"
#include "workflow/workflow.h"

typedef enum sc_landmark_kind {
  SC_LANDMARK_PARAM,
  SC_LANDMARK_OP,
  SC_LANDMARK_PROC,
  SC_LANDMARK_REQUIREMENT,
  SC_LANDMARK_BODY,
  SC_LANDMARK_STATE
} sc_landmark_kind;

typedef struct sc_landmark {
  sc_landmark_kind kind;
  char *name;
  sc_span span, label; /* the whole of it, and the token that names it */
  /* Of a state. */
  char *type;     /* NULL if it has none */
  uint32_t scope; /* where that starts */
  size_t depth;   /* the number of states round it */
} sc_landmark;

typedef enum sc_string_kind {
  SC_STRING_TARGET,
  SC_STRING_TYPE,
  SC_STRING_ERROR,
  SC_STRING_NUMBER
} sc_string_kind;

/* A string of a definition that names something. */
typedef struct sc_telling_string {
  sc_string_kind kind;
  sc_token token;
  uint32_t scope;
  size_t state; /* that it is in, among the landmarks, from 1; 0 if there is none */
} sc_telling_string;

/* Both are in the order of the text. */
typedef struct sc_outline {
  SC_VECTOR(sc_landmark) landmarks;
  SC_VECTOR(sc_telling_string) strings;
} sc_outline;

/* Of Mini, it reads the declarations and any broken phrases, but no sound statement. */
sc_outline sc_outline_of(sc_source *source);
void sc_outline_free(sc_outline *outline);

/* The last landmark that has the offset in it or at its end; or NULL. */
const sc_landmark *sc_landmark_at(const sc_outline *outline, uint32_t offset);

/* The string that has the offset in it or at either end; or NULL. */
const sc_telling_string *sc_string_at(const sc_outline *outline, uint32_t offset);

/* For sc_outline_of. */
void sc_outline_machine(sc_outline *outline, sc_tree *tree);

#endif
