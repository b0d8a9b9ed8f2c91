/* JSON-RPC 2.0: reads a message, and writes those that go back. */
#ifndef SC_LSP_RPC_H
#define SC_LSP_RPC_H

#include <jansson.h>

#include "base/buffer.h"

typedef enum sc_rpc_error {
  SC_RPC_OK = 0,
  SC_RPC_PARSE_ERROR = -32700,
  SC_RPC_INVALID_REQUEST = -32600,
  SC_RPC_METHOD_NOT_FOUND = -32601,
  SC_RPC_INVALID_PARAMS = -32602,
  SC_RPC_NOT_INITIALIZED = -32002,
  SC_RPC_CANCELLED = -32800,
  SC_RPC_FAILED = -32803
} sc_rpc_error;

typedef struct sc_message {
  json_t *whole;      /* owns the rest */
  json_t *id;         /* NULL in a notification */
  const char *method; /* NULL in a response */
  json_t *params;
  sc_rpc_error error; /* that it gets, with `reason`, rather than being handled */
  const char *reason;
} sc_message;

sc_message sc_message_read(sc_slice body);

/* The value at a path such as "range.start.line"; or NULL. */
json_t *sc_json_at(const json_t *object, const char *path);

/* Whether an array has a string. */
bool sc_json_lists(const json_t *array, const char *string);

/* A string of any bytes. */
json_t *sc_any_string(const char *text);

/* These add a framed message to a stream, and take the reference to `params` or `result`. */
void sc_rpc_notify(sc_buffer *to, const char *method, json_t *params);
void sc_rpc_ask(sc_buffer *to, json_int_t id, const char *method);
void sc_rpc_answer(sc_buffer *to, json_t *id, json_t *result);
void sc_rpc_refuse(sc_buffer *to, json_t *id, sc_rpc_error error, const char *reason);

/* The same for a result that has been written out already. */
void sc_rpc_answer_verbatim(sc_buffer *to, json_t *id, sc_slice result);

#endif
