/* One workflow under `sidecar watch`, and what has been shown of it. */
#ifndef SC_CLI_WATCHED_H
#define SC_CLI_WATCHED_H

#include "cli/command.h"

typedef struct sc_watched {
  const sc_options *options;
  sc_job *job;
  sc_report shown; /* the last results, without the rest of their report */
  sc_hash shown_texts;
  bool has_been_shown, had_errors;
  bool is_patient; /* with errors; not at the very start */
  size_t complaints_of_settings;
  double due; /* when errors that are being held back are to be shown; 0 if none are */
  sc_settings readings;
} sc_watched;

sc_watched *sc_watched_new(sc_options *options, const char *path, bool is_patient);
void sc_watched_free(sc_watched *watched);

/* Reads its files, and shows what has changed. A save takes several steps, between which a file is gone or
 * half written, so errors are shown only once they have lasted. */
void sc_watched_look(sc_watched *watched);

typedef enum sc_uptake { SC_UNUSED, SC_TAKEN, SC_REFUSED } sc_uptake;

/* Tries a monitor's readings. Unless they are taken, nothing changes, and `objection` says why. */
sc_uptake sc_watched_try(sc_watched *watched, const sc_settings *readings, sc_buffer *objection);

#endif
