#include "form/datum.h"

#include "base/unicode.h"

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

const sc_datum *sc_datum_get(const sc_datum *mapping, const char *key) {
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

sc_datum *sc_refuse_depth(sc_reader *reader, sc_text *file, sc_span span) {
  if (!sc_reader_has_failed(reader))
    sc_error(reader->diagnostics, file, span, "too-large",
             "this is nested more than %d deep, or refers to itself", SC_DEEPEST_DATUM);
  return NULL;
}
