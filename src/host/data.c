#include "host/data.h"

#include <sys/stat.h>

#include "host/inflow.h"
#include "host/search.h"

static bool is_new(sc_data *data, const char *path) {
  struct stat status;
  if (sc_is_standard_input(path) || stat(path, &status) != 0) return true;
  char *key = sc_format("%ju %ju", (uintmax_t)status.st_dev, (uintmax_t)status.st_ino);
  sc_name *file = sc_intern(&data->met, sc_slice_of(key));
  free(key);
  return !file->mark++;
}

void sc_data_exclude(sc_data *data, const char *path) { is_new(data, path); }

static void read_file(sc_data *data, const char *path, sc_expectation expectation) {
  if (!is_new(data, path)) return;
  sc_diagnostics *diagnostics = &data->lesson->diagnostics;
  const char *name = sc_name_of_path(path);
  size_t before = diagnostics->list.count;
  sc_inflow inflow;
  if (sc_inflow_open(&inflow, path)) sc_lesson_read(data->lesson, name, &inflow.stream, expectation);
  if (inflow.error) {
    sc_diagnostics_truncate(diagnostics, before);
    sc_diagnose_unreadable(diagnostics, name, inflow.error);
  }
  sc_inflow_close(&inflow);
}

static sc_expectation expectation_of(const char *path) {
  static const char *const endings[] = {".json", ".jsonl", ".ndjson", ".log", ".csv", ".tsv", ".gz", ".xlsx"};
  for (size_t i = 0; i < SC_COUNT(endings); i++)
    if (sc_ends_with(path, endings[i]) && !sc_is_named_as_workflow(path)) return SC_LIKELY_DATA;
  return SC_ANYTHING;
}

void sc_data_read(sc_data *data, const char *path) {
  if (!sc_is_folder(path)) {
    read_file(data, path, SC_DATA);
    return;
  }
  sc_strings files = sc_files_under(path, &data->lesson->diagnostics);
  sc_each (file, &files) read_file(data, *file, expectation_of(*file));
  sc_strings_free(&files);
}
