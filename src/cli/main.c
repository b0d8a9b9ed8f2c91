#include <jansson.h>
#include <signal.h>

#include "cli/help.h"
#include "cli/language.h"
#include "cli/output.h"
#include "cli/progress.h"
#include "host/file.h"

static const char some_paths[] = "needs a file or a folder", one_path[] = "needs one file";

static const struct runner {
  const char *name;
  sc_status (*run)(sc_options *options);
  size_t fewest_paths, most_paths;
  const char *otherwise;
} runners[] = {
    {"check", sc_command_check, 1, SIZE_MAX, some_paths},
    {"watch", sc_command_watch, 1, SIZE_MAX, some_paths},
    {"diff", sc_command_diff, 0, SIZE_MAX, NULL},
    {"explain", sc_command_explain, 1, 1, one_path},
    {"formula", sc_command_formula, 1, 1, one_path},
    {"sweep", sc_command_sweep, 1, 1, one_path},
    {"report", sc_command_report, 1, 1, one_path},
    {"init", sc_command_init, 1, 1, one_path},
    {"learn", sc_command_learn, 2, SIZE_MAX, "needs a workflow and its data"},
    {"plan", sc_command_plan, 1, 1, one_path},
    {"export", sc_command_export, 1, 1, one_path},
    {"grammar", sc_command_grammar, 1, 1, one_path},
    {"tree", sc_command_tree, 1, 1, one_path},
    {"lsp", sc_command_lsp, 0, 0, "takes no file"},
};

static const struct runner *find_runner(const char *name) {
  sc_spelling spelling = {.written = name};
  for (size_t i = 0; i < SC_COUNT(runners); i++) {
    if (strcmp(runners[i].name, name) == 0) return &runners[i];
    sc_spelling_offer(&spelling, runners[i].name);
  }
  sc_complain_of_spelling(&spelling, "; see sidecar --help", "there is no command '%s'", name);
  return NULL;
}

/* The name of a built-in grammar may well be that of a folder too. */
static sc_status check_one_file(const sc_options *options, const struct runner *runner) {
  bool takes_one =
      (runner->otherwise == one_path && runner->run != sc_command_grammar) || runner->run == sc_command_learn;
  sc_diagnostics diagnostics = {0};
  if (takes_one && sc_is_folder(options->paths.items[0]))
    sc_file_error(&diagnostics, options->paths.items[0], "unreadable",
                  "this is a folder, and %s takes one file as its workflow", runner->name);
  sc_status status = sc_print_errors(options, &diagnostics);
  sc_diagnostics_free(&diagnostics);
  return status;
}

/* A pipe can be read only once. A command that is given several paths, a folder or a revision, or that
 * watches, may read a profile again. */
static sc_status check_profiles(const sc_options *options) {
  bool is_read_once = options->paths.count == 1 && !sc_is_folder(options->paths.items[0]) &&
                      strcmp(options->command, "watch") != 0 && !options->base;
  sc_each (profile, &options->project.profiles) {
    struct stat status;
    bool is_stream = sc_is_standard_input(*profile) ||
                     (stat(*profile, &status) == 0 && (S_ISFIFO(status.st_mode) || S_ISSOCK(status.st_mode)));
    if (is_stream && !is_read_once)
      return sc_complain("the profile '%s' is a pipe, which can serve only one workflow, once", *profile);
    if (sc_is_standard_input(*profile) && options->paths.count &&
        sc_is_standard_input(options->paths.items[0]))
      return sc_complain("standard input can be read only once, so it cannot be a profile too");
  }
  return SC_ALL_WELL;
}

/* `sidecar help check` is `sidecar check --help`. */
static sc_status help(const sc_options *options) {
  const char *topic = options->command;
  if (topic && strcmp(topic, "help") == 0 && options->paths.count) topic = options->paths.items[0];
  sc_print_help(topic ? sc_command_named(topic) : NULL, stdout);
  return SC_ALL_WELL;
}

static sc_status run(sc_options *options) {
  if (options->wants_help || (options->command && strcmp(options->command, "help") == 0))
    return help(options);
  if (options->wants_version) {
    (void)printf("sidecar %s\n", sc_version());
    return SC_ALL_WELL;
  }
  if (!options->command) {
    sc_print_help(NULL, stderr);
    return SC_BAD_INPUT;
  }
  const struct runner *runner = find_runner(options->command);
  if (!runner) return SC_BAD_INPUT;
  if (options->paths.count < runner->fewest_paths || options->paths.count > runner->most_paths)
    return sc_complain("%s %s, as in: %s", runner->name, runner->otherwise,
                       sc_command_named(runner->name)->examples[0]);
  if (!sc_options_suit_command(options) || check_one_file(options, runner)) return SC_BAD_INPUT;
  return check_profiles(options) || sc_load_language(options) ? SC_BAD_INPUT : runner->run(options);
}

static void end_for_lack_of_memory(void) {
  (void)fputs("sidecar: out of memory: the workflow is too large for this machine\n", stderr);
  _Exit(SC_BAD_INPUT);
}

static void *reallocate(void *memory, size_t old_size, size_t size) {
  (void)old_size;
  return sc_allocated(realloc(memory, size));
}

int main(int count, char **arguments) {
  /* A closed pipe and a limit on the size of files then fail a write, as a full disk does. */
  (void)signal(SIGPIPE, SIG_IGN);
  (void)signal(SIGXFSZ, SIG_IGN);
  sc_on_no_memory = end_for_lack_of_memory;
  mp_set_memory_functions(sc_allocate, reallocate, NULL);
  json_set_alloc_funcs(sc_allocate, free);
  sc_follow_progress();
  sc_options options = {0};
  sc_status status = sc_options_read(&options, count, arguments) ? run(&options) : SC_BAD_INPUT;
  if (sc_finish_output()) status = SC_BAD_INPUT;
  sc_options_free(&options);
  return (int)status;
}
