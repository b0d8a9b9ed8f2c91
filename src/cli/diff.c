/* sidecar diff */
#include <errno.h>
#include <unistd.h>

#include "change/alignment.h"
#include "cli/sink.h"
#include "host/git.h"
#include "host/lineage.h"
#include "host/succession.h"
#include "host/usage.h"

typedef struct diff {
  sc_options *options;
  sc_project base; /* borrows all that it has from the options' project */
  sc_sink sink;
  sc_memo memo;
  sc_store *store; /* of the old versions */
  bool lacks_profile;
} diff;

static void compare(diff *self, sc_descent descent, bool is_renamed, bool is_last) {
  sc_job *old = descent.from ? sc_job_new_for_once(&self->base, descent.from, self->store) : NULL;
  sc_job *job =
      descent.to ? sc_job_new_for_once(&self->options->project, descent.to, &self->memo.store) : NULL;
  const char *machine = old ? sc_target_machine(descent.from) : NULL;
  sc_comparison comparison = {.fate = !old         ? SC_ADDED
                                      : !job       ? SC_DELETED
                                      : is_renamed ? SC_RENAMED
                                                   : SC_KEPT,
                              .base_file = old ? sc_copy_string(descent.from->path) : NULL,
                              .base_machine = machine ? sc_copy_string(machine) : NULL};
  sc_outcome outcome = sc_succeed(&comparison, old, job);
  if (job) sc_excuse_settings(job);
  sc_sink_add(&self->sink, outcome);
  if (job) (is_last ? sc_job_abandon : sc_job_free)(job);
  if (old) sc_job_free(old);
  sc_comparison_free(&comparison);
}

static sc_search search_file(diff *self, const char *path, size_t found_before) {
  sc_search search = {.project = &self->options->project, .store = &self->memo.store};
  struct stat status;
  if (!sc_is_standard_input(path) && stat(path, &status) != 0 && !self->sink.status)
    sc_diagnose_unreadable(&search.diagnostics, path, errno);
  sc_search_file(&search, path, true);
  sc_search_finish(&search);
  sc_sink_add_search(&self->sink, &search, found_before + search.workflows.count);
  return search;
}

static sc_status compare_in_files(diff *self, const sc_targets *before, const sc_targets *after) {
  sc_lineage lineage = self->sink.status ? (sc_lineage){0} : sc_trace_lineage_in_file(before, after);
  sc_find_used_settings(&self->options->project, after, &self->memo.store);
  sc_each (each, &lineage) compare(self, *each, false, each == sc_last(&lineage));
  sc_vector_free(&lineage);
  return sc_sink_close(&self->sink);
}

static sc_status compare_files(diff *self) {
  sc_search before = search_file(self, self->options->paths.items[0], 1);
  sc_search after = search_file(self, self->options->paths.items[1], before.workflows.count);
  sc_status status = compare_in_files(self, &before.workflows, &after.workflows);
  sc_search_free(&before);
  sc_search_free(&after);
  return status;
}

/* Both sides have the one text, even if the file is a pipe or is saved meanwhile. */
static sc_status compare_with_other_values(diff *self) {
  self->memo.path = self->options->paths.items[0];
  self->base.profiles = (sc_strings){0};
  self->base.settings = (sc_settings){0};
  sc_search search = search_file(self, self->memo.path, 0);
  sc_status status = compare_in_files(self, &search.workflows, &search.workflows);
  sc_search_free(&search);
  return status;
}

/* A path that only the revision has is no error: its workflows have been deleted. */
static sc_search find_both_versions(diff *self, sc_git_tree *tree, sc_search *before) {
  sc_options *options = self->options;
  size_t kept = 0;
  sc_each (path, &options->paths) {
    size_t known = before->workflows.count;
    struct stat status;
    if (!sc_git_tree_covers(tree, *path)) {
      sc_file_error(&before->diagnostics, *path, "unsupported", "this is not in the repository at %s",
                    tree->top);
      continue;
    }
    sc_git_tree_search(tree, *path, before);
    if (stat(*path, &status) == 0 || before->workflows.count == known) options->paths.items[kept++] = *path;
  }
  options->paths.count = kept;
  return sc_find_workflows(options, &self->memo.store);
}

