#include "form/recognise.h"

#include "base/scanner.h"
#include "base/unicode.h"
#include "base/words.h"

static const char *skip_comment(const char *at) {
  if (sc_starts_with(at, "//")) return at + strcspn(at, "\r\n");
  const char *end = sc_starts_with(at, "/*") ? strstr(at + 2, "*/") : NULL;
  return end ? end + 2 : sc_starts_with(at, "/*") ? at + strlen(at) : at;
}

const char *sc_skip_json_spacing(const char *text) {
  for (const char *before = NULL; text != before;) {
    text = skip_comment((before = text) + strspn(text, " \t\r\n"));
    text += sc_starts_with(text, "\xEF\xBB\xBF") ? 3 : sc_no_break_space(text);
  }
  return text;
}

bool sc_is_json_number(const char *text) {
  text += *text == '-';
  size_t whole = strspn(text, "0123456789");
  return whole && (whole == 1 || *text != '0') && !text[sc_number_length(text)];
}

bool sc_starts_as_profile(const char *text) {
  text = sc_skip_json_spacing(text);
  char *word = sc_copy_bytes(text, strspn(text, "abcdefghijklmnopqrstuvwxyz_"));
  bool is_keyword = sc_is_among(word, "param op proc require");
  free(word);
  return is_keyword;
}

/* Where the value of a key of the outermost object starts; or NULL. */
static const char *value_of_key(const char *json, const char *quoted_key) {
  int depth = 0;
  for (const char *at = json; *(at += strcspn(at, "\"{}[]/")); at += *at != '\0') {
    depth += (*at == '{' || *at == '[') - (*at == '}' || *at == ']');
    if (skip_comment(at) != at) at = skip_comment(at) - 1;
    if (*at != '"') continue;
    const char *string = at++;
    while (*(at += strcspn(at, "\"\\\n")) == '\\') at += at[1] ? 2 : 1;
    if (depth == 1 && *at && sc_starts_with(string, quoted_key) && *sc_skip_json_spacing(at + 1) == ':')
      return sc_skip_json_spacing(sc_skip_json_spacing(at + 1) + 1);
  }
  return NULL;
}

bool sc_json_has_key(const char *json, const char *quoted_key) {
  return value_of_key(json, quoted_key) != NULL;
}

static bool is_letter(char byte) { return (byte | 0x20) >= 'a' && (byte | 0x20) <= 'z'; }

/* Whether a text has a word with no more than signs and spacing between it and the one before. */
static bool has_word_after(const char *text, const char *before, const char *word) {
  size_t length = strlen(before);
  for (const char *at = text; (at = strstr(at, word)); at++) {
    const char *end = at, *start;
    while (end > text && !is_letter(end[-1])) end--;
    for (start = end; start > text && is_letter(start[-1]) && (size_t)(end - start) <= length;) start--;
    if (sc_slice_is((sc_slice){start, (size_t)(end - start)}, before)) return true;
  }
  return false;
}

/* Either sign will do, since the other may be the mistake to report. */
bool sc_json_has_states(const char *json) {
  static const char *const types[] = {"Task\"",    "Pass\"", "Choice\"",   "Wait\"",
                                      "Succeed\"", "Fail\"", "Parallel\"", "Map\""};
  const char *states = value_of_key(json, "\"States\"");
  if (states && sc_starts_with(states, "${")) return true;
  if (states && *states == '{') {
    const char *colon = states + strcspn(states, ":}");
    if (*colon != ':' || *sc_skip_json_spacing(colon + 1) == '{') return true;
  }
  for (size_t i = 0; i < SC_COUNT(types); i++)
    if (has_word_after(json, "Type", types[i])) return true;
  return false;
}

static bool has_extension(const char *path, const char *extensions) {
  const char *dot = strrchr(sc_base_name(path), '.');
  return dot && sc_place_among(dot, extensions);
}

static bool has_line_that_starts(const char *text, const char *start) {
  for (const char *at = text; (at = strstr(at, start)); at++)
    if (at == text || at[-1] == '\n' || at[-1] == '\r') return true;
  return false;
}

