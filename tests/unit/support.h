/* What the unit tests share. */
#ifndef SC_TESTS_SUPPORT_H
#define SC_TESTS_SUPPORT_H

#include <criterion/criterion.h>

#include "workflow/workflow.h"

/* SplitMix64: the same numbers on every machine. */
typedef struct dice {
  uint64_t state;
} dice;

/* From 0 to sides - 1. */
size_t roll(dice *random, size_t sides);

#define PICK(random, array) ((array)[roll(random, SC_COUNT(array))])

/* How many seeds a random test tries: `usual`, times SIDECAR_EFFORT if that is set. */
size_t seeds(size_t usual);

sc_file file_of(const char *name, const char *text);

/* Replaces `removed` bytes of a plain copy of a text. */
void splice_text(sc_buffer *text, size_t offset, size_t removed, sc_slice inserted);

/* All that a report says but its stats, for the caller to free. */
char *describe_report(const sc_report *report);

/* A tree, with every list as if it were flat. It also asserts the invariants of the nodes. */
char *describe_tree(const sc_tree *tree);

/* The value of a result, which must be there. */
double result_of(const sc_report *report, const char *name);

#endif
