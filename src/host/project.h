/* What the workflows of one run have in common: their languages, profiles, settings and requirements. */
#ifndef SC_HOST_PROJECT_H
#define SC_HOST_PROJECT_H

#include "form/form.h"
#include "host/settings.h"
#include "workflow/workflow.h"

/* A grammar or a schema that the user has named. */
typedef struct sc_named_file {
  sc_file file; /* without a name if there is none */
  sc_buffer text;
} sc_named_file;

/* Reads the file at `name`; or, if there is none, takes the built-in one of that name and `extension`. */
void sc_named_file_load(sc_named_file *named, const char *name, const char *extension,
                        sc_diagnostics *diagnostics);

/* A zeroed project has the built-in languages, in doubles. */
typedef struct sc_project {
  sc_arithmetic arithmetic;
  double confidence; /* the level of the results' intervals; 0 for none */
  sc_named_file grammar, schema;
  sc_strings profiles, requirements;
  sc_strings properties, property_files;
  sc_settings settings;
  const char *machine;       /* the only one to take from a form; may be NULL */
  struct sc_project *parent; /* whose languages it uses; may be NULL */
  sc_language *languages[SC_PRISM + 1];
  sc_grammar *json; /* for forms */
} sc_project;

void sc_project_free(sc_project *project);

/* It may have errors. */
const sc_language *sc_project_language(sc_project *project, sc_dialect dialect);

/* As sc_form_read. */
sc_form *sc_project_read_form(sc_project *project, const sc_file *file, sc_store *store,
                              sc_directories *directories);

/* Goes by the file's name or, where that does not tell, by its text. */
sc_dialect sc_project_dialect(const sc_project *project, const char *path, const char *text);

#endif
