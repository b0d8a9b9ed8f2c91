/* Runs a server on standard input and output, and has it follow the files that it reads. */
#ifndef SC_LSP_CHANNEL_H
#define SC_LSP_CHANNEL_H

#include "lsp/server.h"

/* Runs until the server exits, either stream closes or a signal comes. Returns 0, or an errno if it cannot
 * start. */
int sc_serve(sc_server *server);

#endif
