/* Finds the workflows in files and folders. */
#ifndef SC_HOST_SEARCH_H
#define SC_HOST_SEARCH_H

#include "host/target.h"

/* Set the project and the store, and zero the rest. */
typedef struct sc_search {
  sc_project *project;
  sc_store *store;
  size_t threads; /* that may read a folder's files at once, if the store allows that; 0 is as 1 */
  sc_targets workflows;
  sc_strings folders;      /* that were searched */
  sc_names other_machines; /* than the one that the project asks for */
  sc_names wanted;         /* the paths of the forms that were asked for */
  sc_directories directories;
  bool has_seen_cdk;
  char *cdk_code; /* a file that makes a machine with it; or NULL */
  sc_diagnostics diagnostics;
  sc_strings notes; /* on machines that it has passed over */
} sc_search;

/* Adds the workflows in a file. One that `is_wanted` is added even if it has none, so that its job can say
 * why. */
void sc_search_file(sc_search *search, const char *path, bool is_wanted);

/* Adds those under a folder, in the order of their files' names. It passes over hidden files and folders,
 * node_modules, links to folders, and what git ignores. */
void sc_search_folder(sc_search *search, const char *folder);

/* Adds those that are directly in a folder, ignored or not. */
void sc_search_one_folder(sc_search *search, const char *folder);

/* Keeps each workflow once, under its template or its module call if it has one; and only the machines that
 * the project asks for. */
void sc_search_finish(sc_search *search);

void sc_search_free(sc_search *search);

/* All the files under a folder, in order, and those that git ignores too. The caller frees them. */
sc_strings sc_files_under(const char *folder, sc_diagnostics *diagnostics);

/* Whether a search takes a file whatever is in it. */
bool sc_is_named_as_workflow(const char *path);

/* Whether it takes a file that turns out to be a PRISM model with properties. */
bool sc_is_named_as_model(const char *path);

/* Whether it looks at what a folder has under that name. */
bool sc_is_searched(const char *name);

#endif
