#include "lsp/workspace.h"

#include "host/file.h"
#include "host/search.h"

void sc_workspace_free(sc_workspace *workspace) {
  sc_each (study, &workspace->studies) sc_study_free(*study);
  sc_each (document, &workspace->documents) sc_document_free(*document);
  sc_vector_free(&workspace->studies);
  sc_vector_free(&workspace->documents);
  sc_names_free(&workspace->keys);
  sc_names_free(&workspace->paths);
}

sc_document *sc_workspace_find(const sc_workspace *workspace, const char *name) {
  sc_each (document, &workspace->documents)
    if (strcmp((*document)->text.name, name) == 0) return *document;
  return NULL;
}

sc_study *sc_workspace_reader(const sc_workspace *workspace, const sc_document *document) {
  sc_study *found = NULL;
  sc_each (each, &workspace->studies) {
    if (!sc_study_input(*each, document)) continue;
    if ((*each)->documents[0]) return *each;
    if (!found) found = *each;
  }
  return found;
}

/* ---- Which studies there are ---- */

/* The lens of a definition names the open template that leads to it. */
static void note_template(sc_workspace *workspace, const sc_study *study) {
  const char *elsewhere = sc_study_elsewhere(study);
  workspace->has_new_figures |= elsewhere && sc_workspace_find(workspace, elsewhere);
}

static void add_study(sc_workspace *workspace, sc_study *study) {
  sc_study_follow(study, &workspace->documents, &workspace->round);
  sc_push(&workspace->studies, study);
  workspace->has_new_files = true;
  note_template(workspace, study);
}

static void add_target(sc_workspace *workspace, const sc_target *target, sc_document *own) {
  sc_study *study = sc_study_new(workspace->project, target, own, &workspace->round);
  sc_name_hold(sc_intern(&workspace->keys, sc_slice_of(study->key)));
  sc_name_hold(sc_intern(&workspace->paths, sc_slice_of(target->path)));
  add_study(workspace, study);
}

static void let_go(sc_names *names, const char *text) {
  sc_name_drop(sc_names_find(names, sc_slice_of(text)));
  if (sc_names_want_sweep(names)) sc_names_sweep(names);
}

static void drop_study(sc_workspace *workspace, sc_study *study) {
  note_template(workspace, study);
  for (size_t i = 1; i < study->job->inputs.count; i++)
    if (study->documents[i]) study->documents[i]->has_news = workspace->has_new_figures = true;
  if (!study->is_stand_in) {
    let_go(&workspace->keys, study->key);
    let_go(&workspace->paths, sc_job_path(study->job));
  }
  sc_study_free(study);
}

/* A form that gives no machines leaves those that it had. */
static bool is_studied(const sc_workspace *workspace, const sc_target *target) {
  char *key = sc_target_key(target);
  const sc_name *name = target->extract ? sc_names_find(&workspace->keys, sc_slice_of(key))
                                        : sc_names_find(&workspace->paths, sc_slice_of(target->path));
  free(key);
  return name && name->holders;
}

static bool lies_beside(sc_project *project, const char *profile, const sc_target *target) {
  sc_job *job = sc_job_new(project, target);
  bool is_read = false;
  sc_each (input, &job->inputs) is_read |= input->may_be_absent && strcmp(input->path, profile) == 0;
  sc_job_free(job);
  return is_read;
}

static void update(sc_workspace *workspace, const sc_document *edited) {
  sc_round_end(&workspace->round);
  sc_each (study, &workspace->studies) {
    if (!(*study)->has_changed) continue;
    sc_study_update(*study);
    for (size_t i = 0; i < (*study)->job->inputs.count; i++)
      workspace->has_new_figures |= (*study)->documents[i] && (*study)->documents[i] != edited;
  }
}

static void add_readers(sc_workspace *workspace, const char *profile) {
  sc_search search = {.project = workspace->project, .store = &sc_disk};
  char *folder = sc_folder_of(profile);
  sc_search_one_folder(&search, folder);
  sc_search_finish(&search);
  sc_each (target, &search.workflows)
    if (!sc_workspace_find(workspace, target->path) && !is_studied(workspace, target) &&
        lies_beside(workspace->project, profile, target))
      add_target(workspace, target, NULL);
  free(folder);
  sc_search_free(&search);
}

void sc_workspace_add_readers(sc_workspace *workspace, const char *profile) {
  add_readers(workspace, profile);
  update(workspace, NULL);
}

static bool is_open(const sc_workspace *workspace, const sc_document *document) {
  sc_each (each, &workspace->documents)
    if (document && *each == document) return true;
  return false;
}

static bool is_in(const sc_study *study, const sc_document *document) {
  sc_form *form = document->form;
  if (!form || !form->extracts.count) return form || sc_document_is_workflow(document);
  sc_target target = {document->text.name, form, sc_form_find(form, study->job->machine)};
  char *key = sc_target_key(&target);
  bool is_same = target.extract && strcmp(study->key, key) == 0;
  free(key);
  return is_same;
}

