#include "assist/mentions.h"

#include "base/unicode.h"
#include "lang/asl/part.h"
#include "lang/mini/requirement.h"
#include "lang/mini/symbol.h"

static const char arrow[] = SC_SHARE_JOINT;

/* ---- From what a token stands for to its bytes ---- */

/* The length of the byte or the escape at the start of `rest`, and of what it stands for. */
static size_t measure_unit(sc_slice rest, size_t *meant) {
  *meant = 1;
  if (*rest.bytes != '\\' || rest.length < 2) return 1;
  int32_t unit = rest.bytes[1] == 'u' ? sc_hexadecimal((sc_slice){rest.bytes + 2, rest.length - 2}, 4) : -1;
  if (unit < 0) return 2;
  int32_t next = rest.length > 8 && memcmp(rest.bytes + 6, "\\u", 2) == 0
                     ? sc_hexadecimal((sc_slice){rest.bytes + 8, rest.length - 8}, 4)
                     : -1;
  bool is_pair = unit >> 10 == 0xD800 >> 10 && next >= 0 && next >> 10 == 0xDC00 >> 10;
  *meant = is_pair ? 4 : unit == 0 || unit >= 0x800 ? 3 : unit >= 0x80 ? 2 : 1;
  return is_pair ? 12 : 6;
}

/* A token, and what it stands for. */
typedef struct word {
  sc_source *source;
  sc_span span;
  sc_mention_kind kind;
  char *text;
} word;

/* Where a place in a name is in what was written, whose accents and spaces may be spelt otherwise: the last
 * that fits. */
static size_t as_written(sc_slice token, const char *text, size_t index) {
  sc_buffer raw = {0}, scratch = {0};
  sc_slice written = sc_unescape(token, &raw);
  size_t at = sc_slice_is(written, text) ? index : written.length;
  while (at > 0 && ((at < written.length && sc_utf8_continues(written.bytes[at])) ||
                    sc_normalise((sc_slice){written.bytes, at}, &scratch).length > index))
    at--;
  sc_vector_free(&raw);
  sc_vector_free(&scratch);
  return at;
}

/* `name` lies in the word's text. */
static sc_mention mention_in(const word *self, sc_slice name) {
  sc_slice token = sc_text_view(&self->source->tree.text, self->span);
  size_t index = (size_t)(name.bytes - self->text), at = 0, done = 0;
  size_t start = as_written(token, self->text, index),
         end = as_written(token, self->text, index + name.length);
  sc_mention mention = {.kind = self->kind, .span.offset = self->span.offset};
  if (self->kind == SC_MENTION_DESCRIBES && !self->text[name.length]) mention.kind = SC_MENTION_DECLARES;
  for (size_t meant; at < token.length && done < end;) {
    if (token.bytes[at] == '"') {
      mention.ends_in_quotes ^= true;
      at++;
      continue;
    }
    if (done == start) {
      mention.span.offset += (uint32_t)at;
      mention.starts_in_quotes = mention.ends_in_quotes;
    }
    at += measure_unit((sc_slice){token.bytes + at, token.length - at}, &meant);
    done += meant;
  }
  mention.span = sc_span_between(mention.span.offset, self->span.offset + (uint32_t)at);
  return mention;
}

void sc_respell(sc_buffer *to, const sc_source *source, const sc_mention *mention, const char *name) {
  sc_buffer spelt = {0};
  if (mention->starts_in_quotes || mention->ends_in_quotes)
    sc_buffer_add_quoted(&spelt, sc_slice_of(name));
  else
    sc_spell_name(&spelt, source->tree.grammar, name);
  sc_buffer_add(to, sc_buffer_string(&spelt) + mention->starts_in_quotes,
                spelt.count - mention->starts_in_quotes - mention->ends_in_quotes);
  sc_vector_free(&spelt);
}

/* ---- The names in a word ---- */

static bool is_value_of_state(const char *key) {
  return strcmp(key, "items") == 0 || strcmp(key, "seconds") == 0 ||
         sc_asl_key_of(sc_slice_of(key)) != SC_KEY_COUNT;
}

/* The op or the state that a value is of; or the whole of its name. */
static sc_slice owner_of(const sc_workflow *workflow, const char *value) {
  const char *dot = strrchr(value, '.');
  sc_value_parts parts = sc_split_value_name(&workflow->values, value);
  bool is_of_state = parts.role == SC_ROLE_PARAM && workflow->asl && dot && is_value_of_state(dot + 1);
  return is_of_state ? (sc_slice){value, (size_t)(dot - value)} : parts.owner;
}

static bool names_value(const word *self) {
  return self->kind == SC_MENTION_READS || self->kind == SC_MENTION_DESCRIBES;
}

/* Returns how many there are. */
static size_t names_in(const word *self, sc_slice names[2]) {
  const sc_workflow *workflow = self->source->workflow;
  const char *joint = workflow->asl ? strstr(self->text, arrow) : NULL;
  if (!names_value(self)) {
    names[0] = sc_slice_of(self->text);
  } else if (sc_source_is_machine(self->source)) {
    names[0] = sc_placeholder_in(sc_slice_of(self->text));
  } else if (joint) {
    names[0] = (sc_slice){self->text, (size_t)(joint - self->text)};
    names[1] = sc_slice_of(joint + strlen(arrow));
    return 2;
  } else {
    names[0] = owner_of(workflow, self->text);
  }
  return 1;
}

