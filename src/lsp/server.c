/* The life of the server, and the way of each message to its handler. */
#include "lsp/call.h"

/* With so many bytes unread, the editor gets only answers. It gets the latest of the rest once it has caught
 * up. */
enum { BACKLOG = 1 << 16 };

void sc_server_free(sc_server *server) {
  sc_workspace_free(&server->workspace);
  sc_vector_free(&server->input.bytes);
  sc_vector_free(&server->output);
  json_decref(server->capabilities);
}

static json_t *initialize(sc_call *call) {
  sc_server *server = call->server;
  server->phase = SC_SERVING;
  server->capabilities = json_incref(json_object_get(call->params, "capabilities"));
  bool has_utf8 = sc_json_lists(sc_json_at(server->capabilities, "general.positionEncodings"), "utf-8");
  server->unit = has_utf8 ? SC_BYTES : SC_UTF16_UNITS;
  json_t *ours = json_loads(
      "{\"textDocumentSync\": {\"openClose\": true, \"change\": 2, \"save\": {\"includeText\": false}},"
      " \"codeLensProvider\": {\"resolveProvider\": false}, \"inlayHintProvider\": true, \"hoverProvider\": "
      "true,"
      " \"definitionProvider\": true, \"referencesProvider\": true, \"renameProvider\": true,"
      " \"completionProvider\": {\"triggerCharacters\": [\"\\\"\", \".\"]}, \"codeActionProvider\": true,"
      " \"documentSymbolProvider\": true, \"foldingRangeProvider\": true}",
      0, NULL);
  json_object_set_new(ours, "positionEncoding", json_string(has_utf8 ? "utf-8" : "utf-16"));
  if (sc_editor_can(server, "textDocument.rename.prepareSupport"))
    json_object_set_new(ours, "renameProvider", json_pack("{sb}", "prepareProvider", true));
  return json_pack("{so s{ss ss}}", "capabilities", ours, "serverInfo", "name", "sidecar", "version",
                   sc_version());
}

static json_t *shut_down(sc_call *call) {
  call->server->phase = SC_SHUT_DOWN;
  return NULL;
}

/* A position or a range is in a document. */
typedef enum need { NOTHING, DOCUMENT, POSITION, RANGE } need;

typedef struct method {
  const char *name;
  sc_handler *handle;
  need needs;
} method;

static const method requests[] = {
    {"sidecar/results", sc_answer_results, DOCUMENT},
    {"textDocument/codeLens", sc_answer_lenses, DOCUMENT},
    {"textDocument/inlayHint", sc_answer_hints, RANGE},
    {"textDocument/hover", sc_answer_hover, POSITION},
    {"textDocument/completion", sc_answer_completion, POSITION},
    {"textDocument/codeAction", sc_answer_fixes, RANGE},
    {"textDocument/documentSymbol", sc_answer_symbols, DOCUMENT},
    {"textDocument/foldingRange", sc_answer_folds, DOCUMENT},
    {"textDocument/definition", sc_answer_definition, POSITION},
    {"textDocument/references", sc_answer_references, POSITION},
    {"textDocument/prepareRename", sc_answer_prepare_rename, POSITION},
    {"textDocument/rename", sc_answer_rename, POSITION},
    {"initialize", initialize, NOTHING},
    {"shutdown", shut_down, NOTHING},
    {0},
};

static const method notifications[] = {
    {"textDocument/didChange", sc_did_change, DOCUMENT},
    {"textDocument/didOpen", sc_did_open, NOTHING},
    {"textDocument/didSave", sc_did_save, DOCUMENT},
    {"textDocument/didClose", sc_did_close, DOCUMENT},
    {"workspace/didChangeWatchedFiles", sc_did_change_files, NOTHING},
    {0},
};

static const method *find_method(const method *among, const char *name) {
  while (among->name && strcmp(among->name, name) != 0) among++;
  return among->name ? among : NULL;
}

static json_t *run(sc_call *call, const method *called) {
  if (called->needs != NOTHING && !sc_call_find_document(call)) return NULL;
  if (called->needs == POSITION &&
      !sc_read_position(call, json_object_get(call->params, "position"), &call->range.offset))
    return sc_fail(call, SC_RPC_INVALID_PARAMS, "a position with a line and a character is needed");
  if (called->needs == RANGE && !sc_read_range(call, json_object_get(call->params, "range"), &call->range))
    return sc_fail(call, SC_RPC_INVALID_PARAMS, "a range with a start and an end is needed");
  if (called->needs == POSITION) sc_call_enter_form(call);
  return called->handle(call);
}

