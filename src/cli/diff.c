/* sidecar diff */
#include <errno.h>

#include "cli/sink.h"
#include "host/git.h"
#include "host/lineage.h"
#include "host/succession.h"

typedef struct diff {
  sc_options *options;
  sc_project base; /* borrows all that it has from the options' project */
  sc_sink sink;
  sc_store *store; /* of the old versions */
} diff;

static void compare(diff *self, sc_descent descent, sc_fate fate) {
  sc_job *old = descent.from ? sc_job_new(&self->base, descent.from) : NULL;
  sc_job *job = descent.to ? sc_job_new(&self->options->project, descent.to) : NULL;
  sc_comparison comparison = {.fate = fate, .base_file = old ? sc_copy_string(descent.from) : NULL};
  if (old) old->store = self->store;
  sc_sink_add(&self->sink, sc_succeed(&comparison, old, job));
  if (job) sc_job_free(job);
  if (old) sc_job_free(old);
  sc_comparison_free(&comparison);
}

static sc_status compare_files(diff *self) {
  const sc_options *options = self->options;
  if (options->paths.count == 1) {
    self->base.profiles = (sc_strings){0};
    self->base.settings = (sc_settings){0};
  }
  sc_search search = {0};
  sc_each (path, &options->paths) {
    struct stat status;
    if (!sc_is_standard_input(*path) && stat(*path, &status) != 0)
      sc_diagnose_unreadable(&search.diagnostics, *path, errno);
  }
  sc_sink_add_search(&self->sink, &search, 1);
  if (!self->sink.status)
    compare(self, (sc_descent){options->paths.items[0], *sc_last(&options->paths)}, SC_KEPT);
  sc_search_free(&search);
  return sc_sink_close(&self->sink);
}

/* A path that only the revision has is no error: its workflows have been deleted. */
static void find_both_versions(diff *self, sc_git_tree *tree, sc_strings *before, sc_search *after) {
  sc_options present = *self->options;
  memset(&present.paths, 0, sizeof present.paths);
  sc_each (path, &self->options->paths) {
    size_t known = before->count;
    struct stat status;
    if (!sc_git_tree_covers(tree, *path)) {
      sc_file_error(&after->diagnostics, *path, "unsupported", "this is not in the repository at %s",
                    tree->top);
      continue;
    }
    sc_git_tree_search(tree, *path, before);
    if (stat(*path, &status) == 0 || before->count == known) sc_push(&present.paths, *path);
  }
  sc_find_workflows(&present, after);
  sc_vector_free(&present.paths);
}

/* A definition that an edit has left looking like none has not been deleted, and must not pass unseen. */
static void add_disfigured(const sc_strings *before, sc_strings *after) {
  sc_names known = {0};
  sc_each (path, after) sc_intern(&known, sc_slice_of(sc_without_dot(*path)))->mark = 1;
  sc_each (path, before) {
    struct stat status;
    if (!sc_intern(&known, sc_slice_of(sc_without_dot(*path)))->mark++ && stat(*path, &status) == 0 &&
        S_ISREG(status.st_mode))
      sc_strings_add(after, *path);
  }
  sc_names_free(&known);
}

static void compare_trees(diff *self, sc_git_tree *tree) {
  sc_strings before = {0};
  sc_search after = {0};
  self->store = &tree->store;
  sc_each (profile, &self->base.profiles) sc_strings_add(&tree->from_disk, *profile);
  find_both_versions(self, tree, &before, &after);
  add_disfigured(&before, &after.workflows);
  sc_lineage lineage = sc_trace_lineage(&before, self->store, &after.workflows);
  sc_sink_add_search(&self->sink, &after, lineage.count);
  self->sink.is_brief = true;
  sc_each (each, &lineage)
    compare(self, *each,
            !each->from                         ? SC_ADDED
            : !each->to                         ? SC_DELETED
            : strcmp(each->from, each->to) != 0 ? SC_RENAMED
                                                : SC_KEPT);
  sc_vector_free(&lineage);
  sc_strings_free(&before);
  sc_search_free(&after);
}

static sc_status compare_with_revision(diff *self) {
  sc_git_tree tree;
  sc_status status = SC_BAD_INPUT;
  if (sc_git_tree_open(&tree, self->options->base, self->options->paths.items[0])) {
    compare_trees(self, &tree);
    status = sc_sink_close(&self->sink);
  }
  if (tree.trouble.count) status = sc_complain("%s", sc_buffer_string(&tree.trouble));
  sc_git_tree_close(&tree);
  return status;
}

static sc_status check_usage(const sc_options *options) {
  size_t count = options->paths.count, pipes = 0;
  sc_each (path, &options->paths) {
    pipes += sc_is_standard_input(*path);
    if (!options->base && sc_is_folder(*path))
      return sc_complain("diff takes a folder only with --base, as in: sidecar diff --base main %s", *path);
  }
  if (pipes > (!options->base && count == 2))
    return sc_complain("standard input can only be one of two files");
  bool has_other_values = options->project.settings.count || options->project.profiles.count;
  if (options->base || count == 2 || (count == 1 && has_other_values)) return SC_ALL_WELL;
  return sc_complain("diff needs two files, or --base REV, or one file with --set or --profile");
}

sc_status sc_command_diff(sc_options *options) {
  if (options->base && !options->paths.count) sc_push(&options->paths, ".");
  diff self = {.options = options, .base = options->project};
  if (check_usage(options) || !sc_sink_open(&self.sink, options)) return SC_BAD_INPUT;
  self.base.requirements = (sc_strings){0};
  self.base.parent = &options->project;
  return options->base ? compare_with_revision(&self) : compare_files(&self);
}
