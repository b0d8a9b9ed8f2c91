#include "base/words.h"

static size_t find(const char *word, const char *words, const char *joint,
                   int (*compare)(const char *, const char *, size_t)) {
  size_t length = strlen(word);
  for (size_t place = 1; words && *words; place++) {
    size_t own = strcspn(words, joint);
    if (own == length && compare(words, word, length) == 0) return place;
    words += own + (words[own] != '\0');
  }
  return 0;
}

size_t sc_place_among(const char *word, const char *words) { return find(word, words, " ", strncasecmp); }

bool sc_is_among(const char *word, const char *words) { return find(word, words, " ", strncmp) != 0; }

bool sc_is_alternative(const char *word, const char *words) { return find(word, words, "|", strncmp) != 0; }
