/* Writes random texts from templates, in which each <kind> stands for a random one of that kind. */
#ifndef SC_TESTS_WRITER_H
#define SC_TESTS_WRITER_H

#include "support.h"

typedef struct writer {
  sc_dialect dialect;
  const char *workflow, *profile; /* templates of whole texts */
  /* A list's item comes after `item_ends`, and ends with it too. */
  const char *item, *item_ends;
  const char *const *scraps; /* to break a text with; they end with NULL */
} writer;

extern const writer mini_writer, machine_writer, profile_writer;

/* For the caller to free. */
char *write_random(dice *random, const char *template);

#endif
