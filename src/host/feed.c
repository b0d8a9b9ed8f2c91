#include "host/feed.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "host/file.h"

enum { LONGEST_LINE = 1 << 16 };

static void end_line(sc_feed *feed) {
  sc_decode_line(&feed->partial);
  feed->line_number++;
  feed->take_line(feed, feed->is_overlong ? NULL : sc_buffer_string(&feed->partial));
  feed->partial.count = 0;
  feed->is_overlong = false;
}

static void take_byte(sc_feed *feed, char byte) {
  bool ends_crlf = byte == '\n' && feed->follows_return;
  feed->follows_return = byte == '\r';
  if (ends_crlf) return;
  if (byte == '\n' || byte == '\r')
    end_line(feed);
  else if (feed->partial.count == LONGEST_LINE)
    feed->is_overlong = true;
  else
    sc_push(&feed->partial, (char)(byte ? byte : '?'));
}

static void take_bytes(sc_feed *feed, sc_slice bytes) {
  sc_buffer text = {0};
  sc_decoder_take(&feed->decoder, bytes, &text);
  sc_each (byte, &text) take_byte(feed, *byte);
  sc_vector_free(&text);
}

/* Returns what read() does. */
static ssize_t read_some(sc_feed *feed) {
  char bytes[4096];
  ssize_t got = read(feed->descriptor, bytes, sizeof bytes);
  if (got > 0) take_bytes(feed, (sc_slice){bytes, (size_t)got});
  return got;
}

static void on_readable(uv_poll_t *poll, int status, int events) {
  (void)status, (void)events;
  sc_feed *feed = SC_CONTAINER(poll, sc_feed, poll);
  ssize_t got = read_some(feed);
  if (got > 0 || (got < 0 && (errno == EAGAIN || errno == EINTR))) return;
  uv_poll_stop(poll);
  take_bytes(feed, sc_slice_of(""));
  if (feed->partial.count) end_line(feed);
}

/* A named pipe is opened for writing too, so that it does not end when one monitor goes and another comes. */
static int open_path(const char *path) {
  struct stat status;
  if (sc_is_standard_input(path)) return dup(STDIN_FILENO);
  bool is_named_pipe = lstat(path, &status) == 0 && S_ISFIFO(status.st_mode);
  return open(path, (is_named_pipe ? O_RDWR : O_RDONLY) | O_NONBLOCK | O_CLOEXEC);
}

int sc_feed_open(sc_feed *feed, uv_loop_t *loop) {
  feed->descriptor = open_path(feed->path);
  if (feed->descriptor < 0) return errno;
  struct stat status;
  if (fstat(feed->descriptor, &status) == 0 && S_ISDIR(status.st_mode)) return EISDIR;
  int flags = fcntl(feed->descriptor, F_GETFL);
  feed->is_polled = uv_poll_init(loop, &feed->poll, feed->descriptor) == 0;
  /* libuv has made it non-blocking, which on a terminal would reach standard output and the shell. */
  fcntl(feed->descriptor, F_SETFL, flags);
  return feed->is_polled ? -uv_poll_start(&feed->poll, UV_READABLE, on_readable) : 0;
}

/* A log that was cut short, or replaced by a new one, is read from its start. */
static void follow_rotation(sc_feed *feed, const struct stat *opened) {
  struct stat named;
  if (sc_is_standard_input(feed->path) || stat(feed->path, &named) != 0) return;
  if (named.st_ino == opened->st_ino && named.st_size >= lseek(feed->descriptor, 0, SEEK_CUR)) return;
  int descriptor = open_path(feed->path);
  if (descriptor < 0) return;
  close(feed->descriptor);
  feed->descriptor = descriptor;
  feed->partial.count = feed->line_number = 0;
  feed->is_overlong = feed->follows_return = false;
  sc_decoder_clear(&feed->decoder);
}

void sc_feed_catch_up(sc_feed *feed) {
  struct stat status;
  if (feed->is_polled || fstat(feed->descriptor, &status) != 0 || !S_ISREG(status.st_mode)) return;
  while (read_some(feed) > 0) continue;
  follow_rotation(feed, &status);
  while (read_some(feed) > 0) continue;
}

void sc_feed_close(sc_feed *feed) {
  if (feed->descriptor >= 0) close(feed->descriptor);
  sc_decoder_clear(&feed->decoder);
  sc_vector_free(&feed->partial);
}
