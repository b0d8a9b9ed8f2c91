/* The language server: bytes in, bytes out. It reads the files of workflows and profiles, and no stream. */
#ifndef SC_LSP_SERVER_H
#define SC_LSP_SERVER_H

#include "lsp/framing.h"
#include "lsp/rpc.h"
#include "lsp/workspace.h"

typedef enum sc_phase { SC_STARTING, SC_SERVING, SC_SHUT_DOWN } sc_phase;

/* Set the workspace's project, and zero the rest. */
typedef struct sc_server {
  sc_workspace workspace;
  sc_framer input;
  sc_buffer output; /* whoever sends it takes it away */
  sc_phase phase;
  bool has_exited;
  json_t *capabilities; /* the editor's */
  sc_unit unit;         /* of columns */
  json_int_t questions; /* that it has asked the editor */
} sc_server;

void sc_server_free(sc_server *server);

/* Handles the whole messages that have come. */
void sc_server_work(sc_server *server);

/* Tells the editor what has changed, unless it is behind with reading. */
void sc_server_report(sc_server *server);

/* Adds a diagnostics notification for a document: if they have changed, or if it has. */
void sc_publish(sc_server *server, sc_document *document);

/* Takes back those of a document that is closed. */
void sc_unpublish(sc_server *server, const sc_document *document);

/* One of a study's diagnostics, as it is published in the text that it points into. */
json_t *sc_diagnostic_json(const sc_server *server, sc_text *text, const sc_diagnostic *diagnostic);

#endif
