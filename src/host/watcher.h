/* Says when files may have changed. It watches folders, not files, since many editors save by renaming. */
#ifndef SC_HOST_WATCHER_H
#define SC_HOST_WATCHER_H

#include <uv.h>

#include "base/buffer.h"

typedef struct sc_watcher {
  /* Is called once a burst of events is over, and every so often without one, for the file systems that send
   * none. `has_new_names` is whether a folder may have gained or lost a workflow. */
  void (*look)(struct sc_watcher *watcher, bool has_new_names);

  uv_loop_t loop;
  uv_timer_t quiet, tick;
  uv_signal_t interrupt, terminate;
  struct sc_watched_folder *folders;
  uint64_t burst_start; /* 0 outside a burst */
  unsigned ticks;
  bool has_new_names;
} sc_watcher;

/* The caller has set `look`. Returns 0, or an errno. */
int sc_watcher_open(sc_watcher *watcher);

/* Watches a folder, if that is not being done. */
void sc_watcher_add(sc_watcher *watcher, const char *path);

/* Runs until SIGINT, SIGTERM or sc_watcher_stop. */
void sc_watcher_run(sc_watcher *watcher);

static inline void sc_watcher_stop(sc_watcher *watcher) { uv_stop(&watcher->loop); }

/* Closes every handle of the loop. */
void sc_watcher_close(sc_watcher *watcher);

#endif