/* The same for a name that is known, which may itself have an arrow in it. */
static size_t find_name(const word *self, const char *name, sc_slice found[2]) {
  size_t length = strlen(name), total = strlen(self->text), count = 0;
  if (!names_value(self) || sc_source_is_machine(self->source) || !self->source->workflow->asl)
    return names_in(self, found) && found->length && sc_slice_is(*found, name);
  if (sc_slice_is(owner_of(self->source->workflow, self->text), name) ||
      (sc_starts_with(self->text, name) && sc_starts_with(self->text + length, arrow)))
    found[count++] = (sc_slice){self->text, length};
  if (total > length + strlen(arrow) && sc_ends_with(self->text, name) &&
      sc_starts_with(self->text + total - length - strlen(arrow), arrow))
    found[count++] = sc_slice_of(self->text + total - length);
  return count;
}

/* ---- The words of a text ---- */

static word word_at(sc_source *source, sc_span span, sc_mention_kind kind) {
  return (word){source, span, kind, sc_token_meaning(&source->tree, span)};
}

/* A name in Mini is known by its neighbours. It has no text if it is a field, a mode or a result. */
static word word_of_mini(sc_source *source, sc_vicinity near, bool is_in_requirement) {
  const sc_tree *tree = &source->tree;
  sc_span span = sc_span_of(near.at);
  if (!sc_token_is(tree, near.at, "NAME")) return (word){0};
  if (sc_token_is(tree, near.before, "op proc")) return word_at(source, span, SC_MENTION_DECLARES);
  if (sc_token_is(tree, near.before, "param")) return word_at(source, span, SC_MENTION_DESCRIBES);
  if (sc_token_is(tree, near.after, "(")) return word_at(source, span, SC_MENTION_CALLS);
  if (sc_token_is(tree, near.before, "{ , fail catch on |")) return (word){0};
  word value = word_at(source, span, SC_MENTION_READS);
  if (!is_in_requirement || !sc_names_result(&source->workflow->values, value.text)) return value;
  free(value.text);
  return (word){0};
}

static word word_of_string(sc_source *source, const sc_telling_string *string) {
  if (string->kind != SC_STRING_TARGET && string->kind != SC_STRING_NUMBER) return (word){0};
  return word_at(source, sc_span_of(string->token),
                 string->kind == SC_STRING_TARGET ? SC_MENTION_CALLS : SC_MENTION_READS);
}

static word word_near(sc_source *source, uint32_t offset) {
  sc_outline outline = sc_outline_of(source);
  const sc_landmark *landmark = sc_landmark_at(&outline, offset);
  const sc_telling_string *string = sc_string_at(&outline, offset);
  word found = {0};
  if (!sc_source_is_machine(source))
    found = word_of_mini(source, sc_vicinity_of(&source->tree, offset),
                         landmark && landmark->kind == SC_LANDMARK_REQUIREMENT);
  else if (string)
    found = word_of_string(source, string);
  else if (landmark && sc_spans_touch(landmark->label, (sc_span){offset, 0}))
    found = word_at(source, landmark->label, SC_MENTION_IS_STATE);
  sc_outline_free(&outline);
  return found;
}

char *sc_name_at(sc_source *source, uint32_t offset, sc_mention *mention) {
  word found = word_near(source, offset);
  sc_slice names[2];
  char *name = NULL;
  for (size_t i = found.text ? names_in(&found, names) : 0; i-- > 0 && !name;) {
    if (!names[i].length) continue;
    *mention = mention_in(&found, names[i]);
    if (i == 0 || offset >= mention->span.offset) name = sc_copy_bytes(names[i].bytes, names[i].length);
  }
  free(found.text);
  return name;
}

static void add_mentions(sc_mentions *mentions, word each, const char *name) {
  sc_slice found[2];
  for (size_t i = 0, count = each.text ? find_name(&each, name, found) : 0; i < count; i++)
    sc_push(mentions, mention_in(&each, found[i]));
  free(each.text);
}

static int compare(const void *left, const void *right) {
  return SC_ORDER(((const sc_mention *)left)->span.offset, ((const sc_mention *)right)->span.offset);
}

static void search_machine(sc_mentions *mentions, sc_source *source, const char *name) {
  sc_outline outline = sc_outline_of(source);
  sc_each (state, &outline.landmarks)
    add_mentions(mentions, word_at(source, state->label, SC_MENTION_IS_STATE), name);
  sc_each (string, &outline.strings) add_mentions(mentions, word_of_string(source, string), name);
  sc_sort(mentions, compare);
  sc_outline_free(&outline);
}

static void search_mini(sc_mentions *mentions, sc_source *source, const char *name) {
  sc_tree *tree = &source->tree;
  bool is_in_requirement = false;
  for (sc_vicinity near = {.after = sc_token_after(tree, 0)}; sc_vicinity_advance(tree, &near);) {
    is_in_requirement = is_in_requirement ? !sc_token_is(tree, near.at, "; param op proc begin")
                                          : sc_token_is(tree, near.at, "require");
    add_mentions(mentions, word_of_mini(source, near, is_in_requirement), name);
  }
}

sc_mentions sc_mentions_of(sc_source *source, const char *name) {
  sc_mentions mentions = {0};
  (sc_source_is_machine(source) ? search_machine : search_mini)(&mentions, source, name);
  return mentions;
}

const char *sc_reserved_meaning(const sc_workflow *workflow, const char *name) {
  char *field = sc_format("%s.cost", name);
  bool is_owned =
      !sc_slice_is(owner_of(workflow, name), name) || !sc_slice_is(owner_of(workflow, field), name);
  bool is_result = sc_names_result(&workflow->values, name) || sc_names_result(&workflow->values, field);
  free(field);
  if (is_owned) return "a value of some op or state";
  if (is_result) return "a result";
  if (!workflow->asl) return NULL;
  if (sc_default_price(name)) return "one of AWS's prices";
  return strcmp(name, "none") == 0 || strstr(name, arrow) ? "a share of some Choice" : NULL;
}
