/* A .grammar file, and texts to parse with it. Each text is reached from the one before it by edits. */
#include "fuzz.h"

enum { MOST_TEXTS = 4 };

static void parse(sc_grammar *grammar, sc_slice rest) {
  /* sc_language_new would spend most of each run on compiling the language of profiles. */
  const sc_language *mini = builtin_language(SC_MINI);
  sc_language language = {SC_CUSTOM, grammar, .mini = mini->mini, .expressions = mini->expressions};
  sc_workflow *workflow = sc_workflow_new(&language, SC_EXACT, &(sc_file){"own", "", 0});
  for (int i = 0; i < MOST_TEXTS && rest.length; i++) {
    sc_file text = take_file(&rest, "own");
    sc_source_replace(sc_workflow_source(workflow), text.text, text.length);
    compare_with_fresh(workflow);
    free_file(&text);
  }
  sc_workflow_free(workflow);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  sc_slice rest = {(const char *)data, size};
  sc_file file = take_file(&rest, "grammar");
  sc_diagnostics diagnostics = {0};
  sc_grammar *grammar = sc_grammar_new(&file, &diagnostics);
  free_file(&file);
  check_diagnostics(&diagnostics);
  if (sc_diagnostics_failed(&diagnostics) == (grammar != NULL)) fail("there is either a grammar or an error");
  if (grammar) parse(grammar, rest);
  sc_grammar_free(grammar);
  sc_diagnostics_free(&diagnostics);
  return 0;
}
