/* An edit's work is counted in tokens and nodes, and does not grow with the text. */
#include "lang/asl/graph.h"
#include "support.h"

/* A list of 100,000 items is at most 9 segments high. */
enum { ITEMS = 100000, FEW_TOKENS = 8, FEW_NODES = 40 };

static sc_language *language;
static sc_workflow *workflow;
static sc_buffer text;

static void tear_down(void) {
  sc_workflow_free(workflow);
  sc_language_free(language);
  sc_vector_free(&text);
}

TestSuite(locality, .fini = tear_down);

static void add_copies(const char *piece, size_t count) {
  for (size_t i = 0; i < count; i++) sc_buffer_add_string(&text, piece);
}

static const sc_report *start(sc_dialect dialect) {
  language = sc_language_new(dialect, NULL, NULL);
  workflow = sc_workflow_new(language, SC_DOUBLE, &(sc_file){"text", text.items, text.count});
  return sc_workflow_analyse(workflow);
}

static size_t offset_of(const char *piece) {
  return (size_t)(strstr(sc_buffer_string(&text), piece) - text.items);
}

static void expect_little_work(const sc_report *report) {
  const sc_stats *stats = sc_report_stats(report);
  if (stats->tokens_lexed > FEW_TOKENS || stats->nodes_built > FEW_NODES ||
      stats->nodes_evaluated > FEW_NODES)
    cr_assert_fail("%zu tokens lexed, %zu nodes built and %zu evaluated", stats->tokens_lexed,
                   stats->nodes_built, stats->nodes_evaluated);
}

static const sc_report *local_edit(size_t offset, size_t removed, const char *inserted) {
  sc_source_edit(sc_workflow_source(workflow), offset, removed, inserted, strlen(inserted));
  const sc_report *report = sc_workflow_analyse(workflow);
  expect_little_work(report);
  return report;
}

static size_t start_identical_statements(void) {
  sc_buffer_add_string(
      &text, "op a { cost: 1 };\nop b { cost: 3 };\nparam p = 0.5;\nbegin\nif (p) then b(); endif;\n");
  size_t first = text.count;
  add_copies("a();", ITEMS);
  sc_buffer_add_string(&text, "\nend\n");
  cr_assert_gt(sc_report_stats(start(SC_MINI))->nodes_evaluated, ITEMS);
  return first;
}

Test(locality, in_a_list_of_identical_statements) {
  size_t first = start_identical_statements(), count = ITEMS;
  dice random = {1};
  for (int i = 0; i < 3000; i++) {
    size_t offset = first + 4 * (i % 3 ? roll(&random, count) : i % 2 * (count - 1));
    bool inserts = roll(&random, 2);
    count = inserts ? count + 1 : count - 1;
    cr_assert_eq(result_of(local_edit(offset, inserts ? 0 : 4, inserts ? "a();" : ""), "cost"),
                 (double)count + 1.5);
  }
}

Test(locality, when_a_list_keeps_growing_at_one_place) {
  size_t middle = start_identical_statements() + (size_t)4 * ITEMS / 2;
  for (int i = 0; i < 20000; i++) local_edit(middle, 0, "a();");
  cr_assert_eq(result_of(sc_workflow_analyse(workflow), "cost"), ITEMS + 20000 + 1.5);
}

Test(locality, while_a_loop_is_typed_in_broken_text) {
  size_t offset = start_identical_statements() + (size_t)4 * ITEMS / 2;
  const char *typed = "while (p) do b(); retry 2 do a(); endretry; endwhile;";
  const sc_report *report = NULL;
  for (const char *at = typed; *at; at++) {
    sc_source_edit(sc_workflow_source(workflow), offset++, 0, at, 1);
    report = sc_workflow_analyse(workflow);
    /* An opener splits the list, and its closer joins it again. */
    cr_assert_leq(sc_report_stats(report)->tokens_lexed, FEW_TOKENS, "at '%s'", at);
    cr_assert_leq(sc_report_stats(report)->nodes_built, (size_t)2 * FEW_NODES, "at '%s'", at);
    cr_assert_leq(sc_report_stats(report)->nodes_evaluated, (size_t)2 * FEW_NODES, "at '%s'", at);
  }
  cr_assert_eq(result_of(report, "cost"), ITEMS + 1.5 + 4);
}

