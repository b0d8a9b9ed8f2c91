/* Resolves a draft's names, and checks that its rules are in operator form. */
#include "base/spelling.h"
#include "grammar/draft.h"

enum { RULE_LIMIT = 2000 };

typedef struct symbol {
  bool is_terminal;
  uint16_t index;
} symbol;

static char *copy_of(const sc_draft *draft, sc_span span) {
  return sc_copy_bytes(sc_draft_text(draft, span).bytes, span.length);
}

const sc_draft_pattern *sc_draft_find(const sc_draft *draft, sc_slice name, sc_pattern_role role) {
  sc_each (pattern, &draft->patterns)
    if (pattern->role == role && pattern->name.length == name.length &&
        memcmp(sc_draft_text(draft, pattern->name).bytes, name.bytes, name.length) == 0)
      return pattern;
  return NULL;
}

/* Takes over both strings. */
static bool intern_terminal(sc_draft *draft, sc_grammar *grammar, sc_span place, sc_terminal wanted,
                            symbol *found) {
  size_t i = 0;
  while (i < grammar->terminals.count && strcmp(grammar->terminals.items[i].name, wanted.name) != 0) i++;
  *found = (symbol){true, (uint16_t)i};
  if (i < grammar->terminals.count) {
    free(wanted.name);
    free(wanted.literal);
    return true;
  }
  sc_push(&grammar->terminals, wanted);
  if (wanted.literal && !*wanted.literal)
    return sc_draft_error(draft, place, "empty-token", "a terminal cannot be empty");
  return i < SC_TERMINAL_LIMIT ||
         sc_draft_error(draft, place, "too-large", "a grammar may have at most %d terminals",
                        SC_TERMINAL_LIMIT - 1);
}

static bool report_unknown(sc_draft *draft, const sc_grammar *grammar, sc_span place) {
  char *name = copy_of(draft, place);
  sc_spelling spelling = {.written = name};
  sc_each (nonterminal, &grammar->nonterminals) sc_spelling_offer(&spelling, nonterminal->name);
  sc_each (terminal, &grammar->terminals) sc_spelling_offer(&spelling, terminal->name);
  sc_buffer hint = {0};
  sc_spelling_suggest(&spelling, &hint);
  sc_scanner_error(&draft->scanner, place, "unknown-name", "no token or nonterminal is named '%s'%s", name,
                   sc_buffer_string(&hint));
  sc_vector_free(&hint);
  free(name);
  return false;
}

static bool resolve_symbol(sc_draft *draft, sc_grammar *grammar, sc_span place, symbol *found) {
  sc_slice text = sc_draft_text(draft, place);
  if (*text.bytes == '\'' || *text.bytes == '"') {
    char *literal = sc_scanner_unquote(&draft->scanner, place);
    sc_terminal terminal = {.name = sc_format("'%s'", literal), .literal = literal};
    return intern_terminal(draft, grammar, place, terminal, found);
  }
  if (sc_draft_find(draft, text, SC_PATTERN_TOKEN))
    return intern_terminal(draft, grammar, place, (sc_terminal){.name = copy_of(draft, place)}, found);
  *found = (symbol){false, sc_grammar_find_nonterminal(grammar, text)};
  return found->index != SC_NONE || report_unknown(draft, grammar, place);
}

static bool resolve_sequence(sc_draft *draft, const sc_draft_rule *written, const symbol *symbols,
                             sc_rule *rule) {
  rule->gaps[0] = SC_NONE;
  for (size_t i = 0; i < written->count; i++) {
    if (symbols[i].is_terminal) {
      rule->terminals[rule->length++] = symbols[i].index;
      rule->gaps[rule->length] = SC_NONE;
    } else if (rule->gaps[rule->length] == SC_NONE) {
      rule->gaps[rule->length] = symbols[i].index;
    } else {
      return sc_draft_error(draft, draft->symbols.items[written->first + i], "not-operator-form",
                            "two nonterminals stand side by side; put a terminal between them");
    }
  }
  rule->kind = rule->length ? SC_RULE_PLAIN : written->count ? SC_RULE_RENAMING : SC_RULE_EMPTY;
  if (rule->kind == SC_RULE_RENAMING && rule->name)
    return sc_draft_error(draft, written->label, "rule-name",
                          "a lone nonterminal makes no node, so this rule takes no name");
  if (rule->kind != SC_RULE_RENAMING && !rule->name)
    return sc_draft_error(draft, written->place, "rule-name", "this rule needs a name: write 'NAME: ...'");
  return true;
}

