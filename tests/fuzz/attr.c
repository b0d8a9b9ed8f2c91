/* A grammar, an .attr file, and then a workflow and its profile to run with them. With no grammar, the schema
 * is Mini's. */
#include "fuzz.h"

/* As in sc_language_new, which would spend most of each run on compiling Mini's grammar. */
static sc_schema_plan plan_for(const sc_language *language, const sc_file *schema) {
  const sc_grammar *grammar = language->grammar;
  if (language->dialect == SC_CUSTOM)
    return (sc_schema_plan){grammar, NULL, schema, sc_value_externals, sc_grammar_start(grammar)};
  return (sc_schema_plan){grammar, sc_builtin("values.attr"), schema, sc_mini_externals,
                          sc_grammar_find_nonterminal(grammar, sc_slice_of("body"))};
}

static void compile_and_run(sc_language *language, sc_slice rest) {
  sc_file schema = take_file(&rest, "schema");
  sc_schema_plan plan = plan_for(language, &schema);
  language->schema = sc_schema_new(&plan, &language->diagnostics);
  free_file(&schema);
  check_diagnostics(&language->diagnostics);
  if (sc_diagnostics_failed(&language->diagnostics) == (language->schema != NULL))
    fail("there is either a schema or an error");
  if (language->schema) analyse_both_ways(language, rest);
  sc_schema_free(language->schema);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  sc_slice rest = {(const char *)data, size};
  sc_file grammar = take_file(&rest, "grammar");
  sc_language language = *builtin_language(SC_MINI);
  if (grammar.length) {
    language.dialect = SC_CUSTOM;
    language.grammar = sc_grammar_new(&grammar, &language.diagnostics);
  }
  if (language.grammar) compile_and_run(&language, rest);
  if (grammar.length) sc_grammar_free(language.grammar);
  sc_diagnostics_free(&language.diagnostics);
  free_file(&grammar);
  return 0;
}
