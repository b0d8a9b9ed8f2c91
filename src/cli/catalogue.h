/* Every command and option, described once. The reader of the command line, --help, the man page and the
 * shells' completions all go by this. */
#ifndef SC_CLI_CATALOGUE_H
#define SC_CLI_CATALOGUE_H

#include "base/words.h"
#include <stdbool.h>

typedef struct sc_command {
  const char *name;
  const char *forms[4]; /* what may follow the name, then NULL */
  const char *summary, *description;
  const char *examples[4]; /* whole command lines, then NULL */
} sc_command;

/* As getopt returns them: an option that has a letter is that letter. */
typedef enum sc_option_id {
  SC_OPTION_HELP = 'h',
  SC_OPTION_OUTPUT = 'o',
  SC_OPTION_ATTRS = 256,
  SC_OPTION_BASE,
  SC_OPTION_BUDGET,
  SC_OPTION_COLOR,
  SC_OPTION_CONFIDENCE,
  SC_OPTION_EXACT,
  SC_OPTION_EXPAND,
  SC_OPTION_FEED,
  SC_OPTION_FORMAT,
  SC_OPTION_GRAMMAR,
  SC_OPTION_KEEP,
  SC_OPTION_NAME,
  SC_OPTION_OF,
  SC_OPTION_POINTS,
  SC_OPTION_PROFILE,
  SC_OPTION_PROP,
  SC_OPTION_PROPS,
  SC_OPTION_REQUIRE,
  SC_OPTION_RUNS,
  SC_OPTION_SERIES,
  SC_OPTION_SET,
  SC_OPTION_STATS,
  SC_OPTION_STDIO,
  SC_OPTION_STRICT,
  SC_OPTION_TEST_COST,
  SC_OPTION_VARY,
  SC_OPTION_VERSION,
  SC_OPTION_WORKFLOW
} sc_option_id;

/* An option has an entry for each meaning that it has. */
typedef struct sc_option {
  sc_option_id id;
  const char *name;
  const char *value; /* NULL if it takes none; a placeholder in capitals; or the choices, as in "text|json" */
  const char *meaning;
  const char *commands;   /* that have a use for it, with spaces between them */
  const char *ignored_by; /* that accept it with a note, and do not list it; may be NULL */
} sc_option;

/* Each ends with an entry that has no name. */
extern const sc_command sc_all_commands[];
extern const sc_option sc_all_options[];

#define sc_each_command(command) for (const sc_command *command = sc_all_commands; command->name; command++)
#define sc_each_option(option) for (const sc_option *option = sc_all_options; option->name; option++)

/* NULL if there is none. */
const sc_command *sc_command_named(const char *name);

static inline bool sc_takes(const sc_command *command, const sc_option *option) {
  return sc_is_among(command->name, option->commands);
}

/* 0 if it has none. */
static inline char sc_letter_of(const sc_option *option) {
  return (char)(option->id <= 'z' ? option->id : 0);
}

#endif
