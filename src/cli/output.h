/* Standard output and standard error. */
#ifndef SC_CLI_OUTPUT_H
#define SC_CLI_OUTPUT_H

#include <stdio.h>

#include "base/spelling.h"
#include "cli/command.h"

/* An empty page, with colours if they suit the stream. */
sc_page sc_page_for(const sc_options *options, FILE *stream);

/* Writes a page, flushes the stream, and frees the page. */
void sc_print(sc_page *page, FILE *stream);

/* "sidecar: ...", on standard error. Returns SC_BAD_INPUT. */
sc_status sc_complain(const char *format, ...) SC_PRINTF(1);

/* The same, and then the name that was likely meant, or else `otherwise`. */
sc_status sc_complain_of_spelling(const sc_spelling *spelling, const char *otherwise, const char *format, ...)
    SC_PRINTF(3);

/* On standard error, as text. */
void sc_print_diagnostics(const sc_options *options, const sc_diagnostics *diagnostics);

/* Its diagnostics and its results, in the format that was asked for. */
void sc_print_outcome(const sc_options *options, sc_outcome outcome);

/* Errors that belong to no workflow, in that format. Returns SC_BAD_INPUT if there are any. */
sc_status sc_print_errors(const sc_options *options, const sc_diagnostics *diagnostics);

/* Refuses, before any work is done, a path that has a workflow, a profile or another input. */
sc_status sc_check_output(const sc_options *options, const char *path);

/* The same for the inputs that only the workflows name, once those have been found. */
sc_status sc_check_output_of_job(const sc_job *job, const char *path);
sc_status sc_check_output_of_search(const sc_search *search, const char *path);

/* Writes a file, or standard output for "-". */
sc_status sc_write_output(const char *path, sc_slice bytes);

/* Complains if standard output has not taken all that was printed. */
sc_status sc_finish_output(void);

#endif
