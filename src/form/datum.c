#include "form/datum.h"

#include "base/unicode.h"
#include "base/words.h"

enum { MOST_MEMBERS_SCANNED = 32 };

typedef struct sc_datum_index {
  sc_names keys; /* each means its value */
  size_t count;  /* of the members that are in it */
} sc_datum_index;

sc_datum *sc_datum_new(sc_reader *reader, sc_datum_kind kind, sc_text *file, sc_span span) {
  sc_datum *datum = sc_new(sc_datum);
  *datum = (sc_datum){kind, file, span, .inside = span};
  sc_push(&reader->data, datum);
  return datum;
}

sc_datum *sc_scalar_new(sc_reader *reader, sc_datum_kind kind, sc_text *file, sc_span span, sc_slice text) {
  sc_datum *scalar = sc_datum_new(reader, kind, file, span);
  sc_buffer valid = {0};
  sc_buffer_add_valid(&valid, text);
  scalar->text = sc_buffer_take(&valid);
  return scalar;
}

void sc_datum_free(sc_datum *datum) {
  if (datum->index) sc_names_free(&datum->index->keys);
  free(datum->index);
  free(datum->text);
  sc_vector_free(&datum->items);
  free(datum);
}

sc_datum *sc_datum_wrap(sc_reader *reader, const char *key, sc_datum *value) {
  sc_datum *mapping = sc_datum_new(reader, SC_MAPPING, value->file, value->span);
  sc_push(&mapping->items, sc_scalar_new(reader, SC_OTHER_STRING, value->file,
                                         (sc_span){value->span.offset, 0}, sc_slice_of(key)));
  sc_push(&mapping->items, value);
  return mapping;
}

const char *sc_datum_text(const sc_datum *datum) { return datum ? datum->text : NULL; }

bool sc_datum_says(const sc_datum *datum, const char *text) {
  return sc_datum_text(datum) && strcmp(datum->text, text) == 0;
}

bool sc_datum_is_null(const sc_datum *datum) {
  return sc_datum_text(datum) && datum->kind == SC_PLAIN_SCALAR &&
         (!*datum->text || sc_is_among(datum->text, "~ null Null NULL"));
}

static const sc_datum *look_up(sc_datum *mapping, const char *key) {
  if (!mapping->index) mapping->index = sc_new(sc_datum_index);
  sc_datum_index *index = mapping->index;
  for (; index->count < sc_member_count(mapping); index->count++) {
    const char *text = sc_member_key(mapping, index->count)->text;
    if (text)
      sc_intern(&index->keys, sc_slice_of(text))->meaning = mapping->items.items[2 * index->count + 1];
  }
  const sc_name *found = sc_names_find(&index->keys, sc_slice_of(key));
  return found ? found->meaning : NULL;
}

const sc_datum *sc_datum_get(const sc_datum *mapping, const char *key) {
  if (sc_member_count(mapping) > MOST_MEMBERS_SCANNED) return look_up((sc_datum *)mapping, key);
  for (size_t i = sc_member_count(mapping); i-- > 0;)
    if (sc_datum_says(sc_member_key(mapping, i), key)) return sc_member_value(mapping, i);
  return NULL;
}

const sc_datum *sc_datum_item(const sc_datum *sequence, size_t index) {
  return sequence && sequence->kind == SC_SEQUENCE && index < sequence->items.count
             ? sequence->items.items[index]
             : NULL;
}

bool sc_reader_spend(sc_reader *reader, size_t bytes, const sc_datum *datum) {
  bool has_enough = bytes <= reader->allowance;
  reader->allowance -= SC_MIN(bytes, reader->allowance);
  if (!has_enough && !sc_reader_has_failed(reader))
    sc_datum_error(reader, datum, "too-large",
                   "aliases, merges or variables make this too large: see how often it is repeated");
  return has_enough;
}

void sc_refuse_curly_quotes(sc_reader *reader, const sc_datum *datum) {
  if (datum && datum->kind == SC_PLAIN_SCALAR && sc_starts_with_curly_quote(sc_slice_of(datum->text)))
    sc_datum_error(reader, datum, "bad-token",
                   "the curly quotes of %s would be a part of the name; use straight ones", datum->text);
}

sc_datum *sc_refuse_depth(sc_reader *reader, sc_text *file, sc_span span) {
  if (!sc_reader_has_failed(reader))
    sc_error(reader->diagnostics, file, span, "too-large",
             "this is nested more than %d deep, or refers to itself", SC_DEEPEST_DATUM);
  return NULL;
}

void sc_add_members(sc_reader *reader, sc_datum *to, const sc_datum *from, const char *left_out) {
  for (size_t i = 0; i < sc_member_count(from) && sc_reader_spend(reader, 2 * sizeof(void *), to); i++) {
    if (left_out && sc_datum_says(sc_member_key(from, i), left_out)) continue;
    sc_push(&to->items, from->items.items[2 * i]);
    sc_push(&to->items, from->items.items[2 * i + 1]);
  }
}
