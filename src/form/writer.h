/* Writes a definition's JSON, from data and from texts with ${...} in them, and keeps it tied to its file. */
#ifndef SC_FORM_WRITER_H
#define SC_FORM_WRITER_H

#include "form/datum.h"

/* The values of placeholders. One whose value is not written out stays a placeholder. */
typedef struct sc_scope {
  const sc_datum *values; /* a mapping, or NULL */
  const struct sc_scope *outer;
} sc_scope;

typedef struct sc_writer {
  sc_reader *reader;
  sc_extract *extract;
  const sc_scope *scope;
  bool is_in_sub;                      /* the scope is that of a Fn::Sub */
  const struct sc_template *terraform; /* while what is written is a template of Terraform's */
  sc_span reference;                   /* in the extract's file: what has led out of it */
  size_t depth;
  bool has_filled_collection; /* a placeholder has become a list or an object */
} sc_writer;

/* Starts an extract, which is the reader's until sc_finish_extract. `name` may be NULL. */
sc_writer sc_start_extract(sc_reader *reader, const sc_datum *name);

/* `type` may be NULL. Unless it is STANDARD or null it goes into the JSON as its "ExecutionType": as a
 * placeholder, if it is no word. */
void sc_finish_extract(sc_writer *writer, const sc_datum *type);

bool sc_is_standard(const sc_datum *type);

void sc_extract_free(sc_extract *extract);

/* Adds bytes that were made from a span of a datum's file: as they are, or as the inside of a string. */
void sc_writer_add(sc_writer *writer, sc_slice bytes, const sc_datum *from, sc_span original);
void sc_writer_add_escaped(sc_writer *writer, sc_slice text, const sc_datum *from, sc_span original);

/* Adds a scalar's text in one of those two ways, with the values of its placeholders. */
void sc_write_text(sc_writer *writer, const sc_datum *scalar, bool is_in_string);

/* Whether a scalar of a YAML template is one bare placeholder, which Terraform fills with a list or an
 * object. */
bool sc_stands_for_collection(const sc_writer *writer, const sc_datum *scalar);

/* The string that a Fn::Sub gives, if all its values are written out; and otherwise the datum. */
const sc_datum *sc_work_out_sub(const sc_writer *writer, const sc_datum *datum);

/* The Location of a mapping's Fn::Transform; or NULL. */
const sc_datum *sc_included_location(const sc_datum *mapping);

/* The value of a key, with the contents of the file that it includes. */
const sc_datum *sc_with_included(sc_writer *writer, const sc_datum *datum, const char *key);

/* Adds a datum as JSON. */
void sc_write_datum(sc_writer *writer, const sc_datum *datum);

/* Adds the text of a scalar, which is JSON or a part of some. */
void sc_write_template(sc_writer *writer, const sc_datum *scalar);

/* Adds a placeholder for what is only known on deployment. */
void sc_write_unknown(sc_writer *writer, const sc_datum *datum, const char *name);

/* Adds the definition in a file that a datum names, in JSON or YAML. */
void sc_write_file(sc_writer *writer, const sc_datum *reference, const char *path);

/* Says that a definition is not there to be read, why, and how to get it. */
void sc_refuse_definition(sc_writer *writer, const sc_datum *datum, const char *reason);

/* Fails the form if a key comes again in a mapping, and so hides a value that has a machine. */
void sc_refuse_hidden(sc_reader *reader, const sc_datum *mapping, const char *key,
                      bool (*has_machine)(const sc_datum *value));

/* Whether one of CloudFormation's resources is a machine. */
bool sc_resources_have_machine(const sc_datum *resources);

/* ---- Each adds the extracts of its kind of form ---- */

void sc_extract_from_cloudformation(sc_reader *reader, const sc_datum *root);
void sc_extract_from_serverless(sc_reader *reader, const sc_datum *root);
void sc_extract_from_terraform(sc_reader *reader, const sc_datum *root);

/* What a datum stands for, if it is one of serverless.yml's ${self:...} or ${file(...)}; and otherwise the
 * datum. */
const sc_datum *sc_follow_variables(sc_reader *reader, const sc_datum *datum);

/* The text of such a variable inside a string; or NULL. */
const char *sc_serverless_value(sc_reader *reader, const sc_datum *scalar, sc_slice placeholder);

#endif
