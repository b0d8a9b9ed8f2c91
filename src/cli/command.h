/* The commands of the `sidecar` program, and what they share. */
#ifndef SC_CLI_COMMAND_H
#define SC_CLI_COMMAND_H

#include "cli/catalogue.h"
#include "host/job.h"
#include "host/search.h"

/* A worse one is greater. */
typedef enum sc_status {
  SC_ALL_WELL,
  SC_REQUIREMENT_FAILS,
  SC_BAD_INPUT,
  SC_NOT_SHUT_DOWN = 1 /* as the Language Server Protocol has it */
} sc_status;

typedef enum sc_colour { SC_COLOUR_AUTO, SC_COLOUR_ALWAYS, SC_COLOUR_NEVER } sc_colour;

/* Those from SC_FORMAT_MARKDOWN on are for `check` and `diff`, and those from SC_FORMAT_LATEX on for
 * `formula`. */
typedef enum sc_format_name {
  SC_FORMAT_TEXT,
  SC_FORMAT_JSON,
  SC_FORMAT_MARKDOWN,
  SC_FORMAT_GITHUB,
  SC_FORMAT_SARIF,
  SC_FORMAT_JUNIT,
  SC_FORMAT_LATEX,
  SC_FORMAT_C,
  SC_FORMAT_PYTHON,
  SC_FORMAT_PROMQL
} sc_format_name;

typedef struct sc_options {
  const char *command;
  SC_VECTOR(const char *) paths;
  sc_project project;
  const char *grammar, *attrs, *feed;
  sc_colour colour;
  const char *format_name; /* as given; it is read once the command is known */
  sc_format_name format;
  SC_VECTOR(sc_option_id) given;
  bool is_json, is_strict, has_stats, wants_help, wants_version;

  /* Of check, diff, report, learn and export. */
  SC_VECTOR(const char *) outputs;

  /* Of diff; and the second of check too. */
  const char *base;
  double runs_per_month; /* 0 if it is not given */

  /* Of formula. */
  char *of;
  const char *name;
  sc_strings kept;
  sc_settings series;
  bool expands;

  /* Of sweep. */
  SC_VECTOR(const char *) ranges;
  const char *points;

  /* Of plan. */
  double budget; /* 0 if it is not given */
  sc_settings test_costs;
} sc_options;

/* Returns false after saying what is wrong. */
bool sc_options_read(sc_options *options, int count, char **arguments);
/* Returns false, after saying so, if an option is not for the command. */
bool sc_options_suit_command(sc_options *options);

void sc_options_free(sc_options *options);

/* Returns false if there is no format of that name. */
bool sc_format_named(sc_slice name, sc_format_name *format);

sc_status sc_command_check(sc_options *options);
sc_status sc_command_diff(sc_options *options);
sc_status sc_command_watch(sc_options *options);
sc_status sc_command_explain(sc_options *options);
sc_status sc_command_formula(sc_options *options);
sc_status sc_command_sweep(sc_options *options);
sc_status sc_command_report(sc_options *options);
sc_status sc_command_init(sc_options *options);
sc_status sc_command_learn(sc_options *options);
sc_status sc_command_plan(sc_options *options);
sc_status sc_command_export(sc_options *options);
sc_status sc_command_grammar(sc_options *options);
sc_status sc_command_tree(sc_options *options);
sc_status sc_command_lsp(sc_options *options);

/* The files among the paths, and the workflows in the folders among them. The caller finishes the search. */
sc_search sc_find_workflows(sc_options *options, sc_store *store);

/* Prints the notes of a search that is finished. */
void sc_mention_passed_over(const sc_search *search);

/* The job of the one path, which has read its files. If that has several machines, or not the one that is
 * asked for, the job says so. */
sc_job *sc_open_job(sc_options *options);

/* For a command that takes no PRISM model: whether the job has one, after saying so. */
bool sc_refuses_model(const sc_options *options, const sc_job *job);

/* Says why an outcome has none. Returns SC_BAD_INPUT. */
sc_status sc_complain_of_no_results(const sc_options *options, sc_outcome outcome);

/* For a command that works on the results: whether the job has errors or no schema, after saying so. */
bool sc_lacks_results(const sc_options *options, const sc_job *job, sc_outcome outcome);

/* For a job that has been analysed with no base: names each --require that needs one, once in a run. */
void sc_mention_skipped_gates(sc_job *job);

/* Whether --strict objects to the outcome's results. Except beside JSON, it says why. */
bool sc_mention_objection(const sc_options *options, const sc_outcome *outcome);

/* What an outcome comes to. It mentions any objection. */
sc_status sc_status_of(const sc_options *options, const sc_outcome *outcome);

/* Where names with no value are let pass: notes each that a requirement reads, if it looks like a result. */
void sc_mention_misspelt_results(const sc_workflow *workflow);

/* The job of the one path, fit for sc_symbolic_twin. NULL, after saying why, if it can have no formulas. */
sc_job *sc_open_for_formulas(sc_options *options, bool keeps_names);

/* On standard error, unless there are none. */
void sc_mention_assumed(size_t count);

#endif
