#include "base/words.h"

#include "base/spelling.h"

static size_t find(const char *word, const char *words, const char *joint, bool heeds_case) {
  size_t length = strlen(word);
  for (size_t place = 1; words && *words; place++) {
    size_t own = strcspn(words, joint);
    if (own == length &&
        (heeds_case ? strncmp(words, word, length) == 0 : sc_starts_like(words, word, length)))
      return place;
    words += own + (words[own] != '\0');
  }
  return 0;
}

size_t sc_place_among(const char *word, const char *words) { return find(word, words, " ", false); }

bool sc_is_among(const char *word, const char *words) { return find(word, words, " ", true) != 0; }

bool sc_is_alternative(const char *word, const char *words) { return find(word, words, "|", true) != 0; }
