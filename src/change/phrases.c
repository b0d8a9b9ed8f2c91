/* Changes to the phrases of any grammar. Mini's statements get words of their own. */
#include <stdio.h>

#include "change/lists.h"
#include "lang/mini/statement.h"
#include "syntax/lexer.h"

/* How far into a block to look for a call to name it by. */
enum { MOST_TOKENS = 200 };

typedef struct task {
  sc_pair pair;
  sc_operand statement; /* that the two are part of, in the new text; it may have no tree */
} task;

typedef struct descent {
  sc_finder *finder;
  bool is_mini;
  SC_VECTOR(task) tasks;
  sc_operand statement; /* of the task in hand */
} descent;

static bool is_a(const descent *self, sc_operand phrase, const char *nonterminal) {
  return self->is_mini &&
         strcmp(phrase.tree->grammar->nonterminals.items[phrase.nonterminal].name, nonterminal) == 0;
}

/* ---- Words ---- */

static char *first_callee(sc_operand statement) {
  sc_tree *tree = statement.tree;
  sc_token name = {.end = statement.place.offset};
  for (int i = 0; i < MOST_TOKENS && name.end < sc_place_end(statement.place); i++) {
    sc_token next = sc_lex(&tree->grammar->lexicon, &tree->text, name.end);
    if (i > 0 && !tree->grammar->terminals.items[name.terminal].literal &&
        sc_text_byte(&tree->text, next.start) == '(') {
      uint32_t length = name.end - name.start;
      return sc_meaning_of(
          (sc_operand){.tree = tree, .place = {sc_slot_of_token(name.terminal, length, length), name.start}},
          "");
    }
    name = next;
  }
  return NULL;
}

/* NULL for a statement that has no others in it. */
static const char *block_noun(sc_statement_kind kind) {
  switch (kind) {
  case SC_STATEMENT_CALL:
  case SC_STATEMENT_SKIP:
  case SC_STATEMENT_FAIL: break;
  case SC_STATEMENT_IF: return "`if`";
  case SC_STATEMENT_CHOOSE: return "`choose`";
  case SC_STATEMENT_WHILE: return "while loop";
  case SC_STATEMENT_REPEAT: return "repeat loop";
  case SC_STATEMENT_FOR: return "for loop";
  case SC_STATEMENT_TRY: return "`try`";
  case SC_STATEMENT_RETRY:
  case SC_STATEMENT_RETRY_WHILE: return "retry";
  case SC_STATEMENT_PAR:
  case SC_STATEMENT_PAR_ANY: return "`par`";
  }
  return NULL;
}

static char *noun_for(sc_operand statement, bool is_new) {
  sc_statement_kind kind = sc_read_statement(statement).kind;
  const char *article = !is_new ? "the" : kind == SC_STATEMENT_IF ? "an" : "a";
  if (kind == SC_STATEMENT_CALL)
    return sc_word("%s call of `%s`", sc_copy_string(article), first_callee(statement));
  if (!block_noun(kind)) return sc_word("%s %s", sc_copy_string(article), sc_excerpt_of(statement));
  char *block = sc_format("%s %s", article, block_noun(kind)), *callee = first_callee(statement);
  return callee ? sc_word("%s around `%s`", block, callee) : block;
}

static char *name_for(const descent *self, sc_operand phrase, bool is_new) {
  if (is_a(self, phrase, "statement")) return noun_for(phrase, is_new);
  char *excerpt = sc_excerpt_of(phrase);
  return self->statement.tree ? sc_word("%s in %s", excerpt, noun_for(self->statement, false)) : excerpt;
}

static char *word_replacement(const descent *self, sc_pair pair) {
  sc_operand before = pair.of[SC_BEFORE], after = pair.of[SC_AFTER];
  if (!is_a(self, after, "statement"))
    return self->statement.tree ? sc_word_transition(noun_for(self->statement, false), pair)
                                : sc_word("%s became %s", sc_excerpt_of(before), sc_excerpt_of(after));
  char *was = noun_for(before, false), *is = noun_for(after, false);
  bool is_alike = strcmp(was, is) == 0;
  free(is);
  return is_alike ? sc_word("%s was changed", was, NULL)
                  : sc_word("%s became %s", was, noun_for(after, true));
}

/* ---- Lists ---- */

static void descend(descent *self, sc_pair pair) {
  if (sc_pair_differs(pair)) sc_push(&self->tasks, (task){pair, self->statement});
}

/* How many items of the other side, from there on, are the whole inside of a block on this side; or 0. */
static size_t count_wrapped(const descent *self, const sc_lists *lists, const sc_hunk *rest, size_t side) {
  if (rest->start[side] == rest->end[side]) return 0;
  sc_operand block = sc_lists_item(lists, side, rest->start[side]);
  if (!is_a(self, block, "statement")) return 0;
  sc_statement statement = sc_read_statement(block);
  sc_operand inside = statement.body.place.slot ? statement.body : statement.otherwise;
  if (!inside.tree) return 0;
  size_t next = rest->start[!side];
  sc_each_item (statements, inside)
    if (next == rest->end[!side] ||
        !sc_hash_equal(lists->keys[!side].items[next++], sc_operand_hash(statements.item)))
      return 0;
  return next - rest->start[!side];
}

