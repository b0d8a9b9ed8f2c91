/* The parser, on grammars other than the two that have a meaning, and on the hashes of its trees. */
#include "syntax/bulk_lexer.h"
#include "syntax/lexer.h"
#include "writer.h"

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

/* ---- Cold parses ---- */

static char *describe_parse(sc_tree *tree) {
  sc_diagnostics errors = {0};
  sc_buffer text = {0};
  char *shape = describe_tree(tree);
  sc_buffer_format(&text, "%s %jx\n", shape, (uintmax_t)tree->root->hash.low);
  sc_tree_diagnose(tree, &errors);
  sc_each (error, &errors.list) sc_buffer_format(&text, "%zu %s\n", error->offset, error->message);
  sc_diagnostics_free(&errors);
  free(shape);
  return sc_buffer_take(&text);
}

/* An edit reads one token at a time, and uses no stretch and no vector instruction. */
static char *describe_as_typed(const sc_grammar *grammar, const sc_file *file) {
  sc_tree tree;
  sc_pool pool = {0};
  sc_tree_open(&tree, grammar, &(sc_file){"", "", 0}, &pool, &(sc_stats){0});
  sc_tree_edit(&tree, (sc_span){0}, (sc_slice){file->text, file->length});
  char *described = describe_parse(&tree);
  sc_tree_close(&tree);
  sc_pool_free(&pool);
  return described;
}

static void expect_same_tokens(const sc_grammar *grammar, const sc_file *file, sc_bulk_lexer *lexer,
                               size_t *compared) {
  sc_text text = sc_text_in_one_piece(file);
  sc_slot tokens[64];
  for (uint32_t at = 0; at < file->length;) {
    size_t count =
        lexer(&grammar->lexicon, (sc_slice){file->text + at, file->length - at}, tokens, SC_COUNT(tokens));
    *compared += count;
    for (size_t i = 0; i < SC_MAX(count, 1); i++) {
      sc_token token = sc_lex(&grammar->lexicon, &text, at);
      if (count && tokens[i] != sc_slot_of_token(token.terminal, token.end - at, token.end - token.start))
        cr_assert_fail("the token at %u differs:\n%s", at, file->text);
      at = token.end;
    }
  }
}

static void expect_same_parse(const sc_grammar *grammar, const char *text, dice *random, size_t *compared) {
  sc_file file = file_of("", text);
  char *wanted = describe_as_typed(grammar, &file);
  for (size_t threads = 0; threads <= 3; threads++) {
    sc_tree tree;
    sc_pool pool = {0};
    sc_stats stats = {0};
    sc_tree_open_on(&tree, grammar, &file, &pool, &stats,
                    (sc_crew_size){threads, 1 + roll(random, 300), threads == 2});
    char *found = describe_parse(&tree);
    if (strcmp(found, wanted) != 0) cr_assert_fail("this differs on %zu threads:\n%s", threads, text);
    sc_tree_close(&tree);
    if (stats.nodes) cr_assert_fail("%zu nodes are left of:\n%s", stats.nodes, text);
    sc_pool_free(&pool);
    free(found);
  }
  free(wanted);
  expect_same_tokens(grammar, &file, sc_lex_portably, compared);
  expect_same_tokens(grammar, &file, sc_best_bulk_lexer(), compared);
}

Test(parser, gives_one_tree_however_the_text_is_cut) {
  const writer *writers[] = {&mini_writer, &machine_writer};
  size_t compared = 0;
  for (size_t i = 0; i < SC_COUNT(writers); i++) {
    sc_language *language = sc_language_new(writers[i]->dialect, NULL, NULL);
    size_t scraps = 0;
    while (writers[i]->scraps[scraps]) scraps++;
    for (size_t seed = 0; seed < seeds(60); seed++) {
      dice random = {seed};
      char *written = write_random(&random, writers[i]->workflow);
      sc_buffer text = {0};
      sc_buffer_add_string(&text, written);
      for (int breaks = 0; breaks < 4; breaks++) {
        expect_same_parse(language->grammar, sc_buffer_string(&text), &random, &compared);
        splice_text(&text, roll(&random, text.count), roll(&random, 2),
                    sc_slice_of(writers[i]->scraps[roll(&random, scraps)]));
      }
      sc_vector_free(&text);
      free(written);
    }
    sc_language_free(language);
  }
  cr_assert_gt(compared, 10000);
}

Test(parser, gives_one_tree_however_nonsense_is_cut) {
  sc_file grammar = file_of("awkward.grammar", awkward);
  sc_language *language = sc_language_new(SC_CUSTOM, &grammar, NULL);
  for (size_t seed = 0, compared = 0; seed < seeds(300); seed++) {
    dice random = {seed};
    sc_buffer text = {0};
    for (size_t i = roll(&random, 400); i > 0; i--) sc_buffer_add_string(&text, PICK(&random, pieces));
    expect_same_parse(language->grammar, sc_buffer_string(&text), &random, &compared);
    sc_vector_free(&text);
  }
  sc_language_free(language);
}

/* Most cuts of such a text fall inside a string. */
Test(parser, lexes_a_text_on_one_line_about_once) {
  enum { MEMBERS = 5000, TOKENS = 4 * MEMBERS + 6 };
  sc_language *language = sc_language_new(SC_CUSTOM, sc_builtin("json.grammar"), NULL);
  sc_buffer text = {0};
  sc_buffer_add_string(&text, "{");
  for (int i = 0; i < MEMBERS; i++) sc_buffer_format(&text, "\"step %d\":\"takes 1, or [2]\",", i);
  sc_buffer_add_string(&text, "\"last\":0}");
  sc_tree tree;
  sc_pool pool = {0};
  sc_stats stats = {0};
  sc_tree_open_on(&tree, language->grammar, &(sc_file){"", text.items, text.count}, &pool, &stats,
                  (sc_crew_size){.threads = 2, .stretch = 4001, .only_joins = true});
  cr_assert(sc_tree_is_sound(&tree));
  cr_assert(stats.tokens_lexed >= TOKENS && stats.tokens_lexed < TOKENS + TOKENS / 50, "%zu tokens",
            stats.tokens_lexed);
  sc_tree_close(&tree);
  sc_pool_free(&pool);
  sc_vector_free(&text);
  sc_language_free(language);
}

/* ---- Hashes ---- */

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
