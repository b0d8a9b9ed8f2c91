/* Tells what kind of file a text is, without parsing it. Each text ends with a NUL. */
#ifndef SC_FORM_RECOGNISE_H
#define SC_FORM_RECOGNISE_H

#include <stdbool.h>

/* Those from SC_IN_JSON on are forms. */
typedef enum sc_idiom {
  SC_IN_MINI,
  SC_IN_PRISM,
  SC_IN_DEFINITION, /* JSON that is the definition itself, if it is anything */
  SC_IN_JSON,
  SC_IN_YAML,
  SC_IN_HCL,
  SC_IN_CODE /* such as the CDK's */
} sc_idiom;

/* Goes by the file's name or, where that does not tell, by its text. */
sc_idiom sc_idiom_of(const char *path, const char *text);

static inline bool sc_is_form(const char *path, const char *text) {
  return sc_idiom_of(path, text) >= SC_IN_JSON;
}

/* Whether Terraform reads it with the others of its folder. */
bool sc_is_named_as_terraform(const char *path);

/* Whether Terraform merges its blocks into those of the other files. */
bool sc_is_named_as_override(const char *path);

/* Whether a file of that name is worth a look. */
bool sc_may_hold_definition(const char *path);

/* Those of such names, with spaces between them. */
extern const char sc_definition_extensions[];

/* Whether a search does not fail for being unable to read such a file. */
bool sc_is_read_if_possible(const char *path);

/* Whether a text has the words that one with a machine would have. */
bool sc_mentions_machine(const char *text);

/* An extended regular expression that matches the bytes of every such text, and of a few others. */
extern const char sc_machine_pattern[];

/* Whether it has words that hardly any other would, so that its errors are worth reporting. */
bool sc_surely_has_machine(const char *text);

/* Passes over comments too. */
const char *sc_skip_json_spacing(const char *text);

static inline bool sc_starts_as_json(const char *text) { return *sc_skip_json_spacing(text) == '{'; }

bool sc_is_json_number(const char *text);

/* NULL is none. */
static inline bool sc_is_json_collection(const char *text) { return text && (*text == '[' || *text == '{'); }

/* Whether its first word is one that starts a declaration. */
bool sc_starts_as_profile(const char *text);

/* Whether the outermost object of some JSON, which may be broken further on, has a key. */
bool sc_json_has_key(const char *json, const char *quoted_key);

/* Whether it has what may be states. A calendar has a "StartAt" too, and an atlas "States". */
bool sc_json_has_states(const char *json);

/* Whether a text, in JSON or YAML, has a start and states at its top. */
bool sc_is_plainly_definition(const char *text);

#endif
