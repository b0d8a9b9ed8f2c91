/* Reads the command line. */
#include <getopt.h>

#include "cli/output.h"

/* What getopt makes of a word that is no option. */
enum { WORD = 1 };

static bool refuse(const char *option, const char *value, const char *expected) {
  sc_complain("%s takes %s, not '%s'", option, expected, value);
  return false;
}

/* The index of a word among those that end with NULL; or of the NULL. */
static size_t index_of(const char *word, const char *const *words) {
  size_t index = 0;
  while (words[index] && strcmp(words[index], word) != 0) index++;
  return index;
}

static bool read_colour(sc_options *options, const char *value) {
  static const char *const names[] = {"auto", "always", "never", NULL};
  options->colour = (sc_colour)index_of(value, names);
  return names[options->colour] || refuse("--color", value, "auto, always or never");
}

static const char *const formats[] = {"text",  "json",  "markdown", "github", "sarif",
                                      "junit", "latex", "c",        "python", "promql"};

bool sc_format_named(sc_slice name, sc_format_name *format) {
  for (*format = 0; *format < SC_COUNT(formats); ++*format)
    if (sc_slice_is(name, formats[*format])) return true;
  return false;
}

static bool read_amount(double *amount, const char *option, const char *value) {
  char *end;
  *amount = strtod(value, &end);
  return (!*end && *amount > 0 && isfinite(*amount)) ||
         refuse(option, value, "a number above 0, such as 250000 or 2e6");
}

static bool read_level(double *level, const char *value) {
  char *end;
  *level = strtod(value, &end);
  if (*end == '%') *level /= 100;
  return (!end[*end == '%'] && *level > 0 && *level < 1) ||
         refuse("--confidence", value, "a level between 0 and 1, such as 0.95 or 95%");
}

static void add_word(sc_options *options, const char *word) {
  if (options->command)
    sc_push(&options->paths, word);
  else
    options->command = word;
}

static bool take(sc_options *options, sc_option_id option, const char *value) {
  sc_project *project = &options->project;
  sc_push(&options->given, option);
  switch (option) {
  case SC_OPTION_PROFILE: sc_push(&project->profiles, sc_copy_string(value)); break;
  case SC_OPTION_SET:
    return sc_settings_read(&project->settings, value) ||
           refuse("--set", value, "NAME=VALUE[,...], with a point in decimals");
  case SC_OPTION_REQUIRE: sc_push(&project->requirements, sc_copy_string(value)); break;
  case SC_OPTION_EXACT: project->arithmetic = SC_EXACT; break;
  case SC_OPTION_STRICT: options->is_strict = true; break;
  case SC_OPTION_FORMAT: options->format_name = value; break;
  case SC_OPTION_OF:
    free(options->of);
    options->of = sc_name_between(value, value + strlen(value));
    break;
  case SC_OPTION_KEEP: return sc_names_read(&options->kept, value) || refuse("--keep", value, "NAME[,...]");
  case SC_OPTION_EXPAND: options->expands = true; break;
  case SC_OPTION_SERIES:
    return sc_setting_read(&options->series, value) || refuse("--series", value, "NAME=PROMQL");
  case SC_OPTION_NAME: options->name = value; break;
  case SC_OPTION_VARY: sc_push(&options->ranges, value); break;
  case SC_OPTION_POINTS: options->points = value; break;
  case SC_OPTION_FEED: options->feed = value; break;
  case SC_OPTION_GRAMMAR: options->grammar = value; break;
  case SC_OPTION_ATTRS: options->attrs = value; break;
  case SC_OPTION_STATS: options->has_stats = true; break;
  case SC_OPTION_COLOR: return read_colour(options, value);
  case SC_OPTION_OUTPUT: sc_push(&options->outputs, value); break;
  case SC_OPTION_PROP: sc_strings_add(&project->properties, value); break;
  case SC_OPTION_PROPS: sc_strings_add(&project->property_files, value); break;
  case SC_OPTION_WORKFLOW: project->machine = value; break;
  case SC_OPTION_BASE: options->base = value; break;
  case SC_OPTION_RUNS: return read_amount(&options->runs_per_month, "--runs-per-month", value);
  case SC_OPTION_CONFIDENCE: return read_level(&project->confidence, value);
  case SC_OPTION_BUDGET: return read_amount(&options->budget, "--budget", value);
  case SC_OPTION_TEST_COST:
    return sc_settings_read(&options->test_costs, value) || refuse("--test-cost", value, "OP=COST[,...]");
  case SC_OPTION_STDIO: break; /* editors pass it, and there is no other way */
  case SC_OPTION_VERSION: options->wants_version = true; break;
  case SC_OPTION_HELP: options->wants_help = true; break;
  }
  return true;
}

