/* The commands of the `sidecar` program, and what they share. */
#ifndef SC_CLI_COMMAND_H
#define SC_CLI_COMMAND_H

#include "host/job.h"
#include "host/search.h"

/* A worse one is greater. */
typedef enum sc_status { SC_ALL_WELL, SC_REQUIREMENT_FAILS, SC_BAD_INPUT } sc_status;

typedef enum sc_colour { SC_COLOUR_AUTO, SC_COLOUR_ALWAYS, SC_COLOUR_NEVER } sc_colour;

typedef struct sc_options {
  const char *command;
  SC_VECTOR(const char *) paths;
  sc_project project;
  const char *grammar, *attrs, *feed;
  sc_colour colour;
  bool is_json, is_strict, has_stats, wants_help, wants_version;
} sc_options;

/* Returns false after saying what is wrong. */
bool sc_options_read(sc_options *options, int count, char **arguments);
void sc_options_free(sc_options *options);

extern const char sc_help[];

sc_status sc_command_check(sc_options *options);
sc_status sc_command_watch(sc_options *options);
sc_status sc_command_init(sc_options *options);
sc_status sc_command_grammar(sc_options *options);
sc_status sc_command_tree(sc_options *options);

/* Adds the files among the paths, and the workflows in the folders among them, each once. */
void sc_find_workflows(const sc_options *options, sc_search *search);

#endif
