/* The requests that follow a name through workflows and their profiles. */
#include "assist/mentions.h"
#include "base/unicode.h"
#include "lsp/call.h"

/* A file, and where it mentions the name. */
typedef struct finding {
  const sc_study *study;
  const sc_input *input;
  sc_mentions mentions;
} finding;

typedef struct search {
  sc_call *call;
  char *name;
  sc_studies family; /* in which it means the same thing */
  SC_VECTOR(finding) findings;
} search;

static bool is_found(const search *self, const sc_input *input) {
  sc_each (each, &self->findings)
    if (input->source->kind == SC_SOURCE_PROFILE && strcmp(each->input->path, input->path) == 0) return true;
  return false;
}

static void add_study(search *self, sc_study *study) {
  sc_each (known, &self->family)
    if (*known == study) return;
  if (!study->job->workflow) return;
  sc_push(&self->family, study);
  sc_each (input, &study->job->inputs)
    if (input->source && !is_found(self, input))
      sc_push(&self->findings, (finding){study, input, sc_mentions_of(input->source, self->name)});
}

static void add_readers(search *self, const char *path) {
  sc_each (study, &self->call->server->workspace.studies)
    sc_each (input, &(*study)->job->inputs)
      if (strcmp(input->path, path) == 0) add_study(self, *study);
}

/* Returns false if there is no name at the call's position. */
static bool start_search(search *self, sc_call *call) {
  sc_mention mention;
  *self = (search){.call = call,
                   .name = call->source ? sc_name_at(call->source, call->range.offset, &mention) : NULL};
  if (!self->name) return false;
  add_study(self, call->study);
  if (call->source->kind == SC_SOURCE_PROFILE) add_readers(self, call->source->tree.text.name);
  return true;
}

static json_t *end_search(search *self, json_t *result) {
  sc_each (each, &self->findings) sc_vector_free(&each->mentions);
  sc_vector_free(&self->findings);
  sc_vector_free(&self->family);
  free(self->name);
  return result;
}

static sc_mention_kind defining_kind(const search *self) {
  sc_mention_kind kind = SC_MENTION_DESCRIBES;
  sc_each (each, &self->findings)
    sc_each (mention, &each->mentions) kind = SC_MAX(kind, mention->kind);
  return kind;
}

static json_t *locate(sc_call *call, bool wants_definitions, bool wants_uses) {
  search self;
  if (!start_search(&self, call)) return NULL;
  sc_mention_kind defining = defining_kind(&self);
  json_t *locations = json_array();
  sc_each (each, &self.findings)
    sc_each (mention, &each->mentions)
      if (mention->kind == defining ? wants_definitions : wants_uses)
        json_array_append_new(locations,
                              sc_location_json(call->server, each->study, each->input, mention->span));
  return end_search(&self, locations);
}

json_t *sc_answer_definition(sc_call *call) { return locate(call, true, false); }

json_t *sc_answer_references(sc_call *call) {
  return locate(call, !json_is_false(sc_json_at(call->params, "context.includeDeclaration")), true);
}

/* ---- Renaming ---- */

json_t *sc_answer_prepare_rename(sc_call *call) {
  sc_mention mention;
  char *name = call->source ? sc_name_at(call->source, call->range.offset, &mention) : NULL;
  if (!name) return NULL;
  json_t *result =
      json_pack("{so so}", "range", sc_range_json(call->server, &call->source->tree.text, mention.span),
                "placeholder", sc_any_string(name));
  free(name);
  return result;
}

/* A name that changes in a profile has to change in every workflow that reads it, or those would lose its
 * values. */
static void follow_shared_profiles(search *self) {
  for (size_t i = 0; i < self->findings.count; i++) {
    const finding *each = &self->findings.items[i];
    if (!each->mentions.count || each->input->source->kind != SC_SOURCE_PROFILE) continue;
    const char *path = each->input->path;
    sc_workspace_add_readers(&self->call->server->workspace, path);
    add_readers(self, path);
  }
}