static bool take_wrapping(descent *self, const sc_lists *lists, sc_hunk *rest, size_t side) {
  size_t counts[SC_SIDES] = {1, 1};
  if (!(counts[!side] = count_wrapped(self, lists, rest, side))) return false;
  char *block = noun_for(sc_lists_item(lists, side, rest->start[side]), side == SC_AFTER);
  sc_span spans[SC_SIDES];
  for (size_t i = 0; i < SC_SIDES; i++) {
    uint32_t start = sc_lists_offset(lists, i, rest->start[i]);
    spans[i] = sc_span_between(start, sc_lists_offset(lists, i, rest->start[i] += counts[i]));
  }
  sc_add_change(self->finder, spans[SC_BEFORE], "", spans[SC_AFTER], "")->what =
      sc_word(side == SC_AFTER ? "%s was added" : "%s was removed", block, NULL);
  return true;
}

/* Whether one is likely an edited copy of the other. */
static bool are_akin(sc_pair pair) {
  const sc_rule *rule = &pair.of[0].tree->grammar->rules.items[sc_operand_rule(pair.of[0])];
  if (sc_operand_rule(pair.of[0]) != sc_operand_rule(pair.of[1]) || rule->kind != SC_RULE_PLAIN) return false;
  for (size_t gap = 0; gap <= rule->length; gap++) {
    sc_pair operands = sc_pair_in(pair, gap);
    if (operands.of[0].place.slot && !sc_pair_differs(operands)) return true;
  }
  return false;
}

static void take_lone_item(descent *self, const sc_lists *lists, sc_hunk *rest, size_t side,
                           bool follows_kept) {
  sc_operand item = sc_lists_item(lists, side, rest->start[side]);
  bool is_block = is_a(self, item, "statement") && sc_read_statement(item).body.tree;
  sc_change *change =
      (side == SC_AFTER ? sc_add_insertion : sc_add_removal)(self->finder, lists, rest->start, follows_kept);
  change->what =
      sc_word(side == SC_AFTER ? "%s was added%s" : "%s was removed%s",
              name_for(self, item, side == SC_AFTER), sc_copy_string(is_block ? ", with all in it" : ""));
  rest->start[side]++;
}

static void take_hunk(descent *self, const sc_lists *lists, sc_hunk rest) {
  for (bool follows_kept = rest.start[SC_BEFORE] > 0;;) {
    size_t before = rest.end[SC_BEFORE] - rest.start[SC_BEFORE],
           after = rest.end[SC_AFTER] - rest.start[SC_AFTER];
    if (!before && !after) return;
    self->finder->offset = sc_lists_offset(lists, SC_AFTER, rest.start[SC_AFTER]);
    if (take_wrapping(self, lists, &rest, SC_BEFORE) || take_wrapping(self, lists, &rest, SC_AFTER)) continue;
    if (before == after ||
        (before && after && are_akin(sc_lists_pair(lists, rest.start[SC_BEFORE], rest.start[SC_AFTER])))) {
      descend(self, sc_lists_pair(lists, rest.start[SC_BEFORE]++, rest.start[SC_AFTER]++));
      follows_kept = true;
    } else {
      take_lone_item(self, lists, &rest, before > after ? SC_BEFORE : SC_AFTER, follows_kept);
    }
  }
}

static bool compare_lists(descent *self, sc_pair pair) {
  sc_lists lists;
  sc_lists_open(&lists, pair);
  bool is_editable =
      sc_lists_are_editable(&lists, lists.items[SC_BEFORE].count && lists.items[SC_AFTER].count);
  sc_hunks hunks = is_editable ? sc_align(lists.keys) : (sc_hunks){0};
  sc_each (hunk, &hunks) take_hunk(self, &lists, *hunk);
  sc_vector_free(&hunks);
  sc_lists_close(&lists);
  return is_editable;
}

/* ---- Phrases ---- */

/* Returns false if they differ in more than their operands. */
static bool compare_operands(descent *self, sc_pair pair) {
  const sc_rule *rule = &pair.of[0].tree->grammar->rules.items[sc_operand_rule(pair.of[0])];
  if (sc_operand_rule(pair.of[0]) != sc_operand_rule(pair.of[1])) return false;
  sc_phrase parts[SC_SIDES];
  for (size_t side = 0; side < SC_SIDES; side++) sc_phrase_of(pair.of[side].place, &parts[side]);
  for (size_t i = 0; i < rule->length; i++)
    if (!sc_hash_equal(sc_place_hash(pair.of[0].tree, parts[0].terminals[i]),
                       sc_place_hash(pair.of[1].tree, parts[1].terminals[i])))
      return false;
  if (is_a(self, pair.of[SC_AFTER], "statement")) self->statement = pair.of[SC_AFTER];
  for (size_t gap = 0; gap <= rule->length; gap++) descend(self, sc_pair_in(pair, gap));
  return true;
}

void sc_find_in_phrases(sc_finder *finder, sc_pair phrases) {
  descent self = {.finder = finder,
                  .is_mini = finder->after->grammar == finder->source->workflow->language->mini};
  const char *proc = finder->subject;
  char statement_name[sizeof "@4294967295"];
  for (descend(&self, phrases); self.tasks.count;) {
    task next = sc_pop(&self.tasks);
    sc_operand after = next.pair.of[SC_AFTER];
    self.statement = next.statement;
    /* The shares of a `choose` may have to change together. */
    (void)snprintf(statement_name, sizeof statement_name, "@%u", next.statement.place.offset);
    finder->subject = next.statement.tree ? statement_name : proc;
    bool is_atom = is_a(&self, after, "expression") || is_a(&self, after, "modes");
    if (!is_atom && (sc_common_list_rule(next.pair) ? compare_lists : compare_operands)(&self, next.pair))
      continue;
    finder->offset = after.place.offset;
    sc_add_replacement(finder, next.pair)->what = word_replacement(&self, next.pair);
  }
  finder->subject = proc;
  sc_vector_free(&self.tasks);
}
