/* Data from JSON, by way of our own parser. */
#include "base/unicode.h"
#include "form/datum.h"
#include "syntax/operand.h"

static sc_datum *read_scalar(sc_reader *reader, sc_text *file, sc_operand value) {
  sc_span span = sc_token_span(sc_first_token(value.place));
  sc_buffer scratch = {0};
  sc_slice token = sc_text_view(file, span);
  bool is_quoted = *token.bytes == '"';
  sc_datum *scalar = sc_scalar_new(reader, is_quoted ? SC_ESCAPED_STRING : SC_PLAIN_SCALAR, file, span,
                                   sc_unescape(token, &scratch));
  if (is_quoted) scalar->inside = (sc_span){span.offset + 1, span.length - 2};
  sc_vector_free(&scratch);
  return scalar;
}

static sc_datum *read_value(sc_reader *reader, sc_text *file, sc_operand value, size_t depth) {
  bool is_object = sc_operand_is(value, "object");
  if (!is_object && !sc_operand_is(value, "array")) return read_scalar(reader, file, value);
  if (depth == SC_DEEPEST_DATUM) return sc_refuse_depth(reader, file, sc_terminal_in(value, 0));
  sc_datum *collection =
      sc_datum_new(reader, is_object ? SC_MAPPING : SC_SEQUENCE, file, sc_terminal_in(value, 0));
  sc_each_item (items, sc_operand_in(value, 1)) {
    sc_datum *item =
        read_value(reader, file, is_object ? sc_operand_in(items.item, 1) : items.item, depth + 1);
    if (!item) return NULL;
    if (is_object) sc_push(&collection->items, read_scalar(reader, file, items.item));
    sc_push(&collection->items, item);
  }
  return collection;
}

const sc_datum *sc_read_json(sc_reader *reader, sc_text *file) {
  sc_buffer bytes = {0};
  sc_pool pool = {0};
  sc_stats stats = {0};
  sc_tree tree;
  sc_text_copy(file, (sc_span){0, file->length}, &bytes);
  sc_tree_open(&tree, reader->json, &(sc_file){file->name, sc_buffer_string(&bytes), bytes.count}, &pool,
               &stats);
  sc_vector_free(&bytes);
  sc_tree_diagnose(&tree, reader->diagnostics);
  const sc_datum *root = sc_tree_is_sound(&tree) ? read_value(reader, file, sc_whole_text(&tree), 0) : NULL;
  sc_tree_close(&tree);
  sc_pool_free(&pool);
  return root;
}