static bool is_mentioned(sc_source *source, const char *name) {
  sc_mentions mentions = sc_mentions_of(source, name);
  free(mentions.items);
  return mentions.count > 0;
}

/* Fails the call if the new name would change what a workflow means. */
static void check_new_name(const search *self, const sc_workflow *workflow, const char *name) {
  const char *meaning = sc_reserved_meaning(workflow, name);
  if (meaning) sc_fail(self->call, SC_RPC_FAILED, "'%s' would be taken for %s", name, meaning);
  sc_each (source, &workflow->sources) {
    const char *file = sc_base_name((*source)->tree.text.name);
    if (is_mentioned(*source, name))
      sc_fail(self->call, SC_RPC_FAILED, "'%s' is in use already, in %s", name, file);
    else if ((*source)->kind > SC_SOURCE_PROFILE && is_mentioned(*source, self->name))
      sc_fail(self->call, SC_RPC_FAILED, "'%s' is also in the server's --set or --require", self->name);
  }
}

/* Aliases, and machines that share a file, may come to the same edit twice. */
static void add_edit(json_t *changes, sc_names *seen, const finding *in, json_t *edit) {
  json_t *uri = sc_uri_json(in->study, in->input);
  const char *file = json_string_value(uri);
  char *key = sc_format("%s %lld %lld", file, json_integer_value(sc_json_at(edit, "range.start.line")),
                        json_integer_value(sc_json_at(edit, "range.start.character")));
  if (!json_object_get(changes, file)) json_object_set_new(changes, file, json_array());
  if (!sc_intern(seen, sc_slice_of(key))->mark++) json_array_append(json_object_get(changes, file), edit);
  free(key);
  json_decref(uri);
  json_decref(edit);
}

static json_t *edits_for(const search *self, const char *name) {
  json_t *changes = json_object();
  sc_names seen = {0};
  sc_each (each, &self->findings)
    sc_each (mention, &each->mentions) {
      sc_source *source = each->input->source;
      sc_buffer spelt = {0};
      sc_respell(&spelt, source, mention, name);
      json_t *edit =
          sc_edit_json(self->call->server, &source->tree.text, mention->span, sc_buffer_string(&spelt));
      if (edit) add_edit(changes, &seen, each, edit);
      if (!edit || sc_job_is_blocked(each->study->job))
        sc_fail(self->call, SC_RPC_FAILED,
                edit ? "%s has errors; mend them first"
                     : "in %s, both names must be written out, in plain letters, digits and spaces",
                sc_base_name(sc_name_as_seen(&source->tree.text)));
      sc_vector_free(&spelt);
    }
  sc_names_free(&seen);
  if (self->call->error) json_decref(changes);
  return self->call->error ? NULL : json_pack("{so}", "changes", changes);
}

/* It may come with the quotes that it needs. */
static char *read_new_name(const char *typed) {
  sc_buffer scratch = {0};
  sc_slice name = sc_slice_of(typed);
  if (name.length > 1 && *typed == '"' && sc_ends_with(typed, "\"")) name = sc_unescape(name, &scratch);
  name = sc_normalise(name, &scratch);
  char *copy = sc_copy_bytes(name.bytes, name.length);
  sc_vector_free(&scratch);
  return copy;
}

json_t *sc_answer_rename(sc_call *call) {
  const char *typed = json_string_value(json_object_get(call->params, "newName"));
  if (!typed) return sc_fail(call, SC_RPC_INVALID_PARAMS, "a newName is needed");
  search self;
  if (!start_search(&self, call))
    return call->source
               ? sc_fail(call, SC_RPC_FAILED, "only an op, a param, a proc or a state can be renamed")
               : NULL;
  char *name = read_new_name(typed);
  follow_shared_profiles(&self);
  if (!name[strspn(name, " \t\r\n")]) sc_fail(call, SC_RPC_FAILED, "a name cannot be blank");
  sc_each (study, &self.family)
    if (!call->error && strcmp(name, self.name) != 0) check_new_name(&self, (*study)->job->workflow, name);
  json_t *edits = call->error ? NULL : edits_for(&self, name);
  free(name);
  return end_search(&self, edits);
}
