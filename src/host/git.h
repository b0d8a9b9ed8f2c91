/* The files of a git revision, read with the git program and with no checkout. */
#ifndef SC_HOST_GIT_H
#define SC_HOST_GIT_H

#include "base/names.h"
#include "host/search.h"

/* As a store it takes the paths of the work tree. One outside that is read from the disk. */
typedef struct sc_git_tree {
  sc_store store;
  char *top; /* of the work tree, with a slash at its end */
  char *id;
  sc_names files;       /* from the top. Each means the id of its blob; a link has none. */
  sc_names folders;     /* each means one of its files, whose label is the next */
  sc_strings from_disk; /* paths to read from there if the revision lacks them */
  sc_strings local;     /* of its files, those that only the work tree has */
  sc_buffer trouble;    /* what has gone wrong, and what to do about it */
} sc_git_tree;

/* Opens the revision of the repository that a path is in. Returns false if there is trouble. */
bool sc_git_tree_open(sc_git_tree *tree, const char *revision, const char *path);
void sc_git_tree_close(sc_git_tree *tree);

/* Whether a path, which need not exist, is in the work tree. */
bool sc_git_tree_covers(const sc_git_tree *tree, const char *path);

/* Adds the revision's workflows that a search of a path would find, named as it would name them. The search's
 * store is the tree. */
void sc_git_tree_search(sc_git_tree *tree, const char *path, sc_search *search);

#endif
