/* A workflow, its profile, and steps that change them. It is a definition if it starts with a brace. After
 * each step, and back at the first texts, all must be as in a fresh run.
 *
 *   wOFFSET,REMOVED,TEXT   edits the workflow; p for the profile
 *   WTEXT                  replaces the workflow; P for the profile
 *   DTEXT                  replaces the workflow as `diff` does, trying each change on its own
 *   SNAME=VALUE            sets a value, or without the `=` takes it back
 *
 * A step that starts with `+` has no analysis after it. */
#include "change/comparison.h"
#include "fuzz.h"

enum { MOST_STEPS = 12 };

static void edit(sc_source *source, char *step) {
  size_t length = source->tree.text.length, offset = strtoul(step, &step, 10) % (length + 1);
  size_t removed = strtoul(step + (*step == ','), &step, 10) % (length - offset + 1);
  step += *step == ',';
  if (!sc_source_edit(source, offset, removed, step, strlen(step))) fail("an edit was refused");
}

static void expect_text(sc_source *source, const char *text, size_t length) {
  sc_buffer held = {0};
  sc_text_copy(&source->tree.text, (sc_span){0, source->tree.text.length}, &held);
  if (held.count != length || memcmp(sc_buffer_string(&held), text, length) != 0)
    fail("the edits lead to another text:\n%s", held.items);
  sc_vector_free(&held);
}

static void replace(sc_source *source, const char *text, size_t length) {
  sc_source_replace(source, text, length);
  expect_text(source, text, length);
}

static void revise(sc_workflow *workflow, sc_source *profile, const char *text) {
  if (!analyse(workflow)->results.count) return;
  sc_comparison comparison = {0};
  sc_report_copy(&comparison.base, &workflow->report);
  sc_snapshot texts = sc_snapshot_of(workflow);
  const sc_file *beside = &texts.sources.items[1].file;
  sc_workflow *draft = sc_workflow_new(workflow->language, SC_EXACT, &(sc_file){"own", text, strlen(text)});
  sc_new_text next[] = {{sc_workflow_source(workflow), sc_slice_of(text), &sc_workflow_source(draft)->tree},
                        {profile,
                         {beside->text, beside->length},
                         &sc_workflow_add_profile(draft, SC_PROFILE_OWN, beside)->tree}};
  sc_comparison_try(&comparison, workflow, &(sc_revision){.texts = {next, SC_COUNT(next), SC_COUNT(next)}});
  workflow->skips_requirements = false;
  sc_comparison_conclude(&comparison, analyse(workflow));
  expect_text(sc_workflow_source(workflow), text, strlen(text));
  sc_comparison_free(&comparison);
  sc_workflow_free(draft);
  sc_snapshot_free(&texts);
}

static void set(sc_workflow *workflow, char *step) {
  const char *name = strsep(&step, "=");
  sc_workflow_set(workflow, name, step);
}

static void take_step(sc_workflow *workflow, sc_source *profile, char *step) {
  sc_source *own = sc_workflow_source(workflow);
  switch (*step++) {
  case 'w': edit(own, step); break;
  case 'p': edit(profile, step); break;
  case 'W': replace(own, step, strlen(step)); break;
  case 'P': replace(profile, step, strlen(step)); break;
  case 'D': revise(workflow, profile, step); break;
  case 'S': set(workflow, step); break;
  default: break;
  }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  sc_slice rest = {(const char *)data, size};
  sc_file own = take_file(&rest, "own"), beside = take_file(&rest, "profile");
  sc_dialect dialect = size && *data == '{' ? SC_STEP_FUNCTIONS : SC_MINI;
  sc_workflow *workflow = sc_workflow_new(builtin_language(dialect), SC_EXACT, &own);
  sc_source *profile = sc_workflow_add_profile(workflow, SC_PROFILE_OWN, &beside);
  analyse(workflow);
  for (int i = 0; i < MOST_STEPS && rest.length; i++) {
    sc_file part = take_file(&rest, "step");
    char *step = sc_copy_bytes(part.text, part.length);
    bool is_quiet = *step == '+';
    take_step(workflow, profile, step + is_quiet);
    if (!is_quiet) compare_with_fresh(workflow);
    free(step);
    free_file(&part);
  }
  replace(sc_workflow_source(workflow), own.text, own.length);
  replace(profile, beside.text, beside.length);
  compare_with_fresh(workflow);
  sc_workflow_free(workflow);
  free_file(&own);
  free_file(&beside);
  return 0;
}
