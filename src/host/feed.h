/* The lines that a monitor writes to a pipe, a terminal or the end of a file. */
#ifndef SC_HOST_FEED_H
#define SC_HOST_FEED_H

#include <uv.h>

#include "base/decode.h"

typedef struct sc_feed {
  const char *path;
  void (*take_line)(struct sc_feed *feed, const char *line); /* is given NULL for one that is far too long */
  size_t line_number;

  int descriptor;
  bool is_polled, is_overlong, follows_return;
  uv_poll_t poll;
  sc_decoder decoder;
  sc_buffer partial;
} sc_feed;

/* The caller has set `path`, which may be "-", and `take_line`. Returns 0, or an errno. */
int sc_feed_open(sc_feed *feed, uv_loop_t *loop);

/* Reads what has been added to a plain file, which the loop cannot wait for. */
void sc_feed_catch_up(sc_feed *feed);

/* The loop's handles must have been closed. */
void sc_feed_close(sc_feed *feed);

#endif
