/* The name of a file and its text, and then those of the files that it may name. Each machine in it is
 * analysed. */
#include <errno.h>

#include "base/unicode.h"
#include "form/form.h"
#include "fuzz.h"

enum { MOST_ANALYSED = 4 };

/* No file comes from the disk. */
typedef struct folder {
  sc_store store;
  sc_slice files;
} folder;

static int read_file(sc_store *store, const char *path, sc_buffer *text) {
  bool is_found = false;
  for (sc_slice rest = SC_CONTAINER(store, folder, store)->files; rest.length && !is_found;) {
    sc_file name = take_file(&rest, "name"), file = take_file(&rest, path);
    is_found = sc_slice_is((sc_slice){name.text, name.length}, path);
    if (is_found) sc_buffer_add(text, file.text, file.length);
    free_file(&name);
    free_file(&file);
  }
  return is_found ? 0 : ENOENT;
}

static void list_files(sc_store *store, const char *path, sc_strings *names) {
  (void)path;
  for (sc_slice rest = SC_CONTAINER(store, folder, store)->files; rest.length;) {
    sc_file name = take_file(&rest, "name"), file = take_file(&rest, "file");
    char *whole = sc_copy_bytes(name.text, name.length);
    sc_strings_add(names, sc_base_name(whole));
    free(whole);
    free_file(&name);
    free_file(&file);
  }
}

/* A diagnostic gives a name as valid UTF-8. */
static bool points_into(const sc_diagnostic *diagnostic, const sc_text *text) {
  sc_buffer name = {0};
  sc_buffer_add_valid(&name, sc_slice_of(text->name));
  bool is_named = strcmp(sc_buffer_string(&name), diagnostic->file) == 0;
  sc_vector_free(&name);
  return is_named && diagnostic->offset + diagnostic->length <= text->length;
}

static void check_places(const sc_form *form, const sc_diagnostics *diagnostics) {
  sc_each (diagnostic, &diagnostics->list) {
    bool is_inside = false;
    sc_each (file, &form->files) is_inside |= points_into(diagnostic, &(*file)->text);
    if (!is_inside) fail("\"%s\" points into none of the files", diagnostic->message);
  }
}

static void check_ties(const sc_origin *origin) {
  sc_each (tie, &origin->ties)
    if ((uint64_t)tie->original.offset + tie->original.length > origin->file->length)
      fail("the JSON at %u is tied to no part of its file", tie->made.offset);
}

static void analyse_machine(const sc_form *form, sc_extract *extract) {
  check_ties(&extract->origin);
  sc_each (fragment, &extract->origin.fragments) check_ties(fragment);
  sc_file json = {"json", sc_buffer_string(&extract->json), extract->json.count};
  sc_workflow *workflow = sc_workflow_new(builtin_language(SC_STEP_FUNCTIONS), SC_DOUBLE, &json);
  sc_source_set_origin(sc_workflow_source(workflow), &extract->origin);
  check_places(form, &analyse(workflow)->diagnostics);
  sc_workflow_free(workflow);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  sc_slice rest = {(const char *)data, size};
  sc_file name = take_file(&rest, "name");
  sc_buffer path = {0};
  sc_buffer_add_valid(&path, (sc_slice){name.text, name.length}); /* as diagnostics will give it */
  sc_file file = take_file(&rest, sc_buffer_string(&path));
  folder beside = {{.read = read_file, .list = list_files}, rest};
  sc_form *form = sc_form_read(&file, builtin_language(SC_STEP_FUNCTIONS)->grammar, &beside.store, NULL);
  free_file(&name);
  free_file(&file);
  sc_vector_free(&path);
  check_places(form, &form->diagnostics);
  sc_each (extract, &form->extracts) {
    check_places(form, &extract->diagnostics);
    if (extract->diagnostics.list.count && extract->json.count) fail("a machine has both JSON and an error");
    if (!extract->diagnostics.list.count && extract - form->extracts.items < MOST_ANALYSED)
      analyse_machine(form, extract);
  }
  sc_form_drop(form);
  return 0;
}
