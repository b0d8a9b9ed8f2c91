/* The notifications that keep our texts the same as the editor's. */
#include "lsp/call.h"

/* An edit that inserts more is no keystroke, and may cost a look at the whole text. */
enum { KEYSTROKE = 1024 };

static sc_slice slice_of(const json_t *string) {
  return (sc_slice){json_string_value(string), json_string_length(string)};
}

static long long version_of(const sc_call *call) {
  return (long long)fmin(fmax(json_number_value(sc_json_at(call->params, "textDocument.version")), -1e15),
                         1e15);
}

json_t *sc_did_close(sc_call *call) {
  sc_workspace_close(&call->server->workspace, call->document);
  sc_unpublish(call->server, call->document);
  sc_document_free(call->document);
  return NULL;
}

static json_t *refuse_size(sc_call *call) {
  return sc_fail(call, SC_RPC_FAILED, "the text is larger than %zu MB, and is not followed",
                 SC_TEXT_LIMIT / 1000 / 1000);
}

json_t *sc_did_open(sc_call *call) {
  const json_t *item = json_object_get(call->params, "textDocument");
  const char *uri = json_string_value(json_object_get(item, "uri"));
  const char *language = json_string_value(json_object_get(item, "languageId"));
  sc_slice text = slice_of(json_object_get(item, "text"));
  if (!uri || !text.bytes)
    return sc_fail(call, SC_RPC_INVALID_PARAMS, "a textDocument with a uri and a text is needed");
  if (text.length > SC_TEXT_LIMIT) return refuse_size(call);
  sc_document *document = sc_document_new(uri, language ? language : "", text);
  document->version = version_of(call);
  call->document = sc_workspace_find(&call->server->workspace, document->text.name);
  if (call->document) sc_did_close(call);
  sc_workspace_open(&call->server->workspace, document);
  return NULL;
}

static bool read_change(const sc_call *call, const json_t *change, sc_span *removed, sc_slice *inserted) {
  const json_t *range = json_object_get(change, "range");
  *removed = (sc_span){0, call->document->text.length};
  *inserted = slice_of(json_object_get(change, "text"));
  return inserted->bytes && (!range || json_is_null(range) || sc_read_range(call, range, removed));
}

json_t *sc_did_change(sc_call *call) {
  sc_workspace *workspace = &call->server->workspace;
  sc_document *document = call->document;
  const json_t *changes = json_object_get(call->params, "contentChanges");
  bool is_small = true;
  for (size_t i = 0; i < json_array_size(changes); i++) {
    sc_span removed;
    sc_slice inserted;
    if (!read_change(call, json_array_get(changes, i), &removed, &inserted)) {
      sc_fail(call, SC_RPC_INVALID_PARAMS,
              "a change needs a text, and a range with a start and an end or none");
    } else if (inserted.length > SC_TEXT_LIMIT - (document->text.length - removed.length)) {
      sc_did_close(call);
      return refuse_size(call);
    } else {
      sc_workspace_edit(workspace, document, removed, inserted);
      is_small &= inserted.length <= KEYSTROKE;
    }
  }
  document->version = version_of(call);
  sc_workspace_edited(workspace, document, is_small);
  return NULL;
}

json_t *sc_did_save(sc_call *call) {
  sc_workspace_save(&call->server->workspace, call->document);
  return NULL;
}

json_t *sc_did_change_files(sc_call *call) {
  sc_workspace_refresh(&call->server->workspace, true);
  return NULL;
}
