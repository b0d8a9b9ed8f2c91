#include "lsp/document.h"

#include "lsp/uri.h"

enum { GLANCE = 1 << 16 };

char *sc_document_name(const char *uri) {
  char *path = sc_path_of_uri(uri);
  return path ? path : sc_copy_string(uri);
}

/* The name goes before the language, since many editors know no Mini. `.profile` alone is the shell's. */
static sc_document_kind kind_of(const char *name, const char *language) {
  if (sc_ends_with(name, ".mini")) return SC_DOCUMENT_MINI;
  if (sc_ends_with(name, ".asl.yaml") || sc_ends_with(name, ".asl.yml") || strcmp(language, "asl-yaml") == 0)
    return SC_DOCUMENT_FORM;
  if (sc_ends_with(name, ".asl.json") || sc_ends_with(name, ".asl")) return SC_DOCUMENT_MACHINE;
  if (sc_ends_with(sc_base_name(name) + (*sc_base_name(name) == '.'), ".profile")) return SC_DOCUMENT_PROFILE;
  if (strcmp(language, "asl") != 0 && sc_may_hold_definition(name)) return SC_DOCUMENT_FOREIGN;
  if (strcmp(language, "mini") == 0) return SC_DOCUMENT_MINI;
  if (strcmp(language, "asl") == 0) return SC_DOCUMENT_MACHINE;
  return strcmp(language, "sidecar-profile") == 0 ? SC_DOCUMENT_PROFILE : SC_DOCUMENT_FOREIGN;
}

sc_document *sc_document_new(const char *uri, const char *language, sc_slice text) {
  sc_document *document = sc_new(sc_document);
  char *name = sc_document_name(uri);
  sc_text_open(&document->text, &(sc_file){name, text.bytes, text.length});
  document->uri = sc_copy_string(uri);
  document->is_file = strcmp(name, uri) != 0;
  document->kind = kind_of(name, language);
  document->may_change_kind =
      document->kind == SC_DOCUMENT_FOREIGN &&
      (sc_may_hold_definition(name) || sc_starts_with(language, "json") || sc_starts_with(language, "yaml"));
  free(name);
  return document;
}

void sc_document_free(sc_document *document) {
  sc_text_close(&document->text);
  sc_form_drop(document->form);
  free(document->uri);
  free(document);
}

static bool have_same_machines(const sc_form *a, const sc_form *b) {
  bool is_same = a && a->extracts.count == b->extracts.count;
  for (size_t i = 0; is_same && i < a->extracts.count; i++) {
    char *keys[] = {sc_target_key(&(sc_target){"", (sc_form *)a, &a->extracts.items[i]}),
                    sc_target_key(&(sc_target){"", (sc_form *)b, &b->extracts.items[i]})};
    is_same = strcmp(keys[0], keys[1]) == 0;
    free(keys[0]);
    free(keys[1]);
  }
  return is_same;
}

/* One that has had machines stays a form while it is broken. */
static bool read_form(sc_document *document, sc_project *project) {
  sc_buffer text = {0};
  sc_text_copy(&document->text, (sc_span){0, document->text.length}, &text);
  sc_form *before = document->form,
          *form = sc_project_read_form(
              project, &(sc_file){document->text.name, sc_buffer_string(&text), text.count}, &sc_disk, NULL);
  bool is_one = form->extracts.count || !document->may_change_kind ||
                (form->diagnostics.list.count && (before || sc_surely_has_machine(text.items)));
  bool has_changed = is_one ? !before || (!form->diagnostics.list.count && !have_same_machines(before, form))
                            : before != NULL;
  document->kind = is_one ? SC_DOCUMENT_FORM : SC_DOCUMENT_FOREIGN;
  document->form = is_one ? sc_form_hold(form) : NULL;
  sc_form_drop(before);
  sc_form_drop(form);
  sc_vector_free(&text);
  return has_changed;
}

/* One key is not enough: a calendar's entries have a "StartAt" too. */
bool sc_document_recognise(sc_document *document, sc_project *project, bool is_glance) {
  if (document->kind == SC_DOCUMENT_FORM) return read_form(document, project);
  if (document->kind != SC_DOCUMENT_FOREIGN || !document->may_change_kind) return false;
  sc_buffer start = {0};
  sc_text_copy(&document->text, (sc_span){0, SC_MIN(document->text.length, is_glance ? GLANCE : UINT32_MAX)},
               &start);
  const char *text = sc_buffer_string(&start);
  bool is_promising = sc_mentions_machine(text),
       is_form = is_promising && sc_is_form(document->text.name, text);
  if (is_promising && !is_form && sc_json_has_key(text, "\"StartAt\"") && sc_json_has_key(text, "\"States\""))
    document->kind = SC_DOCUMENT_MACHINE;
  sc_vector_free(&start);
  return is_form ? read_form(document, project) : document->kind == SC_DOCUMENT_MACHINE;
}

sc_targets sc_document_targets(const sc_document *document) {
  sc_targets targets = {0};
  if (document->form)
    sc_targets_add_form(&targets, document->text.name, document->form);
  else if (sc_document_is_workflow(document))
    sc_push(&targets, (sc_target){.path = sc_copy_string(document->text.name)});
  return targets;
}
