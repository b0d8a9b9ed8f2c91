/* Writing never blocks: an editor that is busy sending may not read until it has finished. */
#include "lsp/channel.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

#include "host/file.h"
#include "host/watcher.h"

enum { READ_SIZE = 1 << 16, PATIENCE_AT_EXIT_MS = 1000 };

typedef struct channel {
  sc_server *server;
  sc_watcher watcher;
  uv_poll_t readable, writable;
  uv_idle_t idle; /* for input from a file, which cannot be polled */
  bool is_waiting_to_write;
  int error;   /* of writing */
  size_t sent; /* of the server's output */
} channel;

static channel *channel_of(uv_loop_t *loop) { return SC_CONTAINER(loop, channel, watcher.loop); }

/* Returns 0 once all is sent, or an errno. */
static int send_output(channel *self) {
  sc_buffer *output = &self->server->output;
  while (self->sent < output->count) {
    ssize_t count = write(STDOUT_FILENO, output->items + self->sent, output->count - self->sent);
    if (count < 0 && errno != EINTR) return errno;
    if (count > 0) self->sent += (size_t)count;
  }
  self->sent = output->count = 0;
  if (output->capacity > READ_SIZE) sc_vector_free(output);
  return 0;
}

static void on_writable(uv_poll_t *poll, int status, int events);

static void flush(channel *self) {
  int error = send_output(self);
  if (!error) {
    sc_server_report(self->server);
    error = send_output(self);
  }
  if (error == EAGAIN && !self->is_waiting_to_write) uv_poll_start(&self->writable, UV_WRITABLE, on_writable);
  if (error != EAGAIN && self->is_waiting_to_write) uv_poll_stop(&self->writable);
  self->is_waiting_to_write = error == EAGAIN;
  if (error && error != EAGAIN) self->error = error;
  if (self->error) sc_watcher_stop(&self->watcher);
}

static void on_writable(uv_poll_t *poll, int status, int events) {
  (void)status, (void)events;
  flush(channel_of(poll->loop));
}

static void watch_files(channel *self) {
  sc_workspace *workspace = &self->server->workspace;
  workspace->has_new_files = false;
  sc_each (study, &workspace->studies)
    sc_each (input, &(*study)->job->inputs) {
      char *folder = sc_folder_of(input->path);
      if (*folder == '/') sc_watcher_add(&self->watcher, folder);
      free(folder);
    }
}

static void look(sc_watcher *watcher, bool has_new_names) {
  channel *self = channel_of(&watcher->loop);
  sc_workspace_refresh(&self->server->workspace, has_new_names);
  if (has_new_names) watch_files(self);
  flush(self);
}

static void receive(channel *self) {
  sc_server *server = self->server;
  sc_buffer *input = &server->input.bytes;
  sc_reserve(input, READ_SIZE);
  ssize_t count = read(STDIN_FILENO, input->items + input->count, READ_SIZE);
  if (count < 0 && (errno == EAGAIN || errno == EINTR)) return;
  if (count > 0) {
    input->count += (size_t)count;
    sc_server_work(server);
    if (server->workspace.has_new_files) watch_files(self);
    flush(self);
  }
  if (count <= 0 || server->has_exited) sc_watcher_stop(&self->watcher);
}

static void on_readable(uv_poll_t *poll, int status, int events) {
  (void)events;
  receive(channel_of(poll->loop));
  /* libuv stops polling after an error, and what was sent before it has still to be read. */
  if (status < 0) uv_poll_start(poll, UV_READABLE, on_readable);
}

static void on_idle(uv_idle_t *idle) { receive(channel_of(idle->loop)); }

static void start_reading(channel *self) {
  uv_loop_t *loop = &self->watcher.loop;
  if (uv_poll_init(loop, &self->readable, STDIN_FILENO) == 0) {
    uv_poll_start(&self->readable, UV_READABLE, on_readable);
  } else {
    uv_idle_init(loop, &self->idle);
    uv_idle_start(&self->idle, on_idle);
  }
}

static void send_last_output(channel *self) {
  struct pollfd output = {.fd = STDOUT_FILENO, .events = POLLOUT};
  while (send_output(self) == EAGAIN && poll(&output, 1, PATIENCE_AT_EXIT_MS) > 0) continue;
}

int sc_serve(sc_server *server) {
  int input_flags = fcntl(STDIN_FILENO, F_GETFL), output_flags = fcntl(STDOUT_FILENO, F_GETFL);
  if (input_flags < 0 || output_flags < 0) return errno;
  channel self = {.server = server, .watcher.look = look};
  int error = sc_watcher_open(&self.watcher);
  if (error) return error;
  /* This makes it non-blocking. It fails for a file, where a write never has to wait. */
  uv_poll_init(&self.watcher.loop, &self.writable, STDOUT_FILENO);
  start_reading(&self);
  sc_watcher_run(&self.watcher);
  send_last_output(&self);
  sc_watcher_close(&self.watcher);
  fcntl(STDIN_FILENO, F_SETFL, input_flags);
  fcntl(STDOUT_FILENO, F_SETFL, output_flags);
  return self.error;
}