Test(locality, when_a_value_changes) {
  start_identical_statements();
  cr_assert_eq(result_of(local_edit(offset_of("0.5"), 3, "1"), "cost"), ITEMS + 3);
  sc_workflow_set(workflow, "b.cost", "7");
  const sc_report *report = sc_workflow_analyse(workflow);
  expect_little_work(report);
  cr_assert_eq(result_of(report, "cost"), ITEMS + 7);
}

Test(locality, evaluation_stops_where_a_value_is_unchanged) {
  size_t first = start_identical_statements();
  cr_assert_leq(sc_report_stats(local_edit(first + 4001, 0, " "))->nodes_evaluated, 4);
  local_edit(offset_of("cost: 1") + strlen("cost: 1"), 0, ".0");
  cr_assert_eq(sc_report_stats(sc_workflow_analyse(workflow))->nodes_evaluated, 0);
}

Test(locality, while_a_requirement_is_a_tie) {
  size_t first = start_identical_statements();
  sc_workflow_require(workflow, "cost <= 100001.5");
  cr_assert_gt(sc_report_stats(sc_workflow_analyse(workflow))->nodes_evaluated, ITEMS);
  cr_assert_eq(sc_report_requirement(local_edit(first + 4000, 1, "b"), 0)->verdict, SC_FAILS);
  cr_assert_eq(sc_report_requirement(local_edit(first + 4, 8, ""), 0)->verdict, SC_HOLDS);
  cr_assert_eq(sc_report_requirement(local_edit(first, 0, "b();"), 0)->verdict, SC_FAILS);
}

Test(locality, a_save_with_distant_changes) {
  size_t first = start_identical_statements();
  for (size_t i = 0; i < 3; i++) text.items[first + 4 * (7 + i * ITEMS / 3)] = 'b';
  sc_source_replace(sc_workflow_source(workflow), text.items, text.count);
  const sc_report *report = sc_workflow_analyse(workflow);
  cr_assert_leq(sc_report_stats(report)->tokens_lexed, (size_t)3 * FEW_TOKENS);
  cr_assert_eq(result_of(report, "cost"), ITEMS + 1.5 + 6);
}

Test(locality, only_the_edited_state_and_the_scopes_round_it) {
  sc_buffer_add_string(
      &text,
      "{\"StartAt\": \"P\", \"States\": {\"P\": {\"Type\": \"Parallel\", \"End\": true, \"Branches\": [");
  for (int branch = 0; branch < 20; branch++) {
    sc_buffer_format(&text, "%s{\"StartAt\": \"%d/0\", \"States\": {", branch ? ", " : "", branch);
    for (int i = 0; i < 100; i++)
      sc_buffer_format(&text, "\"%d/%d\": {\"Seconds\": 1, \"Type\": \"Wait\", \"Next\": \"%d/%d\"},\n",
                       branch, i, branch, i + 1);
    sc_buffer_format(&text, "\"%d/100\": {\"Type\": \"Succeed\"}}}", branch);
  }
  sc_buffer_add_string(&text, "]}}}");
  cr_assert_eq(result_of(start(SC_STEP_FUNCTIONS), "time"), 100);
  const char *before = "\"7/50\": {\"Seconds\": ";
  const sc_report *report = local_edit(offset_of(before) + strlen(before), 1, "9");
  cr_assert_eq(result_of(report, "time"), 108);
  cr_assert_eq(sc_report_stats(report)->nodes_evaluated, 6,
               "the state, two groups, its branch, the Parallel and the machine");
}

/* Every tenth state may go back by five, or to the one Fail state at the end. */
static void start_long_machine(void) {
  sc_buffer_add_string(&text, "{\"StartAt\": \"0\", // a comment\n\"States\": {\n");
  for (int i = 0; i < ITEMS / 5; i++) {
    sc_buffer_format(&text, "\"%d\": {", i);
    if (i % 10 == 9)
      sc_buffer_format(&text,
                       "\"Type\": \"Choice\", \"Choices\": [{\"Next\": \"%d\"}, {\"Next\": \"Give up\"}], "
                       "\"Default\": \"%d\"},\n",
                       i - 5, i + 1);
    else
      sc_buffer_format(&text, "\"Seconds\": 1, \"Type\": \"Wait\", \"Next\": \"%d\"},\n", i + 1);
  }
  sc_buffer_format(&text, "\"%d\": {\"Type\": \"Succeed\"}, \"Give up\": {\"Type\": \"Fail\"}}}", ITEMS / 5);
  start(SC_STEP_FUNCTIONS);
}

