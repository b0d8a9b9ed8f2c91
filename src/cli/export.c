/* sidecar export */
#include "export/export.h"

#include <unistd.h>

#include "cli/output.h"
#include "host/file.h"

/* NULL if the model goes to a stream, which has nothing beside it. */
static char *properties_path_of(const char *path) {
  return sc_is_stream(path) ? NULL : sc_properties_of(path);
}

static sc_status write_export(sc_export *export, const char *path, const char *properties_path) {
  if (!properties_path) sc_export_join(export);
  sc_status status = sc_write_output(path, sc_buffer_slice(&export->model));
  if (status || !properties_path) return status;
  return sc_write_output(properties_path, sc_buffer_slice(&export->properties));
}

static sc_status export_job(const sc_options *options, sc_job *job, const char *path,
                            const char *properties_path) {
  sc_outcome outcome = sc_job_analyse(job);
  sc_print_diagnostics(options, &outcome.report->diagnostics);
  if (sc_report_has_errors(outcome.report)) return SC_BAD_INPUT;
  sc_export export = sc_export_of(job->workflow, sc_title_of(&outcome));
  sc_status status = sc_print_errors(options, &export.diagnostics);
  if (!status) status = write_export(&export, path, properties_path);
  sc_export_free(&export);
  return status;
}

static bool is_earlier_export(const char *path) {
  sc_buffer text = {0};
  bool is = !sc_is_special(path) && sc_read_bytes(path, &text) == 0 &&
            sc_starts_with(sc_buffer_string(&text), SC_EXPORT_MARK);
  sc_vector_free(&text);
  return is;
}

/* An earlier export may always be replaced. Any other file of properties is someone's own, and they have not
 * even named it. */
static sc_status check_paths(const sc_options *options, const char *path, const char *properties_path) {
  if (!properties_path) return SC_ALL_WELL;
  if (sc_is_same_file(path, properties_path))
    return sc_complain("%s is where the properties go; name the model as in: -o model.pm", path);
  if (access(properties_path, F_OK) == 0 && !is_earlier_export(properties_path))
    return sc_complain("%s is not from an earlier export, and is not written over", properties_path);
  return is_earlier_export(path) ? SC_ALL_WELL : sc_check_output(options, path);
}

sc_status sc_command_export(sc_options *options) {
  const char *path = options->outputs.count ? options->outputs.items[0] : "-";
  if (options->outputs.count > 1 || !*path)
    return sc_complain("export takes one file to write, as in: -o model.pm");
  char *properties_path = properties_path_of(path);
  sc_status status = check_paths(options, path, properties_path);
  if (!status) {
    sc_job *job = sc_open_job(options);
    bool is_refused = sc_refuses_model(options, job) || sc_check_output_of_job(job, path);
    status = is_refused ? SC_BAD_INPUT : export_job(options, job, path, properties_path);
    sc_job_free(job);
  }
  free(properties_path);
  return status;
}