static void answer(sc_server *server, const sc_message *message) {
  const method *called = find_method(requests, message->method);
  sc_call call = {.server = server, .params = message->params};
  bool initializes = called && called->handle == initialize;
  json_t *result = NULL;
  if (server->phase == SC_STARTING && !initializes)
    sc_fail(&call, SC_RPC_NOT_INITIALIZED, "initialize comes first");
  else if (server->phase == SC_SHUT_DOWN)
    sc_fail(&call, SC_RPC_INVALID_REQUEST, "the server has been shut down");
  else if (server->phase == SC_SERVING && initializes)
    sc_fail(&call, SC_RPC_INVALID_REQUEST, "the server has been initialized already");
  else if (!called)
    sc_fail(&call, SC_RPC_METHOD_NOT_FOUND, "there is no method %.100s", message->method);
  else
    result = run(&call, called);

  if (call.error)
    sc_rpc_refuse(&server->output, message->id, call.error, sc_buffer_string(&call.written));
  else if (call.written.count)
    sc_rpc_answer_verbatim(&server->output, message->id, sc_buffer_slice(&call.written));
  else
    sc_rpc_answer(&server->output, message->id, result);
  sc_vector_free(&call.written);
}

/* A notification has no answer, so what is wrong with one goes to the editor's log. */
static void take_note(sc_server *server, const sc_message *message) {
  const method *called = find_method(notifications, message->method);
  server->has_exited = strcmp(message->method, "exit") == 0;
  if (!called || server->phase != SC_SERVING) return;
  sc_call call = {.server = server, .params = message->params};
  run(&call, called);
  if (call.error) {
    char *text = sc_format("%s: %s", called->name, sc_buffer_string(&call.written));
    sc_rpc_notify(&server->output, "window/logMessage",
                  json_pack("{si so}", "type", 1, "message", sc_any_string(text)));
    free(text);
  }
  sc_vector_free(&call.written);
}

typedef SC_VECTOR(sc_message) messages;

/* Requests are answered at once, so only one that came together with its cancellation is still waiting. */
static void cancel(messages *waiting, const json_t *id) {
  sc_each (message, waiting)
    if (!message->error && json_equal(message->id, id)) {
      message->error = SC_RPC_CANCELLED;
      message->reason = "the request was cancelled";
    }
}

void sc_server_work(sc_server *server) {
  messages waiting = {0};
  sc_slice body;
  for (sc_frame frame; (frame = sc_framer_next(&server->input, &body)) != SC_FRAME_INCOMPLETE;) {
    sc_message message = {.error = SC_RPC_PARSE_ERROR, .reason = "the header has no valid Content-Length"};
    if (frame == SC_FRAME_MESSAGE) message = sc_message_read(body);
    if (message.method && strcmp(message.method, "$/cancelRequest") == 0)
      cancel(&waiting, json_object_get(message.params, "id"));
    sc_push(&waiting, message);
  }
  sc_each (message, &waiting) {
    if (!server->has_exited && message->error)
      sc_rpc_refuse(&server->output, message->id, message->error, message->reason);
    else if (!server->has_exited && message->method)
      (message->id ? answer : take_note)(server, message);
    json_decref(message->whole);
    sc_server_report(server);
  }
  sc_vector_free(&waiting);
}

void sc_server_report(sc_server *server) {
  if (server->phase != SC_SERVING || server->output.count > BACKLOG) return;
  sc_each (document, &server->workspace.documents) sc_publish(server, *document);
  if (!server->workspace.has_new_figures) return;
  server->workspace.has_new_figures = false;
  if (sc_editor_can(server, "workspace.codeLens.refreshSupport"))
    sc_rpc_ask(&server->output, ++server->questions, "workspace/codeLens/refresh");
  if (sc_editor_can(server, "workspace.inlayHint.refreshSupport"))
    sc_rpc_ask(&server->output, ++server->questions, "workspace/inlayHint/refresh");
}
