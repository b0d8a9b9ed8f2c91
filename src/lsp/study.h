/* A workflow that the server keeps analysed. Each of its texts comes from the editor if it is open there, and
 * otherwise from its file. */
#ifndef SC_LSP_STUDY_H
#define SC_LSP_STUDY_H

#include "assist/timeline.h"
#include "host/job.h"
#include "lsp/document.h"

typedef SC_VECTOR(sc_document *) sc_documents;

typedef struct sc_study {
  sc_job *job;
  char *key;               /* of its target; NULL for a stand-in */
  sc_document **documents; /* one for each of the job's inputs, or NULL */
  sc_timeline timeline;
  sc_outcome outcome;
  bool has_changed; /* since the outcome */
  bool is_stand_in; /* an empty workflow, there to check a profile that no other reads */
} sc_study;

/* `own` is the target's document, if it is open. The study has yet to follow the documents. */
sc_study *sc_study_new(sc_project *project, const sc_target *target, sc_document *own, sc_round *round);
sc_study *sc_study_new_stand_in(sc_project *project, const sc_document *profile);
void sc_study_free(sc_study *study);

/* Takes the texts of those documents that it reads, and goes back to the files of those that are gone. */
void sc_study_follow(sc_study *study, const sc_documents *open, sc_round *round);

/* Which of its inputs a document is; or NULL. */
sc_input *sc_study_input(const sc_study *study, const sc_document *document);

/* The same, as a source of its workflow. NULL too while the workflow's own file has never been read. */
static inline sc_source *sc_study_source(const sc_study *study, const sc_document *document) {
  const sc_input *input = sc_study_input(study, document);
  return input ? input->source : NULL;
}

/* The file that has its definition, if that is not its own; or NULL. */
static inline const char *sc_study_elsewhere(const sc_study *study) {
  return sc_target_elsewhere(&(sc_target){.form = study->job->form, .extract = study->job->extract});
}

/* Analyses it, and notes that its documents have news. */
void sc_study_update(sc_study *study);

#endif
