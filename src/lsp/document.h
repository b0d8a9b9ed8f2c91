/* A text that is open in the editor. */
#ifndef SC_LSP_DOCUMENT_H
#define SC_LSP_DOCUMENT_H

#include "base/hash.h"
#include "base/text.h"

typedef enum sc_document_kind {
  SC_DOCUMENT_MINI,
  SC_DOCUMENT_MACHINE,
  SC_DOCUMENT_PROFILE,
  SC_DOCUMENT_FOREIGN /* it is only kept up to date, in case it becomes a machine */
} sc_document_kind;

typedef struct sc_document {
  char *uri;    /* as the editor spells it */
  sc_text text; /* whose name is the path of the file, or else the URI */
  long long version;
  sc_document_kind kind;
  bool is_file;
  bool may_change_kind; /* it is JSON, and only its contents say whether it is a machine */

  bool has_been_edited, has_news; /* since its diagnostics were last looked at */
  sc_hash published;              /* of those; zero if there were none */
} sc_document;

/* What the document with that URI is called, for the caller to free. */
char *sc_document_name(const char *uri);

/* The text is within SC_TEXT_LIMIT. */
sc_document *sc_document_new(const char *uri, const char *language, sc_slice text);
void sc_document_free(sc_document *document);

static inline bool sc_document_is_workflow(const sc_document *document) {
  return document->kind == SC_DOCUMENT_MINI || document->kind == SC_DOCUMENT_MACHINE;
}

/* Makes a machine of foreign JSON that looks like one, and returns whether it did. A glance reads only the
 * start. */
bool sc_document_recognise(sc_document *document, bool is_glance);

#endif
