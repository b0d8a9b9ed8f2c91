/* Reads an .attr file into an outline. */
%require "3.6"
%define api.pure full
%define api.prefix {sc_outline_yy}
%define api.value.type {sc_part *}
%define api.location.type {sc_span}
%define parse.error detailed
%define parse.lac full
%locations
%param {sc_outline *outline}

%code top {
#include "attr/outline.h"
#define YYLLOC_DEFAULT SC_LOCATE
#define YYMALLOC sc_allocate
}

%code {
/* The compiler recurses over parts. */
enum { MOST_DEPTH = 200 };

static int yylex(YYSTYPE *value, sc_span *span, sc_outline *outline);

static void yyerror(const sc_span *span, sc_outline *outline, const char *message) {
  sc_scanner_syntax_error(&outline->scanner, *span, message);
}

static sc_part *add(sc_outline *outline, sc_part *whole, sc_part *part) {
  if (!part) return whole;
  *(whole->count++ ? &whole->last->next : &whole->first) = part;
  whole->last = part;
  whole->depth = SC_MAX(whole->depth, part->depth + 1);
  if (whole->depth > MOST_DEPTH && !outline->is_too_deep) yyerror(&part->head, outline, "this is nested too deeply");
  outline->is_too_deep |= whole->depth > MOST_DEPTH;
  return whole;
}

static sc_part *make(sc_outline *outline, sc_part_form form, sc_span head, sc_part *first, sc_part *second) {
  sc_part *part = sc_new(sc_part);
  *part = (sc_part){.form = form, .head = head, .scanner = &outline->scanner};
  sc_push(&outline->parts, part);
  return add(outline, add(outline, part, first), second);
}

#define ADD(whole, part) add(outline, whole, part)
#define MAKE(form, head, first, second) make(outline, SC_FORM_##form, head, first, second)
}

%token WORD "name" NUMBER "number" STRING "string"
%token ATTRIBUTES "attributes" DEF "def" RESULTS "results"
%token LET "let" IF "if" ELSE "else" COPY "copy" DEAD "dead" CHECK "error, warning or trap" AT "at"
%token OR "or" AND "and" NOT "not" RELATION "comparison"

%left OR
%left AND
%precedence NOT
%nonassoc RELATION
%left '+' '-'
%left '*' '/'
%precedence NEGATIVE
%precedence '.'

%%

file: definitions { outline->definitions = $1; };

definitions:
  %empty { $$ = MAKE(LIST, @$, NULL, NULL); }
| definitions definition { $$ = ADD($1, $2); };

definition:
  ATTRIBUTES words '{' typed_names '}' { $$ = MAKE(ATTRIBUTES, @1, $2, $4); }
| DEF WORD parameters block { $$ = MAKE(DEF, @2, $3, $4); }
| WORD parameters block { $$ = MAKE(RULE, @1, $2, $3); }
| RESULTS parameters block { $$ = MAKE(RESULTS, @1, $2, $3); };

word: WORD { $$ = MAKE(WORD, @1, NULL, NULL); };
string: STRING { $$ = MAKE(STRING, @1, NULL, NULL); };

words:
  word { $$ = MAKE(LIST, @1, $1, NULL); }
| words ',' word { $$ = ADD($1, $3); };

typed_names:
  %empty { $$ = MAKE(LIST, @$, NULL, NULL); }
| typed_names WORD word ';' { $$ = ADD($1, MAKE(TYPED, @2, $3, NULL)); };

parameters:
  '(' ')' { $$ = MAKE(LIST, @$, NULL, NULL); }
| '(' words ')' { $$ = $2; };

block: '{' statements '}' { $$ = $2; };

statements:
  %empty { $$ = MAKE(LIST, @$, NULL, NULL); }
| statements statement { $$ = ADD($1, $2); };

statement:
  LET WORD '=' expression ';' { $$ = MAKE(LET, @2, $4, NULL); }
| WORD '=' expression ';' { $$ = MAKE(ASSIGN, @1, $3, NULL); }
| WORD '+' '=' expression ';' { $$ = MAKE(INCREASE, @1, $4, NULL); }
| COPY expression ';' { $$ = MAKE(COPY, @1, $2, NULL); }
| DEAD word ';' { $$ = MAKE(DEAD, @1, $2, NULL); }
| call ';'
| check ';'
| conditional;

