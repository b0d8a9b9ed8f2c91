#include "grammar/draft.h"

sc_grammar *sc_grammar_new(const sc_file *file, sc_diagnostics *diagnostics) {
  sc_grammar *grammar = sc_new(sc_grammar);
  sc_text_open(&grammar->text, file);
  sc_draft draft = {0};
  sc_scanner_open(&draft.scanner, file, diagnostics);
  bool sound = sc_draft_read(&draft) && sc_resolve_rules(&draft, grammar) &&
               sc_compute_precedence(&draft, grammar) && sc_compute_shapes(&draft, grammar) &&
               sc_compute_lexicon(&draft, grammar);
  sc_scanner_close(&draft.scanner);
  sc_vector_free(&draft.patterns);
  sc_vector_free(&draft.rules);
  sc_vector_free(&draft.symbols);
  if (sound) return grammar;
  sc_grammar_free(grammar);
  return NULL;
}

void sc_grammar_free(sc_grammar *grammar) {
  if (!grammar) return;
  sc_each (terminal, &grammar->terminals) {
    free(terminal->name);
    free(terminal->literal);
  }
  sc_each (nonterminal, &grammar->nonterminals) free(nonterminal->name);
  sc_each (rule, &grammar->rules) free(rule->name);
  sc_vector_free(&grammar->terminals);
  sc_vector_free(&grammar->nonterminals);
  sc_vector_free(&grammar->rules);
  sc_each (shape, &grammar->shapes) {
    free(shape->allowing);
    free(shape->powers);
  }
  sc_vector_free(&grammar->shapes);
  free(grammar->lexicon.states);
  free(grammar->relations);
  free(grammar->renames);
  free(grammar->actions[0]);
  free(grammar->accepting);
  free(grammar->leaves);
  sc_text_close(&grammar->text);
  free(grammar);
}

uint16_t sc_grammar_find_rule(const sc_grammar *grammar, sc_slice name) {
  sc_each (rule, &grammar->rules)
    if (rule->name && sc_slice_is(name, rule->name)) return (uint16_t)(rule - grammar->rules.items);
  return SC_NONE;
}

uint16_t sc_grammar_find_nonterminal(const sc_grammar *grammar, sc_slice name) {
  for (size_t i = 0; i < grammar->nonterminals.count; i++)
    if (sc_slice_is(name, grammar->nonterminals.items[i].name)) return (uint16_t)i;
  return SC_NONE;
}

static void write_list(const sc_grammar *grammar, const sc_rule *rule, sc_buffer *to) {
  const char *item = grammar->nonterminals.items[rule->gaps[0]].name;
  const char *separator = grammar->terminals.items[rule->terminals[0]].name;
  if (rule->endings == 1U << SC_OPEN_START) {
    sc_buffer_format(to, "{ %s %s }", separator, item);
  } else if (rule->endings == 1U << SC_OPEN_END) {
    sc_buffer_format(to, "{ %s %s }", item, separator);
  } else {
    sc_buffer_format(to, "%s { %s %s }", item, separator, item);
    if (rule->endings & 1U << SC_OPEN_END) sc_buffer_format(to, " [%s]", separator);
  }
}

void sc_grammar_write_rule(const sc_grammar *grammar, const sc_rule *rule, sc_buffer *to) {
  if (rule->kind == SC_RULE_LIST) {
    write_list(grammar, rule, to);
    return;
  }
  size_t start = to->count;
  for (size_t i = 0; i <= rule->length; i++) {
    if (rule->gaps[i] != SC_NONE)
      sc_buffer_format(to, "%s ", grammar->nonterminals.items[rule->gaps[i]].name);
    if (i < rule->length) sc_buffer_format(to, "%s ", grammar->terminals.items[rule->terminals[i]].name);
  }
  to->count -= to->count > start;
}