/* One that is not open itself is there for an open profile that lies beside it. */
static bool is_needed(const sc_workspace *workspace, const sc_study *study) {
  const sc_document *own = study->documents[0], *last = study->documents[study->job->inputs.count - 1];
  const char *path = sc_job_path(study->job);
  if (own) return is_open(workspace, own) && is_in(study, own);
  if (study->is_stand_in) {
    sc_each (other, &workspace->studies)
      if (last && *other && !(*other)->is_stand_in && sc_study_source(*other, last)) return false;
    return is_open(workspace, last);
  }
  if (sc_workspace_find(workspace, path) || study->job->inputs.items[0].error ||
      sc_job_is_blocked(study->job))
    return false;
  for (size_t i = 1; i < study->job->inputs.count; i++)
    if (study->documents[i] && study->job->inputs.items[i].may_be_absent) return true;
  return false;
}

/* Whether a stand-in is needed depends on the others, so a gap is NULL until all have been looked at. */
static void drop_needless(sc_workspace *workspace) {
  sc_studies *studies = &workspace->studies;
  for (size_t i = studies->count; i-- > 0;) {
    if (is_needed(workspace, studies->items[i])) continue;
    drop_study(workspace, studies->items[i]);
    studies->items[i] = NULL;
  }
  size_t kept = 0;
  sc_each (study, studies)
    if (*study) studies->items[kept++] = *study;
  studies->count = kept;
}

static void arrange(sc_workspace *workspace, const sc_document *edited) {
  sc_each (study, &workspace->studies) sc_study_follow(*study, &workspace->documents, &workspace->round);
  drop_needless(workspace);
  sc_each (each, &workspace->documents) {
    sc_document *document = *each;
    sc_targets targets = sc_document_targets(document);
    sc_each (target, &targets)
      if (!is_studied(workspace, target)) add_target(workspace, target, document);
    sc_targets_free(&targets);
    if (document->kind == SC_DOCUMENT_PROFILE && document->is_file)
      add_readers(workspace, document->text.name);
  }
  drop_needless(workspace);
  sc_each (document, &workspace->documents)
    if ((*document)->kind == SC_DOCUMENT_PROFILE && !sc_workspace_reader(workspace, *document))
      add_study(workspace, sc_study_new_stand_in(workspace->project, *document));
  update(workspace, edited);
}

/* ---- What happens to documents ---- */

void sc_workspace_open(sc_workspace *workspace, sc_document *document) {
  sc_push(&workspace->documents, document);
  sc_document_recognise(document, workspace->project, false);
  document->has_been_edited = true;
  if (document->kind != SC_DOCUMENT_FOREIGN) arrange(workspace, document);
}

void sc_workspace_close(sc_workspace *workspace, sc_document *document) {
  size_t kept = 0;
  sc_each (each, &workspace->documents)
    if (*each != document) workspace->documents.items[kept++] = *each;
  workspace->documents.count = kept;
  if (document->kind != SC_DOCUMENT_FOREIGN) arrange(workspace, document);
}

void sc_workspace_edit(sc_workspace *workspace, sc_document *document, sc_span removed, sc_slice inserted) {
  bool is_whole = removed.length == document->text.length;
  sc_text_edit(&document->text, removed, inserted);
  if (document->form) return;
  sc_each (study, &workspace->studies) {
    sc_input *input = sc_study_input(*study, document);
    if (input && is_whole) sc_job_hold((*study)->job, input, inserted);
    if (input && !is_whole) sc_job_edit((*study)->job, input, removed, inserted);
    (*study)->has_changed |= input != NULL;
  }
}

/* A machine stays one while it is broken, and until it is sound JSON of some other kind. */
static bool has_turned_foreign(const sc_workspace *workspace, sc_document *document) {
  if (document->kind != SC_DOCUMENT_MACHINE || !document->may_change_kind) return false;
  sc_each (diagnostic, &sc_workspace_reader(workspace, document)->outcome.report->diagnostics.list)
    if (strcmp(diagnostic->code, "no-workflow") == 0) document->kind = SC_DOCUMENT_FOREIGN;
  return document->kind == SC_DOCUMENT_FOREIGN;
}

/* Returns whether the document's targets may have changed. */
static bool read_again(sc_workspace *workspace, sc_document *document, bool is_glance) {
  bool has_changed = sc_document_recognise(document, workspace->project, is_glance);
  sc_each (study, &workspace->studies) {
    if (!document->form || (*study)->documents[0] != document) continue;
    sc_job_hold_form((*study)->job, document->form);
    (*study)->has_changed = true;
  }
  return has_changed;
}

void sc_workspace_edited(sc_workspace *workspace, sc_document *document, bool was_small) {
  document->has_been_edited = true;
  if (read_again(workspace, document, was_small)) arrange(workspace, document);
  update(workspace, document);
  if (!has_turned_foreign(workspace, document)) return;
  arrange(workspace, document);
  if (read_again(workspace, document, false)) arrange(workspace, document);
}

void sc_workspace_save(sc_workspace *workspace, sc_document *document) {
  if (read_again(workspace, document, false)) document->has_been_edited = true;
  arrange(workspace, NULL);
  sc_each (study, &workspace->studies) {
    if (!sc_study_input(*study, document)) continue;
    sc_timeline_save(&(*study)->timeline);
    workspace->has_new_figures = true;
  }
}

void sc_workspace_refresh(sc_workspace *workspace, bool has_new_names) {
  sc_each (study, &workspace->studies)
    (*study)->has_changed |= sc_job_refresh_in((*study)->job, &workspace->round);
  (has_new_names ? arrange : update)(workspace, NULL);
}
