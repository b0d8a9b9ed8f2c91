/* A workflow on disk, with the profiles beside it. */
#ifndef SC_HOST_JOB_H
#define SC_HOST_JOB_H

#include <sys/stat.h>

#include "host/file.h"
#include "host/project.h"
#include "report/report.h"

/* A file that a job reads. */
typedef struct sc_input {
  char *path;
  bool may_be_absent;
  sc_profile_kind kind;
  sc_source *source;
  bool is_held; /* its text comes from the caller, not from the file */
  /* When it was last read. */
  int error;
  sc_hash hash;
  struct stat status;
  bool has_been_emptied; /* or removed, and that has not been analysed */
  bool is_settled;       /* it was so old that any later write shows in its status */
} sc_input;

typedef struct sc_job {
  sc_store *store; /* may be NULL */
  sc_project *project;
  SC_VECTOR(sc_input) inputs;  /* the workflow's own file, and then its profiles from the weakest */
  char *own_profile;           /* NULL if it is in no folder */
  const sc_language *language; /* unless the caller sets it first, it goes by the workflow's file */
  sc_workflow *workflow;       /* NULL if its file has never been read, or its language has errors */
  sc_report trouble;           /* what keeps it from being analysed */
  double seconds;              /* spent since the last analysis */
} sc_job;

/* The job has read nothing yet. */
sc_job *sc_job_new(sc_project *project, const char *path);

/* The same for a text that is in no folder, and so has no profiles beside it. */
sc_job *sc_job_new_detached(sc_project *project, const char *name);

void sc_job_free(sc_job *job);

/* Adds the strongest profile so far, before anything is read. */
void sc_job_add_profile(sc_job *job, const char *path);

static inline const char *sc_job_path(const sc_job *job) { return job->inputs.items[0].path; }

/* Reads the files that may have changed, and returns whether one has. */
bool sc_job_refresh(sc_job *job);

static inline const char *sc_input_name(const sc_input *input) {
  return sc_is_standard_input(input->path) ? "<stdin>" : input->path;
}

/* The language that the job would read its own text in. */
const sc_language *sc_job_language_for(const sc_job *job, const char *text);

/* Reads an input, and returns whether it has changed since it was last read. Only then is there a text. */
bool sc_job_read(sc_job *job, sc_input *input, sc_buffer *text);

/* Gives an input's source the text that has just been read, and makes the source if need be. */
void sc_job_take(sc_job *job, sc_input *input, sc_slice text);

/* Gives an input a text within SC_TEXT_LIMIT, in place of its file's. The workflow's own comes first, and
 * then a refresh, which puts the profiles in their order. */
void sc_job_hold(sc_job *job, sc_input *input, sc_slice text);

/* Changes a text that is held. */
void sc_job_edit(sc_job *job, sc_input *input, sc_span removed, sc_slice inserted);

/* The next refresh reads the file again. */
void sc_input_let_go(sc_input *input);

/* The outcome is valid until the job or its workflow is next used. */
sc_outcome sc_job_analyse(sc_job *job);

#endif
