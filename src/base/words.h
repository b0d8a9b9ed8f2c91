/* Short lists of words, each written as one string with a space between two words. NULL is empty. */
#ifndef SC_BASE_WORDS_H
#define SC_BASE_WORDS_H

#include "base/memory.h"

/* The place of a word, from 1; or 0. Case does not matter. */
size_t sc_place_among(const char *word, const char *words);

/* Case matters. */
bool sc_is_among(const char *word, const char *words);

/* The same, for words with a | between them. */
bool sc_is_alternative(const char *word, const char *words);

#endif
