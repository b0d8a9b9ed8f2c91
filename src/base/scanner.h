/* The tokens of .grammar and .attr files, for their Bison parsers. */
#ifndef SC_BASE_SCANNER_H
#define SC_BASE_SCANNER_H

#include "base/diagnostics.h"

typedef enum sc_lexeme {
  SC_LEXEME_END,
  SC_LEXEME_WORD,
  SC_LEXEME_NUMBER,
  SC_LEXEME_QUOTED,  /* 'text' or "text" */
  SC_LEXEME_PATTERN, /* between slashes */
  SC_LEXEME_SYMBOL,  /* one character, or one of <= >= == != */
  SC_LEXEME_BAD      /* has been reported */
} sc_lexeme;

typedef struct sc_scanner {
  sc_text text;
  char *bytes; /* the same text in one piece, with a NUL after it */
  uint32_t offset;
  bool reads_patterns; /* whether a slash opens a pattern or stands alone */
  sc_diagnostics *diagnostics;
} sc_scanner;

void sc_scanner_open(sc_scanner *scanner, const sc_file *file, sc_diagnostics *diagnostics);
void sc_scanner_close(sc_scanner *scanner);

/* Passes over spaces and // comments. */
sc_lexeme sc_scanner_next(sc_scanner *scanner, sc_span *span);

static inline sc_slice sc_scanner_slice(const sc_scanner *scanner, sc_span span) {
  return (sc_slice){scanner->bytes + span.offset, span.length};
}

/* A quoted lexeme without its quotes and backslashes, for the caller to free. */
char *sc_scanner_unquote(const sc_scanner *scanner, sc_span span);

/* Bison's token for a word or symbol. */
typedef struct sc_keyword {
  const char *text;
  int token;
} sc_keyword;

/* Looks a lexeme up among keywords that end with a NULL text, whose token is the default. */
int sc_scanner_keyword(const sc_scanner *scanner, sc_span span, const sc_keyword *keywords);

/* Reports one of Bison's messages. */
void sc_scanner_syntax_error(sc_scanner *scanner, sc_span span, const char *message);

#define sc_scanner_error(scanner, span, ...)                                                                 \
  sc_error((scanner)->diagnostics, &(scanner)->text, span, __VA_ARGS__)

/* For Bison's locations, which are spans. */
#define SC_LOCATE(whole, parts, count)                                                                       \
  ((whole) = (count) ? (sc_span){YYRHSLOC(parts, 1).offset, YYRHSLOC(parts, count).offset +                  \
                                                                YYRHSLOC(parts, count).length -              \
                                                                YYRHSLOC(parts, 1).offset}                   \
                     : (sc_span){YYRHSLOC(parts, 0).offset + YYRHSLOC(parts, 0).length, 0})

/* Of the digits, the fraction and the exponent at the start of a string. */
size_t sc_number_length(const char *start);

#endif
