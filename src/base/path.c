#include "base/path.h"

char *sc_join_path(const char *folder, const char *name) {
  if (strcmp(folder, ".") == 0) return sc_copy_string(name);
  return sc_format("%s%s%s", folder, sc_ends_with(folder, "/") ? "" : "/", name);
}

char *sc_folder_of(const char *path) {
  size_t length = (size_t)(sc_base_name(path) - path);
  return length ? sc_copy_bytes(path, length) : sc_copy_string(".");
}

char *sc_path_beside(const char *file, const char *path) {
  char *whole = sc_format("%.*s%s", *path == '/' ? 0 : (int)(sc_base_name(file) - file), file, path);
  sc_buffer tidy = {0};
  size_t names = 0;
  if (*whole == '/') sc_push(&tidy, '/');
  for (const char *at = whole; *(at += strspn(at, "/"));) {
    sc_slice name = {at, strcspn(at, "/")};
    at += name.length;
    if (sc_slice_is(name, "..") && names) {
      for (names--, tidy.count--; tidy.count && *sc_last(&tidy) != '/';) tidy.count--;
    } else if (!sc_slice_is(name, ".")) {
      names += !sc_slice_is(name, "..");
      sc_buffer_format(&tidy, "%.*s/", (int)name.length, name.bytes);
    }
  }
  tidy.count -= tidy.count > 1;
  free(whole);
  /* "-" alone would be standard input. */
  return sc_slice_is(sc_buffer_slice(&tidy), "-") ? (sc_vector_free(&tidy), sc_copy_string("./-"))
                                                  : sc_buffer_take(&tidy);
}
