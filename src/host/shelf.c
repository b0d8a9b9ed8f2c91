#include "host/shelf.h"

#include <errno.h>
#include <unistd.h>

#include "host/file.h"

enum { EVENTS_IN_MEMORY = 1 << 17 };

static FILE *open_nameless(const char *folder) {
  char *path = sc_format("%s/sidecar-XXXXXX", folder);
  int descriptor = mkstemp(path);
  if (descriptor >= 0) unlink(path);
  free(path);
  return descriptor < 0 ? NULL : sc_allocated(fdopen(descriptor, "w+b"));
}

static bool note(sc_file_shelf *self, bool has_worked) {
  if (!has_worked && !self->error) self->error = errno ? errno : EIO;
  return has_worked;
}

static bool append(sc_shelf *shelf, const void *bytes, size_t length) {
  sc_file_shelf *self = SC_CONTAINER(shelf, sc_file_shelf, shelf);
  if (!self->file) self->file = open_nameless(self->folder);
  return note(self, self->file && fwrite(bytes, 1, length, self->file) == length && fflush(self->file) == 0);
}

static bool fetch(sc_shelf *shelf, uint64_t offset, void *bytes, size_t length) {
  sc_file_shelf *self = SC_CONTAINER(shelf, sc_file_shelf, shelf);
  return note(self, pread(fileno(self->file), bytes, length, (off_t)offset) == (ssize_t)length);
}

sc_file_shelf sc_file_shelf_new(void) {
  return (sc_file_shelf){{EVENTS_IN_MEMORY, append, fetch}, .folder = sc_temporary_folder()};
}

void sc_file_shelf_close(sc_file_shelf *shelf) {
  if (shelf->file) (void)fclose(shelf->file);
}
