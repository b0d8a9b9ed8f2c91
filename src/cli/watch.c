/* sidecar watch */
#include <errno.h>

#include "base/unicode.h"
#include "cli/language.h"
#include "cli/output.h"
#include "cli/watched.h"
#include "host/feed.h"
#include "host/file.h"
#include "host/usage.h"
#include "host/watcher.h"

typedef struct session {
  sc_options *options;
  sc_watcher watcher;
  sc_feed feed;
  sc_watched_language language;
  sc_names paths; /* the keys of targets. Each means its sc_watched, or nothing any more. */
} session;

static sc_watched *next_watched(const session *self, sc_name **path) {
  while ((*path = sc_names_next(&self->paths, *path)) && !(*path)->meaning) continue;
  return *path ? (*path)->meaning : NULL;
}

static void watch_folder_of(session *self, const char *path) {
  if (!path) return;
  char *folder = sc_folder_of(path);
  sc_watcher_add(&self->watcher, folder);
  free(folder);
}

/* What a search says of a file or of a key. It has seen, and may not have kept, what is IS_SEEN or IS_SOUND.
 */
enum { IS_WATCHED = 1, IS_FOUND = 2, IS_SEEN = 4, IS_SOUND = 8 };

static sc_name *file_of(sc_names *files, const char *path) { return sc_intern(files, sc_slice_of(path)); }

static void mark_key(session *self, const sc_target *target, size_t mark) {
  char *text = sc_target_key(target);
  sc_name *key = sc_names_find(&self->paths, sc_slice_of(text));
  if (key && key->meaning) key->mark = mark;
  free(text);
}

static void mark_seen(session *self, sc_names *files, const sc_targets *targets) {
  sc_each (target, targets) {
    if (target->extract) file_of(files, target->path)->mark |= IS_SEEN;
    if (!sc_target_is_unreadable(target)) mark_key(self, target, IS_SOUND);
  }
}

static void mark_watched(const session *self, sc_names *files) {
  sc_name *key = NULL;
  for (sc_watched *watched; (watched = next_watched(self, &key));) {
    const sc_origin *origin =
        watched->job->workflow ? sc_workflow_source(watched->job->workflow)->tree.text.origin : NULL;
    file_of(files, sc_job_path(watched->job))->mark |= IS_WATCHED;
    if (origin) file_of(files, origin->file->name)->mark |= IS_WATCHED;
  }
}

/* Returns whether it is new. */
static bool watch_target(session *self, sc_names *files, const sc_target *target, bool is_first) {
  if (!target->extract && file_of(files, target->path)->mark & IS_WATCHED) {
    mark_key(self, target, 0);
    return false;
  }
  watch_folder_of(self, target->path);
  watch_folder_of(self, sc_target_elsewhere(target));
  watch_folder_of(self, sc_target_home(target));
  if (target->extract) file_of(files, target->path)->mark |= IS_FOUND;
  char *text = sc_target_key(target);
  sc_name *key = sc_intern(&self->paths, sc_slice_of(text));
  free(text);
  key->mark = IS_FOUND;
  sc_watched *known = key->meaning;
  if (!known) key->meaning = sc_watched_new(self->options, target, !is_first);
  if (known && target->extract) sc_job_renew(known->job, target->form);
  return !known;
}

/* A form that is broken, or is in the middle of a save, leaves its machines as they are. One that is sound
 * says which there are. What a search passes over stays only to tell why it has lost its results. */
static bool has_gone(const sc_watched *watched, size_t key, size_t file) {
  if (key == IS_FOUND) return false;
  return key == IS_SOUND || file & IS_FOUND || (file & IS_SEEN && !watched->shown.results.count);
}

/* Finishes the search. Returns whether any of its workflows is new. */
static bool watch_findings(session *self, sc_search *search, bool is_first) {
  bool has_new = false;
  sc_names files = {0};
  mark_watched(self, &files);
  mark_seen(self, &files, &search->workflows);
  sc_search_finish(search);
  sc_each (target, &search->workflows) has_new |= watch_target(self, &files, target, is_first);
  sc_name *key = NULL;
  for (sc_watched *watched; (watched = next_watched(self, &key)); key->mark = 0) {
    if (!has_gone(watched, key->mark, file_of(&files, sc_job_path(watched->job))->mark)) continue;
    sc_watched_free(watched);
    key->meaning = NULL;
  }
  sc_names_free(&files);
  return has_new;
}

/* Folders are watched before their files are read, so that no save falls between the two. A workflow that is
 * no longer found stays, and says once that it cannot be read. */
static sc_status find_workflows(session *self, bool is_first) {
  sc_search search = sc_find_workflows(self->options, &sc_disk);
  sc_each (folder, &search.folders) sc_watcher_add(&self->watcher, *folder);
  sc_each (profile, &self->options->project.profiles) watch_folder_of(self, *profile);
  watch_folder_of(self, self->options->feed);
  watch_folder_of(self, self->options->grammar);
  watch_folder_of(self, self->options->attrs);
  if (watch_findings(self, &search, is_first))
    sc_find_used_settings(&self->options->project, &search.workflows, &sc_disk);
  if (is_first) sc_mention_passed_over(&search);
  sc_status status = is_first ? sc_print_errors(self->options, &search.diagnostics) : SC_ALL_WELL;
  if (is_first && !status && !search.workflows.count)
    sc_complain("there is no workflow here yet; waiting for one");
  sc_search_free(&search);
  return status;
}