check:
  CHECK string place ':' string { $$ = ADD(MAKE(CHECK, @1, $2, $3), $5); }
| check ',' expression { $$ = ADD($1, $3); };

place:
  %empty { $$ = MAKE(LIST, @$, NULL, NULL); }
| AT word { $$ = MAKE(LIST, @1, $2, NULL); };

conditional:
  IF expression block { $$ = MAKE(IF, @1, $2, $3); }
| IF expression block ELSE block { $$ = ADD(MAKE(IF, @1, $2, $3), $5); }
| IF expression block ELSE conditional { $$ = ADD(MAKE(IF, @1, $2, $3), $5); };

expression:
  word
| string
| call
| NUMBER { $$ = MAKE(NUMBER, @1, NULL, NULL); }
| '(' expression ')' { $$ = $2; }
| '[' ']' { $$ = MAKE(MAP, @1, NULL, NULL); }
| '[' expression ':' expression ']' { $$ = MAKE(MAP, @1, $2, $4); }
| expression '.' WORD { $$ = MAKE(DOT, @3, $1, NULL); }
| NOT expression { $$ = MAKE(CALL, @1, $2, NULL); }
| '-' expression %prec NEGATIVE { $$ = MAKE(CALL, @1, $2, NULL); }
| expression OR expression { $$ = MAKE(CALL, @2, $1, $3); }
| expression AND expression { $$ = MAKE(CALL, @2, $1, $3); }
| expression RELATION expression { $$ = MAKE(CALL, @2, $1, $3); }
| expression '+' expression { $$ = MAKE(CALL, @2, $1, $3); }
| expression '-' expression { $$ = MAKE(CALL, @2, $1, $3); }
| expression '*' expression { $$ = MAKE(CALL, @2, $1, $3); }
| expression '/' expression { $$ = MAKE(CALL, @2, $1, $3); };

call:
  WORD '(' ')' { $$ = MAKE(CALL, @1, NULL, NULL); }
| open_call ')';

open_call:
  WORD '(' expression { $$ = MAKE(CALL, @1, $3, NULL); }
| open_call ',' expression { $$ = ADD($1, $3); };

%%

/* Few words are reserved outside braces, so that a grammar may call a rule `if` or `and`. */
static const sc_keyword outer_words[] = {{"attributes", ATTRIBUTES}, {"def", DEF}, {"results", RESULTS}, {NULL, WORD}};
static const sc_keyword inner_words[] = {
    {"let", LET},       {"if", IF},      {"else", ELSE}, {"copy", COPY}, {"dead", DEAD}, {"error", CHECK},
    {"warning", CHECK}, {"trap", CHECK}, {"at", AT},     {"or", OR},     {"and", AND},   {"not", NOT},
    {NULL, WORD}};

static int symbol(sc_outline *outline, sc_slice text) {
  if (text.length == 2 || *text.bytes == '<' || *text.bytes == '>') return RELATION;
  outline->braces += (unsigned)(*text.bytes == '{') - (*text.bytes == '}');
  return *text.bytes;
}

static int yylex(YYSTYPE *value, sc_span *span, sc_outline *outline) {
  *value = NULL;
  sc_scanner *scanner = &outline->scanner;
  switch (sc_scanner_next(scanner, span)) {
  case SC_LEXEME_END: return SC_OUTLINE_YYEOF;
  case SC_LEXEME_WORD: return sc_scanner_keyword(scanner, *span, outline->braces ? inner_words : outer_words);
  case SC_LEXEME_NUMBER: return NUMBER;
  case SC_LEXEME_QUOTED: return STRING;
  case SC_LEXEME_SYMBOL: return symbol(outline, sc_scanner_slice(scanner, *span));
  default: return SC_OUTLINE_YYerror;
  }
}

bool sc_outline_read(sc_outline *outline) { return yyparse(outline) == 0 && !outline->is_too_deep; }

void sc_outline_close(sc_outline *outline) {
  sc_each (part, &outline->parts) free(*part);
  sc_vector_free(&outline->parts);
  sc_scanner_close(&outline->scanner);
}