static bool resolve_list(sc_draft *draft, const sc_grammar *grammar, const sc_draft_rule *written,
                         const symbol *symbols, sc_rule *rule) {
  bool leads = written->form == SC_FORM_REPEATED && symbols[0].is_terminal;
  symbol item = symbols[leads], separator = symbols[!leads];
  bool sound =
      !item.is_terminal && separator.is_terminal && grammar->terminals.items[separator.index].literal;
  for (size_t i = 2; i < written->count; i++)
    sound = sound && symbols[i].is_terminal == symbols[i - 2].is_terminal &&
            symbols[i].index == symbols[i - 2].index;
  rule->kind = SC_RULE_LIST;
  rule->length = 1;
  rule->terminals[0] = separator.index;
  rule->gaps[0] = rule->gaps[1] = item.index;
  rule->endings = written->form == SC_FORM_REPEATED   ? 1U << (leads ? SC_OPEN_START : SC_OPEN_END)
                  : written->form == SC_FORM_TRAILING ? 1U | 1U << SC_OPEN_END
                                                      : 1U;
  return sound || sc_draft_error(draft, written->place, "bad-list",
                                 "a list repeats one nonterminal and one quoted terminal: { item ';' }, "
                                 "{ ';' item }, item { ',' item } or item { ',' item } [',']");
}

static bool resolve_rule(sc_draft *draft, sc_grammar *grammar, const sc_draft_rule *written) {
  if (written->count > SC_RULE_LENGTH_LIMIT || grammar->rules.count > RULE_LIMIT)
    return sc_draft_error(draft, written->place, "too-large",
                          "a grammar may have at most %d rules, of at most %d symbols each", RULE_LIMIT,
                          SC_RULE_LENGTH_LIMIT);
  sc_slice label = sc_draft_text(draft, written->label);
  if (sc_grammar_find_rule(grammar, label) != SC_NONE)
    return sc_draft_error(draft, written->label, "declared-twice", "there is already a rule named '%.*s'",
                          (int)label.length, label.bytes);
  symbol symbols[SC_RULE_LENGTH_LIMIT] = {0};
  for (size_t i = 0; i < written->count; i++)
    if (!resolve_symbol(draft, grammar, draft->symbols.items[written->first + i], &symbols[i])) return false;
  sc_push(&grammar->rules, (sc_rule){.name = label.length ? copy_of(draft, written->label) : NULL,
                                     .nonterminal = sc_grammar_find_nonterminal(
                                         grammar, sc_draft_text(draft, written->nonterminal)),
                                     .place = written->place});
  sc_rule *rule = sc_last(&grammar->rules);
  return written->form == SC_FORM_SEQUENCE ? resolve_sequence(draft, written, symbols, rule)
                                           : resolve_list(draft, grammar, written, symbols, rule);
}

static bool declare_names(sc_draft *draft, sc_grammar *grammar) {
  sc_each (pattern, &draft->patterns) {
    sc_slice name = sc_draft_text(draft, pattern->name);
    if (pattern->role != SC_PATTERN_SKIP && sc_draft_find(draft, name, pattern->role) != pattern)
      return sc_draft_error(draft, pattern->name, "declared-twice", "'%.*s' is defined twice",
                            (int)name.length, name.bytes);
  }
  sc_each (rule, &draft->rules) {
    sc_slice name = sc_draft_text(draft, rule->nonterminal);
    if (sc_grammar_find_nonterminal(grammar, name) != SC_NONE) continue;
    if (sc_draft_find(draft, name, SC_PATTERN_TOKEN))
      return sc_draft_error(draft, rule->nonterminal, "declared-twice", "'%.*s' is already a token",
                            (int)name.length, name.bytes);
    if (grammar->nonterminals.count > SC_NONTERMINAL_LIMIT)
      return sc_draft_error(draft, rule->nonterminal, "too-large",
                            "a grammar may have at most %d nonterminals", SC_NONTERMINAL_LIMIT);
    sc_push(&grammar->nonterminals,
            (sc_nonterminal){copy_of(draft, rule->nonterminal), SC_NONE, rule->nonterminal});
  }
  return true;
}

