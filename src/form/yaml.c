/* Data from YAML, by way of libyaml's events. */
#include <yaml.h>

#include "base/unicode.h"
#include "form/datum.h"

typedef struct loader {
  sc_reader *reader;
  sc_text *file;
  yaml_parser_t parser;
  yaml_event_t event;
  sc_names anchors; /* each means its datum */
  /* libyaml counts characters, and goes back little. */
  size_t characters;
  uint32_t offset;
} loader;

static uint32_t offset_of(loader *self, yaml_mark_t mark) {
  for (; self->characters < mark.index && self->offset < self->file->length; self->characters++) do
      self->offset++;
    while (sc_utf8_continues(sc_text_byte(self->file, self->offset)));
  for (; self->characters > mark.index; self->characters--) do
      self->offset--;
    while (self->offset && sc_utf8_continues(sc_text_byte(self->file, self->offset)));
  return self->offset;
}

/* A no-break space in indentation, at the end of a line, or after a sign, a tag, an anchor, an alias or a
 * block's header, was a space before it was pasted. Any character stays one. */
static void copy_for_libyaml(sc_text *file, sc_buffer *to) {
  sc_text_copy(file, (sc_span){0, file->length}, to);
  size_t kept = 0, word = 0;
  for (const char *at = sc_buffer_string(to), *end = at + to->count; at < end;) {
    size_t length = sc_no_break_space(at);
    bool is_space = length && (kept == word || strchr(":-", to->items[kept - 1]) ||
                               strchr("!&*|>", to->items[word]) || strchr("\r\n", at[length]));
    char byte = to->items[kept++] = (char)(is_space ? ' ' : *at);
    if ((unsigned char)byte <= ' ' || byte == ',' || byte == '[' || byte == '{') word = kept;
    at += is_space ? length : 1;
  }
  to->count = kept;
}

static sc_span line_at(sc_text *file, uint32_t offset) {
  uint32_t line = sc_text_line(file, offset);
  return sc_span_between(sc_text_line_start(file, line), sc_text_line_end(file, line));
}

static void complain(loader *self) {
  const yaml_parser_t *parser = &self->parser;
  if (parser->error == YAML_MEMORY_ERROR) sc_allocated(NULL);
  bool is_in_bytes = parser->error == YAML_READER_ERROR;
  uint32_t offset = is_in_bytes ? (uint32_t)SC_MIN(parser->problem_offset, self->file->length)
                                : offset_of(self, parser->problem_mark);
  sc_buffer message = {0};
  sc_buffer_format(&message, "this is not YAML: %s", parser->problem);
  if (parser->context)
    sc_buffer_format(&message, " %s that starts on line %zu", parser->context, parser->context_mark.line + 1);
  sc_slice line = sc_text_view(self->file, line_at(self->file, offset));
  if (memmem(line.bytes, line.length, " {%", strlen(" {%")))
    sc_buffer_add_string(&message, "; JSONata goes in quotes");
  if (sc_text_byte(self->file, offset) == '\t') {
    message.count = 0;
    sc_buffer_add_string(&message, "YAML allows no tab here; indent with spaces");
  }
  sc_error(self->reader->diagnostics, self->file, (sc_span){offset, 0}, "syntax", "%s",
           sc_buffer_string(&message));
  sc_vector_free(&message);
}

static bool advance(loader *self) {
  yaml_event_delete(&self->event);
  if (!yaml_parser_parse(&self->parser, &self->event)) complain(self);
  return self->event.type != YAML_NO_EVENT;
}

static sc_span span_of_event(loader *self) {
  uint32_t start = offset_of(self, self->event.start_mark), end = offset_of(self, self->event.end_mark);
  return sc_span_between(start, SC_MAX(start, end));
}

/* ---- Scalars ---- */

/* An event's span starts with its anchor and its tag. */
static sc_span without_properties(sc_text *file, sc_span span, int count) {
  uint32_t at = span.offset, end = sc_span_end(span);
  for (; count > 0; count--) {
    while (at < end && !sc_is_blank(sc_text_byte(file, at))) at++;
    while (at < end && sc_is_blank(sc_text_byte(file, at))) at++;
  }
  return sc_span_between(at, end);
}

