#include "form/words.h"

static size_t find(const char *word, const char *words, int (*compare)(const char *, const char *, size_t)) {
  size_t length = strlen(word);
  for (size_t place = 1; *words; place++, words += strcspn(words, " ") + 1)
    if (strcspn(words, " ") == length && compare(words, word, length) == 0) return place;
  return 0;
}

size_t sc_place_among(const char *word, const char *words) { return find(word, words, strncasecmp); }

bool sc_is_among(const char *word, const char *words) { return find(word, words, strncmp) != 0; }
