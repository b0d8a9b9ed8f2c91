#include "host/ignored.h"

#include <sys/stat.h>
#include <unistd.h>

#include "host/file.h"
#include "host/process.h"
#include "host/saving.h"

/* A repository's settings may name a program for git to run. */
#define LIST_IGNORED                                                                                         \
  "-c", "core.fsmonitor=false", "ls-files", "-z", "--others", "--ignored", "--exclude-standard",             \
      "--directory", NULL

static bool has(const char *folder, const char *name) {
  char *path = sc_join_path(folder, name);
  bool exists = access(path, F_OK) == 0;
  free(path);
  return exists;
}

/* A download has its .gitignore and no repository, so git is lent an empty one. */
static void list_with_empty_repository(sc_process *git, const char *folder) {
  static const char *const parts[] = {"objects", "refs", "HEAD"};
  const char *temporary = sc_temporary_folder(); /* git, in another folder, would miss a relative one */
  char *repository = sc_format("%s/sidecar-XXXXXX", *temporary == '/' ? temporary : "/tmp");
  if (mkdtemp(repository)) {
    sc_strings made = {0};
    for (size_t i = 0; i < SC_COUNT(parts); i++) sc_push(&made, sc_join_path(repository, parts[i]));
    if (mkdir(made.items[0], S_IRWXU) == 0 && mkdir(made.items[1], S_IRWXU) == 0 &&
        !sc_save(made.items[2], sc_slice_of("ref: refs/heads/main\n")))
      sc_process_run(
          git, (const char *[]){"git", "-C", folder, "--git-dir", repository, "--work-tree=.", LIST_IGNORED});
    sc_each (path, &made)
      if (rmdir(*path) != 0) unlink(*path);
    rmdir(repository);
    sc_strings_free(&made);
  }
  free(repository);
}

void sc_add_ignored(sc_names *paths, const char *folder, bool is_start) {
  if (!is_start && !has(folder, ".git")) return;
  sc_process git = {0};
  if (!sc_process_run(&git, (const char *[]){"git", "-C", folder, "check-ignore", "--quiet", ".", NULL}) &&
      !git.has_succeeded) {
    sc_process_run(&git, (const char *[]){"git", "-C", folder, LIST_IGNORED});
    if (!git.has_succeeded && !has(folder, ".git") && has(folder, ".gitignore"))
      list_with_empty_repository(&git, folder);
  }
  const char *end = sc_buffer_string(&git.output) + git.output.count;
  for (const char *entry = git.output.items; git.has_succeeded && entry < end; entry += strlen(entry) + 1) {
    char *path = sc_join_path(folder, entry);
    sc_intern(paths, (sc_slice){path, strlen(path) - sc_ends_with(path, "/")});
    free(path);
  }
  sc_process_free(&git);
}
