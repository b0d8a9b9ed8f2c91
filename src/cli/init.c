/* sidecar init: writes the values that a workflow lacks to its profile, as comments. So a made-up number
 * never passes for a measured one: it stays assumed, or missing, until someone gives a real one. */
#include <errno.h>

#include "assist/tokens.h"
#include "base/unicode.h"
#include "cli/output.h"
#include "host/file.h"
#include "host/usage.h"
#include "learn/needs.h"
#include "report/json.h"

static const char heading[] =
    "// Assumed, not measured. To give a value, put it in its line and take away the slashes.";

typedef struct draft {
  sc_buffer text; /* of the profile */
  const char *line_end;
  sc_names listed; /* the keyword and the name of each declaration in it */
  sc_buffer lines; /* to add to it */
  size_t wanted, added;
} draft;

/* ---- Lines ---- */

static const char *pass_name(const char *text) {
  if (*text != '"') return text + strcspn(text, " \t\r\n={;");
  for (text++; *text && !strchr("\"\r\n", *text); text++) text += *text == '\\' && text[1];
  return text + (*text == '"');
}

/* Those in comments count too, so this cannot go by the syntax tree. */
static void note_listed(draft *self, const char *keyword) {
  for (const char *at = sc_buffer_string(&self->text), *end; (at = strstr(at, keyword)); at = end) {
    end = pass_name(at + strlen(keyword));
    if (strspn(end + strspn(end, " \t"), "={;")) sc_intern(&self->listed, (sc_slice){at, (size_t)(end - at)});
  }
}

/* Adds a declaration, unless the profile has one with that keyword and name. Frees the start. */
static void offer(draft *self, sc_buffer *start, const char *joint, const char *rest) {
  const char *line_end = self->line_end;
  self->wanted++;
  if (!sc_names_find(&self->listed, sc_buffer_slice(start))) {
    if (self->added++ == 0)
      sc_buffer_format(&self->lines, "%s%s%s", self->text.count ? line_end : "", heading, line_end);
    sc_buffer_format(&self->lines, "// %s%s%s;%s", sc_buffer_string(start), joint, rest, line_end);
  }
  sc_vector_free(start);
}

/* A share such as a third has no decimal, and the shares of a Choice must add up to 1. */
static void offer_assumed(draft *self, const sc_result *value) {
  sc_buffer start = {0}, decimal = {0};
  sc_buffer_add_string(&start, "param ");
  sc_buffer_add_quoted(&start, sc_slice_of(value->name));
  sc_write_double(&decimal, value->value);
  offer(self, &start, " = ", decimal.count > DBL_DIG ? value->exact : sc_buffer_string(&decimal));
  sc_vector_free(&decimal);
}

static void offer_need(draft *self, const sc_workflow *workflow, const sc_symbol *need) {
  sc_buffer start = {0};
  sc_buffer_add_string(&start, sc_need_is_op(need) ? "op " : "param ");
  sc_spell_name(&start, workflow->language->mini, need->name->text);
  if (sc_need_is_op(need))
    offer(self, &start, " ", "{ reliability: 0.999, cost: 0, time: 0.1 }");
  else
    offer(self, &start, " = ", sc_need_example(need));
}

static const sc_symbol *next_lack(const sc_workflow *workflow, const sc_symbol *need) {
  while ((need = sc_next_need(workflow, need)) && sc_need_is_met(need)) continue;
  return need;
}

/* ---- The profile ---- */

static bool is_utf8(sc_buffer *text) {
  return strlen(sc_buffer_string(text)) == text->count &&
         sc_utf8_valid_length(sc_buffer_slice(text)) == text->count;
}

static sc_status append(draft *self, const char *path) {
  if (!self->added) return SC_ALL_WELL;
  if (!is_utf8(&self->text)) return sc_complain("%s is not in UTF-8, so nothing can be added to it", path);
  sc_buffer_add(&self->text, self->lines.items, self->lines.count);
  return sc_write_output(path, sc_buffer_slice(&self->text));
}