static void follow_language(session *self) {
  if (!sc_language_has_been_saved(&self->language)) return;
  sc_name *key = NULL;
  for (sc_watched *watched; (watched = next_watched(self, &key));) sc_watched_restart(watched);
  sc_adopt_saved_language(&self->language);
}

static void follow_workflows(session *self) {
  sc_names files = {0};
  sc_round round = {0};
  sc_name *key = NULL;
  for (sc_watched *watched; (watched = next_watched(self, &key));) {
    watched->speaks_for_file = !file_of(&files, sc_job_path(watched->job))->mark++;
    sc_watched_look(watched, &round);
  }
  sc_round_end(&round);
  sc_names_free(&files);
}

static void look(sc_watcher *watcher, bool has_new_names) {
  session *self = SC_CONTAINER(watcher, session, watcher);
  if (has_new_names) find_workflows(self, false);
  follow_language(self);
  follow_workflows(self);
  if (self->options->feed) sc_feed_catch_up(&self->feed);
  if (ferror(stdout)) sc_watcher_stop(watcher);
}

static void warn(const session *self, const char *line, const char *reason) {
  char *message = sc_format("this line is passed over: %s", reason);
  sc_diagnostic warning = {.severity = SC_WARNING,
                           .code = "bad-reading",
                           .message = message,
                           .file = sc_name_of_path(self->feed.path),
                           .line = self->feed.line_number,
                           .column = 1,
                           .length = strlen(line),
                           .excerpt = line};
  sc_page page = sc_page_for(self->options, stderr);
  sc_write_diagnostic(&page, &warning);
  sc_print(&page, stderr);
  free(message);
}

static void offer(session *self, const char *line, const sc_settings *readings) {
  sc_buffer objection = {0};
  sc_uptake most = SC_UNUSED;
  sc_name *path = NULL;
  sc_buffer_add_string(&objection, "no workflow uses it");
  for (sc_watched *watched; (watched = next_watched(self, &path));) {
    sc_uptake uptake = sc_watched_try(watched, readings, &objection);
    if (uptake == SC_REFUSED && most != SC_REFUSED) warn(self, line, sc_buffer_string(&objection));
    most = SC_MAX(most, uptake);
  }
  if (most == SC_UNUSED) warn(self, line, sc_buffer_string(&objection));
  sc_vector_free(&objection);
}

static void take_line(sc_feed *feed, const char *line) {
  session *self = SC_CONTAINER(feed, session, feed);
  const char *start = line;
  while (start && (*start == ' ' || *start == '\t' || sc_no_break_space(start)))
    start += SC_MAX(sc_no_break_space(start), 1);
  if (start && (!*start || *start == '#' || sc_starts_with(start, "//"))) return;
  sc_settings readings = {0};
  if (!line)
    warn(self, "", "it is too long");
  else if (!sc_settings_read(&readings, line))
    warn(self, line, "it is not of the form NAME=VALUE[,...], with a point in decimals");
  else
    offer(self, line, &readings);
  sc_settings_free(&readings);
}

static sc_status check_paths(const sc_options *options) {
  sc_diagnostics diagnostics = {0};
  sc_each (path, &options->paths) {
    struct stat status = {0};
    if (!sc_is_standard_input(*path) && stat(*path, &status) != 0)
      sc_diagnose_unreadable(&diagnostics, *path, errno);
    else if (sc_is_standard_input(*path) || !(S_ISREG(status.st_mode) || S_ISDIR(status.st_mode)))
      sc_file_error(&diagnostics, *path, "unsupported", "only files and folders can be watched");
  }
  sc_status status = sc_print_errors(options, &diagnostics);
  sc_diagnostics_free(&diagnostics);
  return status;
}

static sc_status run(session *self) {
  int error = self->feed.path ? sc_feed_open(&self->feed, &self->watcher.loop) : 0;
  if (error) return sc_complain("cannot read the feed '%s': %s", self->feed.path, strerror(error));
  if (find_workflows(self, true) && !sc_names_next(&self->paths, NULL)) return SC_BAD_INPUT;
  look(&self->watcher, false);
  sc_watcher_run(&self->watcher);
  return SC_ALL_WELL;
}

sc_status sc_command_watch(sc_options *options) {
  if (check_paths(options)) return SC_BAD_INPUT;
  session self = {.options = options,
                  .watcher.look = look,
                  .language = sc_watch_language(options),
                  .feed = {.path = options->feed, .take_line = take_line, .descriptor = -1}};
  int error = sc_watcher_open(&self.watcher);
  if (error) return sc_complain("cannot watch: %s", strerror(error));
  sc_status status = run(&self);
  sc_watcher_close(&self.watcher);
  sc_feed_close(&self.feed);
  sc_name *path = NULL;
  for (sc_watched *watched; (watched = next_watched(&self, &path));) sc_watched_free(watched);
  sc_names_free(&self.paths);
  return status;
}