/* A file that an edit has left looking like no workflow has not been deleted, and must not pass unseen. But a
 * template may well lose its last machine. */
static void add_disfigured(const sc_targets *before, sc_search *after) {
  sc_names known = {0};
  sc_each (target, &after->workflows) sc_intern(&known, sc_slice_of(sc_without_dot(target->path)))->mark = 1;
  sc_each (old, before) {
    struct stat status;
    if (sc_intern(&known, sc_slice_of(sc_without_dot(old->path)))->mark++ || stat(old->path, &status) != 0 ||
        !S_ISREG(status.st_mode))
      continue;
    sc_search_file(after, old->path, true);
    sc_target *added = sc_last(&after->workflows);
    if (sc_target_machine(old) && added->form && !added->extract && !sc_target_is_broken(added))
      sc_target_free(&sc_pop(&after->workflows));
  }
  sc_names_free(&known);
}

static void compare_trees(diff *self, sc_git_tree *tree) {
  sc_search before = {.project = &self->options->project, .store = self->store = &tree->store};
  sc_each (profile, &self->base.profiles) sc_strings_add(&tree->from_disk, *profile);
  sc_each (properties, &self->base.property_files) sc_strings_add(&tree->from_disk, *properties);
  sc_search after = find_both_versions(self, tree, &before);
  add_disfigured(&before.workflows, &after);
  sc_search_finish(&before);
  sc_search_finish(&after);
  sc_mention_passed_over(&after);
  sc_lineage lineage = sc_trace_lineage(&before.workflows, self->store, &after.workflows);
  sc_sink_add_search(&self->sink, &before, 1);
  sc_sink_add_search(&self->sink, &after, lineage.count + before.diagnostics.list.count);
  self->sink.is_brief = true;
  sc_find_used_settings(&self->options->project, &after.workflows, &self->memo.store);
  if (self->sink.is_refused || self->lacks_profile) lineage.count = 0;
  sc_each (each, &lineage)
    compare(self, *each, each->from && each->to && sc_is_renaming(*each), each == sc_last(&lineage));
  sc_vector_free(&lineage);
  sc_search_free(&before);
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
  if (pipes && options->base)
    return sc_complain("standard input has no revision, so it does not go with --base");
  if (pipes > 1) return sc_complain("standard input can be read only once");
  bool has_other_values = options->project.settings.count || options->project.profiles.count;
  if (options->base || count == 2 || (count == 1 && has_other_values)) return SC_ALL_WELL;
  return sc_complain("diff needs two files, or --base REV, or one file with --set or --profile");
}

/* A missing one would otherwise be reported for each version of each workflow. */
static void look_for_profiles(diff *self) {
  sc_search search = {.project = &self->options->project};
  sc_each (profile, &search.project->profiles)
    if (!sc_is_standard_input(*profile) && access(*profile, R_OK) != 0)
      sc_diagnose_unreadable(&search.diagnostics, *profile, errno);
  self->lacks_profile = search.diagnostics.list.count > 0;
  sc_sink_add_search(&self->sink, &search, 1);
  sc_search_free(&search);
}

sc_status sc_command_diff(sc_options *options) {
  if (options->base && !options->paths.count) sc_push(&options->paths, ".");
  diff self = {
      .options = options, .base = options->project, .memo = sc_memo_new(), .store = &self.memo.store};
  if (check_usage(options) || !sc_sink_open(&self.sink, options)) return SC_BAD_INPUT;
  self.base.requirements = (sc_strings){0};
  self.base.parent = &options->project;
  look_for_profiles(&self);
  sc_status status = options->base               ? compare_with_revision(&self)
                     : options->paths.count == 2 ? compare_files(&self)
                                                 : compare_with_other_values(&self);
  sc_memo_free(&self.memo);
  return status;
}
