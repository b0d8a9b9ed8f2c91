#include "host/process.h"

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include "host/file.h"

enum { STREAMS = 3, READ_SIZE = 1 << 16, TICK_MS = 100 };

/* They are sockets, since a write to one can be kept from raising SIGPIPE. */
static int start(pid_t *child, struct pollfd ours[STREAMS], const char *const arguments[]) {
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  int theirs[STREAMS], error = 0;
  for (int i = 0; i < STREAMS; i++) {
    int pair[2] = {-1, -1};
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, pair) != 0) error = errno;
    ours[i] = (struct pollfd){.fd = pair[0], .events = i == STDIN_FILENO ? POLLOUT : POLLIN};
    posix_spawn_file_actions_adddup2(&actions, theirs[i] = pair[1], i);
  }
  if (!error) error = posix_spawnp(child, *arguments, &actions, NULL, (char *const *)arguments, environ);
  for (int i = 0; i < STREAMS; i++) close(theirs[i]);
  posix_spawn_file_actions_destroy(&actions);
  return error;
}

static void hang_up(struct pollfd *stream) {
  if (stream->fd >= 0) close(stream->fd);
  stream->fd = -1;
}

static void give(struct pollfd *stream, sc_slice *rest) {
  ssize_t count = rest->length ? send(stream->fd, rest->bytes, rest->length, MSG_NOSIGNAL | MSG_DONTWAIT) : 0;
  if (count > 0) *rest = (sc_slice){rest->bytes + count, rest->length - (size_t)count};
  if (!rest->length || (count < 0 && errno != EAGAIN && errno != EINTR)) hang_up(stream);
}

static void take(struct pollfd *stream, sc_buffer *bytes) {
  sc_reserve(bytes, READ_SIZE);
  ssize_t count = read(stream->fd, bytes->items + bytes->count, READ_SIZE);
  if (count > 0) bytes->count += (size_t)count;
  if (count == 0 || (count < 0 && errno != EINTR)) hang_up(stream);
}

static int converse(sc_process *process, struct pollfd streams[STREAMS]) {
  double start_time = sc_seconds_now();
  for (sc_slice rest = process->input; streams[STDOUT_FILENO].fd >= 0 || streams[STDERR_FILENO].fd >= 0;) {
    if (process->patience > 0 && sc_seconds_now() - start_time > process->patience) return ETIMEDOUT;
    if (process->output.count + process->errors.count > SC_TEXT_LIMIT + READ_SIZE) return EFBIG;
    if (poll(streams, STREAMS, TICK_MS) <= 0) continue;
    if (streams[STDIN_FILENO].revents) give(&streams[STDIN_FILENO], &rest);
    if (streams[STDOUT_FILENO].revents) take(&streams[STDOUT_FILENO], &process->output);
    if (streams[STDERR_FILENO].revents) take(&streams[STDERR_FILENO], &process->errors);
  }
  return 0;
}

int sc_process_run(sc_process *process, const char *const arguments[]) {
  pid_t child = 0;
  struct pollfd streams[STREAMS];
  process->output.count = process->errors.count = 0;
  int status = -1, error = start(&child, streams, arguments);
  bool has_started = !error;
  if (has_started) error = converse(process, streams);
  if (has_started && error) kill(child, SIGKILL);
  for (int i = 0; i < STREAMS; i++) hang_up(&streams[i]);
  while (has_started && waitpid(child, &status, 0) < 0 && errno == EINTR) continue;
  process->has_succeeded = !error && status == 0;
  return error;
}

void sc_process_free(sc_process *process) {
  sc_vector_free(&process->output);
  sc_vector_free(&process->errors);
}
