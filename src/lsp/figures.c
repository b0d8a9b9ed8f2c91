/* The requests that show figures. */
#include "assist/captions.h"
#include "assist/hover.h"
#include "lsp/call.h"

static bool has_figures(const sc_call *call) { return call->study && !call->study->is_stand_in; }

json_t *sc_answer_results(sc_call *call) {
  if (!has_figures(call)) return NULL;
  sc_page page = {0};
  sc_write_json(&page, &call->study->outcome);
  call->written = page.text;
  call->written.count--; /* its line break */
  return NULL;
}

/* A lens with no command to run is shown as plain text. */
static void add_lenses(json_t *lenses, const sc_call *call, const sc_study *study, sc_source *source) {
  sc_captions headings = sc_headings(&study->timeline, source);
  /* Of the workflows that share a profile, one will do for the procs in it. */
  size_t count = study == call->study ? headings.count : SC_MIN(headings.count, 1);
  for (size_t i = 0; i < count; i++) {
    json_t *range =
        sc_range_json(call->server, &call->document->text, (sc_span){headings.items[i].offset, 0});
    json_array_append_new(lenses, json_pack("{so s{so ss}}", "range", range, "command", "title",
                                            sc_any_string(headings.items[i].text), "command", ""));
  }
  sc_captions_free(&headings);
}

json_t *sc_answer_lenses(sc_call *call) {
  enum { MOST_READERS = 5 };
  json_t *lenses = json_array();
  if (!has_figures(call)) return lenses;
  add_lenses(lenses, call, call->study, call->source);
  size_t readers = 1;
  sc_each (study, &call->server->workspace.studies) {
    sc_source *source = sc_study_source(*study, call->document);
    if (*study != call->study && source && readers++ < MOST_READERS) add_lenses(lenses, call, *study, source);
  }
  return lenses;
}

json_t *sc_answer_hints(sc_call *call) {
  json_t *list = json_array();
  if (!has_figures(call)) return list;
  sc_captions hints = sc_hints(&call->study->timeline, call->source, call->range);
  sc_each (hint, &hints)
    json_array_append_new(list, json_pack("{so so sb}", "position",
                                          sc_position_json(call->server, &call->document->text, hint->offset),
                                          "label", sc_any_string(hint->text), "paddingLeft", true));
  sc_captions_free(&hints);
  return list;
}

/* A fence keeps the columns, and keeps names from being read as Markdown. It is longer than any in them. */
static char *fenced(const char *text) {
  sc_buffer fence = {0};
  sc_buffer_add_string(&fence, "```");
  while (strstr(text, sc_buffer_string(&fence))) sc_push(&fence, '`');
  char *block = sc_format("%stext\n%s%s", sc_buffer_string(&fence), text, sc_buffer_string(&fence));
  sc_vector_free(&fence);
  return block;
}

json_t *sc_answer_hover(sc_call *call) {
  sc_span token;
  char *text =
      has_figures(call) ? sc_hover(&call->study->timeline, call->source, call->range.offset, &token) : NULL;
  if (!text) return NULL;
  bool is_markdown =
      sc_json_lists(sc_json_at(call->server->capabilities, "textDocument.hover.contentFormat"), "markdown");
  char *block = is_markdown ? fenced(text) : NULL;
  json_t *hover = json_pack("{s{ss so} so}", "contents", "kind", block ? "markdown" : "plaintext", "value",
                            sc_any_string(block ? block : text), "range",
                            sc_range_json(call->server, &call->document->text, token));
  free(block);
  free(text);
  return hover;
}
