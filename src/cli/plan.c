/* sidecar plan */
#include "report/plan.h"

#include "cli/output.h"
#include "report/json.h"

static const double usual_level = 0.95;

/* An op whose observations do not matter may be given a cost all the same. */
static sc_status check_subject(const sc_atlas *atlas, const char *name) {
  sc_spelling spelling = {.written = name};
  sc_each (variable, &atlas->variables) {
    if (strcmp(variable->observation->subject, name) == 0) return SC_ALL_WELL;
    sc_spelling_offer(&spelling, variable->observation->subject);
  }
  return sc_complain_of_spelling(&spelling, "",
                                 "--test-cost: nothing called '%s' has a value of the form K of N", name);
}

static sc_status read_costs(const sc_options *options, const sc_atlas *atlas, sc_plan *plan) {
  sc_each (setting, &options->test_costs) {
    char *end;
    double cost = strtod(setting->expression, &end);
    if (end[strspn(end, " ")] || !(cost > 0 && isfinite(cost)))
      return sc_complain("--test-cost takes a number above 0 for '%s', not '%s'", setting->name,
                         setting->expression);
    if (check_subject(atlas, setting->name)) return SC_BAD_INPUT;
    sc_each (subject, &plan->subjects)
      if (strcmp(subject->name, setting->name) == 0) subject->cost = cost;
  }
  return SC_ALL_WELL;
}

static void print(const sc_options *options, const sc_outcome *outcome, const sc_plan *plan) {
  sc_page page = sc_page_for(options, stdout);
  if (options->is_json) {
    sc_put_start_outcome(&page.text, outcome);
    sc_put_results(&page.text, outcome);
    sc_put_plan(&page.text, outcome, plan);
    sc_put_end_outcome(&page.text, outcome);
  } else {
    sc_print_diagnostics(options, &outcome->report->diagnostics);
    sc_write_results(&page, outcome);
    sc_write_plan(&page, outcome, plan);
  }
  sc_print(&page, stdout);
}

static sc_status plan_trials(const sc_options *options, sc_job *job, sc_outcome outcome) {
  sc_atlas atlas;
  sc_job_open_atlas(job, &atlas, &outcome);
  sc_plan plan = sc_plan_for(&atlas, options->budget);
  sc_status status = read_costs(options, &atlas, &plan);
  if (!status) {
    sc_plan_trials(&plan, &atlas, outcome.confidence, outcome.report);
    print(options, &outcome, &plan);
    status = sc_status_of(options, &outcome);
  }
  sc_plan_free(&plan);
  sc_atlas_close(&atlas);
  return status;
}

sc_status sc_command_plan(sc_options *options) {
  if (!options->budget) return sc_complain("plan needs --budget B: how much the trials may cost in all");
  if (!options->project.confidence) options->project.confidence = usual_level;
  sc_job *job = sc_open_job(options);
  sc_outcome outcome = sc_job_analyse(job);
  sc_mention_skipped_gates(job);
  sc_status status = outcome.report->results.count ? plan_trials(options, job, outcome)
                                                   : sc_complain_of_no_results(options, outcome);
  sc_job_free(job);
  return status;
}
