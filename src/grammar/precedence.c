/* Floyd's precedence relations. Each one remembers the rule that causes it, to explain a conflict. */
#include "grammar/draft.h"

enum { CONFLICTS_SHOWN = 5 };

typedef enum side { FIRST, LAST } side;

typedef struct cause {
  const sc_rule *rule;
  uint16_t through; /* the nonterminal that brings the other terminal next to the rule's own */
} cause;

typedef struct analysis {
  sc_draft *draft;
  sc_grammar *grammar;
  bool *edges[2]; /* nonterminal by terminal: whether it can be that nonterminal's first, or last */
  cause *causes;  /* terminal by terminal */
  size_t conflicts;
  bool *reported;
} analysis;

static bool *edge(const analysis *self, side which, size_t nonterminal) {
  return self->edges[which] + nonterminal * self->grammar->terminals.count;
}

/* The nonterminal that a rule starts or ends with, or SC_NONE. */
static uint16_t outer_gap(const sc_rule *rule, side which) {
  unsigned always_open = 1U << (which == FIRST ? SC_OPEN_START : SC_OPEN_END);
  if (rule->kind == SC_RULE_LIST && rule->endings == always_open) return SC_NONE;
  return rule->gaps[which == FIRST ? 0 : rule->length];
}

static bool grow_edge(const analysis *self, side which, const sc_rule *rule) {
  bool *own = edge(self, which, rule->nonterminal), grew = false;
  if (rule->length) {
    uint16_t terminal = rule->terminals[which == FIRST ? 0 : rule->length - 1];
    grew = !own[terminal];
    own[terminal] = true;
  }
  uint16_t gap = outer_gap(rule, which);
  for (size_t i = 0; gap != SC_NONE && i < self->grammar->terminals.count; i++) {
    grew |= edge(self, which, gap)[i] && !own[i];
    own[i] |= edge(self, which, gap)[i];
  }
  return grew;
}

static void compute_edges(analysis *self, side which) {
  const sc_grammar *grammar = self->grammar;
  self->edges[which] = sc_new_array(bool, grammar->nonterminals.count * grammar->terminals.count);
  for (bool grew = true; grew;) {
    grew = false;
    for (size_t i = grammar->rules.count; i-- > 0;) grew |= grow_edge(self, which, &grammar->rules.items[i]);
  }
}

static void explain(const analysis *self, size_t left, size_t right, sc_relation relation, cause why,
                    sc_buffer *to) {
  const sc_grammar *grammar = self->grammar;
  const char *a = grammar->terminals.items[left].name, *b = grammar->terminals.items[right].name;
  sc_position position = sc_text_position(&self->draft->scanner.text, why.rule->place.offset, SC_CODE_POINTS);
  sc_buffer_format(to, "rule '%s' on line %u (", why.rule->name, position.line + 1);
  sc_grammar_write_rule(grammar, why.rule, to);
  if (relation == SC_EQUALS) {
    sc_buffer_format(to, ") gives %s = %s", a, b);
    return;
  }
  const char *through = grammar->nonterminals.items[why.through].name;
  if (relation == SC_YIELDS)
    sc_buffer_format(to, ") gives %s < %s, as %s can be the first terminal of %s", a, b, b, through);
  else
    sc_buffer_format(to, ") gives %s > %s, as %s can be the last terminal of %s", a, b, a, through);
}

static void relate(analysis *self, size_t left, size_t right, sc_relation relation, cause why) {
  sc_grammar *grammar = self->grammar;
  size_t cell = left * grammar->terminals.count + right;
  sc_relation known = sc_grammar_relation(grammar, left, right);
  if (known == SC_UNRELATED) {
    grammar->relations[cell] = (uint8_t)relation;
    self->causes[cell] = why;
  }
  if (known == SC_UNRELATED || known == relation || self->reported[cell]) return;
  self->reported[cell] = true;
  if (self->conflicts++ >= CONFLICTS_SHOWN) return;
  sc_buffer message = {0};
  explain(self, left, right, known, self->causes[cell], &message);
  sc_buffer_add_string(&message, "; but ");
  explain(self, left, right, relation, why, &message);
  sc_scanner_error(&self->draft->scanner, why.rule->place, "conflict", "precedence conflict: %s",
                   sc_buffer_string(&message));
  sc_vector_free(&message);
}

static void relate_rule(analysis *self, const sc_rule *rule) {
  for (size_t i = 0; i < rule->length; i++) {
    uint16_t own = rule->terminals[i], before = rule->gaps[i], after = rule->gaps[i + 1];
    if (i + 1 < rule->length) relate(self, own, rule->terminals[i + 1], SC_EQUALS, (cause){rule, SC_NONE});
    if (rule->kind == SC_RULE_LIST) relate(self, own, own, SC_EQUALS, (cause){rule, SC_NONE});
    for (size_t other = 0; other < self->grammar->terminals.count; other++) {
      if (before != SC_NONE && edge(self, LAST, before)[other])
        relate(self, other, own, SC_TAKES, (cause){rule, before});
      if (after != SC_NONE && edge(self, FIRST, after)[other])
        relate(self, own, other, SC_YIELDS, (cause){rule, after});
    }
  }
}

bool sc_compute_precedence(sc_draft *draft, sc_grammar *grammar) {
  size_t cells = grammar->terminals.count * grammar->terminals.count;
  grammar->relations = sc_new_array(uint8_t, cells);
  analysis self = {draft, grammar, .causes = sc_new_array(cause, cells),
                   .reported = sc_new_array(bool, cells)};
  compute_edges(&self, FIRST);
  compute_edges(&self, LAST);
  sc_each (rule, &grammar->rules) relate_rule(&self, rule);
  for (size_t i = 0; i < grammar->terminals.count; i++)
    if (edge(&self, FIRST, SC_WHOLE_TEXT)[i]) grammar->relations[i] = SC_YIELDS;
  free(self.edges[FIRST]);
  free(self.edges[LAST]);
  free(self.causes);
  free(self.reported);
  return self.conflicts == 0;
}
