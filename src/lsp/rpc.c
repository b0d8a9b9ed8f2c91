#include "lsp/rpc.h"

#include "base/unicode.h"
#include "lsp/framing.h"

/* ---- Reading ---- */

/* Which half of a surrogate pair an escape is: 1, 2, or 0 for neither. */
static int half_at(sc_slice rest) {
  if (rest.length < 6 || memcmp(rest.bytes, "\\u", 2) != 0) return 0;
  int32_t unit = sc_hexadecimal((sc_slice){rest.bytes + 2, 4}, 4);
  return unit < 0xD800 || unit > 0xDFFF ? 0 : unit < 0xDC00 ? 1 : 2;
}

/* An editor's buffer may hold half a surrogate pair, or bytes that are not UTF-8. Dropping the message would
 * leave our copy of the text wrong for good, so each gives way to a character that takes as many columns. */
static void mend(sc_buffer *to, sc_slice body) {
  for (size_t at = 0, length; at < body.length; at += length) {
    sc_slice rest = {body.bytes + at, body.length - at};
    uint32_t code_point;
    int half = half_at(rest);
    const char *stand_in = NULL;
    if (half) {
      bool is_pair = half == 1 && half_at((sc_slice){rest.bytes + 6, rest.length - 6}) == 2;
      length = is_pair ? 12 : 6;
      stand_in = is_pair ? NULL : "\\uFFFD";
    } else if (*rest.bytes == '\\') {
      length = SC_MIN(rest.length, 2);
    } else if (!(length = sc_utf8_read(rest, &code_point))) {
      length = 1;
      stand_in = "?";
    }
    sc_slice piece = stand_in ? sc_slice_of(stand_in) : (sc_slice){rest.bytes, length};
    sc_buffer_add(to, piece.bytes, piece.length);
  }
}

static json_t *parse(sc_slice body) {
  enum { FLAGS = JSON_ALLOW_NUL | JSON_DECODE_ANY };
  json_error_t error;
  json_t *value = json_loadb(body.bytes, body.length, FLAGS, &error);
  if (value) return value;
  sc_buffer mended = {0};
  mend(&mended, body);
  value = json_loadb(sc_buffer_string(&mended), mended.count, FLAGS | JSON_DECODE_INT_AS_REAL, &error);
  sc_vector_free(&mended);
  double id = json_real_value(json_object_get(value, "id"));
  if (json_is_real(json_object_get(value, "id")) && id > -1e15 && id < 1e15 && id == (double)(json_int_t)id)
    json_object_set_new(value, "id", json_integer((json_int_t)id));
  return value;
}

static sc_message refused(sc_message message, sc_rpc_error error, const char *reason) {
  message.error = error;
  message.reason = reason;
  return message;
}

sc_message sc_message_read(sc_slice body) {
  sc_message message = {.whole = parse(body)};
  if (!message.whole) return refused(message, SC_RPC_PARSE_ERROR, "the message is not JSON");
  json_t *id = json_object_get(message.whole, "id"), *method = json_object_get(message.whole, "method");
  if (!method && (json_object_get(message.whole, "result") || json_object_get(message.whole, "error")))
    return message;
  if (id && !json_is_number(id) && !json_is_string(id) && !json_is_null(id))
    return refused(message, SC_RPC_INVALID_REQUEST, "an id is a number or a string");
  message.id = id;
  message.method = json_string_value(method);
  message.params = json_object_get(message.whole, "params");
  return message.method ? message
                        : refused(message, SC_RPC_INVALID_REQUEST, "a message is an object with a method");
}

json_t *sc_json_at(const json_t *object, const char *path) {
  for (size_t length; path[length = strcspn(path, ".")]; path += length + 1)
    object = json_object_getn(object, path, length);
  return json_object_get(object, path);
}

bool sc_json_lists(const json_t *array, const char *string) {
  for (size_t i = 0; i < json_array_size(array); i++) {
    const char *item = json_string_value(json_array_get(array, i));
    if (item && strcmp(item, string) == 0) return true;
  }
  return false;
}

/* ---- Writing ---- */

json_t *sc_any_string(const char *text) {
  sc_buffer valid = {0};
  sc_buffer_add_valid(&valid, sc_slice_of(text));
  json_t *string = json_string_nocheck(sc_buffer_string(&valid));
  sc_vector_free(&valid);
  return string;
}

static int add_bytes(const char *bytes, size_t length, void *to) {
  sc_buffer_add(to, bytes, length);
  return 0;
}

/* Takes the reference to the message. A `result` that has bytes becomes its last member. */
static void send(sc_buffer *to, json_t *message, sc_slice result) {
  sc_buffer body = {0};
  json_dump_callback(sc_allocated(message), add_bytes, &body, JSON_COMPACT);
  json_decref(message);
  if (result.bytes) {
    body.count--;
    sc_buffer_format(&body, ",\"result\":%.*s}", (int)result.length, result.bytes);
  }
  sc_add_framed(to, sc_buffer_slice(&body));
  sc_vector_free(&body);
}

void sc_rpc_notify(sc_buffer *to, const char *method, json_t *params) {
  send(to, json_pack("{ss ss so}", "jsonrpc", "2.0", "method", method, "params", params), (sc_slice){0});
}

void sc_rpc_ask(sc_buffer *to, json_int_t id, const char *method) {
  send(to, json_pack("{ss sI ss}", "jsonrpc", "2.0", "id", id, "method", method), (sc_slice){0});
}

void sc_rpc_answer(sc_buffer *to, json_t *id, json_t *result) {
  send(to, json_pack("{ss sO so?}", "jsonrpc", "2.0", "id", id, "result", result), (sc_slice){0});
}

void sc_rpc_answer_verbatim(sc_buffer *to, json_t *id, sc_slice result) {
  send(to, json_pack("{ss sO}", "jsonrpc", "2.0", "id", id), result);
}

void sc_rpc_refuse(sc_buffer *to, json_t *id, sc_rpc_error error, const char *reason) {
  json_t *details = json_pack("{si so}", "code", error, "message", sc_any_string(reason));
  send(to, json_pack("{ss sO? so}", "jsonrpc", "2.0", "id", id, "error", details), (sc_slice){0});
}
