/* What YAML, JSON and Terraform are all read into. Aliases share what they stand for. */
#ifndef SC_FORM_DATUM_H
#define SC_FORM_DATUM_H

#include "base/names.h"
#include "form/form.h"

/* What works on data recurses, as far as this. */
enum { SC_DEEPEST_DATUM = 1000 };

typedef enum sc_datum_kind {
  SC_PLAIN_SCALAR,   /* what it is depends on where it stands */
  SC_ESCAPED_STRING, /* written in double quotes, with backslashes */
  SC_OTHER_STRING,
  SC_SEQUENCE,
  SC_MAPPING /* its items are keys and values in turn. A tag or a call is one of a single key, as in
                CloudFormation. */
} sc_datum_kind;

typedef struct sc_datum {
  sc_datum_kind kind;
  sc_text *file;
  sc_span span;   /* of a collection, only its start counts */
  sc_span inside; /* of a scalar: without its quotes or its header */
  char *text;     /* of a scalar */
  SC_VECTOR(struct sc_datum *) items;
  struct sc_datum_index *index; /* of a long mapping that has been searched */
} sc_datum;

/* What has come of parsing one of the form's files. Each machine that needs it gets its errors. */
typedef struct sc_reading {
  sc_idiom idiom;
  bool is_done;
  const sc_datum *root; /* NULL after an error */
  sc_diagnostics errors;
  const sc_datum *whole; /* once it has been asked for */
} sc_reading;

/* All that goes into reading one form. */
typedef struct sc_reader {
  sc_form *form;
  const sc_grammar *json;
  sc_store *store;
  sc_directories *directories;
  sc_diagnostics *diagnostics; /* the form's, or those of the extract in hand */
  SC_VECTOR(sc_datum *) data;
  SC_VECTOR(sc_reading) readings; /* of the form's files */
  sc_names paths;                 /* each means its file */
  const sc_datum *variables;      /* what serverless.yml's ${self:...} starts from; NULL in other forms */
  size_t allowance;               /* the bytes that may still be made */
} sc_reader;

sc_datum *sc_datum_new(sc_reader *reader, sc_datum_kind kind, sc_text *file, sc_span span);
sc_datum *sc_scalar_new(sc_reader *reader, sc_datum_kind kind, sc_text *file, sc_span span, sc_slice text);

void sc_datum_free(sc_datum *datum);

/* {key: value}, at the value's place. */
sc_datum *sc_datum_wrap(sc_reader *reader, const char *key, sc_datum *value);

/* These take NULL, and give NULL for what is not there. Of two equal keys the last counts. */
const char *sc_datum_text(const sc_datum *datum);
const sc_datum *sc_datum_get(const sc_datum *mapping, const char *key);
const sc_datum *sc_datum_item(const sc_datum *sequence, size_t index);

bool sc_datum_says(const sc_datum *datum, const char *text);
bool sc_datum_is_null(const sc_datum *datum);

static inline size_t sc_member_count(const sc_datum *datum) {
  return datum && datum->kind == SC_MAPPING ? datum->items.count / 2 : 0;
}

static inline const sc_datum *sc_member_key(const sc_datum *mapping, size_t index) {
  return mapping->items.items[2 * index];
}

static inline const sc_datum *sc_member_value(const sc_datum *mapping, size_t index) {
  return mapping->items.items[2 * index + 1];
}

static inline bool sc_is_blank(char byte) { return byte && strchr(" \t\r\n", byte); }

#define sc_datum_error(reader, datum, ...)                                                                   \
  sc_error((reader)->diagnostics, (datum)->file, (datum)->span, __VA_ARGS__)

static inline bool sc_reader_has_failed(const sc_reader *reader) {
  return sc_diagnostics_failed(reader->diagnostics);
}

/* Takes bytes off the allowance. Returns false, after an error at the datum, if it has run out. */
bool sc_reader_spend(sc_reader *reader, size_t bytes, const sc_datum *datum);

/* Reports a scalar that starts with a curly quote, which to YAML is a letter like any other. Takes NULL. */
void sc_refuse_curly_quotes(sc_reader *reader, const sc_datum *datum);

/* Reports a nesting beyond SC_DEEPEST_DATUM. Returns NULL. */
sc_datum *sc_refuse_depth(sc_reader *reader, sc_text *file, sc_span span);

/* Each returns NULL after an error. */
const sc_datum *sc_read_yaml(sc_reader *reader, sc_text *file);
const sc_datum *sc_read_json(sc_reader *reader, sc_text *file);
const sc_datum *sc_read_hcl(sc_reader *reader, sc_text *file);

/* The file at a path from the folder of the form; NULL after an error at `reference`. */
sc_text *sc_reader_open(sc_reader *reader, const sc_datum *reference, const char *path);

/* The same, but a file that is not there is no error. */
sc_text *sc_reader_try(sc_reader *reader, const char *path);

/* Appends one mapping's members to another, at the reader's expense. The key `left_out` may be NULL. */
void sc_add_members(sc_reader *reader, sc_datum *to, const sc_datum *from, const char *left_out);

/* One of the form's files as a single string. */
const sc_datum *sc_reader_whole(sc_reader *reader, sc_text *file);

/* What one of the form's files holds, as JSON, Terraform or YAML; NULL after an error. */
const sc_datum *sc_reader_parse(sc_reader *reader, sc_text *file);

/* The same, but it reports nothing. */
const sc_datum *sc_reader_try_parsing(sc_reader *reader, sc_text *file);

#endif
