/* sidecar lsp */
#include <errno.h>

#include "cli/output.h"
#include "lsp/channel.h"

/* The editor knows files by their whole paths. */
static sc_status find_profiles(sc_options *options) {
  sc_diagnostics diagnostics = {0};
  sc_each (profile, &options->project.profiles) {
    char *whole = realpath(*profile, NULL);
    if (whole)
      SC_SWAP(*profile, whole);
    else
      sc_diagnose_unreadable(&diagnostics, *profile, errno);
    free(whole);
  }
  sc_status status = sc_print_errors(options, &diagnostics);
  sc_diagnostics_free(&diagnostics);
  return status;
}

sc_status sc_command_lsp(sc_options *options) {
  if (find_profiles(options)) return SC_BAD_INPUT;
  sc_server server = {.workspace.project = &options->project};
  int error = sc_serve(&server);
  bool was_shut_down = server.phase == SC_SHUT_DOWN;
  sc_server_free(&server);
  if (error) return sc_complain("cannot serve: %s", strerror(error));
  return was_shut_down ? SC_ALL_WELL : SC_NOT_SHUT_DOWN;
}
