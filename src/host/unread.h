/* Notes on the machines that a search sees and cannot read. */
#ifndef SC_HOST_UNREAD_H
#define SC_HOST_UNREAD_H

#include "host/target.h"

/* Of one whose extract, or else whose form, has an error. */
void sc_note_target(sc_strings *notes, const sc_target *target);

/* Of one that has an error at a placeholder, which only a deployment can fill in. Returns whether it has. */
bool sc_note_if_incomplete(sc_strings *notes, const sc_target *target, sc_project *project);

/* Of a file that would have a machine but for its curly quotes. */
void sc_note_curly_quotes(sc_strings *notes, const char *path);

/* The text with straight quotes in place of curly ones, for the caller to free; NULL if it has none. */
char *sc_straightened(const char *text);

/* Of the configuration of a Serverless service that is code, if it is that and has machines. */
void sc_note_serverless_code(sc_strings *notes, sc_store *store, const char *path);

/* The first of the files that makes a machine with the CDK, for the caller to free; or NULL. */
char *sc_find_cdk_code(sc_store *store, const sc_strings *files);

/* Of that file, unless what the CDK has made of it is among the workflows. */
void sc_note_cdk_code(sc_strings *notes, const char *path, const sc_targets *workflows);

#endif