bool sc_is_plainly_definition(const char *text) {
  if (sc_starts_as_json(text)) return sc_json_has_key(text, "\"StartAt\"") && sc_json_has_states(text);
  return has_line_that_starts(text, "StartAt:") && has_line_that_starts(text, "States:");
}

/* Only other files tell whether a module makes a machine, and of which input. */
static bool may_call_for_machine(const char *text) {
  static const char *const signs[] = {"definition ", "file(", "\"./", "\"../", "\"..\""};
  if (!has_line_that_starts(text, "module \"")) return false;
  for (size_t i = 0; i < SC_COUNT(signs); i++)
    if (strstr(text, signs[i])) return true;
  return false;
}

/* The last two are for UTF-16. */
const char sc_machine_pattern[] =
    "StartAt|StateMachine|step-?[Ff]unctions|aws_sfn_|module \"|S.t.a.r.t.A.t|S.t.a.t.e.M";

bool sc_mentions_machine(const char *text) {
  return (strstr(text, "StartAt") && strstr(text, "States")) || strstr(text, "::StateMachine") ||
         strstr(text, "stepFunctions") || strstr(text, "aws_sfn_state_machine") ||
         strstr(text, "awscc_stepfunctions_state_machine") || may_call_for_machine(text) ||
         strstr(text, "/step-functions");
}

bool sc_surely_has_machine(const char *text) {
  return has_word_after(text, "Type", "AWS::Serverless::StateMachine") ||
         has_word_after(text, "Type", "AWS::StepFunctions::StateMachine") ||
         has_word_after(text, "resource", "\"aws_sfn_state_machine\"") ||
         strstr(text, "\"aws_sfn_state_machine\":") || has_line_that_starts(text, "StartAt:") ||
         has_line_that_starts(text, "stepFunctions:");
}

bool sc_is_named_as_terraform(const char *path) {
  return *sc_base_name(path) != '.' && (has_extension(path, ".tf .tofu") || sc_ends_with(path, ".tf.json") ||
                                        sc_ends_with(path, ".tofu.json"));
}

bool sc_is_named_as_override(const char *path) {
  const char *name = sc_base_name(path);
  for (const char *at = name; (at = strstr(at, "override.")); at++)
    if ((at == name || at[-1] == '_') && sc_is_among(at + strlen("override."), "tf tf.json tofu tofu.json"))
      return true;
  return false;
}

bool sc_is_read_if_possible(const char *path) { return has_extension(path, ".cfn .tofu"); }

const char sc_definition_extensions[] = ".json .jsonc .asl .yaml .yml .template .cfn .tf .tofu .tftpl .tpl";

bool sc_may_hold_definition(const char *path) { return has_extension(path, sc_definition_extensions); }

static sc_idiom idiom_of_json(const char *text) {
  if (sc_json_has_key(text, "\"StartAt\"") || sc_json_has_key(text, "\"States\"")) return SC_IN_DEFINITION;
  return sc_mentions_machine(text) || sc_json_has_key(text, "\"Resources\"") ? SC_IN_JSON : SC_IN_DEFINITION;
}

sc_idiom sc_idiom_of(const char *path, const char *text) {
  if (has_extension(path, ".mini")) return SC_IN_MINI;
  if (has_extension(path, ".pm .prism .nm .sm")) return SC_IN_PRISM;
  if (has_extension(path, ".yaml .yml")) return SC_IN_YAML;
  if (has_extension(path, ".tf .tofu .tfvars")) return SC_IN_HCL;
  if (has_extension(path, ".ts .js .mjs .cjs .py .java .kt .cs .go")) return SC_IN_CODE;
  if (has_extension(path, ".json .jsonc") || sc_starts_as_json(text)) return idiom_of_json(text);
  if (has_line_that_starts(text, "resource \"aws_")) return SC_IN_HCL;
  static const char *const keys[] = {"StartAt:", "Resources:", "stepFunctions:", "definition:"};
  for (size_t i = 0; i < SC_COUNT(keys); i++)
    if (has_line_that_starts(text, keys[i])) return SC_IN_YAML;
  return strstr(text, "endmodule") && strstr(text, "module ") && strstr(text, "->") ? SC_IN_PRISM
                                                                                    : SC_IN_MINI;
}
