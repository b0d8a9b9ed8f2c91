/* A text that is open in the editor. */
#ifndef SC_LSP_DOCUMENT_H
#define SC_LSP_DOCUMENT_H

#include "host/target.h"

typedef enum sc_document_kind {
  SC_DOCUMENT_MINI,
  SC_DOCUMENT_MACHINE,
  SC_DOCUMENT_FORM,
  SC_DOCUMENT_PROFILE,
  SC_DOCUMENT_FOREIGN /* it is only kept up to date, in case it comes to have a machine */
} sc_document_kind;

typedef struct sc_document {
  char *uri;    /* as the editor spells it */
  sc_text text; /* whose name is the path of the file, or else the URI */
  long long version;
  sc_document_kind kind;
  bool is_file;
  bool may_change_kind; /* only its contents say whether it has a machine */
  sc_form *form;        /* held, if it is one */

  bool has_been_edited, has_news; /* since its diagnostics were last looked at */
  sc_hash published;              /* of those; zero if there were none */
} sc_document;

/* What the document with that URI is called, for the caller to free. */
char *sc_document_name(const char *uri);

/* The text is within SC_TEXT_LIMIT, and has yet to be recognised. */
sc_document *sc_document_new(const char *uri, const char *language, sc_slice text);
void sc_document_free(sc_document *document);

static inline bool sc_document_is_workflow(const sc_document *document) {
  return document->kind <= SC_DOCUMENT_FORM;
}

/* Reads a form again, and looks whether a foreign text has come to have a machine; a glance reads only the
 * start of that. Returns whether the document's targets may have changed. */
bool sc_document_recognise(sc_document *document, sc_project *project, bool is_glance);

/* The workflows in it, for the caller to free. */
sc_targets sc_document_targets(const sc_document *document);

#endif
