/* Makes the man page and the shells' completions while sidecar is built. It copies a template from standard
 * input, and replaces each line that names a part with what the catalogue has for it. */
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "cli/catalogue.h"

/* Prints a text in which each of the `special` characters gives way to the replacement at its index. */
static void print_escaped(const char *text, const char *special, const char *const *replacements) {
  for (; *text; text++) {
    const char *found = strchr(special, *text);
    if (found)
      printf("%s", replacements[found - special]);
    else
      putchar(*text);
  }
}

static bool has_choices(const sc_option *option) { return islower((unsigned char)*option->value); }

static bool takes_file(const sc_option *option) { return sc_is_alternative("FILE", option->value); }

static void print_choices(const sc_option *option) {
  print_escaped(option->value, "|", (const char *[]){" "});
}

/* ---- The man page ---- */

static void print_roff(const char *before, const char *text, const char *after) {
  printf("%s", before);
  print_escaped(text, "-'\\", (const char *[]){"\\-", "\\(aq", "\\e"});
  printf("%s", after);
}

static void print_man_commands(void) {
  sc_each_command (command) {
    printf(".SS %s\n.nf\n", command->name);
    for (const char *const *form = command->forms; *form; form++) {
      printf("\\fBsidecar %s\\fR", command->name);
      print_roff(**form ? " " : "", *form, "\n");
    }
    print_roff(".fi\n.PP\n", command->description, "\n.IP\n.EX\n");
    for (const char *const *example = command->examples; *example; example++) print_roff("", *example, "\n");
    puts(".EE");
  }
}

static void print_man_options(void) {
  sc_each_option (option) {
    puts(".TP");
    if (sc_letter_of(option)) printf("\\fB\\-%c\\fR, ", sc_letter_of(option));
    print_roff("\\fB\\-\\-", option->name, "\\fR");
    if (option->value) print_roff(" \\fI", option->value, "\\fR");
    printf("\n%c", toupper((unsigned char)*option->meaning));
    print_roff("", option->meaning + 1, ".\n.br\n");
    const char *joint = "With:";
    sc_each_command (command) {
      if (!sc_takes(command, option)) continue;
      printf("%s %s", joint, command->name);
      joint = ",";
    }
    puts(".");
  }
}

/* ---- bash ---- */

static void print_bash_commands(void) {
  sc_each_command (command) printf("    %s\n", command->name);
}

static void print_bash_option(const sc_option *option) {
  printf("      [--%s]='", option->name);
  if (option->value && has_choices(option))
    print_choices(option);
  else if (option->value)
    printf("%s", takes_file(option) ? "FILE" : "TEXT");
  puts("'");
}

static void print_bash_options(void) {
  sc_each_command (command) {
    printf("  %s)\n    options=(\n", command->name);
    sc_each_option (option)
      if (sc_takes(command, option)) print_bash_option(option);
    puts("    )\n    ;;");
  }
}

/* ---- zsh ---- */

/* For inside single quotes, where _arguments and _describe give colons and brackets a meaning. */
static void print_zsh(const char *before, const char *text, const char *after) {
  printf("%s", before);
  print_escaped(text, "':[]", (const char *[]){"'\\''", "\\:", "\\[", "\\]"});
  printf("%s", after);
}

static void print_zsh_commands(void) {
  sc_each_command (command) {
    printf("  '%s:", command->name);
    print_zsh("", command->summary, "'\n");
  }
}

static void print_zsh_value(const sc_option *option) {
  print_zsh(":", option->value, ":");
  if (has_choices(option)) {
    putchar('(');
    print_choices(option);
    putchar(')');
  } else {
    printf("%s", takes_file(option) ? "_files" : " ");
  }
}

static void print_zsh_option(const sc_option *option) {
  const char *repeats = option->value ? "\\*" : "", *joint = option->value ? "=" : "";
  if (sc_letter_of(option))
    printf("    %s{-%c,--%s%s}", repeats, sc_letter_of(option), option->name, joint);
  else
    printf("    %s--%s%s", repeats, option->name, joint);
  print_zsh("'[", option->meaning, "]");
  if (option->value) print_zsh_value(option);
  puts("'");
}

static void print_zsh_options(void) {
  sc_each_command (command) {
    printf("%s)\n  specifications=(\n", command->name);
    sc_each_option (option)
      if (sc_takes(command, option)) print_zsh_option(option);
    if (*command->forms[0]) puts("    '*:file:_files'");
    puts("  )\n  ;;");
  }
}

/* ---- Templates ---- */

static const struct part {
  const char *line;
  void (*print)(void);
} parts[] = {
    {"@MAN_COMMANDS@\n", print_man_commands},
    {"@MAN_OPTIONS@\n", print_man_options},
    {"@BASH_COMMANDS@\n", print_bash_commands},
    {"@BASH_OPTIONS@\n", print_bash_options},
    {"@ZSH_COMMANDS@\n", print_zsh_commands},
    {"@ZSH_OPTIONS@\n", print_zsh_options},
    {0},
};

int main(void) {
  for (char line[BUFSIZ]; fgets(line, sizeof line, stdin);) {
    const struct part *part = parts;
    while (part->line && strcmp(part->line, line) != 0) part++;
    if (part->line)
      part->print();
    else
      printf("%s", line);
  }
  return fflush(stdout) == 0 && !ferror(stdout) && !ferror(stdin) ? EXIT_SUCCESS : EXIT_FAILURE;
}
