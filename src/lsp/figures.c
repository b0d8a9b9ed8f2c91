/* The requests that show figures. */
#include "assist/captions.h"
#include "assist/hover.h"
#include "lsp/call.h"

static bool has_figures(const sc_call *call) { return call->study && !call->study->is_stand_in; }

json_t *sc_answer_results(sc_call *call) {
  const char *wanted = json_string_value(json_object_get(call->params, "workflow"));
  if (!has_figures(call)) return NULL;
  while (wanted && !(call->study->outcome.machine && strcmp(call->study->outcome.machine, wanted) == 0))
    if (!sc_call_turn_on(call)) return NULL;
  sc_page page = {0};
  sc_write_json(&page, &call->study->outcome);
  call->written = page.text;
  call->written.count--; /* its line break */
  return NULL;
}

/* A lens with no command to run is shown as plain text. */
static void add_lens(json_t *lenses, const sc_call *call, sc_text *text, uint32_t offset, const char *title) {
  json_array_append_new(lenses, json_pack("{so s{so ss}}", "range",
                                          sc_range_json(call->server, text, (sc_span){offset, 0}), "command",
                                          "title", sc_any_string(title), "command", ""));
}

/* The name of an open template whose machine has its definition in the document; or NULL. */
static const char *template_of(const sc_call *call) {
  sc_each (study, &call->server->workspace.studies) {
    const char *elsewhere = sc_study_elsewhere(*study);
    if (elsewhere && (*study)->documents[0] && sc_is_same_file(elsewhere, call->document->text.name))
      return sc_base_name(sc_job_path((*study)->job));
  }
  return NULL;
}

/* A definition's own file is analysed alone, so its figures may not be those of `check`. */
static void mention_template(sc_caption *whole, const sc_call *call) {
  const char *template = template_of(call);
  if (!template) return;
  char *text = sc_format("%s · without the substitutions, type and profiles of %s", whole->text, template);
  free(whole->text);
  whole->text = text;
}

/* A machine in a form has its results at its name. */
static void add_lenses(json_t *lenses, const sc_call *call, sc_source *source, bool has_sections) {
  sc_captions headings = sc_headings(&call->study->timeline, source);
  const sc_job *job = call->study->job;
  const sc_extract *named =
      call->document->form && job->machine ? sc_form_find(job->analysed_form, job->machine) : NULL;
  if (headings.count && !named && call->study->documents[0] == call->document)
    mention_template(headings.items, call);
  sc_each (heading, &headings) {
    if (heading == headings.items && named)
      add_lens(lenses, call, &job->analysed_form->files.items[0]->text, named->label.offset, heading->text);
    else if (heading == headings.items || has_sections)
      add_lens(lenses, call, &source->tree.text, heading->offset, heading->text);
  }
  sc_captions_free(&headings);
}

/* Of the workflows that share a profile, a few will do, and one for the procs in it. */
json_t *sc_answer_lenses(sc_call *call) {
  enum { MOST_READERS = 5 };
  json_t *lenses = json_array();
  if (!has_figures(call)) return lenses;
  const sc_study *first = call->study;
  bool is_workflow = sc_document_is_workflow(call->document);
  size_t others = 0;
  sc_each (study, &call->server->workspace.studies) {
    sc_source *source = sc_study_source(*study, call->document);
    if (!source || (!is_workflow && *study != first && ++others >= MOST_READERS)) continue;
    sc_call_turn_to(call, *study);
    add_lenses(lenses, call, source, call->source && (is_workflow || *study == first));
  }
  return lenses;
}

/* In a form a hint goes at the end of the line that names its state, unless that is one long string. */
static void add_hint(json_t *list, const sc_call *call, const sc_caption *hint) {
  enum { LONGEST_REST = 200 };
  sc_span place = {hint->offset - 1, 1};
  sc_text *text = sc_text_as_seen(&call->source->tree.text, &place);
  uint32_t offset = sc_span_end(place), line_end = sc_text_line_end(text, sc_text_line(text, offset));
  if (call->document->form && line_end - offset < LONGEST_REST) offset = line_end;
  if (sc_spans_touch(call->range, (sc_span){offset, 0}))
    json_array_append_new(list,
                          json_pack("{so so sb}", "position", sc_position_json(call->server, text, offset),
                                    "label", sc_any_string(hint->text), "paddingLeft", true));
}

json_t *sc_answer_hints(sc_call *call) {
  json_t *list = json_array();
  if (!has_figures(call)) return list;
  do {
    if (!call->source) continue;
    sc_captions hints = sc_hints(&call->study->timeline, call->source,
                                 call->document->form ? sc_whole_span(call->source) : call->range);
    sc_each (hint, &hints) add_hint(list, call, hint);
    sc_captions_free(&hints);
  } while (sc_call_turn_on(call));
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
  char *text = has_figures(call) && call->source
                   ? sc_hover(&call->study->timeline, call->source, call->range.offset, &token)
                   : NULL;
  if (!text) return NULL;
  bool is_markdown =
      sc_json_lists(sc_json_at(call->server->capabilities, "textDocument.hover.contentFormat"), "markdown");
  char *block = is_markdown ? fenced(text) : NULL;
  json_t *hover = json_pack("{s{ss so} so}", "contents", "kind", block ? "markdown" : "plaintext", "value",
                            sc_any_string(block ? block : text), "range",
                            sc_range_json(call->server, &call->source->tree.text, token));
  free(block);
  free(text);
  return hover;
}