static sc_datum *read_scalar(loader *self) {
  const __typeof__(self->event.data.scalar) *scalar = &self->event.data.scalar;
  sc_span span =
      without_properties(self->file, span_of_event(self), (scalar->anchor != NULL) + (scalar->tag != NULL));
  const char *tag = (char *)scalar->tag;
  bool is_plain = tag && sc_starts_with(tag, "tag:yaml.org") ? !sc_ends_with(tag, ":str")
                                                             : scalar->style == YAML_PLAIN_SCALAR_STYLE;
  sc_datum_kind kind = is_plain                                           ? SC_PLAIN_SCALAR
                       : scalar->style == YAML_DOUBLE_QUOTED_SCALAR_STYLE ? SC_ESCAPED_STRING
                                                                          : SC_OTHER_STRING;
  sc_datum *datum =
      sc_scalar_new(self->reader, kind, self->file, span, (sc_slice){(char *)scalar->value, scalar->length});
  if (scalar->style == YAML_LITERAL_SCALAR_STYLE || scalar->style == YAML_FOLDED_SCALAR_STYLE) {
    uint32_t header_end = sc_text_line_end(self->file, sc_text_line(self->file, span.offset));
    datum->inside = sc_span_between(SC_MIN(header_end, sc_span_end(span)), sc_span_end(span));
  } else if (scalar->style != YAML_PLAIN_SCALAR_STYLE && span.length >= 2) {
    datum->inside = (sc_span){span.offset + 1, span.length - 2};
  }
  return datum;
}

/* ---- Collections ---- */

static bool is_merge(const sc_datum *key) { return key->kind == SC_PLAIN_SCALAR && sc_datum_says(key, "<<"); }

static bool add_missing(sc_reader *reader, sc_datum *to, sc_names *keys, const sc_datum *from) {
  if (from->kind != SC_MAPPING)
    sc_datum_error(reader, from, "wrong-type", "'<<' merges mappings, and this is none");
  for (size_t i = 0; i < sc_member_count(from); i++) {
    const char *key = sc_member_key(from, i)->text;
    if (!sc_reader_spend(reader, 2 * sizeof(void *) + (key ? strlen(key) : 0), to)) break;
    if (key && sc_intern(keys, sc_slice_of(key))->mark++) continue;
    sc_push(&to->items, from->items.items[2 * i]);
    sc_push(&to->items, from->items.items[2 * i + 1]);
  }
  return !sc_reader_has_failed(reader);
}

/* A mapping's own keys win, and then those of the earlier merge. */
static bool merge(sc_reader *reader, sc_datum *mapping, const sc_datum *merges) {
  sc_names keys = {0};
  bool is_sound = true;
  for (size_t i = 0; i < sc_member_count(mapping); i++)
    if (sc_member_key(mapping, i)->text)
      sc_intern(&keys, sc_slice_of(sc_member_key(mapping, i)->text))->mark = 1;
  sc_each (each, &merges->items)
    for (size_t i = 0; is_sound && i < ((*each)->kind == SC_SEQUENCE ? (*each)->items.count : 1); i++)
      is_sound =
          add_missing(reader, mapping, &keys, (*each)->kind == SC_SEQUENCE ? (*each)->items.items[i] : *each);
  sc_names_free(&keys);
  return is_sound;
}

static bool is_whole_number(const sc_datum *datum) {
  return datum->kind == SC_PLAIN_SCALAR && *datum->text && !datum->text[strspn(datum->text, "0123456789")];
}

/* {BackoffRate: 1,5} is sound YAML: a rate of 1, and a key 5 with no value. */
static bool has_decimal_comma(loader *self, const sc_datum *mapping) {
  for (size_t i = 1; i < sc_member_count(mapping); i++) {
    const sc_datum *before = sc_member_value(mapping, i - 1), *key = sc_member_key(mapping, i);
    if (!is_whole_number(before) || !is_whole_number(key) ||
        sc_span_end(before->span) + 1 != key->span.offset || !sc_datum_says(sc_member_value(mapping, i), ""))
      continue;
    sc_error(self->reader->diagnostics, self->file,
             sc_span_between(before->span.offset, sc_span_end(key->span)), "bad-number",
             "a number takes a decimal point, and no comma");
    return true;
  }
  return false;
}

static sc_datum *read_node(loader *self, size_t depth);

