#include "host/search.h"

#include <dirent.h>
#include <errno.h>
#include <sys/stat.h>

bool sc_json_has_key(const char *json, const char *quoted_key) {
  int depth = 0;
  for (const char *at = json; *(at += strcspn(at, "\"{}[]")); at += *at != '\0') {
    depth += (*at == '{' || *at == '[') - (*at == '}' || *at == ']');
    if (*at != '"') continue;
    const char *string = at++;
    while (*(at += strcspn(at, "\"\\\n")) == '\\') at += at[1] ? 2 : 1;
    if (depth == 1 && sc_starts_with(string, quoted_key) && at[1 + strspn(at + 1, " \t\r\n")] == ':')
      return true;
  }
  return false;
}

bool sc_is_named_as_workflow(const char *path) {
  if (sc_ends_with(path, ".mini") || sc_ends_with(path, ".asl.json") || sc_ends_with(path, ".asl"))
    return true;
  /* These cannot be read, and a check that passes must not hide that. */
  return sc_ends_with(path, ".asl.yaml") || sc_ends_with(path, ".asl.yml");
}

bool sc_is_workflow(const char *path, sc_store *store) {
  if (sc_is_named_as_workflow(path)) return true;
  sc_buffer text = {0};
  bool found = sc_ends_with(path, ".json") && sc_store_read(store, path, &text) == 0 &&
               sc_json_has_key(sc_buffer_string(&text), "\"StartAt\"");
  sc_vector_free(&text);
  return found;
}

bool sc_is_searched(const char *name) { return *name != '.' && strcmp(name, "node_modules") != 0; }

static int is_searched(const struct dirent *entry) { return sc_is_searched(entry->d_name); }

static void take_path(sc_search *search, char *path) {
  struct stat status;
  if (lstat(path, &status) == 0 && S_ISDIR(status.st_mode))
    sc_push(&search->folders, path);
  else if (stat(path, &status) == 0 && S_ISREG(status.st_mode) && sc_is_workflow(path, NULL))
    sc_push(&search->workflows, path);
  else
    free(path);
}

void sc_search_one_folder(sc_search *search, const char *folder) {
  struct dirent **entries;
  int count = scandir(folder, &entries, is_searched, alphasort);
  if (count < 0) {
    sc_file_error(&search->diagnostics, folder, "unreadable", "cannot read the folder: %s", strerror(errno));
    return;
  }
  for (int i = 0; i < count; i++) {
    take_path(search, sc_join_path(folder, entries[i]->d_name));
    free(entries[i]);
  }
  free(entries);
}

void sc_search_folder(sc_search *search, const char *folder) {
  size_t first = search->workflows.count;
  sc_push(&search->folders, sc_copy_string(folder));
  for (size_t next = search->folders.count - 1; next < search->folders.count; next++)
    sc_search_one_folder(search, search->folders.items[next]);
  if (search->workflows.count > first)
    sc_strings_sort(&(sc_strings){search->workflows.items + first, search->workflows.count - first, 0});
}

void sc_search_free(sc_search *search) {
  sc_strings_free(&search->workflows);
  sc_strings_free(&search->folders);
  sc_diagnostics_free(&search->diagnostics);
}