/* getopt takes any unique prefix, which a later option could make ambiguous. Only whole names are accepted.
 */
static bool check_name(const char *command, const char *word, int option) {
  char *name = sc_copy_bytes(word, strcspn(word, "="));
  sc_spelling spelling = {.written = name + strspn(name, "-")};
  bool is_known = strcmp(name, "-h") == 0 || strcmp(name, "-o") == 0;
  sc_each_option (each) {
    is_known |= sc_starts_with(name, "--") && strcmp(name + 2, each->name) == 0;
    sc_spelling_offer(&spelling, each->name);
  }
  if (!is_known && spelling.nearest)
    sc_complain("there is no option %s; did you mean --%s?", name, spelling.nearest);
  else if (!is_known && command && sc_command_named(command))
    sc_complain("there is no option %s; see sidecar %s --help", name, command);
  else if (!is_known)
    sc_complain("there is no option %s; see sidecar --help", name);
  else if (option == ':' || option == '?')
    sc_complain("%s %s", name, option == ':' ? "needs a value" : "takes no value");
  free(name);
  return is_known && option != ':' && option != '?';
}

/* The caller frees it. */
static struct option *table_for_getopt(void) {
  SC_VECTOR(struct option) table = {0};
  sc_each_option (each)
    sc_push(&table,
            (struct option){each->name, each->value ? required_argument : no_argument, NULL, (int)each->id});
  sc_push(&table, (struct option){0});
  return table.items;
}

bool sc_options_read(sc_options *options, int count, char **arguments) {
  struct option *table = table_for_getopt();
  bool is_sound = true;
  for (int at = optind, option;
       is_sound && (option = getopt_long(count, arguments, "-:ho:", table, NULL)) != -1; at = optind) {
    if (option == WORD)
      add_word(options, optarg);
    else
      is_sound =
          check_name(options->command, arguments[at], option) && take(options, (sc_option_id)option, optarg);
  }
  while (optind < count) add_word(options, arguments[optind++]);
  free(table);
  return is_sound;
}

/* The choice is the option's value if that matters, and otherwise NULL. */
static bool offers(const sc_option *option, sc_option_id id, const char *choice) {
  return option->id == id && (!choice || sc_is_alternative(choice, option->value));
}

static void list_takers(sc_buffer *to, sc_option_id id, const char *choice) {
  SC_VECTOR(const char *) names = {0};
  sc_each_command (command)
    sc_each_option (option)
      if (offers(option, id, choice) && sc_takes(command, option)) sc_push(&names, command->name);
  for (size_t i = 0; i < names.count; i++) {
    sc_buffer_separate(to, i, names.count, "or");
    sc_buffer_add_string(to, names.items[i]);
  }
  sc_vector_free(&names);
}

static bool suits_command(const char *command, sc_option_id id, const char *choice) {
  const char *name = "";
  sc_each_option (option) {
    if (!offers(option, id, choice)) continue;
    bool is_ignored = sc_is_among(command, option->ignored_by);
    if (is_ignored) sc_complain("note: --%s has no effect on %s", option->name, command);
    if (is_ignored || sc_is_among(command, option->commands)) return true;
    name = option->name;
  }
  sc_buffer takers = {0};
  list_takers(&takers, id, choice);
  sc_complain("--%s%s%s does not go with %s; it goes with %s", name, choice ? " " : "", choice ? choice : "",
              command, sc_buffer_string(&takers));
  sc_vector_free(&takers);
  return false;
}

static bool refuse_format(const sc_options *options) {
  sc_each_option (option)
    if (option->id == SC_OPTION_FORMAT && sc_is_among(options->command, option->commands))
      return refuse("--format", options->format_name, option->value);
  return false;
}

bool sc_options_suit_command(sc_options *options) {
  sc_each (id, &options->given)
    if (!suits_command(options->command, *id, NULL)) return false;
  if (!options->format_name) return true;
  if (!sc_format_named(sc_slice_of(options->format_name), &options->format)) return refuse_format(options);
  options->is_json = options->format == SC_FORMAT_JSON;
  return suits_command(options->command, SC_OPTION_FORMAT, options->format_name);
}

void sc_options_free(sc_options *options) {
  sc_vector_free(&options->given);
  free(options->of);
  sc_strings_free(&options->kept);
  sc_settings_free(&options->series);
  sc_settings_free(&options->test_costs);
  sc_vector_free(&options->ranges);
  sc_vector_free(&options->outputs);
  sc_vector_free(&options->paths);
  sc_project_free(&options->project);
}
