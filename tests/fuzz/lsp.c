/* What an editor sends, a line at a time. A line that starts with a brace is a message, and is given its
 * header. Any other goes into the stream as it is.
 *
 * The server reads the files beside a document. So a run ends at a URI that is neither `untitled:NAME` nor
 * `scratch:NAME`, which stands for a file in an empty folder. A file that a template names is never there. */
#include <errno.h>
#include <unistd.h>

#include "fuzz.h"
#include "host/file.h"
#include "lsp/server.h"

static char folder[] = "/tmp/sidecar-fuzz-XXXXXX", *folder_uri;

static void remove_folder(void) { (void)rmdir(folder); }

static int read_nothing(sc_store *store, const char *path, sc_buffer *text) {
  (void)store, (void)path, (void)text;
  return ENOENT;
}

static void make_folder(void) {
  sc_disk.read = read_nothing;
  if (!mkdtemp(folder) || atexit(remove_folder)) fail("there is no scratch folder");
  folder_uri = sc_format("file://%s/", folder);
}

static void add_message(sc_buffer *stream, sc_slice line) {
  static const char mark[] = "scratch:";
  sc_buffer body = {0};
  for (const char *at; (at = memmem(line.bytes, line.length, mark, strlen(mark)));) {
    sc_buffer_add(&body, line.bytes, (size_t)(at - line.bytes));
    sc_buffer_add_string(&body, folder_uri);
    at += strlen(mark);
    line = (sc_slice){at, line.length - (size_t)(at - line.bytes)};
  }
  sc_buffer_add(&body, line.bytes, line.length);
  sc_add_framed(stream, sc_buffer_slice(&body));
  sc_vector_free(&body);
}

static bool is_harmless(const char *uri) {
  if (!uri) return true;
  const char *prefix = sc_starts_with(uri, folder_uri) ? folder_uri : "untitled:";
  if (!sc_starts_with(uri, prefix)) return false;
  const char *name = uri + strlen(prefix);
  return !strchr(name, '/') && !strcasestr(name, "%2f");
}

/* `ahead` reads the stream just before the server does. */
static bool may_pass(sc_framer *ahead, sc_slice bytes) {
  bool may = true;
  sc_buffer_add(&ahead->bytes, bytes.bytes, bytes.length);
  sc_slice body;
  for (sc_frame frame; (frame = sc_framer_next(ahead, &body)) != SC_FRAME_INCOMPLETE;) {
    if (frame != SC_FRAME_MESSAGE) continue;
    sc_message message = sc_message_read(body);
    may &= is_harmless(json_string_value(sc_json_at(message.params, "textDocument.uri")));
    json_decref(message.whole);
  }
  return may;
}

static void check_output(sc_server *server) {
  sc_framer editor = {.bytes = server->output};
  server->output = (sc_buffer){0};
  sc_slice body;
  for (sc_frame frame; (frame = sc_framer_next(&editor, &body)) != SC_FRAME_INCOMPLETE;) {
    json_t *message =
        frame == SC_FRAME_MESSAGE ? json_loadb(body.bytes, body.length, JSON_ALLOW_NUL, NULL) : NULL;
    if (!message)
      fail("the server has sent what is not JSON:\n%.*s", (int)editor.bytes.count, editor.bytes.items);
    json_decref(message);
  }
  if (editor.bytes.count) fail("the server has sent half a message");
  sc_vector_free(&editor.bytes);
}

static sc_buffer take_line(sc_slice *rest) {
  const char *end = memchr(rest->bytes, '\n', rest->length);
  sc_slice line = {rest->bytes, end ? (size_t)(end + 1 - rest->bytes) : rest->length};
  *rest = (sc_slice){rest->bytes + line.length, rest->length - line.length};
  sc_buffer bytes = {0};
  if (*line.bytes == '{')
    add_message(&bytes, line);
  else
    sc_buffer_add(&bytes, line.bytes, line.length);
  return bytes;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  static sc_project project;
  if (!folder_uri) make_folder();
  sc_server server = {.workspace.project = &project};
  sc_framer ahead = {0};
  for (sc_slice rest = {(const char *)data, size}; rest.length && !server.has_exited;) {
    sc_buffer bytes = take_line(&rest);
    if (may_pass(&ahead, sc_buffer_slice(&bytes)))
      sc_buffer_add(&server.input.bytes, bytes.items, bytes.count);
    else
      rest.length = 0;
    sc_vector_free(&bytes);
    sc_server_work(&server);
    check_output(&server);
  }
  sc_vector_free(&ahead.bytes);
  sc_server_free(&server);
  return 0;
}
