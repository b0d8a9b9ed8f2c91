#include "assist/completion.h"

#include "assist/outline.h"
#include "base/unicode.h"
#include "lang/asl/part.h"
#include "lang/mini/symbol.h"

/* Beyond the first, only names that start with what has been typed are offered. */
enum { PLENTY = 500, MOST_OFFERS = 1000 };

typedef struct completer {
  sc_completion *completion;
  sc_source *source;
  sc_tree *tree;
  sc_vicinity near;
  char *typed;
  bool is_quoted;
  sc_outline *outlines; /* of the workflow's sources */
  size_t outline_count;
} completer;

void sc_completion_free(sc_completion *completion) {
  sc_each (offer, &completion->offers) free(offer->inserted);
  sc_vector_free(&completion->offers);
  sc_names_free(&completion->labels);
}

/* A keyword is inserted as it is, and a name as a token. */
static void offer(completer *self, sc_offer_kind kind, const char *label, const char *then) {
  sc_completion *completion = self->completion;
  size_t count = completion->offers.count;
  if (count >= MOST_OFFERS || (count >= PLENTY && !sc_starts_with(label, self->typed))) {
    completion->is_partial = true;
    return;
  }
  sc_name *name = sc_intern(&completion->labels, sc_slice_of(label));
  if (name->mark++ || !*label || (kind == SC_OFFER_KEYWORD && self->is_quoted)) return;
  sc_buffer inserted = {0};
  if (self->is_quoted)
    sc_buffer_add_quoted(&inserted, sc_slice_of(label));
  else if (kind == SC_OFFER_KEYWORD)
    sc_buffer_add_string(&inserted, label);
  else
    sc_spell_name(&inserted, self->tree->grammar, label);
  sc_buffer_add_string(&inserted, then);
  sc_push(&completion->offers, (sc_offer){kind, name->text, sc_buffer_take(&inserted)});
}

static void offer_joined(completer *self, sc_offer_kind kind, const char *owner, const char *joint,
                         const char *rest) {
  char *label = sc_format("%s%s%s", owner, joint, rest);
  offer(self, kind, label, "");
  free(label);
}

static void offer_words(completer *self, sc_offer_kind kind, const char *words) {
  for (size_t length; *words; words += length + (words[length] == ' ')) {
    length = strcspn(words, " ");
    char *word = sc_copy_bytes(words, length);
    offer(self, kind, word, "");
    free(word);
  }
}

static bool has_type(const sc_landmark *state, const char *type) {
  return state->type && strcmp(state->type, type) == 0;
}

/* Offers the landmarks of one kind from all sources, but for the name that is being typed. */
static void offer_declared(completer *self, sc_landmark_kind kind, sc_offer_kind as, const char *then) {
  for (size_t i = 0; i < self->outline_count; i++)
    sc_each (each, &self->outlines[i].landmarks) {
      bool is_being_typed = self->source->workflow->sources.items[i] == self->source &&
                            each->label.offset == self->near.at.start;
      if (each->kind == kind && !is_being_typed && (kind != SC_LANDMARK_STATE || has_type(each, "Task")))
        offer(self, as, each->name, then);
    }
}

static void offer_mode(completer *self, const char *prefix, sc_tree *tree, sc_token token) {
  if (tree == self->tree && token.start == self->near.at.start) return;
  char *name = sc_token_meaning(tree, sc_span_of(token));
  offer_joined(self, SC_OFFER_MODE, prefix, "", name);
  free(name);
}

/* Those that an op is declared to have, and those that a definition's rules name. */
static void offer_modes(completer *self, const char *prefix) {
  for (size_t i = 0; i < self->outline_count; i++) {
    sc_tree *tree = &self->source->workflow->sources.items[i]->tree;
    sc_each (string, &self->outlines[i].strings)
      if (string->kind == SC_STRING_ERROR) offer_mode(self, prefix, tree, string->token);
    sc_each (op, &self->outlines[i].landmarks) {
      if (op->kind != SC_LANDMARK_OP) continue;
      sc_vicinity near = {.after = sc_token_after(tree, op->span.offset)};
      while (sc_vicinity_advance(tree, &near) && near.at.end <= sc_span_end(op->span))
        if (sc_token_is(tree, near.before, "fail") && sc_token_is(tree, near.at, "NAME"))
          offer_mode(self, prefix, tree, near.at);
    }
  }
}