/* A list that may have one item and no separator is a renaming of that item, too. */
static bool renames_its_operand(const sc_rule *rule) {
  return rule->kind == SC_RULE_RENAMING || (rule->kind == SC_RULE_LIST && rule->endings & 1U);
}

static void close_renamings(sc_grammar *grammar) {
  size_t count = grammar->nonterminals.count;
  bool *renames = grammar->renames = sc_new_array(bool, count *count);
  for (size_t i = 0; i < count; i++) renames[i * count + i] = true;
  sc_each (rule, &grammar->rules)
    if (renames_its_operand(rule)) renames[rule->nonterminal * count + rule->gaps[0]] = true;
  for (size_t via = 0; via < count; via++)
    for (size_t i = 0; i < count; i++)
      for (size_t j = 0; renames[i * count + via] && j < count; j++)
        renames[i * count + j] |= renames[via * count + j];

  sc_each (rule, &grammar->rules)
    for (size_t i = 0; rule->kind == SC_RULE_EMPTY && i < count; i++)
      if (renames[i * count + rule->nonterminal] && grammar->nonterminals.items[i].empty_rule == SC_NONE)
        grammar->nonterminals.items[i].empty_rule = (uint16_t)(rule - grammar->rules.items);
}

static bool check_lists(sc_draft *draft, const sc_grammar *grammar) {
  sc_each (list, &grammar->rules) {
    if (list->kind != SC_RULE_LIST) continue;
    if (sc_grammar_may_be_empty(grammar, list->gaps[0]))
      return sc_draft_error(draft, list->place, "bad-list", "a list's item cannot be empty");
    sc_each (rule, &grammar->rules)
      for (size_t i = 0; rule->kind == SC_RULE_PLAIN && i < rule->length; i++)
        if (rule->terminals[i] == list->terminals[0])
          return sc_draft_error(draft, rule->place, "bad-list",
                                "%s separates the list '%s', so only lists may use it",
                                grammar->terminals.items[list->terminals[0]].name, list->name);
  }
  return true;
}

static bool check_productive(sc_draft *draft, const sc_grammar *grammar) {
  bool productive[SC_NONTERMINAL_LIMIT + 1] = {0};
  for (bool grew = true; grew;) {
    grew = false;
    sc_each (rule, &grammar->rules) {
      bool ends = !productive[rule->nonterminal];
      for (size_t i = 0; i <= rule->length; i++)
        ends = ends && (rule->gaps[i] == SC_NONE || productive[rule->gaps[i]]);
      productive[rule->nonterminal] |= ends;
      grew |= ends;
    }
  }
  for (size_t i = grammar->nonterminals.count; i-- > 1;)
    if (!productive[i])
      return sc_draft_error(draft, grammar->nonterminals.items[i].place, "endless-rule",
                            "no text matches '%s': its rules never come to an end",
                            grammar->nonterminals.items[i].name);
  return true;
}

bool sc_resolve_rules(sc_draft *draft, sc_grammar *grammar) {
  if (!draft->rules.count) return sc_draft_error(draft, SC_NOWHERE, "no-rules", "the grammar has no rules");
  sc_push(&grammar->terminals, (sc_terminal){sc_copy_string("the end of the text"), sc_copy_string(""), 0});
  sc_push(&grammar->nonterminals, (sc_nonterminal){sc_copy_string("the text"), SC_NONE, {0}});
  sc_push(&grammar->rules, (sc_rule){.length = 1, .terminals = {SC_EDGE}, .gaps = {1, SC_NONE}});
  if (!declare_names(draft, grammar)) return false;
  sc_each (rule, &draft->rules)
    if (!resolve_rule(draft, grammar, rule)) return false;
  close_renamings(grammar);
  return check_lists(draft, grammar) && check_productive(draft, grammar);
}