static size_t largest_graph(void) {
  size_t largest = 0;
  for (const sc_name *name = NULL; (name = sc_names_next(&workflow->evaluator.names, name));) {
    const sc_label *label = name->label;
    for (const sc_machine_part *group = label ? label->states->owner : NULL; group && group->graph;
         group = group->owner)
      largest = SC_MAX(largest, group->graph->regions.count + group->graph->passages.count);
  }
  return largest;
}

Test(locality, in_a_long_scope) {
  start_long_machine();
  cr_assert_lt(largest_graph(), 30);
  double before = result_of(sc_workflow_analyse(workflow), "time");
  const char *state = "\"1\": {\"Seconds\": ";
  cr_assert_float_eq(result_of(local_edit(offset_of(state) + strlen(state), 1, "9"), "time"), before + 8,
                     1e-9);
}

Test(locality, when_an_arrow_moves) {
  start_long_machine();
  size_t offset = offset_of("\"Next\": \"10001\"") + strlen("\"Next\": \"1000");
  const sc_report *report = local_edit(offset, 1, "2");
  cr_assert_str_eq(sc_report_diagnostic(report, 1)->message, "nothing leads to '10001'");
  cr_assert_null(sc_report_diagnostic(report, 2));
  cr_assert_str_eq(sc_report_diagnostic(local_edit(offset, 1, "x"), 0)->code, "unknown-state");
  cr_assert_null(sc_report_diagnostic(local_edit(offset, 1, "1"), 1));
}

static size_t count_names(void) {
  size_t count = 0;
  for (const sc_name *name = NULL; (name = sc_names_next(&workflow->evaluator.names, name));) count++;
  return count;
}

static const sc_report *analyse_exactly(void) {
  language = sc_language_new(SC_MINI, NULL, NULL);
  workflow = sc_workflow_new(language, SC_EXACT, &(sc_file){"text", text.items, text.count});
  return sc_workflow_analyse(workflow);
}

Test(locality, names_that_were_typed_and_deleted_are_forgotten) {
  sc_buffer_add_string(&text, "begin fail m00000; end");
  size_t nodes = sc_report_stats(start(SC_MINI))->nodes;
  for (int i = 0; i < 20000; i++) {
    char *statement = sc_format(i % 2 ? "fail m%05d" : "x%08d()", i);
    cr_assert_eq(sc_report_stats(local_edit(strlen("begin "), strlen(statement), statement))->nodes, nodes);
    free(statement);
  }
  cr_assert_lt(count_names(), 1000);
}

/* The loop's count has 13 digits, and with the first 12 gone it is short enough. */
static void expect_to_stop_and_resume(const char *head) {
  sc_buffer_format(&text, "op a { reliability: 0.5 }; op b { cost: 1 }; %s", head);
  add_copies("b();", ITEMS);
  sc_buffer_add_string(&text, "end");
  const sc_report *report = analyse_exactly();
  cr_assert_lt(sc_report_stats(report)->nodes_evaluated, ITEMS / 2);
  cr_assert_str_eq(sc_report_diagnostic(report, 0)->code, "too-large");
  cr_assert_null(sc_report_diagnostic(report, 1));

  sc_source_edit(sc_workflow_source(workflow), offset_of("1000000000001"), 12, "", 0);
  report = sc_workflow_analyse(workflow);
  cr_assert_null(sc_report_diagnostic(report, 0));
  cr_assert_eq(result_of(report, "cost"), ITEMS / 2.0);
}

Test(locality, after_a_limit_is_passed) {
  expect_to_stop_and_resume("begin for 1000000000001 do a(); endfor;");
}

Test(locality, after_a_limit_is_passed_in_a_proc) {
  expect_to_stop_and_resume("proc p do for 1000000000001 do a(); endfor; endproc; begin p();");
}