/* ---- Mini ---- */

static void offer_values_of_states(completer *self) {
  sc_tree *tree = &sc_workflow_source(self->source->workflow)->tree;
  const sc_outline *machine = self->outlines;
  sc_each (state, &machine->landmarks) {
    if (has_type(state, "Map")) offer_joined(self, SC_OFFER_PARAM, state->name, ".", "items");
    if (has_type(state, "Wait")) offer_joined(self, SC_OFFER_PARAM, state->name, ".", "seconds");
  }
  sc_each (string, &machine->strings) {
    const sc_landmark *state = string->state ? &machine->landmarks.items[string->state - 1] : NULL;
    if (string->kind != SC_STRING_TARGET || !state || !has_type(state, "Choice")) continue;
    char *target = sc_token_meaning(tree, sc_span_of(string->token));
    offer_joined(self, SC_OFFER_PARAM, state->name, SC_SHARE_JOINT, target);
    free(target);
  }
  for (size_t i = 0; i < SC_PRICE_COUNT; i++) offer(self, SC_OFFER_PARAM, sc_prices[i].name, "");
}

static void offer_values(completer *self, bool is_in_requirement) {
  if (is_in_requirement)
    sc_each (result, self->source->workflow->values.results) offer(self, SC_OFFER_RESULT, result->name, "");
  offer_declared(self, SC_LANDMARK_PARAM, SC_OFFER_PARAM, "");
  if (!strchr(self->typed, '.')) {
    offer_declared(self, SC_LANDMARK_OP, SC_OFFER_OP, "");
    return;
  }
  if (is_in_requirement && sc_starts_with(self->typed, "failure.")) offer_modes(self, "failure.");
  for (size_t i = 0; i < self->outline_count; i++)
    sc_each (op, &self->outlines[i].landmarks)
      for (size_t j = 0; op->kind == SC_LANDMARK_OP && j < SC_STANDARD_FIELD_COUNT; j++)
        offer_joined(self, SC_OFFER_FIELD, op->name, ".", sc_standard_fields[j]);
}

static void offer_statements(completer *self) {
  const char *then = sc_token_is(self->tree, self->near.after, "(") ? "" : "();";
  offer_words(self, SC_OFFER_KEYWORD,
              "if choose while repeat for try retry par skip fail case else until catch and any "
              "endif endchoose endwhile endfor endtry endretry endpar endproc end");
  offer_declared(self, SC_LANDMARK_PROC, SC_OFFER_PROC, then);
  offer_declared(self, SC_LANDMARK_OP, SC_OFFER_OP, then);
}

/* A profile may give again what some other source declares. */
static void offer_overrides(completer *self, bool is_op) {
  if (self->source->kind != SC_SOURCE_PROFILE) return;
  if (is_op) offer_declared(self, SC_LANDMARK_STATE, SC_OFFER_STATE, "");
  if (!is_op && self->source->workflow->asl) offer_values_of_states(self);
  offer_declared(self, is_op ? SC_LANDMARK_OP : SC_LANDMARK_PARAM, is_op ? SC_OFFER_OP : SC_OFFER_PARAM, "");
}

static bool follows(const completer *self, const char *kinds) {
  return sc_token_is(self->tree, self->near.before, kinds);
}

