/* The grammars and schemas that the build embeds. */
#include "base/memory.h"
#include "sidecar.h"

#include "builtin.inc"

const sc_file *sc_builtin(const char *name) {
  for (size_t i = 0; i < SC_COUNT(builtins); i++)
    if (strcmp(builtins[i].name, name) == 0) return &builtins[i];
  return NULL;
}
