#include "cli/catalogue.h"

#include <string.h>

const sc_command sc_all_commands[] = {
    {"check",
     {"PATH..."},
     "the results, and whether the requirements hold",
     "Prints the results of each workflow, and judges its requirements. A path is a file, a folder to "
     "search, "
     "or - for standard input.",
     {"sidecar check order.asl.json", "sidecar check . --strict",
      "sidecar check trading.mini --confidence 95%"}},
    {"watch",
     {"PATH..."},
     "the results again after every save",
     "Does what check does, and again whenever a workflow or one of its profiles is saved, with the change "
     "in "
     "each result. Ctrl-C ends it.",
     {"sidecar watch order.asl.json", "echo has_coupon=0.5 | sidecar watch checkout.mini --feed -"}},
    {"diff",
     {"OLD NEW", "--base REV [PATH...]", "FILE --set NAME=VALUE"},
     "what a change does to the results, and why",
     "Compares two files, a git revision with the work tree, or a file with itself under --set or --profile, "
     "and gives each cause its effect. A requirement may name the old results as base.RESULT.",
     {"sidecar diff --base main order.asl.json --require 'cost <= 1.05 * base.cost'",
      "sidecar diff checkout.mini --set charge_card.cost=0.003"}},
    {"explain",
     {"FILE"},
     "where failure, cost and time come from",
     "Gives each statement or state its share of the failure, the cost and the time, and ranks the values by "
     "what improving them would gain.",
     {"sidecar explain checkout.mini"}},
    {"formula",
     {"FILE"},
     "the results as formulas, or as code",
     "Solves the workflow with its values left as symbols. The generated code needs no sidecar.",
     {"sidecar formula checkout.mini --of cost --keep has_coupon",
      "sidecar formula checkout.mini --format python > checkout.py"}},
    {"sweep",
     {"FILE --vary NAME=FROM:TO:STEP", "FILE --points FILE"},
     "the results at many points, as CSV",
     "Prints a row for each point, with the varied values and then every result. Requirements are not "
     "judged.",
     {"sidecar sweep checkout.mini --vary has_coupon=0:1:0.1"}},
    {"report",
     {"FILE -o FILE"},
     "a page with a diagram and what-if sliders",
     "Writes one self-contained HTML page, with the results, a diagram, the tables of explain and a slider "
     "for "
     "each value. The diagram needs Graphviz.",
     {"sidecar report order.asl.json -o order.html"}},
    {"init",
     {"FILE"},
     "a profile with the values to fill in",
     "Adds each value that is assumed or missing to the profile beside the workflow, as a comment.",
     {"sidecar init my.asl.json"}},
    {"learn",
     {"FILE DATA..."},
     "the profile that histories, logs or a CSV show",
     "Counts what happened in Step Functions execution histories, CloudWatch logs or CSV tables, and prints "
     "it "
     "as a profile. The data are files, folders, or - for standard input.",
     {"sidecar learn order.asl.json histories/", "sidecar learn order.asl.json histories/ -o order.profile"}},
    {"plan",
     {"FILE --budget B"},
     "which ops to test next, and how often",
     "Shares a budget of trials among the values that are written K of N, so as to decide the requirements. "
     "The level of confidence is 95% unless another is given.",
     {"sidecar plan trading.mini --require 'reliability >= 0.99' --budget 100000"}},
    {"export",
     {"FILE"},
     "the workflow as a PRISM model",
     "Writes the workflow as a dtmc for PRISM or Storm, with its results and requirements as properties.",
     {"sidecar export checkout.mini -o checkout.pm"}},
    {"grammar",
     {"FILE|NAME"},
     "the precedence matrix of a grammar",
     "Checks a .grammar file or a built-in grammar, and prints its precedence matrix.",
     {"sidecar grammar arithmetic"}},
    {"tree",
     {"FILE"},
     "the syntax tree with its attributes",
     "Prints the syntax tree with each phrase's attributes, and its hash.",
     {"sidecar tree checkout.mini"}},
    {"lsp",
     {""},
     "the language server",
     "Speaks the Language Server Protocol on standard input and output, for an editor that starts it. The "
     "options apply to every workflow. The exit status is 1 if the editor leaves without a shutdown.",
     {"sidecar lsp --require 'reliability >= 0.99'"}},
    {0},
};

#define JUDGES "check watch diff explain plan"
#define MODEL_READERS JUDGES " formula sweep"
#define LANGUAGE_READERS MODEL_READERS " report init learn tree"
#define WORKFLOW_READERS LANGUAGE_READERS " export"

