/* sidecar report. A page that has to go without its diagram or its sliders says why, and keeps the rest. */
#include <errno.h>

#include "cli/output.h"
#include "host/process.h"
#include "page/chart.h"
#include "page/document.h"
#include "page/model.h"
#include "report/explanation.h"
#include "report/json.h"

enum { LAYOUT_SECONDS = 10 };

static const double most_derivatives = 5e8;
static const char too_large_to_draw[] = "the workflow is too large to draw";

/* Tells both the page and the terminal. */
static void go_without(sc_buffer *data, const char *key, const char *what, const char *reason) {
  sc_put_string(data, key, reason);
  sc_complain("note: the page has no %s: %s", what, reason);
}

/* ---- The diagram ---- */

/* Graphviz crashes on some nests of clusters, and then seldom does with its other way of ranking nodes. Some
 * versions take even newrank=false for that way, so the first try has no argument. */
static const char *const rankings[] = {NULL, "-Gnewrank=true"};

/* These two return why there is no diagram, or NULL. */
static const char *put_laid_out(sc_buffer *data, sc_chart *chart) {
  for (size_t i = 0; i < SC_COUNT(rankings); i++) {
    sc_process dot = {.input = sc_buffer_slice(&chart->dot), .patience = LAYOUT_SECONDS};
    int error = sc_process_run(&dot, (const char *const[]){"dot", "-Tjson0", rankings[i], NULL});
    bool is_drawn = !error && dot.has_succeeded && sc_put_chart(data, chart, sc_buffer_slice(&dot.output));
    sc_process_free(&dot);
    if (is_drawn) return NULL;
    if (error == ENOENT) return "Graphviz is not installed, or its program dot is not on the PATH";
    if (error == ETIMEDOUT) return "Graphviz took too long to lay it out";
  }
  return "Graphviz could not lay it out";
}

static const char *put_diagram(sc_buffer *data, sc_workflow *twin, sc_explanation *explanation) {
  if (!explanation->parts.count)
    return "there are no statements or states with shares of failure, cost and time";
  if (explanation->parts.count > SC_MOST_CHART_PARTS) return too_large_to_draw;
  sc_chart chart;
  sc_chart_draw(&chart, twin, explanation);
  const char *fault = chart.edge_count > SC_MOST_CHART_EDGES ? too_large_to_draw : put_laid_out(data, &chart);
  sc_chart_free(&chart);
  return fault;
}

/* ---- The formulas ---- */

static void put_strings(sc_buffer *data, const char *key, const sc_strings *strings) {
  sc_put_open(data, key, '[');
  sc_each (string, strings) sc_put_string(data, NULL, *string);
  sc_push(data, ']');
}

static void put_explanation_as_text(sc_buffer *data, const sc_explanation *explanation, const char *file) {
  sc_page page = {0};
  sc_write_explanation(&page, explanation, file);
  sc_put_string(data, "explanation", sc_buffer_string(&page.text));
  sc_vector_free(&page.text);
}

/* Each result is differentiated over all terms, which is too much if every op has a failure mode of its own.
 */
static bool can_be_explained(const sc_workflow *twin) {
  return twin && (double)twin->figures.count * (double)twin->evaluator.formulas.count <= most_derivatives;
}

static bool fits_in_a_page(const sc_workflow *twin, const sc_explanation *explanation) {
  return twin->evaluator.formulas.count <= SC_MOST_MODEL_TERMS &&
         explanation->parts.count <= SC_MOST_MODEL_PARTS;
}

/* Returns false, having put nothing, if the formulas are too large. */
static bool put_model(sc_buffer *data, sc_workflow *workflow, sc_workflow *probed,
                      sc_explanation *explanation) {
  sc_strings counts = {0};
  sc_workflow *plain = sc_model_twin(workflow, SC_FORMULAS, &counts);
  bool fits = plain && fits_in_a_page(plain, explanation);
  if (fits) {
    size_t ranked = explanation->tape.inputs.count;
    const char *fault = put_diagram(data, probed, explanation);
    if (fault) go_without(data, "whyNoChart", "diagram", fault);
    sc_put_guarded_formulas(data, plain);
    sc_put_probed_formulas(data, probed, explanation, ranked);
    put_strings(data, "counts", &counts);
  }
  sc_workflow_free(plain);
  sc_strings_free(&counts);
  return fits;
}

