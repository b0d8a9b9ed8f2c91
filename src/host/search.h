/* Finds the workflows in folders. */
#ifndef SC_HOST_SEARCH_H
#define SC_HOST_SEARCH_H

#include "host/file.h"

typedef struct sc_search {
  sc_strings workflows;
  sc_strings folders; /* that were searched */
  sc_diagnostics diagnostics;
} sc_search;

/* Adds the workflows under a folder, in the order of their names. It passes over hidden files and folders,
 * node_modules, and links to folders. */
void sc_search_folder(sc_search *search, const char *folder);

/* The same, but it only lists the folders that are in this one. */
void sc_search_one_folder(sc_search *search, const char *folder);

void sc_search_free(sc_search *search);

/* Whether a search would take a file. */
bool sc_is_workflow(const char *path, sc_store *store);

/* Whether it would without reading it. */
bool sc_is_named_as_workflow(const char *path);

/* Whether it would look at what a folder has under that name. */
bool sc_is_searched(const char *name);

/* Whether the outermost object of some JSON, which may be broken further on, has a key. */
bool sc_json_has_key(const char *json, const char *quoted_key);

#endif
