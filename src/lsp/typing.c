/* The requests that offer something to type. */
#include "assist/completion.h"
#include "assist/fixes.h"
#include "lsp/call.h"

json_t *sc_answer_completion(sc_call *call) {
  /* The protocol's Keyword, Variable, Method, Function, Field, EnumMember, Property and Class. */
  static const int kinds[] = {
      [SC_OFFER_KEYWORD] = 14, [SC_OFFER_PARAM] = 6, [SC_OFFER_OP] = 2,      [SC_OFFER_PROC] = 3,
      [SC_OFFER_FIELD] = 5,    [SC_OFFER_MODE] = 20, [SC_OFFER_RESULT] = 10, [SC_OFFER_STATE] = 7};
  if (!call->source) return NULL;
  sc_completion completion;
  sc_complete(&completion, call->source, call->range.offset);
  sc_text *text = &call->source->tree.text;
  /* The editor matches what has been typed against the filter, and that may start with a quote. */
  bool is_quoted =
      !text->origin && completion.removed.length && sc_text_byte(text, completion.removed.offset) == '"';
  json_t *items = json_array();
  sc_each (offer, &completion.offers) {
    json_t *edit = sc_edit_json(call->server, text, completion.removed, offer->inserted);
    if (!edit) continue;
    char *filter = sc_format("%s%s", is_quoted ? "\"" : "", offer->label);
    json_array_append_new(items, json_pack("{so si so so}", "label", sc_any_string(offer->label), "kind",
                                           kinds[offer->kind], "filterText", sc_any_string(filter),
                                           "textEdit", edit));
    free(filter);
  }
  json_t *list = json_pack("{sb so}", "isIncomplete", completion.is_partial, "items", items);
  sc_completion_free(&completion);
  return list;
}

static void add_fixes(json_t *actions, const sc_call *call, const sc_diagnostic *diagnostic) {
  sc_text *text = &call->source->tree.text;
  sc_diagnostic inside = *diagnostic;
  uint32_t offset = (uint32_t)diagnostic->offset;
  if (text->origin && (sc_job_is_blocked(call->study->job) || !sc_origin_find(text->origin, offset, &offset)))
    return;
  inside.offset = offset;
  sc_fixes fixes = sc_fixes_for(call->source, &inside);
  sc_each (fix, &fixes) {
    json_t *edit = sc_edit_json(call->server, text, fix->removed, fix->inserted);
    if (edit)
      json_array_append_new(
          actions,
          json_pack("{so ss s[o] sb s{s{s[o]}}}", "title", sc_any_string(fix->title), "kind", "quickfix",
                    "diagnostics", sc_diagnostic_json(call->server, &call->document->text, diagnostic),
                    "isPreferred", fix == fixes.items, "edit", "changes", call->document->uri, edit));
  }
  sc_fixes_free(&fixes);
}

json_t *sc_answer_fixes(sc_call *call) {
  json_t *actions = json_array();
  const json_t *only = sc_json_at(call->params, "context.only");
  if (!call->study || call->study->is_stand_in || (json_array_size(only) && !sc_json_lists(only, "quickfix")))
    return actions;
  do {
    sc_each (each, &call->study->outcome.report->diagnostics.list)
      if (call->source && each->line && strcmp(each->file, call->source->tree.text.name) == 0 &&
          sc_spans_touch(call->range, (sc_span){(uint32_t)each->offset, (uint32_t)each->length}))
        add_fixes(actions, call, each);
  } while (sc_call_turn_on(call));
  return actions;
}
