#include "assist/fixes.h"

#include "assist/outline.h"
#include "base/unicode.h"
#include "lang/mini/symbol.h"

typedef struct mender {
  sc_fixes fixes;
  sc_source *source;
  sc_tree *tree;
  sc_outline outline;
  sc_vicinity near;
  char *name; /* that is at fault */
} mender;

void sc_fixes_free(sc_fixes *fixes) {
  sc_each (fix, fixes) {
    free(fix->title);
    free(fix->inserted);
  }
  sc_vector_free(fixes);
}

static void add_fix(mender *self, const char *verb, const char *name, sc_span removed, char *inserted) {
  sc_push(&self->fixes, (sc_fix){sc_format("%s '%s'", verb, name), removed, inserted});
}

static void correct_spelling(mender *self, const char *meant) {
  sc_buffer token = {0};
  sc_spell_name(&token, self->tree->grammar, meant);
  add_fix(self, "Change to", meant, sc_span_of(self->near.at), sc_buffer_take(&token));
}

/* ---- New lines, like the text's own ---- */

static void add_line_break(sc_buffer *to, sc_text *text) {
  uint32_t end = sc_text_line_end(text, 0);
  sc_text_copy(text, sc_span_between(end, sc_text_line_start(text, 1)), to);
  if (end == text->length) sc_push(to, '\n');
}

/* A line break, and the indentation of the line that has `offset`. */
static void start_line_like(sc_buffer *to, sc_text *text, uint32_t offset) {
  add_line_break(to, text);
  uint32_t at = sc_text_line_start(text, sc_text_line(text, offset));
  for (char byte; (byte = sc_text_byte(text, at)) == ' ' || byte == '\t'; at++) sc_push(to, byte);
}

/* ---- Mini ---- */

/* It goes after the last of its kind, or else the last of a kind that usually comes earlier, or else first.
 */
static void declare(mender *self, sc_landmark_kind kind, const char *name, const char *rest) {
  static const char *const keywords[] = {"param", "op", "proc"};
  const sc_landmark *last = NULL;
  sc_each (each, &self->outline.landmarks)
    if (each->kind <= kind && (!last || each->kind >= last->kind)) last = each;
  sc_text *text = &self->tree->text;
  sc_buffer line = {0};
  uint32_t offset = sc_token_after(self->tree, 0).start;
  if (last) {
    offset = sc_token_after(self->tree, sc_span_end(last->span)).end;
    uint32_t line_end = sc_text_line_end(text, sc_text_line(text, offset));
    if (sc_token_after(self->tree, offset).start >= line_end) offset = line_end;
    start_line_like(&line, text, last->span.offset);
  }
  sc_buffer_format(&line, "%s ", keywords[kind]);
  sc_spell_name(&line, self->tree->grammar, name);
  sc_buffer_format(&line, " %s;", rest);
  if (!last) start_line_like(&line, text, offset);
  char *verb = sc_format("Declare %s", keywords[kind]);
  add_fix(self, verb, name, (sc_span){offset, 0}, sc_buffer_take(&line));
  free(verb);
}

static const sc_landmark *find_declaration(const mender *self, sc_slice name) {
  sc_each (each, &self->outline.landmarks)
    if (each->kind <= SC_LANDMARK_PROC && sc_slice_is(name, each->name)) return each;
  return NULL;
}

static const char plain_op[] = "{ reliability: 1, cost: 0, time: 0 }";

static void declare_value(mender *self) {
  sc_value_parts parts = sc_split_value_name(&self->source->workflow->values, self->name);
  const sc_landmark *declared = find_declaration(self, parts.owner);
  char *value = sc_format("= %s", sc_example_at(self->tree, self->near.at.start));
  if (parts.role == SC_ROLE_PARAM && !declared) {
    declare(self, SC_LANDMARK_PARAM, self->name, value);
  } else if (parts.role == SC_ROLE_PARAM && declared->kind == SC_LANDMARK_PARAM) {
    add_fix(self, "Give a value to", self->name, (sc_span){sc_span_end(declared->span), 0},
            sc_format(" %s", value));
  } else if (parts.role != SC_ROLE_MODE && !declared) {
    char *op = sc_copy_bytes(parts.owner.bytes, parts.owner.length);
    declare(self, SC_LANDMARK_OP, op, plain_op);
    free(op);
  }
  free(value);
}

static void declare_name(mender *self) {
  if (!sc_token_is(self->tree, self->near.after, "(")) {
    declare_value(self);
  } else if (!find_declaration(self, sc_slice_of(self->name))) {
    declare(self, SC_LANDMARK_OP, self->name, plain_op);
    declare(self, SC_LANDMARK_PROC, self->name, "do skip; endproc");
  }
}

/* ---- Step Functions ---- */

static void add_state(mender *self) {
  const sc_telling_string *arrow = sc_string_at(&self->outline, self->near.at.start);
  const sc_landmark *last = NULL;
  sc_each (state, &self->outline.landmarks) {
    if (strcmp(state->name, self->name) == 0) return;
    if (arrow && state->scope == arrow->scope) last = state;
  }
  if (!last) return;
  sc_buffer member = {0};
  sc_push(&member, ',');
  start_line_like(&member, &self->tree->text, last->span.offset);
  sc_buffer_add_quoted(&member, sc_slice_of(self->name));
  sc_buffer_add_string(&member, ": { \"Type\": \"Succeed\" }");
  add_fix(self, "Add state", self->name, (sc_span){sc_span_end(last->span), 0}, sc_buffer_take(&member));
}

sc_fixes sc_fixes_for(sc_source *source, const sc_diagnostic *diagnostic) {
  bool lacks_name = strcmp(diagnostic->code, "unknown-name") == 0,
       lacks_state = strcmp(diagnostic->code, "unknown-state") == 0;
  if (!diagnostic->suggestion && !lacks_name && !lacks_state) return (sc_fixes){0};
  mender self = {.source = source,
                 .tree = &source->tree,
                 .outline = sc_outline_of(source),
                 .near = sc_vicinity_of(&source->tree, (uint32_t)diagnostic->offset)};
  self.name = sc_token_meaning(self.tree, sc_span_of(self.near.at));
  if (diagnostic->suggestion) correct_spelling(&self, diagnostic->suggestion);
  if (lacks_name) declare_name(&self);
  if (lacks_state) add_state(&self);
  free(self.name);
  sc_outline_free(&self.outline);
  return self.fixes;
}