/* Three of the loops are too much together, and the others are then not worked out. */
Test(locality, a_list_fails_as_soon_as_its_first_items_are_too_long) {
  enum { LOOPS = 6 };
  sc_buffer_add_string(&text, "param n = 700000; op a { reliability: 0.5, cost: 1 }; begin ");
  add_copies("for n do a(); endfor;", LOOPS - 1);
  sc_buffer_add_string(&text, "for (1 / 0) do a(); endfor; end");
  const sc_report *report = analyse_exactly();
  cr_assert_str_eq(sc_report_diagnostic(report, 0)->code, "too-large");
  cr_assert_null(sc_report_diagnostic(report, 1));

  sc_source_edit(sc_workflow_source(workflow), offset_of("700000"), strlen("700000"), "1     ",
                 strlen("700000"));
  cr_assert_str_eq(sc_report_diagnostic(sc_workflow_analyse(workflow), 0)->code, "division-by-zero");
  sc_source_edit(sc_workflow_source(workflow), offset_of("/ 0"), strlen("/ 0"), "", 0);
  cr_assert_eq(result_of(sc_workflow_analyse(workflow), "reliability"), 1.0 / (1 << LOOPS));
}

/* Here no fraction is too long, but there are many. */
Test(locality, a_list_fails_as_soon_as_its_first_items_are_too_much_work) {
  sc_buffer_add_string(&text, "op a { cost: 1");
  for (int i = 0; i < 64; i++) sc_buffer_format(&text, ", fail m%d: 1 / 128", i);
  sc_buffer_add_string(&text, " }; begin ");
  for (int i = 0; i < 6; i++) sc_buffer_format(&text, "for 10000%d do a(); endfor;", i);
  sc_buffer_add_string(&text, "for (1 / 0) do a(); endfor; end");
  cr_assert_str_eq(sc_report_diagnostic(analyse_exactly(), 0)->code, "too-large");
}

Test(locality, equal_phrases_each_have_their_own_warning) {
  sc_buffer_add_string(&text, "op a { cost: 1 }; begin ");
  add_copies("if 0 then a(); endif;\n", 3);
  sc_buffer_add_string(&text, "end");
  const sc_report *report = start(SC_MINI);
  for (size_t i = 0; i < 3; i++) cr_assert_eq(sc_report_diagnostic(report, i)->line, i + 1);
}

Test(locality, an_endless_loop_is_found_after_an_equal_one_that_never_runs) {
  sc_buffer_add_string(
      &text, "op a { cost: 1 }; begin if 0 then if 0.5 then while 1 do a(); endwhile; endif; endif;\n"
             "if 0.5 then while 1 do a(); endwhile; endif; end");
  cr_assert(sc_report_has_errors(start(SC_MINI)));
}

Test(locality, a_name_may_be_both_a_value_and_a_mode) {
  sc_buffer_add_string(
      &text,
      "param p = 0.25; op a { fail p: 0.5 }; begin if p then retry 1 on p do a(); endretry; endif; end");
  cr_assert_eq(result_of(start(SC_MINI), "failure.p"), 0.25 * 0.5 * 0.5);
}

Test(locality, what_json_forbids_is_found_once_it_is_typed) {
  static const char *const typed[] = {",", "/* */", "\xC2\xA0"};
  sc_buffer_add_string(&text, "{\"StartAt\": \"A\", \"States\": {\"A\": {\"Type\": \"Succeed\"}}}");
  cr_assert_null(sc_report_diagnostic(start(SC_STEP_FUNCTIONS), 0));
  for (size_t i = 0; i < SC_COUNT(typed); i++) {
    const sc_diagnostic *warning = sc_report_diagnostic(local_edit(offset_of("}"), 0, typed[i]), 0);
    cr_assert(warning && warning->offset == offset_of("}") && strcmp(warning->code, "not-json") == 0);
    cr_assert_null(sc_report_diagnostic(local_edit(offset_of("}"), strlen(typed[i]), ""), 0));
  }
}

Test(locality, states_with_the_same_retry_each_follow_the_profile) {
  static const char rest[] =
      "\"Type\": \"Task\", \"Retry\": [{\"ErrorEquals\": [\"States.ALL\"], \"MaxAttempts\": ${N}}]";
  sc_buffer_format(
      &text, "{\"StartAt\": \"A\", \"States\": {\"A\": {%s, \"Next\": \"B\"}, \"B\": {%s, \"End\": true}}}",
      rest, rest);
  start(SC_STEP_FUNCTIONS);
  sc_workflow_set(workflow, "A.reliability", "0.5");
  sc_workflow_set(workflow, "B.reliability", "0.5");
  sc_workflow_set(workflow, "N", "0");
  cr_assert_eq(result_of(sc_workflow_analyse(workflow), "reliability"), 0.5 * 0.5);
  sc_workflow_set(workflow, "N", "1");
  cr_assert_eq(result_of(sc_workflow_analyse(workflow), "reliability"), 0.75 * 0.75);
}
