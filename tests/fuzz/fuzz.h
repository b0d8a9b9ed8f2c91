/* What the fuzz targets share. Each is a libFuzzer program, which scripts/fuzz builds and runs. */
#ifndef SC_TESTS_FUZZ_H
#define SC_TESTS_FUZZ_H

#include "workflow/workflow.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* Ends the run as a crash does, so that the input is kept. */
_Noreturn void fail(const char *format, ...) SC_PRINTF(1);

/* An input holds several texts, with a form feed between them. This takes the next one off `rest`, or an
 * empty one. It is a copy with no byte to spare, so that the sanitizer sees any read past its end. */
sc_file take_file(sc_slice *rest, const char *name);
void free_file(sc_file *file);

/* Compiled once. */
const sc_language *builtin_language(sc_dialect dialect);

/* Puts them in order, and checks what holds for all. */
void check_diagnostics(sc_diagnostics *diagnostics);

/* Analyses a workflow, and checks what holds for every report. */
const sc_report *analyse(sc_workflow *workflow);

/* Analyses the next text with the one after it as its profile, in doubles and in fractions. */
void analyse_both_ways(const sc_language *language, sc_slice rest);

/* Fails unless a workflow that has been edited has the trees and the report of a fresh one. */
void compare_with_fresh(sc_workflow *workflow);

#endif
