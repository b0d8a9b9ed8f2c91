#include "host/unread.h"

#include "base/unicode.h"
#include "base/words.h"
#include "host/job.h"

static void note_error(sc_strings *notes, const sc_target *target, const sc_diagnostic *error) {
  sc_buffer note = {0};
  sc_buffer_add_string(&note, target->path);
  if (sc_target_machine(target)) sc_buffer_format(&note, " (%s)", sc_target_machine(target));
  sc_buffer_format(&note, " is passed over: %s", error->file);
  if (error->line) sc_buffer_format(&note, ":%zu", error->line);
  sc_buffer_format(&note, ": %s", error->message);
  sc_push(notes, sc_buffer_take(&note));
}

void sc_note_target(sc_strings *notes, const sc_target *target) {
  note_error(notes, target,
             (target->extract ? &target->extract->diagnostics : &target->form->diagnostics)->list.items);
}

/* ---- Placeholders ---- */

/* The error may point at what is beside the placeholder, or at its state. */
static bool is_about_placeholder(const sc_diagnostic *error) {
  return (error->excerpt && strstr(error->excerpt, "${")) || strstr(error->message, "on deployment");
}

static const sc_diagnostic *error_at_placeholder(const sc_report *report) {
  sc_each (each, &report->diagnostics.list)
    if (each->severity == SC_ERROR && is_about_placeholder(each)) return each;
  return NULL;
}

bool sc_note_if_incomplete(sc_strings *notes, const sc_target *target, sc_project *project) {
  const sc_buffer *json = &target->extract->json;
  if (!json->count || !memmem(json->items, json->count, "${", 2)) return false;
  sc_project bare = {.parent = project->parent ? project->parent : project};
  sc_job *job = sc_job_new_detached(&bare, target);
  sc_job_hold_form(job, target->form);
  const sc_diagnostic *error = error_at_placeholder(sc_job_analyse(job).report);
  if (error) note_error(notes, target, error);
  sc_job_free(job);
  return error != NULL;
}

/* ---- Curly quotes ---- */

enum { CURLY_LENGTH = 3 };

static const char *next_curly_quote(const char *text) {
  while ((text = strchr(text, '\xE2')) &&
         !sc_starts_with_curly_quote((sc_slice){text, strnlen(text, CURLY_LENGTH)}))
    text++;
  return text;
}

char *sc_straightened(const char *text) {
  if (!next_curly_quote(text)) return NULL;
  sc_buffer straight = {0};
  for (const char *quote; (quote = next_curly_quote(text)); text = quote + CURLY_LENGTH) {
    sc_buffer_add(&straight, text, (size_t)(quote - text));
    sc_buffer_add_string(&straight, strncmp(quote, "\u201C", CURLY_LENGTH) < 0 ? "'" : "\"");
  }
  sc_buffer_add_string(&straight, text);
  return sc_buffer_take(&straight);
}

void sc_note_curly_quotes(sc_strings *notes, const char *path) {
  sc_push(notes,
          sc_format("%s is passed over, since curly quotes hide its machine; use straight ones", path));
}

/* ---- Code ---- */

static bool text_passes(sc_store *store, const char *path, bool test(const char *text)) {
  sc_buffer text = {0};
  bool passes = store->read(store, path, &text) == 0 && test(sc_buffer_string(&text));
  sc_vector_free(&text);
  return passes;
}

void sc_note_serverless_code(sc_strings *notes, sc_store *store, const char *path) {
  if (sc_is_among(sc_base_name(path), "serverless.ts serverless.js serverless.mjs serverless.cjs") &&
      text_passes(store, path, sc_mentions_machine))
    sc_push(notes,
            sc_format("%s is passed over, since sidecar runs no code: check what `serverless print` gives",
                      path));
}

/* The package is spelt differently in each language. */
static bool makes_machine_with_cdk(const char *text) {
  return strstr(text, "StateMachine") && strcasestr(text, "stepfunctions") && strcasestr(text, "cdk");
}

char *sc_find_cdk_code(sc_store *store, const sc_strings *files) {
  sc_each (path, files)
    if (sc_idiom_of(*path, "") == SC_IN_CODE && text_passes(store, *path, makes_machine_with_cdk))
      return sc_copy_string(*path);
  return NULL;
}

void sc_note_cdk_code(sc_strings *notes, const char *path, const sc_targets *workflows) {
  sc_each (target, workflows)
    if (sc_ends_with(target->path, ".template.json")) return;
  sc_push(notes, sc_format("%s is passed over, since sidecar does not run the CDK's code: run `cdk synth`, "
                           "and check the folder cdk.out",
                           path));
}
