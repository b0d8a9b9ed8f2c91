#include "host/search.h"

#include <dirent.h>
#include <errno.h>
#include <sys/stat.h>

#include "host/file.h"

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

bool sc_is_workflow(const char *path) {
  if (sc_ends_with(path, ".mini") || sc_ends_with(path, ".asl.json") || sc_ends_with(path, ".asl"))
    return true;
  /* These cannot be read, and a check that passes must not hide that. */
  if (sc_ends_with(path, ".asl.yaml") || sc_ends_with(path, ".asl.yml")) return true;
  sc_buffer text = {0};
  bool found = sc_ends_with(path, ".json") && sc_read_text(path, &text) == 0 &&
               sc_json_has_key(sc_buffer_string(&text), "\"StartAt\"");
  sc_vector_free(&text);
  return found;
}

static int is_searched(const struct dirent *entry) {
  return *entry->d_name != '.' && strcmp(entry->d_name, "node_modules") != 0;
}

static char *join(const char *folder, const char *name) {
  if (strcmp(folder, ".") == 0) return sc_copy_string(name);
  return sc_format("%s%s%s", folder, sc_ends_with(folder, "/") ? "" : "/", name);
}

static void take_path(sc_search *search, char *path) {
  struct stat status;
  if (lstat(path, &status) == 0 && S_ISDIR(status.st_mode))
    sc_push(&search->folders, path);
  else if (stat(path, &status) == 0 && S_ISREG(status.st_mode) && sc_is_workflow(path))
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
    take_path(search, join(folder, entries[i]->d_name));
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
