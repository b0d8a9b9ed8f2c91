/* A grammar's precedence matrix. */
#include "report/json.h"

static const char signs[] = {[SC_UNRELATED] = '.', [SC_YIELDS] = '<', [SC_EQUALS] = '=', [SC_TAKES] = '>'};

enum { WIDEST_WITH_NAMES = 16 };

static const char *name_of(const sc_grammar *grammar, size_t terminal) {
  return terminal == SC_EDGE ? "#" : grammar->terminals.items[terminal].name;
}

/* A large matrix numbers its columns, to fit a screen. */
void sc_write_matrix(sc_page *page, const sc_grammar *grammar) {
  size_t count = grammar->terminals.count;
  bool is_numbered = count > WIDEST_WITH_NAMES;
  sc_page_format(page, SC_BOLD, "%s", grammar->text.name);
  sc_page_format(page, SC_PLAIN, ": an operator-precedence grammar with %zu terminals and no conflict",
                 count - 1);
  sc_buffer_add_string(&page->text, "\n\n");
  sc_table table = {0};
  sc_table_add(&table, SC_PLAIN, "%s", "");
  for (size_t right = 0; right < count; right++) {
    if (is_numbered)
      sc_table_add(&table, SC_BOLD, "%zu", right);
    else
      sc_table_add(&table, SC_BOLD, "%s", name_of(grammar, right));
  }
  for (size_t left = 0; left < count; left++) {
    sc_table_end_row(&table);
    if (is_numbered)
      sc_table_add(&table, SC_BOLD, "%3zu %s", left, name_of(grammar, left));
    else
      sc_table_add(&table, SC_BOLD, "%s", name_of(grammar, left));
    for (size_t right = 0; right < count; right++) {
      sc_relation relation = sc_grammar_relation(grammar, left, right);
      sc_table_add(&table, relation ? SC_PLAIN : SC_FAINT, "%c", signs[relation]);
    }
  }
  sc_table_finish(&table, page, 0);
  sc_buffer_add_string(&page->text, "\nA row's terminal yields to (<), equals (=) or takes precedence over "
                                    "(>) a column's that comes next.\n"
                                    "# is the edge of the text.\n");
}

void sc_write_matrix_json(sc_page *page, const sc_outcome *outcome, const sc_grammar *grammar) {
  sc_buffer *to = &page->text;
  sc_put_start_outcome(to, outcome);
  if (grammar) sc_put_open(to, "matrix", '{');
  for (size_t left = 0; grammar && left < grammar->terminals.count; left++) {
    sc_put_open(to, name_of(grammar, left), '{');
    for (size_t right = 0; right < grammar->terminals.count; right++) {
      sc_relation relation = sc_grammar_relation(grammar, left, right);
      if (relation) sc_put_string(to, name_of(grammar, right), (char[]){signs[relation], '\0'});
    }
    sc_push(to, '}');
  }
  if (grammar) sc_push(to, '}');
  sc_put_end_outcome(to, outcome);
}
