/* Outlines a definition by its brackets and keys. A missing comma or quote does not throw it off, and a
 * "Next" in some task's payload is not taken for an arrow. */
#include "assist/outline.h"
#include "base/unicode.h"
#include "lang/asl/json.h"

/* What an object or an array is. */
typedef enum context { OTHER, TEXT, SCOPE, STATES, STATE, BRANCHES, RULES, RULE, ERRORS } context;

#define ANY_KEY SC_KEY_COUNT

static const struct {
  context outer;
  sc_asl_key key;
  char bracket;
  context inner;
} nestings[] = {
    {TEXT, ANY_KEY, '{', SCOPE},          {SCOPE, SC_KEY_States, '{', STATES},
    {STATES, ANY_KEY, '{', STATE},        {STATE, SC_KEY_ItemProcessor, '{', SCOPE},
    {STATE, SC_KEY_Iterator, '{', SCOPE}, {STATE, SC_KEY_Branches, '[', BRANCHES},
    {BRANCHES, ANY_KEY, '{', SCOPE},      {STATE, SC_KEY_Choices, '[', RULES},
    {STATE, SC_KEY_Retry, '[', RULES},    {STATE, SC_KEY_Catch, '[', RULES},
    {RULES, ANY_KEY, '{', RULE},          {RULE, SC_KEY_ErrorEquals, '[', ERRORS},
};

typedef struct frame {
  context context;
  sc_asl_key key; /* the last that was read */
  uint32_t scope;
  size_t state, depth;
} frame;

typedef struct scan {
  sc_outline *outline;
  sc_tree *tree;
  SC_VECTOR(frame) frames;
  sc_buffer scratch;
} scan;

static void open_bracket(scan *self, sc_token token, char bracket) {
  const frame *outer = sc_last(&self->frames);
  frame inner = {OTHER, ANY_KEY, outer->scope, outer->state, outer->depth};
  for (size_t i = 0; i < SC_COUNT(nestings); i++)
    if (nestings[i].outer == outer->context && nestings[i].bracket == bracket &&
        (nestings[i].key == ANY_KEY || nestings[i].key == outer->key))
      inner.context = nestings[i].inner;
  if (inner.context == SCOPE) inner.scope = token.start;
  if (inner.context == STATES) inner.state = 0;
  if (inner.context == STATE && !inner.state) inner.context = OTHER;
  inner.depth += inner.context == STATE;
  sc_push(&self->frames, inner);
}

static void close_bracket(scan *self, uint32_t end) {
  frame closed = sc_pop(&self->frames);
  if (closed.context != STATE) return;
  sc_span *span = &self->outline->landmarks.items[closed.state - 1].span;
  *span = sc_span_between(span->offset, end);
}

static void read_key(scan *self, sc_token token) {
  frame *in = sc_last(&self->frames);
  sc_span span = sc_span_of(token);
  in->key = sc_asl_key_of(sc_unquote(sc_text_view(&self->tree->text, span), &self->scratch));
  if (in->context != STATES) return;
  sc_push(&self->outline->landmarks, (sc_landmark){SC_LANDMARK_STATE, sc_token_meaning(self->tree, span),
                                                   span, span, .scope = in->scope, .depth = in->depth});
  in->state = self->outline->landmarks.count;
}

static bool is_target(const frame *in) {
  return in->context == SCOPE ? in->key == SC_KEY_StartAt
                              : in->key == SC_KEY_Next || in->key == SC_KEY_Default;
}

static void read_value(scan *self, sc_token token) {
  const frame *in = sc_last(&self->frames);
  sc_telling_string string = {SC_STRING_NUMBER, token, in->scope, in->context == SCOPE ? 0 : in->state};
  if (in->context == ERRORS) {
    string.kind = SC_STRING_ERROR;
  } else if (is_target(in)) {
    string.kind = SC_STRING_TARGET;
  } else if (in->context == STATE && in->key == SC_KEY_Type) {
    string.kind = SC_STRING_TYPE;
    char **type = &self->outline->landmarks.items[in->state - 1].type;
    free(*type);
    *type = sc_token_meaning(self->tree, sc_span_of(token));
  } else if (in->key == ANY_KEY || in->key == SC_KEY_Error || in->key == SC_KEY_JitterStrategy) {
    return;
  }
  sc_push(&self->outline->strings, string);
}

static void read_string(scan *self, sc_token token, bool follows_colon) {
  context in = sc_last(&self->frames)->context;
  bool has_fields = in == SCOPE || in == STATE || in == RULE;
  if (in == ERRORS || (has_fields && follows_colon))
    read_value(self, token);
  else if (has_fields || (in == STATES && !follows_colon))
    read_key(self, token);
}

void sc_outline_machine(sc_outline *outline, sc_tree *tree) {
  scan self = {.outline = outline, .tree = tree};
  sc_push(&self.frames, (frame){.context = TEXT});
  char previous = 0;
  for (sc_token token = {0}; (token = sc_token_after(tree, token.end)).terminal != SC_EDGE;) {
    char first = sc_text_byte(&tree->text, token.start);
    if (first == '{' || first == '[') open_bracket(&self, token, first);
    if ((first == '}' || first == ']') && self.frames.count > 1) close_bracket(&self, token.end);
    if (first == '"') read_string(&self, token, previous == ':');
    previous = first;
  }
  while (self.frames.count) close_bracket(&self, tree->text.length);
  sc_vector_free(&self.frames);
  sc_vector_free(&self.scratch);
}