static void tell(const draft *self, const char *path, bool has_results) {
  sc_page page = {0};
  if (self->added)
    sc_page_format(&page, SC_PLAIN, "%s: %zu assumed value%s added", path, self->added,
                   self->added == 1 ? "" : "s");
  else if (self->wanted)
    sc_page_format(&page, SC_PLAIN, "%s already lists every assumed value", path);
  else
    sc_page_format(&page, SC_PLAIN, "no value is assumed, so there is nothing to add");
  if (!has_results) sc_page_format(&page, SC_PLAIN, "; the workflow has no results until each is given");
  sc_page_end_line(&page);
  sc_print(&page, stdout);
}

static sc_status complete(const sc_options *options, const sc_job *job, const sc_report *report) {
  const char *path = job->own_profile;
  bool has_results = !sc_report_has_errors(report);
  draft self = {0};
  int error = sc_read_bytes(path, &self.text);
  self.line_end = strstr(sc_buffer_string(&self.text), "\r\n") ? "\r\n" : "\n";
  note_listed(&self, "param ");
  note_listed(&self, "op ");
  sc_each (value, &report->assumed) offer_assumed(&self, value);
  for (const sc_symbol *need = NULL; !has_results && (need = next_lack(job->workflow, need));)
    offer_need(&self, job->workflow, need);
  sc_status status = error && error != ENOENT ? sc_complain("cannot read %s: %s", path, strerror(error))
                                              : append(&self, path);
  if (!status && !options->is_json) tell(&self, path, has_results);
  sc_vector_free(&self.text);
  sc_names_free(&self.listed);
  sc_vector_free(&self.lines);
  return status;
}

static bool is_broken(const sc_job *job, const sc_report *report) {
  return sc_report_has_errors(report) &&
         !(job->workflow && sc_lacks_only_values(job->workflow, report) && next_lack(job->workflow, NULL));
}

/* Missing values are what the command is for, so they are only warnings. There are still no results. */
static void print_lacks_as_json(sc_outcome outcome) {
  sc_report shown = {0};
  sc_each (each, &outcome.report->diagnostics.list) {
    sc_diagnostic warning = *each;
    warning.severity = SC_WARNING;
    sc_diagnostics_add(&shown.diagnostics, &warning);
  }
  outcome.report = &shown;
  sc_page page = {0};
  sc_put_start_outcome(&page.text, &outcome);
  sc_put_end_outcome(&page.text, &outcome);
  sc_print(&page, stdout);
  sc_diagnostics_free(&shown.diagnostics);
}

static sc_status init(sc_options *options, const sc_target *target) {
  sc_job *job = sc_job_new_for_once(&options->project, target, &sc_disk);
  sc_job_refresh(job);
  if (sc_refuses_model(options, job)) {
    sc_job_free(job);
    return SC_BAD_INPUT;
  }
  sc_outcome outcome = sc_job_analyse(job);
  sc_excuse_settings(job);
  bool is_refused = is_broken(job, outcome.report);
  bool has_results = !sc_report_has_errors(outcome.report);
  if (is_refused || (has_results && options->is_json))
    sc_print_outcome(options, outcome);
  else if (has_results)
    sc_print_diagnostics(options, &outcome.report->diagnostics);
  else if (options->is_json)
    print_lacks_as_json(outcome);
  if (!is_refused) sc_mention_misspelt_results(job->workflow);
  sc_status status = is_refused ? SC_BAD_INPUT : complete(options, job, outcome.report);
  sc_job_free(job);
  return status;
}

sc_status sc_command_init(sc_options *options) {
  const char *path = options->paths.items[0];
  if (sc_is_standard_input(path)) return sc_complain("init needs a file, to put the profile beside");
  sc_search search = {.project = &options->project, .store = &sc_disk};
  sc_search_file(&search, path, true);
  sc_search_finish(&search);
  if (!search.workflows.count)
    sc_diagnose_choice(&search.diagnostics, path, options->project.machine, &search.other_machines);
  sc_status status = sc_print_errors(options, &search.diagnostics);
  sc_find_used_settings(&options->project, &search.workflows, &sc_disk);
  sc_each (target, &search.workflows)
    if (init(options, target)) status = SC_BAD_INPUT;
  sc_search_free(&search);
  return status;
}
