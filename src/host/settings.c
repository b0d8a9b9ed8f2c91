#include "host/settings.h"

#include "base/decode.h"
#include "base/unicode.h"

static size_t blank_length(const char *text) {
  return strchr(" \t\r\n", *text) ? 1 : sc_no_break_space(text);
}

/* In UTF-8, whatever the terminal's encoding. */
static char *trimmed(const char *start, const char *end) {
  sc_buffer text = {0};
  sc_buffer_add(&text, start, (size_t)(end - start));
  sc_decode_line(&text);
  const char *first = sc_buffer_string(&text);
  while (*first && blank_length(first)) first += blank_length(first);
  size_t length = 0;
  for (const char *at = first; *at; at += SC_MAX(blank_length(at), 1))
    if (!blank_length(at)) length = (size_t)(at - first) + 1;
  char *copy = sc_copy_bytes(first, length);
  sc_vector_free(&text);
  return copy;
}

/* The first of `wanted` that is not in quotes, or the end of the text. */
static const char *find_unquoted(const char *text, char wanted) {
  for (bool is_quoted = false; *text && (is_quoted || *text != wanted); text++) {
    is_quoted ^= *text == '"';
    text += is_quoted && *text == '\\' && text[1];
  }
  return text;
}

char *sc_name_between(const char *start, const char *end) {
  sc_buffer scratch = {0};
  char *written = trimmed(start, end);
  sc_slice bare = sc_unquote(sc_slice_of(written), &scratch);
  char *name = sc_copy_bytes(bare.bytes, bare.length);
  sc_vector_free(&scratch);
  free(written);
  return name;
}

/* Returns where its value ends, or NULL if it is malformed. */
static const char *read_setting(sc_settings *settings, const char *text, char separator) {
  const char *equals = find_unquoted(text, '='), *end = find_unquoted(equals, separator);
  if (!*equals) return NULL;
  sc_setting setting = {sc_name_between(text, equals), .expression = trimmed(equals + 1, end)};
  sc_push(settings, setting);
  return *setting.name && *setting.expression ? end : NULL;
}

bool sc_setting_read(sc_settings *settings, const char *text) {
  return read_setting(settings, text, '\0') != NULL;
}

bool sc_settings_read(sc_settings *settings, const char *text) {
  while ((text = read_setting(settings, text, ',')) && *text) text++;
  return text != NULL;
}

bool sc_names_read(sc_strings *names, const char *text) {
  for (const char *end;; text = end + 1) {
    end = find_unquoted(text, ',');
    sc_push(names, sc_name_between(text, end));
    if (!**sc_last(names) || !*end) return **sc_last(names) != '\0';
  }
}

void sc_settings_free(sc_settings *settings) {
  sc_each (setting, settings) {
    free(setting->name);
    free(setting->expression);
  }
  sc_vector_free(settings);
}
