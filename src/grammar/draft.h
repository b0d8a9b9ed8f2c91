/* A .grammar file as it is written, and the steps that turn it into a grammar. Each step reports its errors
 * and returns whether there were none. */
#ifndef SC_GRAMMAR_DRAFT_H
#define SC_GRAMMAR_DRAFT_H

#include "base/scanner.h"
#include "grammar/grammar.h"

typedef enum sc_pattern_role { SC_PATTERN_TOKEN, SC_PATTERN_SKIP, SC_PATTERN_FRAGMENT } sc_pattern_role;

typedef struct sc_draft_pattern {
  sc_pattern_role role;
  sc_span name, pattern;
} sc_draft_pattern;

typedef enum sc_rule_form {
  SC_FORM_SEQUENCE,  /* a b c */
  SC_FORM_REPEATED,  /* { a b } */
  SC_FORM_SEPARATED, /* a { b a } */
  SC_FORM_TRAILING   /* a { b a } [b] */
} sc_rule_form;

typedef struct sc_draft_rule {
  sc_span nonterminal, label, place;
  sc_rule_form form;
  size_t first, count; /* among the draft's symbols */
} sc_draft_rule;

typedef struct sc_draft {
  sc_scanner scanner;
  SC_VECTOR(sc_draft_pattern) patterns;
  SC_VECTOR(sc_draft_rule) rules;
  SC_VECTOR(sc_span) symbols;
} sc_draft;

#define sc_draft_error(draft, span, ...) (sc_scanner_error(&(draft)->scanner, span, __VA_ARGS__), false)

static inline sc_slice sc_draft_text(const sc_draft *draft, sc_span span) {
  return sc_scanner_slice(&draft->scanner, span);
}

/* The pattern of that name and role, or NULL. */
const sc_draft_pattern *sc_draft_find(const sc_draft *draft, sc_slice name, sc_pattern_role role);

bool sc_draft_read(sc_draft *draft);
bool sc_resolve_rules(sc_draft *draft, sc_grammar *grammar);
bool sc_compute_precedence(sc_draft *draft, sc_grammar *grammar);
bool sc_compute_shapes(sc_draft *draft, sc_grammar *grammar);
bool sc_compute_lexicon(sc_draft *draft, sc_grammar *grammar);

#endif
