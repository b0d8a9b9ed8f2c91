#include "lang/mini/statement.h"

/* Each part comes after so many terminals, and 0 is for one that the rule lacks. A name is the last of them.
 */
typedef struct layout {
  const char *rule;
  sc_statement_kind kind;
  uint8_t condition, body, otherwise, modes, name;
} layout;

static const layout layouts[] = {
    {"call", SC_STATEMENT_CALL, .name = 1},
    {"skip", SC_STATEMENT_SKIP, .name = 0},
    {"fail", SC_STATEMENT_FAIL, .name = 0},
    {"fail_as", SC_STATEMENT_FAIL, .name = 2},
    {"if_then", SC_STATEMENT_IF, .condition = 1, .body = 2},
    {"if_else", SC_STATEMENT_IF, .condition = 1, .body = 2, .otherwise = 3},
    {"choose", SC_STATEMENT_CHOOSE, .body = 1},
    {"choose_else", SC_STATEMENT_CHOOSE, .body = 1, .otherwise = 2},
    {"while_loop", SC_STATEMENT_WHILE, .condition = 1, .body = 2},
    {"repeat_loop", SC_STATEMENT_REPEAT, .body = 1, .condition = 2},
    {"for_loop", SC_STATEMENT_FOR, .condition = 1, .body = 2},
    {"try", SC_STATEMENT_TRY, .body = 1},
    {"retry", SC_STATEMENT_RETRY, .condition = 1, .body = 2},
    {"retry_on", SC_STATEMENT_RETRY, .condition = 1, .modes = 2, .body = 3},
    {"retry_while", SC_STATEMENT_RETRY_WHILE, .condition = 2, .body = 3},
    {"retry_while_on", SC_STATEMENT_RETRY_WHILE, .condition = 2, .modes = 3, .body = 4},
    {"par", SC_STATEMENT_PAR, .body = 1},
    {"par_any", SC_STATEMENT_PAR_ANY, .body = 2},
};

static const layout *layout_of(sc_operand phrase) {
  const layout *found = layouts;
  while (found < layouts + SC_COUNT(layouts) - 1 && !sc_operand_is(phrase, found->rule)) found++;
  assert(sc_operand_is(phrase, found->rule));
  return found;
}

static sc_operand operand_after(sc_operand phrase, size_t terminals) {
  return terminals ? sc_operand_in(phrase, terminals) : (sc_operand){0};
}

static sc_span last_of(sc_operand phrase, size_t terminals) {
  return terminals ? sc_terminal_in(phrase, terminals - 1) : (sc_span){0};
}

/* (block | handlers) 'catch' [modes ':'] body */
sc_catch_clause sc_read_handlers(sc_operand handlers) {
  const char *rule = sc_operand_rule_name(handlers);
  size_t body = sc_ends_with(rule, "_all") ? 1 : 2;
  return (sc_catch_clause){.earlier = sc_operand_in(handlers, 0),
                           .is_first = !sc_starts_with(rule, "next_"),
                           .modes = operand_after(handlers, body - 1),
                           .body = sc_operand_in(handlers, body),
                           .opener = last_of(handlers, body)};
}

static sc_operand tried_block(sc_operand handlers) {
  sc_catch_clause clause = sc_read_handlers(handlers);
  while (!clause.is_first) clause = sc_read_handlers(clause.earlier);
  return clause.earlier;
}

sc_statement sc_read_statement(sc_operand phrase) {
  const layout *parts = layout_of(phrase);
  sc_statement statement = {.kind = parts->kind,
                            .condition = operand_after(phrase, parts->condition),
                            .body = operand_after(phrase, parts->body),
                            .otherwise = operand_after(phrase, parts->otherwise),
                            .modes = operand_after(phrase, parts->modes),
                            .opener = last_of(phrase, parts->body),
                            .name = last_of(phrase, parts->name)};
  if (statement.kind == SC_STATEMENT_TRY) {
    statement.handlers = sc_operand_in(phrase, parts->body);
    statement.body = tried_block(statement.handlers);
  }
  return statement;
}

bool sc_is_statement(const sc_cell *cell) {
  const sc_rule *rule = cell->node ? sc_rule_of(cell) : NULL;
  return rule && strcmp(cell->tree->grammar->nonterminals.items[rule->nonterminal].name, "statement") == 0;
}

bool sc_fails_with_mode(const sc_cell *cell) {
  return sc_is_statement(cell) && strcmp(sc_rule_of(cell)->name, "fail_as") == 0;
}
