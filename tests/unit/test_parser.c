/* The parser, on grammars other than the two that have a meaning, and on the hashes of its trees. */
#include "support.h"

/* Prefix, postfix and right-recursive operators, shared right-hand sides, and lists in lists. */
static const char awkward[] =
    "token WORD = /[a-c]+/; token NUMBER = /[0-9]+(\\.[0-9]+)?/; skip /[ \\n]+/; skip /#[^\\n]*/;\n"
    "text = lines | blank: ;\n"
    "lines = lines: { row ';' };\n"
    "row = row: cell { ',' cell } [','];\n"
    "cell = bind: label '=' power | power;\n"
    "label = label: WORD;\n"
    "power = power: unary '^' power | unary;\n"
    "unary = not: '!' unary | postfix;\n"
    "postfix = ask: postfix '?' | atom;\n"
    "atom = word: WORD | number: NUMBER | block: '(' text ')' | dots: '...';\n";

static const char *const pieces[] = {"a",
                                     "bc",
                                     "1",
                                     "2.5",
                                     ".",
                                     "...",
                                     " ",
                                     "\n",
                                     "#",
                                     ";",
                                     ",",
                                     "=",
                                     "^",
                                     "!",
                                     "?",
                                     "(",
                                     ")",
                                     "a;",
                                     "a = 1, b;",
                                     "(a;);",
                                     "1,1,1,1,1,1,1,1,1,",
                                     "b;b;b;b;b;b;b;b;b;b;b;b;"};

static sc_workflow *parse(const sc_language *language, const char *text) {
  sc_file file = file_of("text", text);
  return sc_workflow_new(language, SC_EXACT, &file);
}

static void expect_fresh(const sc_language *language, sc_workflow *edited, const char *text) {
  sc_workflow *fresh = parse(language, text);
  char *described[] = {
      describe_tree(&sc_workflow_source(edited)->tree), describe_tree(&sc_workflow_source(fresh)->tree),
      describe_report(sc_workflow_analyse(edited)), describe_report(sc_workflow_analyse(fresh))};
  if (strcmp(described[0], described[1]) != 0 || strcmp(described[2], described[3]) != 0)
    cr_assert_fail("this differs from a fresh parse:\n%s", text);
  if (sc_tree_is_sound(&sc_workflow_source(fresh)->tree) == (*described[3] != '\0'))
    cr_assert_fail("only a broken text has errors:\n%s", text);
  for (size_t i = 0; i < SC_COUNT(described); i++) free(described[i]);
  sc_workflow_free(fresh);
}

Test(parser, keeps_up_with_edits_in_an_awkward_grammar) {
  sc_file grammar = file_of("awkward.grammar", awkward);
  sc_language *language = sc_language_new(SC_CUSTOM, &grammar, NULL);
  const sc_diagnostic *error = sc_language_diagnostic(language, 0);
  cr_assert_null(error, "%s", error ? error->message : "");
  for (size_t seed = 0; seed < seeds(100); seed++) {
    dice random = {seed};
    sc_buffer text = {0};
    sc_workflow *workflow = parse(language, "");
    for (int i = 0; i < 100; i++) {
      size_t offset = roll(&random, text.count + 1), longest = roll(&random, 20) ? 3 : text.count;
      size_t removed = roll(&random, SC_MIN(text.count - offset, longest) + 1);
      sc_slice inserted = sc_slice_of(PICK(&random, pieces));
      sc_source_edit(sc_workflow_source(workflow), offset, removed, inserted.bytes, inserted.length);
      splice_text(&text, offset, removed, inserted);
      expect_fresh(language, workflow, sc_buffer_string(&text));
    }
    sc_workflow_free(workflow);
    sc_vector_free(&text);
  }
  sc_language_free(language);
}

static bool hash_alike(const char *a, const char *b) {
  sc_language *language = sc_language_new(SC_MINI, NULL, NULL);
  sc_workflow *left = parse(language, a), *right = parse(language, b);
  uint64_t hashes[2][2];
  sc_source_hash(sc_workflow_source(left), hashes[0]);
  sc_source_hash(sc_workflow_source(right), hashes[1]);
  sc_workflow_free(left);
  sc_workflow_free(right);
  sc_language_free(language);
  return memcmp(hashes[0], hashes[1], sizeof hashes[0]) == 0;
}

Test(parser, hashes_tokens_and_not_spacing) {
  cr_assert(hash_alike("begin a();b(); end", "// two calls\r\nbegin\ta ( ) ;\n  b();\nend\n"));
  cr_assert_not(hash_alike("begin a(); b(); end", "begin b(); a(); end"));
  cr_assert_not(hash_alike("begin a(); end", "begin a(); a(); end"));
  cr_assert_not(hash_alike("begin a(); end", "begin a() end"));
  cr_assert_not(hash_alike("begin a(); end", "begin a(); @ end"));
  cr_assert_not(hash_alike("op a { cost: 1, time: 1 };", "op a { cost: 1, time: 1, };"));
}
