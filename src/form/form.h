/* Gets the Step Functions definitions out of a file that is no plain definition in JSON: YAML, a
 * CloudFormation or SAM template, a serverless.yml, Terraform, or what the AWS command line prints. Each
 * comes out as JSON. */
#ifndef SC_FORM_FORM_H
#define SC_FORM_FORM_H

#include "base/diagnostics.h"
#include "base/hash.h"
#include "base/names.h"
#include "base/origin.h"
#include "base/store.h"
#include "form/directory.h"
#include "form/recognise.h"
#include "grammar/grammar.h"

/* Where a file names a machine. */
typedef struct sc_label {
  const sc_text *file;
  sc_span span;
} sc_label;

typedef struct sc_extract {
  char *name;       /* NULL if the file is the definition itself */
  sc_span label;    /* where the file names it */
  bool is_relay;    /* its definition is a variable, as that of the resource in a Terraform module is */
  bool is_optional; /* a search does not fail for being unable to read it */
  bool is_reserve;  /* it adds nothing to its definition's file, so a search that finds that prefers it */
  bool is_stand_in; /* it is only likely to be the machine that it replaces */
  SC_VECTOR(sc_label) replaced; /* the blocks in modules that it is a call of */
  const sc_text *home;          /* the file of the called module whose own definition it has; or NULL */
  char *home_name;              /* what it is called there */
  sc_buffer json;
  sc_origin origin;           /* which may be another file */
  sc_diagnostics diagnostics; /* if there are any, there is no JSON */
} sc_extract;

/* A file that was read. */
typedef struct sc_form_file {
  sc_text text;
  sc_hash hash;
  int error;
  size_t index;       /* among the form's files */
  size_t definitions; /* the number of extracts that come from it */
} sc_form_file;

/* The number of machines whose definitions are in the same file as this one's. */
static inline size_t sc_definitions_in_file_of(const sc_extract *extract) {
  return SC_CONTAINER(extract->origin.file, sc_form_file, text)->definitions;
}

/* It never changes, and lasts for as long as it has a holder. */
typedef struct sc_form {
  size_t holders;
  SC_VECTOR(sc_form_file *) files; /* its own first */
  SC_VECTOR(sc_extract) extracts;
  sc_names machines;          /* each means its extract */
  sc_diagnostics diagnostics; /* if there are any, there are no extracts */
} sc_form;

/* `json` is grammars/definition.grammar, and the store has the files that this one names. Forms that are
 * read at one time may share `directories`; or it is NULL. The caller is its holder. */
sc_form *sc_form_read(const sc_file *file, const sc_grammar *json, sc_store *store,
                      sc_directories *directories);

/* The machine of that name, or for NULL the only one; or NULL. */
const sc_extract *sc_form_find(const sc_form *form, const char *name);

/* Whether they were read from the same files, with the same texts. */
bool sc_forms_are_alike(const sc_form *a, const sc_form *b);

static inline sc_form *sc_form_hold(sc_form *form) {
  if (form) form->holders++;
  return form;
}

/* Does nothing to NULL. */
void sc_form_drop(sc_form *form);

#endif
