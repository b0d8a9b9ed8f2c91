#include "analysis/flint_loader.h"

#include <dlfcn.h>
#include <stdbool.h>

const sc_flint *sc_flint_load(void) {
  static sc_flint flint;
  void *library = dlopen(FLINT_SONAME, RTLD_LAZY);
  bool is_whole = library != NULL;
#define LOAD(function) is_whole = is_whole && (*(void **)&flint.function = dlsym(library, #function));
  SC_FLINT_FUNCTIONS(LOAD)
  return is_whole ? &flint : NULL;
}