static void put_formulas(sc_buffer *data, sc_workflow *workflow) {
  sc_strings counts = {0};
  sc_explanation explanation = {0};
  sc_workflow *probed = sc_model_twin(workflow, SC_PROBED_FORMULAS, &counts);
  bool is_explained = can_be_explained(probed);
  if (is_explained) sc_explain(&explanation, probed);
  if (!is_explained || !fits_in_a_page(probed, &explanation) ||
      !put_model(data, workflow, probed, &explanation)) {
    go_without(data, "whyNoChart", "diagram", too_large_to_draw);
    go_without(data, "whyNoSliders", is_explained ? "sliders" : "sliders and no ranking",
               "the formulas are too large");
    put_explanation_as_text(data, &explanation, sc_workflow_source(workflow)->tree.text.name);
  }
  sc_explanation_free(&explanation);
  sc_workflow_free(probed);
  sc_strings_free(&counts);
}

/* ---- The command ---- */

static void put_option(sc_buffer *data, const char *option, const char *value) {
  if (!value) return;
  sc_put_string(data, NULL, option);
  sc_put_string(data, NULL, value);
}

/* What `sidecar check` needs to arrive at the same figures. */
static void put_options(sc_buffer *data, const sc_options *options) {
  sc_put_open(data, "options", '[');
  put_option(data, "--grammar", options->grammar);
  put_option(data, "--attrs", options->attrs);
  put_option(data, "--workflow", options->project.machine);
  sc_each (profile, &options->project.profiles) put_option(data, "--profile", *profile);
  sc_each (requirement, &options->project.requirements) put_option(data, "--require", *requirement);
  sc_push(data, ']');
  sc_put_open(data, "settings", '[');
  sc_each (setting, &options->project.settings) {
    sc_put_open(data, NULL, '{');
    sc_put_string(data, "name", setting->name);
    sc_put_string(data, "expression", setting->expression);
    sc_push(data, '}');
  }
  sc_push(data, ']');
}

static sc_status report(const sc_options *options, const sc_outcome *outcome, sc_workflow *workflow) {
  sc_buffer data = {0}, document = {0};
  sc_print_diagnostics(options, &outcome->report->diagnostics);
  sc_put_open(&data, NULL, '{');
  sc_put_string(&data, "version", sc_version());
  sc_put_findings(&data, outcome);
  put_options(&data, options);
  put_formulas(&data, workflow);
  sc_push(&data, '}');
  sc_write_document(&document, sc_buffer_slice(&data));
  sc_status status = sc_write_output(options->outputs.items[0], sc_buffer_slice(&document));
  sc_vector_free(&data);
  sc_vector_free(&document);
  if (status) return status;
  sc_each (requirement, &outcome->report->requirements)
    if (requirement->verdict != SC_HOLDS)
      sc_complain("the requirement %s %s", requirement->text, sc_verdict_phrase(requirement->verdict));
  return sc_status_of(options, outcome);
}

sc_status sc_command_report(sc_options *options) {
  if (options->outputs.count != 1 || !*options->outputs.items[0])
    return sc_complain("report needs one file to write, as in: -o report.html; -o - is standard output");
  if (sc_check_output(options, options->outputs.items[0])) return SC_BAD_INPUT;
  sc_job *job = sc_open_job(options);
  if (sc_refuses_model(options, job) || sc_check_output_of_job(job, options->outputs.items[0])) {
    sc_job_free(job);
    return SC_BAD_INPUT;
  }
  sc_outcome outcome = sc_job_analyse(job);
  sc_mention_skipped_gates(job);
  sc_status status =
      sc_lacks_results(options, job, outcome) ? SC_BAD_INPUT : report(options, &outcome, job->workflow);
  sc_job_abandon(job);
  return status;
}
