/* A document's diagnostics: those of each study that reads it, and the requirements that are not met. */
#include "lsp/call.h"

enum { ERROR = 1, WARNING = 2, TAG_UNNECESSARY = 1 };

typedef struct bulletin {
  const sc_server *server;
  sc_document *document;
  json_t *list;
  sc_names seen;  /* two workflows may say the same of a profile */
  sc_buffer gist; /* all that the list says, to tell whether it has changed */
  const sc_study *study;
  const sc_input *input;
} bulletin;

static sc_span span_of(const sc_diagnostic *diagnostic) {
  return (sc_span){(uint32_t)diagnostic->offset, (uint32_t)diagnostic->length};
}

json_t *sc_diagnostic_json(const sc_server *server, sc_text *text, const sc_diagnostic *diagnostic) {
  json_t *item =
      json_pack("{so si ss ss so}", "range", sc_range_json(server, text, span_of(diagnostic)), "severity",
                diagnostic->severity == SC_ERROR ? ERROR : WARNING, "code", diagnostic->code, "source",
                "sidecar", "message", sc_any_string(diagnostic->message));
  if (strcmp(diagnostic->code, "unused") == 0)
    json_object_set_new(item, "tags", json_pack("[i]", TAG_UNNECESSARY));
  return item;
}

/* Returns the new item, or NULL if it is there already. */
static json_t *add_item(bulletin *self, const sc_diagnostic *diagnostic) {
  size_t start = self->gist.count;
  sc_buffer_format(&self->gist, "%zu %zu %s\n", diagnostic->offset, diagnostic->length, diagnostic->message);
  if (sc_intern(&self->seen, (sc_slice){self->gist.items + start, self->gist.count - start})->mark++)
    return NULL;
  json_t *item = sc_diagnostic_json(self->server, &self->document->text, diagnostic);
  json_array_append_new(self->list, item);
  return item;
}

static const sc_input *profile_named(const sc_study *study, const char *name) {
  sc_each (input, &study->job->inputs)
    if (input != study->job->inputs.items && input->source && strcmp(input->path, name) == 0) return input;
  return NULL;
}

/* Whether a diagnostic is in a fragment that the document itself refers to, and where it does. */
static bool find_reference(const bulletin *self, const sc_diagnostic *diagnostic, sc_span *reference) {
  const sc_job *job = self->study->job;
  return self->document->form && job->extract && diagnostic->line &&
         job->extract->origin.file == &job->form->files.items[0]->text &&
         sc_origin_find_reference(&job->extract->origin, diagnostic->file, (uint32_t)diagnostic->offset,
                                  reference);
}

static sc_span start_of_workflow(const bulletin *self) {
  return sc_document_is_workflow(self->document) ? sc_anchor_of(self->study) : (sc_span){0, 0};
}

/* Shows at an anchor what has no place in the document's text. */
static void add_echo(bulletin *self, const sc_diagnostic *original, sc_span anchor) {
  const sc_input *from = profile_named(self->study, original->file);
  char *message =
      strcmp(original->file, self->input->path) == 0 ? sc_copy_string(original->message)
      : original->line && *original->file != '<'
          ? sc_format("%s:%zu: %s", sc_base_name(original->file), original->line, original->message)
          : sc_format("%s: %s", sc_base_name(original->file), original->message);
  json_t *item = add_item(self, &(sc_diagnostic){original->severity, original->code, message,
                                                 .offset = anchor.offset, .length = anchor.length});
  if (item && from && original->line)
    json_object_set_new(item, "relatedInformation",
                        json_pack("[{so so}]", "location",
                                  sc_location_json(self->server, self->study, from, span_of(original)),
                                  "message", sc_any_string(original->message)));
  free(message);
}

static void add(bulletin *self, const sc_diagnostic *diagnostic, bool concerns_whole) {
  bool is_here = strcmp(diagnostic->file, self->input->path) == 0;
  sc_span reference;
  if (is_here && diagnostic->line)
    add_item(self, diagnostic);
  else if (find_reference(self, diagnostic, &reference))
    add_echo(self, diagnostic, reference);
  else if (is_here || (concerns_whole && sc_document_is_workflow(self->document)))
    add_echo(self, diagnostic, start_of_workflow(self));
}

static void add_requirement(bulletin *self, const sc_requirement *requirement) {
  bool fails = requirement->verdict == SC_FAILS;
  sc_buffer message = {0};
  sc_buffer_format(&message, "the requirement %s %s", requirement->text,
                   sc_verdict_phrase(requirement->verdict));
  if (!sc_document_is_workflow(self->document) || self->study->outcome.machine)
    sc_buffer_format(&message, " for %s", sc_base_name(sc_title_of(&self->study->outcome)));
  sc_push(&message, ' ');
  sc_write_sides(&message, self->study->outcome.report, requirement);
  add(self,
      &(sc_diagnostic){fails ? SC_ERROR : SC_WARNING, "requirement", sc_buffer_string(&message),
                       requirement->file, .line = requirement->line, .offset = requirement->offset,
                       .length = requirement->length},
      true);
  sc_vector_free(&message);
}

/* A profile with no workflow cannot know its names or its results. */
static void add_study(bulletin *self) {
  const sc_report *report = self->study->outcome.report;
  bool is_stand_in = self->study->is_stand_in;
  sc_each (each, &report->diagnostics.list)
    if (!is_stand_in || (each->severity == SC_ERROR && strcmp(each->code, "unknown-name") != 0))
      add(self, each, each->severity == SC_ERROR);
  size_t unmet = 0;
  sc_each (requirement, &report->requirements)
    if (!is_stand_in && requirement->verdict != SC_HOLDS && unmet++ < SC_DIAGNOSTIC_LIMIT)
      add_requirement(self, requirement);
}

void sc_publish(sc_server *server, sc_document *document) {
  if (!document->has_been_edited && !document->has_news) return;
  bulletin self = {.server = server, .document = document, .list = json_array()};
  sc_each (study, &server->workspace.studies) {
    self.study = *study;
    self.input = sc_study_input(*study, document);
    if (self.input) add_study(&self);
  }
  sc_hash gist = self.gist.count ? sc_hash_bytes(self.gist.items, self.gist.count) : (sc_hash){0};
  if (!sc_hash_equal(gist, document->published) ||
      (document->has_been_edited && document->kind != SC_DOCUMENT_FOREIGN))
    sc_rpc_notify(&server->output, "textDocument/publishDiagnostics",
                  json_pack("{ss sI sO}", "uri", document->uri, "version", document->version, "diagnostics",
                            self.list));
  document->published = gist;
  document->has_been_edited = document->has_news = false;
  json_decref(self.list);
  sc_names_free(&self.seen);
  sc_vector_free(&self.gist);
}

void sc_unpublish(sc_server *server, const sc_document *document) {
  if (document->kind == SC_DOCUMENT_FOREIGN && sc_hash_equal(document->published, (sc_hash){0})) return;
  sc_rpc_notify(&server->output, "textDocument/publishDiagnostics",
                json_pack("{ss s[]}", "uri", document->uri, "diagnostics"));
}
