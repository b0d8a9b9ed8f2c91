/* A workflow on disk, with the profiles beside it. */
#ifndef SC_HOST_JOB_H
#define SC_HOST_JOB_H

#include <sys/stat.h>

#include "host/project.h"
#include "report/report.h"

/* A file that a job reads. */
typedef struct sc_input {
  char *path;
  bool may_be_absent;
  sc_profile_kind kind;
  sc_source *source;
  /* When it was last read. */
  int error;
  sc_hash hash;
  struct stat status;
  bool has_been_emptied; /* or removed, and that has not been analysed */
  bool is_settled;       /* it was so old that any later write shows in its status */
} sc_input;

typedef struct sc_job {
  sc_project *project;
  SC_VECTOR(sc_input) inputs; /* the workflow's own file, and then its profiles from the weakest */
  char *own_profile;          /* NULL for standard input */
  const sc_language *language;
  sc_workflow *workflow; /* NULL if its file has never been read, or its language has errors */
  sc_report trouble;     /* what keeps it from being analysed */
  double seconds;        /* spent since the last analysis */
} sc_job;

/* The job has read nothing yet. */
sc_job *sc_job_new(sc_project *project, const char *path);
void sc_job_free(sc_job *job);

static inline const char *sc_job_path(const sc_job *job) { return job->inputs.items[0].path; }

/* Reads the files that may have changed, and returns whether one has. */
bool sc_job_refresh(sc_job *job);

/* The outcome is valid until the job or its workflow is next used. */
sc_outcome sc_job_analyse(sc_job *job);

#endif
