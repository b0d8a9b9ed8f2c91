#include "host/project.h"

#include <errno.h>

#include "host/file.h"

void sc_named_file_load(sc_named_file *named, const char *name, const char *extension,
                        sc_diagnostics *diagnostics) {
  int error = sc_read_text(name, &named->text);
  char *full_name = sc_format("%s%s", name, sc_ends_with(name, extension) ? "" : extension);
  const sc_file *builtin = error == ENOENT || error == EISDIR ? sc_builtin(full_name) : NULL;
  named->file = builtin ? *builtin : (sc_file){name, sc_buffer_string(&named->text), named->text.count};
  if (error == ENOENT && !builtin && !strpbrk(name, "./"))
    sc_file_error(diagnostics, name, "unreadable", "there is no such file, and the built-in names are %s",
                  strcmp(extension, ".attr") ? "arithmetic, definition, json and mini"
                                             : "arithmetic, classic and reliability");
  else if (error && !builtin)
    sc_diagnose_unreadable(diagnostics, name, error);
  free(full_name);
}

void sc_project_free(sc_project *project) {
  for (size_t i = 0; i < SC_COUNT(project->languages); i++) sc_language_free(project->languages[i]);
  sc_grammar_free(project->json);
  sc_vector_free(&project->grammar.text);
  sc_vector_free(&project->schema.text);
  sc_strings_free(&project->profiles);
  sc_strings_free(&project->requirements);
  sc_strings_free(&project->properties);
  sc_strings_free(&project->property_files);
  sc_settings_free(&project->settings);
}

/* Each language is compiled by the first thread that needs it. */
static pthread_mutex_t compiling = PTHREAD_MUTEX_INITIALIZER;

const sc_language *sc_project_language(sc_project *project, sc_dialect dialect) {
  if (project->parent) project = project->parent;
  const sc_file *grammar = &project->grammar.file, *schema = &project->schema.file;
  sc_language **language = &project->languages[dialect];
  pthread_mutex_lock(&compiling);
  if (!*language) {
    *language = sc_language_new(dialect, grammar->name ? grammar : NULL, schema->name ? schema : NULL);
    sc_language_set_threads(*language, sc_count_cores());
  }
  pthread_mutex_unlock(&compiling);
  return *language;
}

sc_dialect sc_project_dialect(const sc_project *project, const char *path, const char *text) {
  if (project->grammar.file.name) return SC_CUSTOM;
  sc_idiom idiom = sc_idiom_of(path, text);
  return idiom == SC_IN_MINI ? SC_MINI : idiom == SC_IN_PRISM ? SC_PRISM : SC_STEP_FUNCTIONS;
}

typedef struct guarded_store {
  sc_store store;
  sc_store *inner;
} guarded_store;

/* A form may name any path, and reading a pipe or a device might never end. */
static int read_regular_file(sc_store *store, const char *path, sc_buffer *text) {
  sc_store *inner = SC_CONTAINER(store, guarded_store, store)->inner;
  return sc_is_special(path) ? ENOTSUP : inner->read(inner, path, text);
}

static void list_folder(sc_store *store, const char *folder, sc_strings *names) {
  sc_store *inner = SC_CONTAINER(store, guarded_store, store)->inner;
  inner->list(inner, folder, names);
}

sc_form *sc_project_read_form(sc_project *project, const sc_file *file, sc_store *store,
                              sc_directories *directories) {
  if (project->parent) project = project->parent;
  sc_diagnostics none = {0};
  pthread_mutex_lock(&compiling);
  if (!project->json) project->json = sc_grammar_new(sc_builtin("definition.grammar"), &none);
  pthread_mutex_unlock(&compiling);
  guarded_store guarded = {{.read = read_regular_file, .list = list_folder}, store};
  return sc_form_read(file, project->json, &guarded.store, directories);
}
