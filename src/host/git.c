#include "host/git.h"

#include <errno.h>

#include "form/recognise.h"
#include "host/process.h"

#define GIT(folder, ...) ((const char *const[]){"git", "-C", folder, __VA_ARGS__, NULL})

/* Leaves the one line of an answer without its line break. */
static char *take_line(sc_buffer *text) {
  if (text->count && *sc_last(text) == '\n') text->count--;
  return sc_buffer_take(text);
}

static bool run(sc_git_tree *tree, sc_process *git, const char *const arguments[]) {
  int error = sc_process_run(git, arguments);
  if (error && !tree->trouble.count)
    sc_buffer_format(&tree->trouble, "--base needs git, which cannot be run: %s", strerror(error));
  return git->has_succeeded;
}

static bool insist(sc_git_tree *tree, sc_process *git, const char *const arguments[]) {
  if (run(tree, git, arguments)) return true;
  for (size_t i = 0; i < git->errors.count; i++)
    if (git->errors.items[i] == '\n') git->errors.items[i] = ' ';
  if (!tree->trouble.count)
    sc_buffer_format(&tree->trouble, "--base needs a git repository, and git says: %s",
                     sc_buffer_string(&git->errors));
  return false;
}

/* ---- Paths ---- */

/* The real path of the nearest folder that exists, and then the rest. For the caller to free. */
static char *resolve(const char *path, size_t *existing) {
  char *start = sc_copy_string(path), *real = NULL;
  size_t length = strlen(start);
  while (!(real = sc_is_folder(*start ? start : ".") ? realpath(*start ? start : ".", NULL) : NULL) &&
         length) {
    do length--;
    while (length && start[length - 1] != '/');
    start[length] = '\0';
  }
  char *whole = sc_format("%s%s%s", real ? real : "", real && real[1] ? "/" : "", path + length);
  if (existing) *existing = strlen(whole) - strlen(path + length);
  free(start);
  free(real);
  return whole;
}

/* From the top, for the caller to free; or NULL. A folder that exists has a slash at its end. */
static char *inside(const sc_git_tree *tree, const char *path) {
  char *whole = resolve(path, NULL);
  char *rest = sc_starts_with(whole, tree->top) ? sc_copy_string(whole + strlen(tree->top)) : NULL;
  free(whole);
  return rest;
}

bool sc_git_tree_covers(const sc_git_tree *tree, const char *path) {
  char *name = inside(tree, path);
  bool is_covered = name != NULL;
  free(name);
  return is_covered;
}

static const sc_name *find(const sc_git_tree *tree, const char *path) {
  char *name = inside(tree, path);
  const sc_name *file = name ? sc_names_find(&tree->files, sc_slice_of(name)) : NULL;
  free(name);
  return file;
}

/* ---- Reading ---- */

/* The answer is "ID blob SIZE" and the bytes; or "symlink SIZE" and a path outside the repository; or
 * something is "missing" or "dangling". */
static int read_blob(sc_git_tree *tree, const sc_name *file, const char *path, sc_buffer *text) {
  char *request =
      file->meaning ? sc_format("%s\n", (char *)file->meaning) : sc_format("%s:%s\n", tree->id, file->text);
  sc_process git = {.input = sc_slice_of(request)};
  int error = sc_process_run(&git, GIT(tree->top, "cat-file", "--batch", "--follow-symlinks"));
  const char *answer = sc_buffer_string(&git.output), *end = strchr(answer, '\n');
  bool is_blob = end && sc_starts_with(answer + strcspn(answer, " "), " blob ") && git.has_succeeded;
  if (is_blob) sc_buffer_add(text, end + 1, git.output.count - (size_t)(end + 2 - answer));
  if (!is_blob && !error)
    error = sc_starts_with(answer, "symlink ") ? sc_read_bytes(path, text) : file->meaning ? EIO : ENOENT;
  if (error == EIO && !tree->trouble.count)
    sc_buffer_format(&tree->trouble, "git cannot read %s:%s; if this is a partial clone, fetch its blobs",
                     tree->store.label, file->text);
  sc_process_free(&git);
  free(request);
  return error;
}

