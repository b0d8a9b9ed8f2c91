/* sidecar learn: the profile that histories, logs and tables show. */
#include <errno.h>

#include "cli/output.h"
#include "host/data.h"
#include "host/shelf.h"
#include "learn/needs.h"
#include "learn/summary.h"

typedef struct learner {
  sc_options *options;
  sc_job *job;
  const char *output; /* NULL if the profile is printed */
  sc_buffer before;   /* what that file had */
} learner;

/* ---- The profile ---- */

static sc_status check_usage(const learner *self) {
  const sc_options *options = self->options;
  size_t from_input = 0;
  if (options->outputs.count > 1) return sc_complain("learn writes one profile, so -o comes once");
  sc_each (path, &options->paths) {
    from_input += sc_is_standard_input(*path);
    if (self->output && sc_is_same_file(*path, self->output))
      return sc_complain("%s is the workflow or its data, and is not written over", self->output);
  }
  return from_input > 1 ? sc_complain("standard input can be read only once") : SC_ALL_WELL;
}

/* A file that is not there has no text, and nor has a device. */
static int read_output(const learner *self, sc_buffer *text) {
  int error = self->output && !sc_is_special(self->output) ? sc_read_text(self->output, text) : 0;
  return error == ENOENT ? 0 : error;
}

/* If the workflow reads that file anyway, it keeps its rank. Otherwise it is the strongest profile. */
static sc_source *open_profile(learner *self) {
  sc_file file = {self->output ? self->output : "<learned>", sc_buffer_string(&self->before),
                  self->before.count};
  sc_each (input, &self->job->inputs) {
    if (!self->output || !input->source || !sc_is_same_file(input->path, self->output)) continue;
    sc_source_replace(input->source, file.text, file.length);
    return input->source;
  }
  return sc_workflow_add_profile(self->job->workflow, SC_PROFILE_SHARED, &file);
}

/* Reading the data can take minutes, in which someone may save the profile. */
static sc_status save(learner *self, sc_slice text) {
  sc_buffer now = {0};
  bool has_changed =
      read_output(self, &now) || strcmp(sc_buffer_string(&now), sc_buffer_string(&self->before)) != 0;
  sc_vector_free(&now);
  if (has_changed)
    return sc_complain("%s has changed while the data was read, and is left as it is", self->output);
  return sc_write_output(self->output, text);
}

/* ---- The lesson ---- */

static void read_data(const learner *self, sc_lesson *lesson) {
  sc_data data = {.lesson = lesson};
  sc_each (input, &self->job->inputs) sc_data_exclude(&data, input->path);
  for (size_t i = 1; i < self->options->paths.count; i++) sc_data_read(&data, self->options->paths.items[i]);
  sc_data_close(&data);
}

static void print(const learner *self, sc_lesson *lesson, const sc_outcome *outcome) {
  sc_page page = {0};
  if (self->options->is_json) {
    sc_write_lesson_json(&page, lesson, outcome);
  } else if (self->output) {
    size_t count = lesson->findings.count;
    sc_page_format(&page, SC_PLAIN, "%s: %zu value%s learned", self->output, count, count == 1 ? "" : "s");
    sc_page_end_line(&page);
    sc_write_lesson(&page, lesson, outcome, "  ");
  } else {
    sc_write_lesson(&page, lesson, outcome, "// ");
    if (lesson->text.count) sc_buffer_format(&page.text, "\n%s", sc_buffer_string(&lesson->text));
  }
  sc_print(&page, stdout);
}

static void add_warnings_of_settings(sc_lesson *lesson, const sc_report *report) {
  sc_each (each, &report->diagnostics.list)
    if (each->severity == SC_WARNING && strcmp(each->file, SC_SETTING_FILE) == 0)
      sc_diagnostics_add(&lesson->diagnostics, each);
}

/* The requirements are for `check` to judge. */
static sc_status deliver(learner *self, sc_lesson *lesson, sc_outcome outcome) {
  sc_report shown = self->job->workflow->report;
  if (!sc_diagnostics_failed(&lesson->diagnostics)) add_warnings_of_settings(lesson, &shown);
  shown.diagnostics = lesson->diagnostics;
  outcome.report = &shown;
  if (sc_report_has_errors(&shown)) {
    sc_print_outcome(self->options, outcome);
    return SC_BAD_INPUT;
  }
  if (!self->options->is_json) sc_print_diagnostics(self->options, &shown.diagnostics);
  if (self->output && save(self, sc_buffer_slice(&lesson->text))) return SC_BAD_INPUT;
  print(self, lesson, &outcome);
  shown.requirements.count = 0;
  return sc_status_of(self->options, &outcome);
}

static sc_status study(learner *self, sc_source *profile, sc_outcome outcome) {
  sc_file_shelf shelf = sc_file_shelf_new();
  sc_lesson lesson;
  sc_lesson_open(&lesson, profile, sc_input_name(self->job->inputs.items), &shelf.shelf);
  read_data(self, &lesson);
  sc_lesson_conclude(&lesson);
  sc_status status = shelf.error
                         ? sc_complain("cannot keep the events in %s: %s; set TMPDIR to another folder",
                                       shelf.folder, strerror(shelf.error))
                         : deliver(self, &lesson, outcome);
  sc_lesson_close(&lesson);
  sc_file_shelf_close(&shelf);
  return status;
}

static sc_status learn(learner *self) {
  int error = read_output(self, &self->before);
  if (error) return sc_complain("cannot read %s: %s", self->output, strerror(error));
  sc_source *profile = self->job->workflow ? open_profile(self) : NULL;
  sc_outcome outcome = sc_job_analyse(self->job);
  if (profile && sc_lacks_only_values(self->job->workflow, outcome.report))
    return study(self, profile, outcome);
  sc_print_outcome(self->options, outcome);
  if (profile && !sc_tree_is_sound(&profile->tree) && !self->options->is_json)
    return sc_complain("%s is not a profile, or has a syntax error, and is left as it is", self->output);
  return SC_BAD_INPUT;
}

sc_status sc_command_learn(sc_options *options) {
  learner self = {options, .output = options->outputs.count ? options->outputs.items[0] : NULL};
  if (self.output && sc_is_standard_input(self.output)) self.output = NULL;
  if (check_usage(&self)) return SC_BAD_INPUT;
  self.job = sc_open_job(options);
  sc_status status = sc_refuses_model(options, self.job) ? SC_BAD_INPUT : learn(&self);
  sc_job_free(self.job);
  sc_vector_free(&self.before);
  return status;
}
