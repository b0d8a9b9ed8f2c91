/* Reads a .grammar file into a draft. */
%require "3.6"
%define api.pure full
%define api.prefix {sc_grammar_yy}
%define api.location.type {sc_span}
%define parse.error detailed
%define parse.lac full
%locations
%param {sc_draft *draft}

%code top {
#include "grammar/draft.h"
#define YYLLOC_DEFAULT SC_LOCATE
#define YYMALLOC sc_allocate
}

%code {
static int yylex(YYSTYPE *value, sc_span *span, sc_draft *draft);

static void yyerror(const sc_span *span, sc_draft *draft, const char *message) {
  sc_scanner_syntax_error(&draft->scanner, *span, message);
}

static bool is_word(const sc_draft *draft, sc_span span, const char *word) {
  return sc_slice_is(sc_draft_text(draft, span), word);
}

/* The rule's symbols are those read since the previous rule. */
static void add_rule(sc_draft *draft, sc_span label, sc_rule_form form, sc_span place) {
  size_t first = draft->rules.count ? sc_last(&draft->rules)->first + sc_last(&draft->rules)->count : 0;
  sc_push(&draft->rules, (sc_draft_rule){{0}, label, place, form, first, draft->symbols.count - first});
}
}

%union {
  size_t rules;
  sc_rule_form form;
}

%token WORD "name" QUOTED "quoted terminal" PATTERN "/pattern/"
%type <rules> alternatives
%type <form> right_side

%%

file: %empty | file definition ';';

definition:
  WORD WORD '=' PATTERN {
    bool is_token = is_word(draft, @1, "token");
    if (!is_token && !is_word(draft, @1, "fragment")) {
      yyerror(&@1, draft, "expected 'token' or 'fragment'");
      YYABORT;
    }
    sc_push(&draft->patterns, (sc_draft_pattern){is_token ? SC_PATTERN_TOKEN : SC_PATTERN_FRAGMENT, @2, @4});
  }
| WORD PATTERN {
    if (!is_word(draft, @1, "skip")) {
      yyerror(&@1, draft, "expected 'skip /pattern/' or 'token NAME = /pattern/'");
      YYABORT;
    }
    sc_push(&draft->patterns, (sc_draft_pattern){SC_PATTERN_SKIP, @1, @2});
  }
| WORD '=' alternatives {
    for (size_t i = draft->rules.count - $3; i < draft->rules.count; i++) draft->rules.items[i].nonterminal = @1;
  };

alternatives:
  alternative { $$ = 1; }
| alternatives '|' alternative { $$ = $1 + 1; };

alternative:
  symbols { add_rule(draft, (sc_span){0}, SC_FORM_SEQUENCE, @$); }
| WORD ':' right_side { add_rule(draft, @1, $3, @$); };

right_side:
  %empty { $$ = SC_FORM_SEQUENCE; }
| symbols { $$ = SC_FORM_SEQUENCE; }
| '{' symbol symbol '}' { $$ = SC_FORM_REPEATED; }
| symbol '{' symbol symbol '}' { $$ = SC_FORM_SEPARATED; }
| symbol '{' symbol symbol '}' '[' symbol ']' { $$ = SC_FORM_TRAILING; };

symbols: symbol | symbols symbol;

symbol:
  WORD { sc_push(&draft->symbols, @1); }
| QUOTED { sc_push(&draft->symbols, @1); };

%%

static int yylex(YYSTYPE *value, sc_span *span, sc_draft *draft) {
  (void)value;
  switch (sc_scanner_next(&draft->scanner, span)) {
  case SC_LEXEME_END: return SC_GRAMMAR_YYEOF;
  case SC_LEXEME_WORD: return WORD;
  case SC_LEXEME_QUOTED: return QUOTED;
  case SC_LEXEME_PATTERN: return PATTERN;
  case SC_LEXEME_BAD: return SC_GRAMMAR_YYerror;
  default: return span->length == 1 ? *sc_draft_text(draft, *span).bytes : SC_GRAMMAR_YYUNDEF;
  }
}

bool sc_draft_read(sc_draft *draft) {
  draft->scanner.reads_patterns = true;
  return yyparse(draft) == 0;
}