static int read_file(sc_store *store, const char *path, sc_buffer *text) {
  sc_git_tree *tree = SC_CONTAINER(store, sc_git_tree, store);
  const sc_name *file = find(tree, path);
  text->count = 0;
  if (file && sc_strings_have(&tree->local, file->text)) return sc_read_text(path, text);
  if (file) return sc_finish_reading(read_blob(tree, file, path, text), text);
  bool is_on_disk = !sc_git_tree_covers(tree, path);
  sc_each (each, &tree->from_disk) is_on_disk |= strcmp(*each, path) == 0;
  return is_on_disk ? sc_read_text(path, text) : ENOENT;
}

/* From the top, with a slash at its end unless it is empty, for the caller to free. It is in the work tree.
 */
static char *folder_inside(const sc_git_tree *tree, const char *path) {
  char *name = inside(tree, path),
       *folder = sc_format("%s%s", name, !*name || sc_ends_with(name, "/") ? "" : "/");
  free(name);
  return folder;
}

static void list_folder(sc_store *store, const char *path, sc_strings *names) {
  const sc_git_tree *tree = SC_CONTAINER(store, sc_git_tree, store);
  if (!sc_git_tree_covers(tree, path)) {
    sc_disk.list(&sc_disk, path, names);
    return;
  }
  char *folder = folder_inside(tree, path);
  const sc_name *known = sc_names_find(&tree->folders, sc_slice_of(folder));
  for (const sc_name *file = known ? known->meaning : NULL; file; file = file->label)
    sc_strings_add(names, sc_base_name(file->text));
  free(folder);
}

/* ---- Opening ---- */

static void explain_absence(sc_git_tree *tree, sc_process *git, const char *revision) {
  bool is_shallow = run(tree, git, GIT(tree->top, "rev-parse", "--is-shallow-repository")) &&
                    sc_starts_with(sc_buffer_string(&git->output), "true");
  sc_buffer_format(
      &tree->trouble, "git knows no revision '%s' here%s", revision,
      is_shallow ? ", and this is a shallow clone. Run `git fetch --unshallow`, or fetch that revision; with "
                   "GitHub's actions/checkout set `fetch-depth: 0`, and in GitLab `GIT_DEPTH: 0`"
                 : ". Check its spelling, or `git fetch` it; a branch of the remote is called origin/NAME");
}

static sc_name *add_file(sc_git_tree *tree, const char *path) {
  sc_name *file = sc_names_find(&tree->files, sc_slice_of(path));
  if (file) return file;
  sc_name *folder = sc_intern(&tree->folders, (sc_slice){path, (size_t)(sc_base_name(path) - path)});
  file = sc_intern(&tree->files, sc_slice_of(path));
  file->label = folder->meaning;
  folder->meaning = file;
  return file;
}

/* Each entry is "MODE TYPE ID\tPATH". */
static void list_files(sc_git_tree *tree, sc_buffer *listing) {
  for (const char *entry = sc_buffer_string(listing); entry < listing->items + listing->count;
       entry += strlen(entry) + 1) {
    const char *type = strstr(entry, " blob "), *path = strchr(entry, '\t');
    if (!type || !path || type > path) continue;
    const char *id = type + strlen(" blob ");
    sc_name *file = add_file(tree, path + 1);
    if (!file->meaning && !sc_starts_with(entry, "120000"))
      file->meaning = sc_copy_bytes(id, (size_t)(path - id));
  }
}

static bool has_terraform(const sc_git_tree *tree) {
  for (const sc_name *file = NULL; (file = sc_names_next(&tree->files, file));)
    if (sc_is_named_as_terraform(file->text)) return true;
  return false;
}

/* Terraform's users have git ignore the files that set their variables. Those belong to every revision. */
static void add_local_files(sc_git_tree *tree, sc_process *git) {
  run(tree, git,
      GIT(tree->top, "ls-files", "-zoi", "--exclude-standard", "--directory", "--", "*.tfvars",
          "*.tfvars.json", "*override.tf", "*override.tf.json"));
  for (const char *path = sc_buffer_string(&git->output); path < git->output.items + git->output.count;
       path += strlen(path) + 1)
    if (!sc_ends_with(path, "/") && !sc_names_find(&tree->files, sc_slice_of(path)))
      sc_strings_add(&tree->local, add_file(tree, path)->text);
}