/* Those of few commands come first, so that each command's help starts with what is its own. */
const sc_option sc_all_options[] = {
    {SC_OPTION_FEED, "feed", "FILE", "take NAME=VALUE lines from a monitor; - is standard input", "watch",
     NULL},
    {SC_OPTION_BASE, "base", "REV", "compare the work tree with this git revision", "diff", NULL},
    {SC_OPTION_OF, "of", "RESULT", "give only this result", "formula", NULL},
    {SC_OPTION_KEEP, "keep", "NAME[,...]", "keep only these values as symbols", "formula", NULL},
    {SC_OPTION_EXPAND, "expand", NULL, "give a reduced quotient of polynomials", "formula", NULL},
    {SC_OPTION_SERIES, "series", "NAME=PROMQL", "with promql, say where a value comes from", "formula", NULL},
    {SC_OPTION_NAME, "name", "NAME", "set the prefix of C's names, or the label of the series", "formula",
     NULL},
    {SC_OPTION_VARY, "vary", "NAME=FROM:TO:STEP", "vary a value; several make a grid", "sweep", NULL},
    {SC_OPTION_POINTS, "points", "FILE", "take the points from CSV with a column for each name", "sweep",
     NULL},
    {SC_OPTION_BUDGET, "budget", "B", "spend at most this on trials", "plan", NULL},
    {SC_OPTION_TEST_COST, "test-cost", "OP=COST[,...]", "set the cost of one trial, which is otherwise 1",
     "plan", NULL},
    {SC_OPTION_STDIO, "stdio", NULL, "change nothing; editors pass it", "lsp", NULL},
    {SC_OPTION_OUTPUT, "output", "FILE", "write the page here; - is standard output", "report", NULL},
    {SC_OPTION_OUTPUT, "output", "FILE", "update this profile, and keep all else in it", "learn", NULL},
    {SC_OPTION_OUTPUT, "output", "FILE", "write the model here, and its .props beside it", "export", NULL},
    {SC_OPTION_OUTPUT, "output", "FORMAT=FILE", "write that format to a file too", "check diff", NULL},
    {SC_OPTION_RUNS, "runs-per-month", "N", "add the dollars and the failed runs of a month", "check diff",
     NULL},
    {SC_OPTION_FORMAT, "format", "text|json|markdown|github|sarif|junit", "choose the output", "check diff",
     NULL},
    {SC_OPTION_FORMAT, "format", "text|json|latex|c|python|promql", "choose the output", "formula", NULL},
    {SC_OPTION_FORMAT, "format", "text|json", "choose the output",
     "watch explain init learn plan grammar tree", NULL},
    {SC_OPTION_PROFILE, "profile", "FILE", "take values and requirements from a further profile",
     WORKFLOW_READERS " lsp", "grammar"},
    {SC_OPTION_SET, "set", "NAME=VALUE[,...]", "override a value, as in charge.cost=0.02",
     WORKFLOW_READERS " lsp", "grammar"},
    {SC_OPTION_REQUIRE, "require", "'EXPR CMP EXPR'", "add a requirement, as in 'cost <= 0.01'",
     JUDGES " formula report learn export lsp", "sweep init grammar tree"},
    {SC_OPTION_WORKFLOW, "workflow", "NAME", "take only this machine of a template", WORKFLOW_READERS, NULL},
    {SC_OPTION_CONFIDENCE, "confidence", "LEVEL", "give each result an interval, from the K of N values",
     JUDGES, NULL},
    {SC_OPTION_EXACT, "exact", NULL, "calculate in exact fractions", "check watch diff explain tree lsp",
     "formula init grammar"},
    {SC_OPTION_STRICT, "strict", NULL, "fail if a value is assumed or there is a warning",
     "check diff explain report learn", "watch init grammar tree"},
    {SC_OPTION_PROP, "prop", "TEXT", "ask this of a PRISM model, as in 'P=? [ F done ]'", MODEL_READERS,
     NULL},
    {SC_OPTION_PROPS, "props", "FILE", "read these properties, not the .props beside the model",
     MODEL_READERS, NULL},
    {SC_OPTION_GRAMMAR, "grammar", "FILE|NAME", "read a language of your own", LANGUAGE_READERS, "grammar"},
    {SC_OPTION_ATTRS, "attrs", "FILE|NAME", "use another schema, such as classic", LANGUAGE_READERS,
     "grammar"},
    {SC_OPTION_STATS, "stats", NULL, "show how much work an analysis took", "check watch diff explain tree",
     "init grammar lsp"},
    {SC_OPTION_COLOR, "color", "auto|always|never", "say when to use colours", WORKFLOW_READERS " grammar",
     "lsp"},
    {SC_OPTION_HELP, "help", NULL, "show the help", WORKFLOW_READERS " grammar lsp", NULL},
    {SC_OPTION_VERSION, "version", NULL, "show the version", WORKFLOW_READERS " grammar lsp", NULL},
    {0},
};

const sc_command *sc_command_named(const char *name) {
  sc_each_command (command)
    if (strcmp(command->name, name) == 0) return command;
  return NULL;
}
