#include "cli/watched.h"

#include <time.h>

#include "cli/output.h"
#include "host/file.h"
#include "host/usage.h"

sc_watched *sc_watched_new(sc_options *options, const sc_target *target, bool is_patient) {
  sc_watched *watched = sc_new(sc_watched);
  *watched = (sc_watched){
      .options = options, .job = sc_job_new(&options->project, target), .is_patient = is_patient};
  return watched;
}

void sc_watched_free(sc_watched *watched) {
  sc_job_free(watched->job);
  sc_report_clear(&watched->shown);
  sc_readings_free(&watched->readings);
  free(watched);
}

void sc_watched_restart(sc_watched *watched) {
  sc_job_restart(watched->job);
  watched->shown_texts = (sc_hash){0};
}

static sc_hash with_file(sc_hash before, sc_hash text, int error) {
  sc_hash hashes[] = {before, text, {.low = (uint64_t)error}};
  return sc_hash_bytes(hashes, sizeof hashes);
}

static sc_hash hash_of_texts(const sc_job *job) {
  /* A save of a form is no news for the machines that it leaves as they are. */
  bool has_extract = job->extract && !sc_job_is_blocked(job);
  sc_hash hash =
      has_extract ? sc_hash_bytes(job->extract->json.items, job->extract->json.count) : (sc_hash){0};
  for (size_t i = has_extract; i < job->inputs.count; i++)
    hash = with_file(hash, job->inputs.items[i].hash, job->inputs.items[i].error);
  if (sc_job_is_blocked(job))
    sc_each (file, &job->form->files) hash = with_file(hash, (*file)->hash, (*file)->error);
  return hash;
}

static void print_time(const sc_options *options) {
  char text[sizeof "00:00:00"];
  time_t now = time(NULL);
  struct tm local;
  sc_page page = sc_page_for(options, stdout);
  sc_page_end_line(&page);
  sc_page_add(&page, SC_FAINT,
              (sc_slice){text, strftime(text, sizeof text, "%T", localtime_r(&now, &local))});
  sc_page_end_line(&page);
  sc_print(&page, stdout);
}

static bool is_file_at_fault(const sc_job *job) {
  return job->inputs.items[0].error || (job->form && job->form->diagnostics.list.count);
}

static void print(const sc_watched *watched, sc_outcome outcome) {
  if (is_file_at_fault(watched->job)) {
    if (!watched->speaks_for_file) return;
    outcome.machine = outcome.title = NULL;
  }
  if (watched->has_been_shown && !watched->options->is_json) print_time(watched->options);
  outcome.earlier = watched->shown.results.count ? &watched->shown.results : NULL;
  outcome = sc_job_estimate(watched->job, outcome);
  sc_print_outcome(watched->options, outcome);
  sc_mention_objection(watched->options, &outcome);
}

static void show(sc_watched *watched, sc_outcome outcome) {
  sc_excuse_settings(watched->job);
  sc_mention_skipped_gates(watched->job);
  print(watched, outcome);
  watched->has_been_shown = true;
  watched->shown_texts = hash_of_texts(watched->job);
  watched->due = 0;
  if (sc_report_has_errors(outcome.report)) return;
  sc_report_clear(&watched->shown);
  sc_report_copy_results(&watched->shown, &watched->shown.results, &outcome.report->results);
}

/* A profile that is empty or absent is no error, but it is what the middle of a save looks like. */
static bool has_lost_text(const sc_job *job) {
  sc_each (input, &job->inputs)
    if (input->has_been_emptied) return true;
  return false;
}

void sc_watched_look(sc_watched *watched, sc_round *round) {
  sc_job *job = watched->job;
  bool had_workflow = job->workflow, changed = sc_job_refresh_in(job, round);
  if (job->workflow && !had_workflow) sc_readings_restore(&watched->readings, job);
  if (!changed && !(watched->due && sc_seconds_now() >= watched->due)) return;
  if (watched->has_been_shown && sc_hash_equal(hash_of_texts(job), watched->shown_texts)) {
    watched->due = 0;
    return;
  }
  if (changed && watched->has_been_shown && has_lost_text(job)) {
    watched->due = sc_seconds_now() + SC_PATIENCE_WITH_ABSENCE;
    return;
  }
  sc_strings objections = {0};
  sc_outcome outcome = sc_readings_analyse(&watched->readings, job, &objections);
  sc_each (objection, &objections) sc_complain("warning: %s", *objection);
  sc_strings_free(&objections);
  if (changed && watched->is_patient && sc_report_has_errors(outcome.report))
    watched->due = sc_seconds_now() + SC_PATIENCE_WITH_ERRORS;
  else
    show(watched, outcome);
  watched->is_patient = true;
}

sc_uptake sc_watched_try(sc_watched *watched, const sc_settings *readings, sc_buffer *objection) {
  sc_outcome outcome;
  sc_uptake uptake = sc_readings_try(&watched->readings, watched->job, readings, &outcome, objection);
  if (uptake == SC_TAKEN && !sc_report_has_errors(outcome.report) && !watched->due) show(watched, outcome);
  return uptake;
}
