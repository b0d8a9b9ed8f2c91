#include "host/saving.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

#include "host/file.h"

/* Closes the descriptor. */
static int write_all(int descriptor, sc_slice bytes, bool must_last) {
  int error = 0;
  for (size_t done = 0; done < bytes.length && !error;) {
    ssize_t count = write(descriptor, bytes.bytes + done, bytes.length - done);
    if (count < 0 && errno != EINTR) error = errno;
    if (count > 0) done += (size_t)count;
  }
  if (!error && must_last && fsync(descriptor) != 0 && errno != EINVAL) error = errno;
  return close(descriptor) != 0 && !error ? errno : error;
}

static int replace(const char *path, const struct stat *old, sc_slice bytes) {
  char *draft = sc_format("%.*s.sidecar-%d.tmp", (int)(sc_base_name(path) - path), path, (int)getpid());
  unlink(draft);
  int descriptor = open(draft, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666),
      error = descriptor < 0 ? errno : 0;
  if (!error && old) fchmod(descriptor, old->st_mode & ACCESSPERMS);
  if (!error) error = write_all(descriptor, bytes, true);
  if (!error && rename(draft, path) != 0) error = errno;
  if (error) unlink(draft);
  free(draft);
  return error;
}

/* The path may be a link to where the file is to be. It is no loop of links. */
static int create(const char *path, sc_slice bytes) {
  char *end = sc_copy_string(path), link[PATH_MAX];
  for (ssize_t length; (length = readlink(end, link, sizeof link)) > 0;) {
    char *next =
        sc_format("%.*s%.*s", *link == '/' ? 0 : (int)(sc_base_name(end) - end), end, (int)length, link);
    free(end);
    end = next;
  }
  int error = replace(end, NULL, bytes);
  free(end);
  return error;
}

int sc_save(const char *path, sc_slice bytes) {
  struct stat old;
  if (stat(path, &old) != 0) return errno == ENOENT ? create(path, bytes) : errno;
  if (!S_ISREG(old.st_mode) || sc_is_stream(path)) {
    int descriptor = open(path, O_WRONLY | O_APPEND | O_CLOEXEC);
    return descriptor < 0 ? errno : write_all(descriptor, bytes, false);
  }
  char *target = access(path, W_OK) == 0 ? realpath(path, NULL) : NULL;
  int error = target ? replace(target, &old, bytes) : errno;
  free(target);
  return error;
}
