/* Where the outcomes of `check` and `diff` go: to standard output, and to the files of --output. */
#ifndef SC_CLI_SINK_H
#define SC_CLI_SINK_H

#include "cli/output.h"
#include "report/review.h"

/* Text for a person, as it is being written. */
typedef struct sc_prose {
  sc_table overview;
  size_t shown, passed_over;
} sc_prose;

typedef struct sc_sink {
  const sc_options *options;
  bool is_brief;   /* text has a row for each workflow or, in a comparison, passes over those with no news */
  bool is_refused; /* an output is one of the inputs, so nothing is to be analysed or written */
  bool has_prose;  /* on standard output */
  sc_prose prose;
  sc_review review;
  sc_status status;
} sc_sink;

/* Returns false after saying what is wrong with an --output. */
bool sc_sink_open(sc_sink *sink, const sc_options *options);

void sc_sink_add(sc_sink *sink, sc_outcome outcome);

/* Adds a search's errors. It is one if no workflow at all has been `found`. The sink is refused if one of the
 * workflows reads an output. */
void sc_sink_add_search(sc_sink *sink, sc_search *search, size_t found);

/* Returns the worst status of the run. */
sc_status sc_sink_close(sc_sink *sink);

#endif
