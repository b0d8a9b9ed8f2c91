/* sidecar check */
#include "cli/sink.h"
#include "host/errands.h"
#include "host/usage.h"

typedef struct check {
  sc_project *project;
  sc_memo memo;
  sc_search search;
  sc_sink sink;
} check;

typedef struct checked {
  sc_job *job;
  sc_outcome outcome;
} checked;

static checked *analyse(check *self, const sc_target *target) {
  sc_job *job = sc_job_new_for_once(self->project, target, &self->memo.store);
  sc_job_refresh(job);
  sc_outcome outcome = sc_job_analyse(job);
  sc_excuse_settings(job);
  checked *done = sc_new(checked);
  *done = (checked){job, sc_job_estimate(job, outcome)};
  return done;
}

/* The machines of one file share its text, so each of those waits for its turn. */
static void *analyse_ahead(void *context, size_t index) {
  check *self = context;
  const sc_target *target = &self->search.workflows.items[index];
  return target->form && target->form->extracts.count > 1 ? NULL : analyse(self, target);
}

static void report(void *context, size_t index, void *result) {
  check *self = context;
  checked *done = result ? result : analyse(self, &self->search.workflows.items[index]);
  sc_mention_skipped_gates(done->job);
  sc_sink_add(&self->sink, done->outcome);
  (index + 1 == self->search.workflows.count ? sc_job_abandon : sc_job_free)(done->job);
  free(done);
}

/* A row has no room for fractions, for counts of work, for a month, for intervals, or for the results of
 * another schema. */
static bool fits_a_row(const sc_options *options) {
  return !options->has_stats && !options->attrs && !options->grammar && !options->runs_per_month &&
         options->project.arithmetic == SC_DOUBLE && !options->project.confidence;
}

sc_status sc_command_check(sc_options *options) {
  check self = {.project = &options->project, .memo = sc_memo_new()};
  if (!sc_sink_open(&self.sink, options)) return SC_BAD_INPUT;
  sc_search *search = &self.search;
  *search = sc_find_workflows(options, &self.memo.store);
  sc_search_finish(search);
  sc_mention_passed_over(search);
  sc_sink_add_search(&self.sink, search, search->workflows.count);
  if (self.sink.is_refused) sc_targets_free(&search->workflows);
  sc_find_used_settings(self.project, &search->workflows, &self.memo.store);
  self.sink.is_brief = fits_a_row(options) &&
                       (search->folders.count || (search->workflows.count > 1 && options->paths.count > 1));
  sc_do_errands((sc_errands){search->workflows.count, &self, analyse_ahead, report}, sc_count_cores());
  sc_search_free(search);
  sc_memo_free(&self.memo);
  return sc_sink_close(&self.sink);
}
