/* Short lists of words, each written as one string with a space after each word. */
#ifndef SC_FORM_WORDS_H
#define SC_FORM_WORDS_H

#include "base/memory.h"

/* The place of a word, from 1; or 0. Case does not matter. */
size_t sc_place_among(const char *word, const char *words);

/* Case matters. */
bool sc_is_among(const char *word, const char *words);

#endif
