/* What handlers share: the document of a call, and places as the protocol writes them. */
#include "lsp/call.h"

#include "lsp/uri.h"

json_t *sc_fail(sc_call *call, sc_rpc_error error, const char *format, ...) {
  call->error = error;
  call->written.count = 0;
  SC_FORMAT_ARGUMENTS(&call->written, format);
  return NULL;
}

bool sc_call_find_document(sc_call *call) {
  const sc_workspace *workspace = &call->server->workspace;
  const char *uri = json_string_value(sc_json_at(call->params, "textDocument.uri"));
  if (!uri) return sc_fail(call, SC_RPC_INVALID_PARAMS, "a textDocument with a uri is needed");
  char *name = sc_document_name(uri);
  call->document = sc_workspace_find(workspace, name);
  free(name);
  if (!call->document) return sc_fail(call, SC_RPC_INVALID_PARAMS, "%.1000s is not open", uri);
  call->study = sc_workspace_reader(workspace, call->document);
  if (call->study) call->source = sc_study_source(call->study, call->document);
  return true;
}

static uint32_t clamped(const json_t *number) {
  return (uint32_t)fmin(fmax(json_number_value(number), 0), INT32_MAX);
}

bool sc_read_position(const sc_call *call, const json_t *position, uint32_t *offset) {
  const json_t *line = json_object_get(position, "line"), *column = json_object_get(position, "character");
  if (!json_is_number(line) || !json_is_number(column)) return false;
  *offset = sc_text_offset(&call->document->text, (sc_position){clamped(line), clamped(column)},
                           call->server->unit);
  return true;
}

bool sc_read_range(const sc_call *call, const json_t *range, sc_span *span) {
  uint32_t start, end;
  if (!sc_read_position(call, json_object_get(range, "start"), &start) ||
      !sc_read_position(call, json_object_get(range, "end"), &end))
    return false;
  *span = sc_span_between(SC_MIN(start, end), SC_MAX(start, end));
  return true;
}

json_t *sc_position_json(const sc_server *server, sc_text *text, uint32_t offset) {
  sc_position position = sc_text_position(text, SC_MIN(offset, text->length), server->unit);
  return json_pack("{si si}", "line", (int)position.line, "character", (int)position.column);
}

json_t *sc_range_json(const sc_server *server, sc_text *text, sc_span span) {
  return json_pack("{so so}", "start", sc_position_json(server, text, span.offset), "end",
                   sc_position_json(server, text, sc_span_end(span)));
}

json_t *sc_edit_json(const sc_server *server, sc_text *text, sc_span removed, const char *inserted) {
  return json_pack("{so so}", "range", sc_range_json(server, text, removed), "newText",
                   sc_any_string(inserted));
}

json_t *sc_uri_json(const sc_study *study, const sc_input *input) {
  const sc_document *document = study->documents[input - study->job->inputs.items];
  char *uri = document ? sc_copy_string(document->uri) : sc_uri_of_path(input->path);
  json_t *string = sc_any_string(uri);
  free(uri);
  return string;
}

json_t *sc_location_json(const sc_server *server, const sc_study *study, const sc_input *input,
                         sc_span span) {
  return json_pack("{so so}", "uri", sc_uri_json(study, input), "range",
                   sc_range_json(server, &input->source->tree.text, span));
}