static sc_datum *read_collection(loader *self, sc_datum_kind kind, size_t depth) {
  sc_span span = {span_of_event(self).offset, 0};
  if (depth == SC_DEEPEST_DATUM) return sc_refuse_depth(self->reader, self->file, span);
  sc_datum *collection = sc_datum_new(self->reader, kind, self->file, span), *merges = NULL;
  while (advance(self)) {
    if (self->event.type == YAML_MAPPING_END_EVENT && has_decimal_comma(self, collection)) break;
    if (self->event.type == YAML_MAPPING_END_EVENT || self->event.type == YAML_SEQUENCE_END_EVENT)
      return !merges || merge(self->reader, collection, merges) ? collection : NULL;
    sc_datum *item = read_node(self, depth + 1);
    if (!item) break;
    if (kind == SC_MAPPING && collection->items.count % 2 && is_merge(*sc_last(&collection->items))) {
      if (!merges) merges = sc_datum_new(self->reader, SC_SEQUENCE, self->file, span);
      collection->items.count--;
      sc_push(&merges->items, item);
    } else {
      sc_push(&collection->items, item);
    }
  }
  return NULL;
}

static sc_datum *read_alias(loader *self) {
  const char *name = (char *)self->event.data.alias.anchor;
  const sc_name *anchor = sc_names_find(&self->anchors, sc_slice_of(name));
  if (anchor && anchor->meaning) return anchor->meaning;
  sc_error(self->reader->diagnostics, self->file, span_of_event(self), "syntax",
           anchor ? "the alias *%s is inside what it stands for" : "no anchor &%s comes before this alias",
           name);
  return NULL;
}

/* CloudFormation's !Ref x is {"Ref": x}, and its !Sub x is {"Fn::Sub": x}. */
static char *key_of_tag(const yaml_char_t *tag) {
  const char *name = (const char *)tag;
  if (!name || *name++ != '!' || !*name) return NULL;
  return sc_format("%s%s", strcmp(name, "Ref") == 0 || strcmp(name, "Condition") == 0 ? "" : "Fn::", name);
}

static sc_datum *read_node(loader *self, size_t depth) {
  yaml_event_type_t type = self->event.type;
  if (type == YAML_ALIAS_EVENT) return read_alias(self);
  /* The three kinds of event start alike. */
  const char *name = (char *)self->event.data.scalar.anchor;
  sc_name *anchor = name ? sc_intern(&self->anchors, sc_slice_of(name)) : NULL;
  char *key = key_of_tag(self->event.data.scalar.tag);
  sc_datum *datum =
      type == YAML_SCALAR_EVENT
          ? read_scalar(self)
          : read_collection(self, type == YAML_MAPPING_START_EVENT ? SC_MAPPING : SC_SEQUENCE, depth);
  if (datum && key) datum = sc_datum_wrap(self->reader, key, datum);
  if (anchor) anchor->meaning = datum;
  free(key);
  return datum;
}

/* Several documents count as one mapping with the keys of all. */
static const sc_datum *read_documents(loader *self) {
  sc_datum *root = NULL;
  while (advance(self) && self->event.type != YAML_STREAM_END_EVENT) {
    if (self->event.type != YAML_DOCUMENT_START_EVENT) continue;
    sc_datum *document = advance(self) ? read_node(self, 0) : NULL;
    if (!document) return NULL;
    sc_names_free(&self->anchors);
    self->anchors = (sc_names){0};
    if (!sc_member_count(root))
      root = document;
    else if (sc_datum_get(document, "StartAt") && sc_datum_get(root, "StartAt"))
      sc_datum_error(self->reader, document, "unsupported",
                     "this is a second definition; give each a file of its own");
    else
      for (size_t i = 0; i < 2 * sc_member_count(document); i++)
        sc_push(&root->items, document->items.items[i]);
  }
  if (sc_reader_has_failed(self->reader)) return NULL;
  return root ? root : sc_datum_new(self->reader, SC_MAPPING, self->file, (sc_span){0, 0});
}

const sc_datum *sc_read_yaml(sc_reader *reader, sc_text *file) {
  loader self = {.reader = reader, .file = file};
  sc_buffer bytes = {0};
  copy_for_libyaml(file, &bytes);
  if (sc_starts_with(sc_buffer_string(&bytes), "\xEF\xBB\xBF")) self.offset = 3;
  if (!yaml_parser_initialize(&self.parser)) sc_allocated(NULL);
  yaml_parser_set_encoding(&self.parser, YAML_UTF8_ENCODING);
  yaml_parser_set_input_string(&self.parser, (unsigned char *)bytes.items + self.offset,
                               bytes.count - self.offset);
  const sc_datum *root = read_documents(&self);
  yaml_event_delete(&self.event);
  yaml_parser_delete(&self.parser);
  sc_names_free(&self.anchors);
  sc_vector_free(&bytes);
  return root;
}
