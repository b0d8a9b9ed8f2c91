/* The requests about the shape of a document. */
#include "assist/folding.h"
#include "assist/outline.h"
#include "lsp/call.h"

/* JSON is written and read by recursion, so deeper states are listed beside their parents. */
enum { DEEPEST = 64 };

enum { MOST_FOLDS = 5000 };

/* The protocol's Variable, Method, Function, Boolean, Module and Class. */
static const int kinds[] = {[SC_LANDMARK_PARAM] = 13,       [SC_LANDMARK_OP] = 6,   [SC_LANDMARK_PROC] = 12,
                            [SC_LANDMARK_REQUIREMENT] = 17, [SC_LANDMARK_BODY] = 2, [SC_LANDMARK_STATE] = 5};

/* The protocol allows no blank name. */
static json_t *symbol_of(const sc_landmark *landmark) {
  const char *name = landmark->name[strspn(landmark->name, " \t\r\n")] ? landmark->name : "\"\"";
  return json_pack("{so si}", "name", sc_any_string(name), "kind", kinds[landmark->kind]);
}

static void list_nested(json_t *symbols, const sc_call *call, const sc_outline *outline) {
  json_t *levels[DEEPEST + 2] = {symbols};
  size_t deepest = 0;
  sc_each (landmark, &outline->landmarks) {
    json_t *symbol = symbol_of(landmark);
    size_t depth = SC_MIN(SC_MIN(landmark->depth, DEEPEST), deepest);
    if (landmark->type) json_object_set_new(symbol, "detail", sc_any_string(landmark->type));
    json_object_set_new(symbol, "range",
                        sc_range_json(call->server, &call->source->tree.text, landmark->span));
    json_object_set_new(symbol, "selectionRange",
                        sc_range_json(call->server, &call->source->tree.text, landmark->label));
    json_object_set_new(symbol, "children", levels[deepest = depth + 1] = json_array());
    json_array_append_new(levels[depth], symbol);
  }
}

static void list_flat(json_t *symbols, const sc_call *call, const sc_outline *outline) {
  const sc_input *input = sc_study_input(call->study, call->document);
  sc_each (landmark, &outline->landmarks) {
    json_t *symbol = symbol_of(landmark);
    json_object_set_new(symbol, "location",
                        sc_location_json(call->server, call->study, input, landmark->span));
    json_array_append_new(symbols, symbol);
  }
}

json_t *sc_answer_symbols(sc_call *call) {
  json_t *symbols = json_array();
  bool nests = sc_editor_can(call->server, "textDocument.documentSymbol.hierarchicalDocumentSymbolSupport");
  do {
    sc_outline outline = call->source ? sc_outline_of(call->source) : (sc_outline){0};
    if (call->source) (nests ? list_nested : list_flat)(symbols, call, &outline);
    sc_outline_free(&outline);
  } while (sc_call_turn_on(call));
  return symbols;
}

/* A form is folded by the editor, which knows its language. */
json_t *sc_answer_folds(sc_call *call) {
  if (!call->source || call->document->form) return NULL;
  double limit =
      json_number_value(sc_json_at(call->server->capabilities, "textDocument.foldingRange.rangeLimit"));
  sc_folds folds =
      sc_folds_of(&call->source->tree, limit >= 1 && limit < MOST_FOLDS ? (size_t)limit : MOST_FOLDS);
  json_t *ranges = json_array();
  sc_each (fold, &folds)
    json_array_append_new(ranges,
                          json_pack("{si si}", "startLine", (int)fold->first, "endLine", (int)fold->last));
  sc_vector_free(&folds);
  return ranges;
}
