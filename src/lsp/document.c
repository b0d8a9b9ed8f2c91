#include "lsp/document.h"

#include "host/search.h"
#include "lsp/uri.h"

enum { GLANCE = 1 << 16 };

char *sc_document_name(const char *uri) {
  char *path = sc_path_of_uri(uri);
  return path ? path : sc_copy_string(uri);
}

/* The name goes before the language, since many editors know no Mini. `.profile` alone is the shell's. */
static sc_document_kind kind_of(const char *name, const char *language) {
  if (sc_ends_with(name, ".mini")) return SC_DOCUMENT_MINI;
  if (sc_ends_with(name, ".asl.json") || sc_ends_with(name, ".asl")) return SC_DOCUMENT_MACHINE;
  if (sc_ends_with(sc_base_name(name) + (*sc_base_name(name) == '.'), ".profile")) return SC_DOCUMENT_PROFILE;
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
  document->may_change_kind = document->kind == SC_DOCUMENT_FOREIGN &&
                              (sc_ends_with(name, ".json") || sc_starts_with(language, "json"));
  sc_document_recognise(document, false);
  free(name);
  return document;
}

void sc_document_free(sc_document *document) {
  sc_text_close(&document->text);
  free(document->uri);
  free(document);
}

/* One key is not enough: a calendar's entries have a "StartAt" too. */
bool sc_document_recognise(sc_document *document, bool is_glance) {
  if (document->kind != SC_DOCUMENT_FOREIGN || !document->may_change_kind) return false;
  sc_buffer json = {0};
  sc_text_copy(&document->text, (sc_span){0, SC_MIN(document->text.length, is_glance ? GLANCE : UINT32_MAX)},
               &json);
  bool is_machine = sc_json_has_key(sc_buffer_string(&json), "\"StartAt\"") &&
                    sc_json_has_key(sc_buffer_string(&json), "\"States\"");
  sc_vector_free(&json);
  if (is_machine) document->kind = SC_DOCUMENT_MACHINE;
  return is_machine;
}