/* It takes two steps, since "REV^{tree}" would be misread after ":/text" or "REV:folder". */
static bool find_tree(sc_git_tree *tree, sc_process *git, const char *revision) {
  if (!*revision || *revision == '-' ||
      !run(tree, git, GIT(tree->top, "rev-parse", "--verify", "--quiet", revision)))
    return false;
  char *object = take_line(&git->output), *peeled = sc_format("%s^{tree}", object);
  if (*object != '^' && run(tree, git, GIT(tree->top, "rev-parse", "--verify", "--quiet", peeled)))
    tree->id = take_line(&git->output);
  free(object);
  free(peeled);
  return tree->id != NULL;
}

bool sc_git_tree_open(sc_git_tree *tree, const char *revision, const char *path) {
  *tree = (sc_git_tree){.store = {.read = read_file, .list = list_folder, .label = revision}};
  sc_process git = {0};
  size_t existing;
  char *folder = resolve(path, &existing);
  folder[existing] = '\0';
  if (insist(tree, &git, GIT(folder, "rev-parse", "--show-toplevel"))) {
    char *top = take_line(&git.output);
    tree->top = resolve(top, NULL);
    free(top);
    if (!find_tree(tree, &git, revision))
      explain_absence(tree, &git, revision);
    else if (insist(tree, &git, GIT(tree->top, "ls-tree", "-r", "-z", tree->id)))
      list_files(tree, &git.output);
    if (has_terraform(tree)) add_local_files(tree, &git);
  }
  free(folder);
  sc_process_free(&git);
  return !tree->trouble.count;
}

void sc_git_tree_close(sc_git_tree *tree) {
  for (sc_name *file = NULL; (file = sc_names_next(&tree->files, file));) free(file->meaning);
  sc_names_free(&tree->files);
  sc_names_free(&tree->folders);
  sc_strings_free(&tree->from_disk);
  sc_strings_free(&tree->local);
  sc_vector_free(&tree->trouble);
  free(tree->top);
  free(tree->id);
}

/* ---- Searching ---- */

static bool is_reached(const char *relative) {
  bool is_searched = true;
  for (size_t length; is_searched && *relative; relative += length + (relative[length] == '/')) {
    char *name = sc_copy_bytes(relative, length = strcspn(relative, "/"));
    is_searched = sc_is_searched(name);
    free(name);
  }
  return is_searched;
}

/* One run of git passes over the many files that cannot be definitions. Each match is "TREE:PATH". */
static void mark_candidates(sc_git_tree *tree) {
  sc_strings arguments = {0};
  const char *const *grep = GIT(tree->top, "grep", "--no-color", "--no-recurse-submodules", "-alzE",
                                sc_machine_pattern, tree->id, "--");
  while (*grep) sc_strings_add(&arguments, *grep++);
  for (const char *at = sc_definition_extensions; (at = strchr(at, '.')); at++)
    sc_push(&arguments, sc_format(":(icase)*%.*s", (int)strcspn(at, " "), at));
  sc_push(&arguments, NULL);
  sc_process git = {0};
  run(tree, &git, (const char *const *)arguments.items);
  sc_strings_free(&arguments);
  for (const char *match = sc_buffer_string(&git.output); match < git.output.items + git.output.count;
       match += strlen(match) + 1) {
    sc_name *file =
        sc_names_find(&tree->files, sc_slice_of(match + strcspn(match, ":") + (strchr(match, ':') != NULL)));
    if (file) file->mark = 1;
  }
  sc_process_free(&git);
}

void sc_git_tree_search(sc_git_tree *tree, const char *path, sc_search *search) {
  if (find(tree, path)) {
    sc_search_file(search, path, true);
    return;
  }
  char *folder = folder_inside(tree, path);
  mark_candidates(tree);
  for (sc_name *file = NULL; (file = sc_names_next(&tree->files, file));) {
    bool may_be_one = file->mark || sc_is_named_as_workflow(file->text) || sc_is_named_as_model(file->text);
    file->mark = 0;
    if (!may_be_one || !sc_starts_with(file->text, folder) || !is_reached(file->text + strlen(folder)))
      continue;
    char *found = sc_join_path(path, file->text + strlen(folder));
    sc_search_file(search, found, false);
    free(found);
  }
  free(folder);
}
