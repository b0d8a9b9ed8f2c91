#include "lsp/uri.h"

#include <strings.h>

#include "base/unicode.h"

static const char *after(const char *text, const char *prefix) {
  return strncasecmp(text, prefix, strlen(prefix)) == 0 ? text + strlen(prefix) : NULL;
}

/* Some editors escape too little, so a '#', a '?' and a lone '%' all count as themselves. */
char *sc_path_of_uri(const char *uri) {
  const char *at = after(uri, "file://localhost");
  if (!at) at = after(uri, "file://");
  if (!at) at = after(uri, "file:");
  if (!at || *at != '/') return NULL;
  sc_buffer path = {0};
  for (; *at; at++) {
    int32_t byte = *at == '%' ? sc_hexadecimal((sc_slice){at + 1, strnlen(at + 1, 2)}, 2) : -1;
    sc_push(&path, (char)(byte > 0 ? byte : *at));
    if (byte > 0) at += 2;
  }
  return sc_buffer_take(&path);
}

char *sc_uri_of_path(const char *path) {
  sc_buffer uri = {0};
  sc_buffer_add_string(&uri, "file://");
  sc_buffer_add_escaped_path(&uri, path);
  return sc_buffer_take(&uri);
}
