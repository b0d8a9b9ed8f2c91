#include "host/watcher.h"

#include <sys/stat.h>

#include "base/table.h"
#include "form/recognise.h"

enum { QUIET_MS = 25, LONGEST_BURST_MS = 500, TICK_MS = 250, TICKS_BETWEEN_SEARCHES = 40 };

typedef struct sc_watched_folder {
  uv_fs_event_t event;
  char *path;
  struct stat status;
  UT_hash_handle hh;
} folder;

static sc_watcher *watcher_of(uv_loop_t *loop) { return SC_CONTAINER(loop, sc_watcher, loop); }

static void look(sc_watcher *watcher) {
  bool has_new_names = watcher->has_new_names;
  watcher->has_new_names = false;
  watcher->burst_start = 0;
  watcher->look(watcher, has_new_names);
}

static void on_quiet(uv_timer_t *timer) { look(watcher_of(timer->loop)); }

static void on_tick(uv_timer_t *timer) {
  sc_watcher *watcher = watcher_of(timer->loop);
  watcher->has_new_names |= ++watcher->ticks % TICKS_BETWEEN_SEARCHES == 0;
  if (!watcher->burst_start) look(watcher);
}

/* What a JSON or YAML file holds decides which workflows it has, so writing one counts as a new name. */
static void on_event(uv_fs_event_t *event, const char *name, int kinds, int status) {
  sc_watcher *watcher = watcher_of(event->loop);
  watcher->has_new_names |= status != 0 || kinds & UV_RENAME || !name || sc_may_hold_definition(name);
  uint64_t now = uv_now(event->loop);
  if (!watcher->burst_start) watcher->burst_start = now;
  if (now - watcher->burst_start < LONGEST_BURST_MS) uv_timer_start(&watcher->quiet, on_quiet, QUIET_MS, 0);
}

static void on_signal(uv_signal_t *handle, int number) {
  (void)number;
  uv_stop(handle->loop);
}

int sc_watcher_open(sc_watcher *watcher) {
  uv_loop_t *loop = &watcher->loop;
  int error = uv_loop_init(loop);
  if (error) return -error;
  uv_timer_init(loop, &watcher->quiet);
  uv_timer_init(loop, &watcher->tick);
  uv_timer_start(&watcher->tick, on_tick, TICK_MS, TICK_MS);
  uv_signal_init(loop, &watcher->interrupt);
  uv_signal_init(loop, &watcher->terminate);
  uv_signal_start(&watcher->interrupt, on_signal, SIGINT);
  uv_signal_start(&watcher->terminate, on_signal, SIGTERM);
  return 0;
}

/* A folder that cannot be watched is left to the ticks. */
void sc_watcher_add(sc_watcher *watcher, const char *path) {
  struct stat status;
  if (stat(path, &status) != 0) return;
  folder *known;
  HASH_FIND_STR(watcher->folders, path, known);
  if (!known) {
    known = sc_new(folder);
    known->path = sc_copy_string(path);
    uv_fs_event_init(&watcher->loop, &known->event);
    HASH_ADD_STR(watcher->folders, path, known);
  }
  /* It may have been removed and made anew, even with the same inode. */
  if (status.st_ino == known->status.st_ino && status.st_ctim.tv_sec == known->status.st_ctim.tv_sec &&
      status.st_ctim.tv_nsec == known->status.st_ctim.tv_nsec)
    return;
  known->status = status;
  uv_fs_event_stop(&known->event);
  uv_fs_event_start(&known->event, on_event, path, 0);
}

void sc_watcher_run(sc_watcher *watcher) { uv_run(&watcher->loop, UV_RUN_DEFAULT); }

static void close_handle(uv_handle_t *handle, void *nothing) {
  (void)nothing;
  uv_close(handle, NULL);
}

void sc_watcher_close(sc_watcher *watcher) {
  uv_walk(&watcher->loop, close_handle, NULL);
  while (uv_run(&watcher->loop, UV_RUN_DEFAULT)) continue;
  uv_loop_close(&watcher->loop);
  folder *first = watcher->folders;
  HASH_CLEAR(hh, watcher->folders);
  for (folder *next; first; first = next) {
    next = first->hh.next;
    free(first->path);
    free(first);
  }
}
