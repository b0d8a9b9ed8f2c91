/* Between URIs and paths. Both functions return a string for the caller to free. */
#ifndef SC_LSP_URI_H
#define SC_LSP_URI_H

/* NULL if the URI is not of a file on this machine. */
char *sc_path_of_uri(const char *uri);

/* The path is absolute. */
char *sc_uri_of_path(const char *path);

#endif
