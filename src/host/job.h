/* A workflow on disk, with the profiles beside it. */
#ifndef SC_HOST_JOB_H
#define SC_HOST_JOB_H

#include <sys/stat.h>

#include "host/target.h"
#include "report/report.h"

enum { SC_NEVER_READ = -1 };

/* A file that a job reads. */
typedef struct sc_input {
  char *path;
  bool may_be_absent;
  bool has_properties; /* it is no profile */
  sc_profile_kind kind;
  sc_source *source;
  bool is_held; /* its text comes from the caller, not from the file */
  /* When it was last read. */
  int error; /* an errno, or SC_NEVER_READ */
  sc_hash hash;
  struct stat status;
  bool has_been_emptied; /* or removed, and that has not been analysed */
  bool is_settled;       /* it was so old that any later write shows in its status */
} sc_input;

typedef SC_VECTOR(sc_input) sc_inputs;

void sc_inputs_free(sc_inputs *inputs);

typedef struct sc_job {
  sc_project *project;
  sc_store *store;             /* the disk, unless the caller sets another before anything is read */
  sc_inputs inputs;            /* the workflow's own file, and then its profiles from the weakest */
  char *own_profile;           /* NULL if it is in no folder */
  const sc_language *language; /* unless the caller sets it first, it goes by the workflow's file */
  sc_workflow *workflow;       /* NULL if its text has never been had, or its language has errors */
  sc_report trouble;           /* what keeps it from being analysed */
  double seconds;              /* spent since the last analysis */

  /* If its own file is a form. */
  char *machine;             /* NULL if it takes the only one */
  sc_form *form;             /* as it was last read */
  const sc_extract *extract; /* NULL if that has no such machine */
  sc_inputs parts;           /* the other files of the form, once it has looked at them */
  sc_form *analysed_form;    /* that the workflow's text was made from */
  bool keeps_form;
  char *title;

  sc_confidence *confidence; /* of the last outcome that was given intervals */
  sc_evidence base_evidence; /* of the version that it is compared with, if intervals are wanted */
} sc_job;

/* The job has read nothing yet. */
sc_job *sc_job_new(sc_project *project, const sc_target *target);

/* The same for a text that is in no folder, and so has no profiles beside it. */
sc_job *sc_job_new_detached(sc_project *project, const sc_target *target);

/* The same for a job that is analysed only once. It takes its target's form as it is, so that a template is
 * not read again for each of its machines. */
sc_job *sc_job_new_for_once(sc_project *project, const sc_target *target, sc_store *store);

void sc_job_free(sc_job *job);

/* For a process that is about to end. A large workflow is not freed, which would add a fifth to the time. */
void sc_abandon(sc_workflow *workflow);
void sc_job_abandon(sc_job *job);

/* Adds the strongest profile so far, before anything is read. */
void sc_job_add_profile(sc_job *job, const char *path);

/* Whether a file is one of its inputs, or of the files of its form. */
bool sc_job_reads(const sc_job *job, const char *path);

/* The same for the jobs that the targets would have. */
bool sc_targets_read(const sc_targets *targets, sc_project *project, const char *path);

static inline const char *sc_job_path(const sc_job *job) { return job->inputs.items[0].path; }

static inline const char *sc_input_name(const sc_input *input) { return sc_name_of_path(input->path); }

/* Its name in its file; or NULL. */
static inline const char *sc_job_machine(const sc_job *job) {
  return job->extract ? job->extract->name : job->form ? job->machine : NULL;
}

/* Whether its own file is a form that, as last read, gives it no text. */
static inline bool sc_job_is_blocked(const sc_job *job) {
  return job->form && (!job->extract || job->extract->diagnostics.list.count);
}

/* Reads the files that may have changed, and returns whether one has. */
bool sc_job_refresh(sc_job *job);

/* One look at many jobs, in which a form is read once for all of its machines. Zeroed, it is at its start. */
typedef struct sc_round {
  sc_names files[2]; /* by whether the text is held. Each means its form, or nothing. */
} sc_round;

bool sc_job_refresh_in(sc_job *job, sc_round *round);

/* It is then at the start of another. */
void sc_round_end(sc_round *round);

/* Offers it a later reading of its form, which may have files that it has not heard of. A refresh follows. */
void sc_job_renew(sc_job *job, sc_form *form);

/* Frees its workflow, as it must before its project gets another language. The next refresh makes a new one.
 */
void sc_job_restart(sc_job *job);

/* The outcome is valid until the job or its workflow is next used. */
sc_outcome sc_job_analyse(sc_job *job);

/* Whether a twin can be made of its workflow without analysing that first, which would double the time. */
bool sc_job_is_ready_for_twin(sc_job *job);

/* The report of its last outcome, for a caller that knows more than the job does. */
static inline sc_report *sc_job_report(sc_job *job) {
  return sc_diagnostics_failed(&job->trouble.diagnostics) ? &job->trouble : &job->workflow->report;
}

/* Gives the job's latest outcome intervals, and the verdicts that follow from them, if the project has a
 * level of confidence and the outcome has results. */
sc_outcome sc_job_estimate(sc_job *job, sc_outcome outcome);

/* The same where both are so, for a caller who has more to ask of the atlas, and then closes it. */
void sc_job_open_atlas(sc_job *job, sc_atlas *atlas, sc_outcome *outcome);

/* ---- The steps of a refresh ---- */

/* Reads an input, and returns whether it has changed since it was last read. Only then is there a text, which
 * for a form is the machine's JSON. */
bool sc_job_read(sc_job *job, sc_input *input, sc_buffer *text);

/* The language that the job would read its own text in. */
const sc_language *sc_job_language_for(const sc_job *job, const char *text);

/* Gives an input's source the text that has just been read, and makes the source if need be. */
void sc_job_take(sc_job *job, sc_input *input, sc_slice text);

/* Ties the workflow's own text to the form as it was last read, if any. */
void sc_job_tie_to_form(sc_job *job);

/* ---- Texts that come from the caller ---- */

/* Gives an input a text within SC_TEXT_LIMIT, in place of its file's. The workflow's own comes first, and
 * then a refresh, which puts the profiles in their order. */
void sc_job_hold(sc_job *job, sc_input *input, sc_slice text);

/* The same for its own text, which the caller has read as a form. */
void sc_job_hold_form(sc_job *job, sc_form *form);

/* Changes a text that is held, and is no form. */
void sc_job_edit(sc_job *job, sc_input *input, sc_span removed, sc_slice inserted);

/* The next refresh reads the file again. */
void sc_input_let_go(sc_input *input);

#endif