static void complete_mini(completer *self, const sc_outline *own) {
  const sc_landmark *in = self->near.before.end ? sc_landmark_at(own, self->near.before.end - 1) : NULL;
  if (in && follows(self, ";") && sc_span_end(in->span) <= self->near.before.start) in = NULL;
  bool is_in_block = in && (in->kind == SC_LANDMARK_PROC || in->kind == SC_LANDMARK_BODY);
  if (follows(self, "op param")) {
    offer_overrides(self, follows(self, "op"));
  } else if (follows(self, "{ ,")) {
    for (size_t i = 0; i < SC_STANDARD_FIELD_COUNT; i++)
      offer(self, SC_OFFER_FIELD, sc_standard_fields[i], "");
    offer_words(self, SC_OFFER_KEYWORD, "fail");
  } else if (follows(self, "fail on | catch")) {
    offer(self, SC_OFFER_MODE, "error", "");
    offer_modes(self, "");
    if (follows(self, "catch")) offer_statements(self);
  } else if (follows(self, "begin do then else repeat try par any and choose") ||
             (is_in_block && follows(self, "; :"))) {
    offer_statements(self);
  } else if (follows(self, ";") || self->near.before.terminal == SC_EDGE) {
    offer_words(self, SC_OFFER_KEYWORD,
                self->source->kind == SC_SOURCE_OWN ? "param op proc require begin"
                                                    : "param op proc require");
  } else if (follows(self, "NAME NUMBER )")) {
    if (sc_token_is_word(self->tree, self->near.at)) offer_words(self, SC_OFFER_KEYWORD, "do then on of");
  } else if (!follows(self, "proc")) {
    if (follows(self, "retry")) offer_words(self, SC_OFFER_KEYWORD, "while");
    offer_values(self, in && in->kind == SC_LANDMARK_REQUIREMENT);
  }
}

/* ---- Step Functions ---- */

static void complete_machine(completer *self) {
  const sc_telling_string *string =
      self->is_quoted ? sc_string_at(self->outlines, self->near.at.start) : NULL;
  if (string && string->kind == SC_STRING_TARGET)
    sc_each (state, &self->outlines->landmarks)
      if (state->scope == string->scope) offer(self, SC_OFFER_STATE, state->name, "");
  for (size_t i = 0; string && string->kind == SC_STRING_TYPE && sc_state_types[i]; i++)
    offer(self, SC_OFFER_FIELD, sc_state_types[i], "");
  if (!string || string->kind != SC_STRING_ERROR) return;
  offer_words(self, SC_OFFER_MODE,
              "States.ALL States.TaskFailed States.Timeout States.HeartbeatTimeout States.DataLimitExceeded");
  offer_modes(self, "");
}

/* ---- What has been typed ---- */

/* `at` becomes the word that the offset is in or ends, with a dot after it; or else is empty. */
static sc_vicinity vicinity_of_word(sc_tree *tree, uint32_t offset) {
  sc_vicinity near = sc_vicinity_of(tree, offset);
  sc_token nothing = {SC_EDGE, offset, offset, offset};
  if (offset > 1 && sc_text_byte(&tree->text, offset - 1) == '.') {
    sc_vicinity owner = sc_vicinity_of(tree, offset - 2);
    if (sc_token_is(tree, owner.at, "NAME") && owner.at.end == offset - 1) near = owner, near.at.end = offset;
  }
  if (near.at.terminal == SC_BAD_TOKEN) near.at.end = offset;
  if (near.at.terminal == SC_EDGE || sc_token_is_word(tree, near.at)) return near;
  return near.at.start < offset ? (sc_vicinity){near.at, nothing, near.after}
                                : (sc_vicinity){near.before, nothing, near.at};
}

static bool is_in_comment(sc_tree *tree, sc_vicinity near) {
  for (uint32_t at = near.at.start; at-- > near.before.end;) {
    char byte = sc_text_byte(&tree->text, at);
    if (byte == '\n' || byte == '\r') break;
    if (byte == '/') return true;
  }
  return false;
}

void sc_complete(sc_completion *completion, sc_source *source, uint32_t offset) {
  sc_workflow *workflow = source->workflow;
  completer self = {completion, source, &source->tree, .near = vicinity_of_word(&source->tree, offset)};
  *completion = (sc_completion){.removed = sc_span_of(self.near.at)};
  if (is_in_comment(self.tree, self.near)) return;
  self.is_quoted = sc_token_is_quoted(self.tree, self.near.at);
  self.typed = sc_token_meaning(self.tree, sc_span_between(self.near.at.start, offset));
  self.outlines = sc_new_array(sc_outline, workflow->sources.count);
  const sc_outline *own = self.outlines;
  sc_each (each, &workflow->sources) {
    if (*each == source) own = &self.outlines[self.outline_count];
    self.outlines[self.outline_count++] = sc_outline_of(*each);
  }
  if (sc_source_is_machine(source))
    complete_machine(&self);
  else
    complete_mini(&self, own);
  while (self.outline_count) sc_outline_free(&self.outlines[--self.outline_count]);
  free(self.outlines);
  free(self.typed);
}
