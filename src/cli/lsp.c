/* sidecar lsp */
#include "cli/output.h"
#include "lsp/channel.h"

sc_status sc_command_lsp(sc_options *options) {
  /* The editor knows files by their whole paths. */
  sc_each (profile, &options->project.profiles) {
    char *whole = realpath(*profile, NULL);
    if (!whole) return sc_complain_of_profile(*profile);
    free(*profile);
    *profile = whole;
  }
  sc_server server = {.workspace.project = &options->project};
  int error = sc_serve(&server);
  bool was_shut_down = server.phase == SC_SHUT_DOWN;
  sc_server_free(&server);
  if (error) return sc_complain("cannot serve: %s", strerror(error));
  return was_shut_down ? SC_ALL_WELL : SC_NOT_SHUT_DOWN;
}
