/* Which of a folder's Terraform files declares what. With it a form reads only the files that it needs, and a
 * search does not read a whole folder again for each form in it. */
#ifndef SC_FORM_DIRECTORY_H
#define SC_FORM_DIRECTORY_H

#include "base/names.h"

typedef struct sc_directory {
  sc_strings files;      /* their names, in order */
  sc_strings makers;     /* the names of those that may make machines */
  sc_strings overrides;  /* the names of the override files, which are no makers and declare nothing */
  sc_strings values;     /* the names of the .tfvars files that Terraform reads unasked */
  sc_names declarations; /* KIND.NAME; each means the name of its file. "tfvars" is a kind too. */
} sc_directory;

/* Those that have been made from one store. Zeroed, there are none. Threads may share them. */
typedef struct sc_directories {
  sc_names folders; /* each means its directory */
} sc_directories;

void sc_directories_free(sc_directories *directories);

struct sc_reader;

/* `folder` leads from that of the form. */
const sc_directory *sc_directory_of(struct sc_reader *reader, const char *folder);

/* The name of the file that has a declaration, as sc_declaration takes it; or NULL. */
const char *sc_directory_find(const sc_directory *directory, const char *kind, const char *name);

#endif
