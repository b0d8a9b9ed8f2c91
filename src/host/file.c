#include "host/file.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <sched.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "base/decode.h"

static int read_all(int descriptor, sc_buffer *bytes) {
  struct stat status;
  size_t expected = fstat(descriptor, &status) == 0 ? (size_t)status.st_size : 0;
  if (expected > SC_TEXT_LIMIT) return EFBIG;
  for (sc_reserve(bytes, expected + 2); bytes->count <= SC_TEXT_LIMIT; sc_reserve(bytes, 1)) {
    ssize_t got = read(descriptor, bytes->items + bytes->count, bytes->capacity - bytes->count);
    if (got == 0) return 0;
    if (got < 0 && errno != EINTR) return errno;
    if (got > 0) bytes->count += (size_t)got;
  }
  return EFBIG;
}

int sc_read_bytes(const char *path, sc_buffer *bytes) {
  bytes->count = 0;
  if (sc_is_standard_input(path)) return read_all(STDIN_FILENO, bytes);
  int descriptor = open(path, O_RDONLY | O_CLOEXEC);
  if (descriptor < 0) return errno;
  int error = read_all(descriptor, bytes);
  close(descriptor);
  return error;
}

int sc_read_text(const char *path, sc_buffer *text) {
  return sc_finish_reading(sc_read_bytes(path, text), text);
}

int sc_finish_reading(int error, sc_buffer *text) {
  if (!error && !sc_decode(text)) error = EILSEQ;
  if (!error && text->count > SC_TEXT_LIMIT) error = EFBIG;
  if (error) text->count = 0;
  return error;
}

static int read_from_disk(sc_store *store, const char *path, sc_buffer *text) {
  (void)store;
  return sc_read_text(path, text);
}

static void list_on_disk(sc_store *store, const char *folder, sc_strings *names) {
  (void)store;
  DIR *stream = opendir(folder);
  if (!stream) return;
  for (const struct dirent *entry; (entry = readdir(stream));) sc_strings_add(names, entry->d_name);
  closedir(stream);
}

sc_store sc_disk = {.read = read_from_disk, .list = list_on_disk};

typedef struct kept_file {
  sc_buffer text;
  int error;
} kept_file;

static int read_from_memo(sc_store *store, const char *path, sc_buffer *text) {
  sc_memo *memo = SC_CONTAINER(store, sc_memo, store);
  if (!sc_is_special(path) && !(memo->path && strcmp(path, memo->path) == 0)) return sc_read_text(path, text);
  pthread_mutex_lock(&memo->lock);
  sc_name *name = sc_intern(&memo->files, sc_slice_of(path));
  kept_file *file = name->meaning;
  if (!file) {
    name->meaning = file = sc_new(kept_file);
    file->error = sc_read_text(path, &file->text);
  }
  text->count = 0;
  sc_buffer_add(text, sc_buffer_string(&file->text), file->text.count);
  pthread_mutex_unlock(&memo->lock);
  return file->error;
}

sc_memo sc_memo_new(void) {
  return (sc_memo){.store = {.read = read_from_memo, .list = list_on_disk},
                   .lock = PTHREAD_MUTEX_INITIALIZER};
}

void sc_memo_free(sc_memo *memo) {
  for (sc_name *name = NULL; (name = sc_names_next(&memo->files, name));) {
    kept_file *file = name->meaning;
    sc_vector_free(&file->text);
    free(file);
  }
  sc_names_free(&memo->files);
}

void sc_diagnose_unreadable(sc_diagnostics *diagnostics, const char *path, int error) {
  if (error == EFBIG)
    sc_file_error(diagnostics, path, "too-large", "the file is larger than %zu MB",
                  SC_TEXT_LIMIT / 1000 / 1000);
  else if (error == EILSEQ)
    sc_file_error(diagnostics, path, "encoding", "this is not text in UTF-8, UTF-16 or Windows-1252");
  else if (error == EISDIR)
    sc_file_error(diagnostics, path, "unreadable", "this is a folder, where one file is needed");
  else
    sc_file_error(diagnostics, path, "unreadable", "cannot read the file: %s", strerror(error));
}

bool sc_is_folder(const char *path) {
  struct stat status;
  return !sc_is_standard_input(path) && stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

bool sc_is_special(const char *path) {
  struct stat status;
  return sc_is_standard_input(path) ||
         (stat(path, &status) == 0 && !S_ISREG(status.st_mode) && !S_ISDIR(status.st_mode));
}

bool sc_is_stream(const char *path) {
  return sc_is_special(path) || sc_starts_with(path, "/dev/std") || sc_starts_with(path, "/dev/fd/");
}

bool sc_is_same_file(const char *a, const char *b) {
  struct stat x, y;
  return strcmp(a, b) == 0 ||
         (stat(a, &x) == 0 && stat(b, &y) == 0 && x.st_dev == y.st_dev && x.st_ino == y.st_ino);
}

char *sc_folder_profile_of(const char *workflow) {
  return sc_format("%.*ssidecar.profile", (int)(sc_base_name(workflow) - workflow), workflow);
}

/* `stem` bytes of the workflow's path start it. */
static char *profile_named(const char *workflow, size_t stem, const char *machine) {
  sc_buffer path = {0};
  sc_buffer_format(&path, "%.*s%s", (int)stem, workflow, machine ? "." : "");
  for (; machine && *machine; machine++) sc_push(&path, (char)(*machine == '/' ? '_' : *machine));
  sc_buffer_add_string(&path, ".profile");
  return sc_buffer_take(&path);
}

char *sc_own_profile_of(const char *workflow, const char *machine) {
  const char *name = sc_base_name(workflow);
  name += strspn(name, ".");
  return profile_named(workflow, (size_t)(name - workflow) + strcspn(name, "."), machine);
}

char *sc_nameless_profile_of(const char *workflow, const char *machine) {
  const char *name = sc_base_name(workflow);
  return *name == '.' ? profile_named(workflow, (size_t)(name - workflow), machine) : NULL;
}

char *sc_properties_of(const char *model) {
  const char *name = sc_base_name(model), *dot = strrchr(name, '.');
  return sc_format("%.*s.props", dot && dot != name ? (int)(dot - model) : (int)strlen(model), model);
}

const char *sc_temporary_folder(void) {
  const char *folder = getenv("TMPDIR");
  return folder && *folder ? folder : "/tmp";
}

size_t sc_count_cores(void) {
  cpu_set_t allowed;
  return sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? (size_t)CPU_COUNT(&allowed) : 1;
}

double sc_seconds_now(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}
