/* Reads JSON values, one after another, a token at a time. Jansson would hold a whole document in memory. */
#ifndef SC_LEARN_JSON_READER_H
#define SC_LEARN_JSON_READER_H

#include "learn/stream.h"

typedef enum sc_json_token {
  SC_JSON_TOKEN_END, /* of the text, or a fault */
  SC_JSON_TOKEN_CLOSER,
  SC_JSON_TOKEN_OBJECT,
  SC_JSON_TOKEN_ARRAY,
  SC_JSON_TOKEN_KEY,
  SC_JSON_TOKEN_STRING,
  SC_JSON_TOKEN_WORD /* a number, true, false or null */
} sc_json_token;

/* Set the stream, and zero the rest. */
typedef struct sc_json_reader {
  sc_stream *stream;
  const char *fault; /* what is wrong at the stream's next byte; or NULL */
  sc_json_token last;
  sc_buffer closers; /* that are still to come */
  sc_buffer written, unescaped;
  bool has_escapes;
} sc_json_reader;

/* Has it start on another stream, with the memory that it has. */
void sc_json_reader_restart(sc_json_reader *reader, sc_stream *stream);

void sc_json_reader_free(sc_json_reader *reader);

/* Between values, a word that starts with a digit makes it pass on to the next '{' of that line, since the
 * tools of CloudWatch put a time before each event. */
sc_json_token sc_json_next(sc_json_reader *reader);

/* What the last key, string or word says, until the next token. A string is cut off after 4 MiB. */
sc_buffer *sc_json_said(sc_json_reader *reader);

/* Passes over the rest of the value that the last token starts. */
void sc_json_pass(sc_json_reader *reader);

/* The same, and returns a hash of that value which does not depend on the order of its keys. */
uint64_t sc_json_digest(sc_json_reader *reader);

#endif
