#include "base/scanner.h"

#include "base/unicode.h"

static const char digits[] = "0123456789";
static const char word_letters[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_0123456789";

void sc_scanner_open(sc_scanner *scanner, const sc_file *file, sc_diagnostics *diagnostics) {
  *scanner = (sc_scanner){.bytes = sc_copy_bytes(file->text, file->length), .diagnostics = diagnostics};
  sc_text_open(&scanner->text, file);
}

void sc_scanner_close(sc_scanner *scanner) {
  sc_text_close(&scanner->text);
  free(scanner->bytes);
}

static const char *after_spacing(const char *at) {
  for (const char *before = NULL; at != before;) {
    before = at;
    at += strspn(at, " \t\r\n");
    at += sc_starts_with(at, "//") ? strcspn(at, "\r\n") : sc_no_break_space(at);
  }
  return at;
}

size_t sc_number_length(const char *start) {
  const char *at = start + strspn(start, digits);
  if (*at == '.' && strspn(at + 1, digits)) at += 1 + strspn(at + 1, digits);
  if (*at == 'e' || *at == 'E') {
    const char *exponent = at + 1 + (at[1] == '-' || at[1] == '+');
    if (strspn(exponent, digits)) at = exponent + strspn(exponent, digits);
  }
  return (size_t)(at - start);
}

/* Up to the next unescaped copy of the first character, or 0 if the line ends first. */
static size_t delimited_length(const char *start) {
  bool escaped = false;
  for (const char *at = start + 1; *at && *at != '\n' && *at != '\r'; at++) {
    if (*at == *start && !escaped) return (size_t)(at - start) + 1;
    escaped = *at == '\\' && !escaped;
  }
  return 0;
}

static sc_lexeme classify(const sc_scanner *scanner, const char *at, size_t *length) {
  if (strspn(at, digits)) {
    *length = sc_number_length(at);
    return SC_LEXEME_NUMBER;
  }
  *length = strspn(at, word_letters);
  if (*length) return SC_LEXEME_WORD;
  if (*at == '\'' || *at == '"' || (*at == '/' && scanner->reads_patterns)) {
    *length = delimited_length(at);
    return *at == '/' ? SC_LEXEME_PATTERN : SC_LEXEME_QUOTED;
  }
  *length = *at && strchr("<>=!", *at) && at[1] == '=' ? 2 : 1;
  return *at > ' ' && *at <= '~' ? SC_LEXEME_SYMBOL : SC_LEXEME_BAD;
}

sc_lexeme sc_scanner_next(sc_scanner *scanner, sc_span *span) {
  const char *at = after_spacing(scanner->bytes + scanner->offset);
  *span = (sc_span){(uint32_t)(at - scanner->bytes), 0};
  if (span->offset == scanner->text.length) return SC_LEXEME_END;
  size_t length;
  sc_lexeme lexeme = classify(scanner, at, &length);
  span->length = (uint32_t)SC_MAX(length, 1);
  scanner->offset = span->offset + span->length;
  if (lexeme != SC_LEXEME_BAD && length > 0) return lexeme;

  sc_buffer character = {0};
  sc_buffer_name_character(&character, (sc_slice){at, scanner->text.length - span->offset});
  if (length == 0)
    sc_scanner_error(scanner, *span, "syntax", "this %c is not closed on its line", *at);
  else
    sc_scanner_error(scanner, *span, "syntax", "unexpected %s", sc_buffer_string(&character));
  sc_vector_free(&character);
  return SC_LEXEME_BAD;
}

char *sc_scanner_unquote(const sc_scanner *scanner, sc_span span) {
  sc_slice quoted = sc_scanner_slice(scanner, span);
  sc_buffer text = {0};
  for (size_t i = 1; i + 1 < quoted.length; i++) {
    i += quoted.bytes[i] == '\\';
    sc_push(&text, quoted.bytes[i]);
  }
  return sc_buffer_take(&text);
}

int sc_scanner_keyword(const sc_scanner *scanner, sc_span span, const sc_keyword *keywords) {
  while (keywords->text && !sc_slice_is(sc_scanner_slice(scanner, span), keywords->text)) keywords++;
  return keywords->token;
}

void sc_scanner_syntax_error(sc_scanner *scanner, sc_span span, const char *message) {
  static const char preamble[] = "syntax error, ", nameless[] = "unexpected invalid token";
  /* Bison's allocations never fail, so this is about the limit on its stack. */
  if (strcmp(message, "memory exhausted") == 0) message = "this is nested too deeply";
  if (sc_starts_with(message, preamble)) message += strlen(preamble);
  if (sc_starts_with(message, nameless))
    sc_scanner_error(scanner, span, "syntax", "unexpected '%.*s'%s", (int)SC_MIN(span.length, 40),
                     scanner->bytes + span.offset, message + strlen(nameless));
  else
    sc_scanner_error(scanner, span, "syntax", "%s", message);
}
