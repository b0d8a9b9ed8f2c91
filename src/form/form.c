#include <errno.h>

#include "base/path.h"
#include "base/unicode.h"
#include "form/writer.h"

/* The JSON may be so many times as long as the files that it comes from, and this much more for aliases. */
enum { GROWTH = 8, FOR_ALIASES = 10 * 1000 * 1000 };

static sc_form_file *add_file(sc_reader *reader, const sc_file *file, int error) {
  sc_form_file *added = sc_new(sc_form_file);
  *added = (sc_form_file){
      .hash = sc_hash_bytes(file->text, file->length), .error = error, .index = reader->readings.count};
  sc_text_open(&added->text, file);
  sc_push(&reader->form->files, added);
  char *text = sc_copy_bytes(file->text, file->length);
  sc_push(&reader->readings, (sc_reading){.idiom = sc_idiom_of(file->name, text)});
  free(text);
  char *tidy = sc_path_beside("", file->name);
  sc_intern(&reader->paths, sc_slice_of(tidy))->meaning = added;
  free(tidy);
  reader->allowance = SC_MIN(reader->allowance + GROWTH * file->length, SC_TEXT_LIMIT / 2);
  return added;
}

static sc_form_file *file_at(sc_reader *reader, const char *path) {
  char *whole = sc_path_beside(reader->form->files.items[0]->text.name, path);
  sc_form_file *file = sc_intern(&reader->paths, sc_slice_of(whole))->meaning;
  if (!file) {
    sc_buffer text = {0};
    int error = reader->store->read(reader->store, whole, &text);
    file = add_file(reader, &(sc_file){whole, sc_buffer_string(&text), text.count}, error);
    sc_vector_free(&text);
  }
  free(whole);
  return file;
}

/* A path that was written on Windows may have backslashes, and macOS finds a file however its accents are
 * composed. */
static sc_form_file *find_file(sc_reader *reader, const char *path) {
  static sc_slice (*const spellings[])(sc_slice, sc_buffer *) = {sc_normalise, sc_decompose};
  sc_form_file *written = file_at(reader, path);
  if (written->error != ENOENT) return written;
  char *slashed = sc_copy_string(path);
  for (char *at = slashed; (at = strchr(at, '\\'));) *at = '/';
  sc_form_file *file = file_at(reader, slashed);
  sc_buffer scratch = {0};
  for (size_t i = 0; i < SC_COUNT(spellings) && file->error == ENOENT; i++) {
    sc_slice spelling = spellings[i](sc_slice_of(slashed), &scratch);
    char *other = sc_copy_bytes(spelling.bytes, spelling.length);
    file = file_at(reader, other);
    free(other);
  }
  sc_vector_free(&scratch);
  free(slashed);
  return file->error == ENOENT ? written : file;
}

sc_text *sc_reader_try(sc_reader *reader, const char *path) {
  sc_form_file *file = find_file(reader, path);
  return file->error ? NULL : &file->text;
}

sc_text *sc_reader_open(sc_reader *reader, const sc_datum *reference, const char *path) {
  sc_form_file *file = find_file(reader, path);
  if (file->error)
    sc_datum_error(reader, reference, "unreadable", "cannot read %s: %s", file->text.name,
                   strerror(file->error));
  return file->error ? NULL : &file->text;
}

static sc_reading *slot_of(sc_reader *reader, sc_text *file) {
  return &reader->readings.items[SC_CONTAINER(file, sc_form_file, text)->index];
}

const sc_datum *sc_reader_whole(sc_reader *reader, sc_text *file) {
  sc_reading *reading = slot_of(reader, file);
  sc_span all = {0, file->length};
  if (!reading->whole)
    reading->whole = sc_scalar_new(reader, SC_OTHER_STRING, file, all, sc_text_view(file, all));
  return reading->whole;
}

/* Whatever a form names is data, so what does not look like any is tried as YAML. */
static const sc_datum *read_as(sc_reader *reader, sc_idiom idiom, sc_text *file) {
  if (idiom == SC_IN_JSON || idiom == SC_IN_DEFINITION) return sc_read_json(reader, file);
  if (idiom == SC_IN_HCL) return sc_read_hcl(reader, file);
  if (idiom != SC_IN_CODE) return sc_read_yaml(reader, file);
  sc_error(reader->diagnostics, file, SC_NOWHERE, "unsupported",
           "this is source code, which sidecar does not run. For the CDK, run `cdk synth` and check the "
           "folder cdk.out; for a serverless.ts, check what `serverless print` gives");
  return NULL;
}

static const sc_reading *reading_of(sc_reader *reader, sc_text *file) {
  sc_reading *reading = slot_of(reader, file);
  if (reading->is_done) return reading;
  sc_diagnostics *diagnostics = reader->diagnostics;
  reader->diagnostics = &reading->errors;
  reading->root = read_as(reader, reading->idiom, file);
  reading->is_done = true;
  reader->diagnostics = diagnostics;
  return reading;
}

const sc_datum *sc_reader_try_parsing(sc_reader *reader, sc_text *file) {
  return reading_of(reader, file)->root;
}

const sc_datum *sc_reader_parse(sc_reader *reader, sc_text *file) {
  const sc_reading *reading = reading_of(reader, file);
  if (!sc_reader_has_failed(reader)) sc_diagnostics_add_all(reader->diagnostics, &reading->errors);
  return reading->root;
}

/* A definition in YAML; or what `aws stepfunctions describe-state-machine` prints, whole or with --query
 * definition. */
static void extract_lone(sc_reader *reader, const sc_datum *root) {
  const sc_datum *described = root->text ? root : sc_datum_get(root, "definition");
  bool is_described =
      sc_datum_text(described) && sc_starts_as_json(described->text) && strstr(described->text, "StartAt");
  if (!is_described && !sc_datum_get(root, "States") && !sc_datum_get(root, "StartAt")) return;
  sc_writer writer = sc_start_extract(reader, is_described ? sc_datum_get(root, "name") : NULL);
  (is_described ? sc_write_template : sc_write_datum)(&writer, is_described ? described : root);
  sc_finish_extract(&writer, is_described ? sc_datum_get(root, "type") : NULL);
}

static void extract_all(sc_reader *reader, const sc_datum *root) {
  extract_lone(reader, root);
  if (reader->form->extracts.count) return;
  sc_extract_from_cloudformation(reader, root);
  sc_extract_from_terraform(reader, root);
  if (sc_datum_get(root, "stepFunctions") || sc_datum_get(root, "resources"))
    sc_extract_from_serverless(reader, root);
}

static void free_extracts(sc_form *form) {
  sc_each (extract, &form->extracts) sc_extract_free(extract);
  sc_vector_free(&form->extracts);
  sc_names_free(&form->machines);
}

static void name_machines(sc_form *form) {
  sc_each (extract, &form->extracts) {
    if (!extract->name) continue;
    sc_name *name = sc_intern(&form->machines, sc_slice_of(extract->name));
    if (name->meaning)
      sc_error(&form->diagnostics, &form->files.items[0]->text, extract->label, "declared-twice",
               "another machine is called '%s' too", extract->name);
    name->meaning = extract;
  }
}

sc_form *sc_form_read(const sc_file *file, const sc_grammar *json, sc_store *store,
                      sc_directories *directories) {
  sc_directories own = {0};
  sc_form *form = sc_new(sc_form);
  form->holders = 1;
  sc_reader reader = {.form = form,
                      .json = json,
                      .store = store,
                      .directories = directories ? directories : &own,
                      .diagnostics = &form->diagnostics,
                      .allowance = FOR_ALIASES};
  const sc_datum *root = sc_reader_parse(&reader, &add_file(&reader, file, 0)->text);
  if (root) extract_all(&reader, root);
  name_machines(form);
  sc_diagnostics_finish(&form->diagnostics);
  if (sc_diagnostics_failed(&form->diagnostics)) free_extracts(form);
  sc_each (extract, &form->extracts) SC_CONTAINER(extract->origin.file, sc_form_file, text)->definitions++;
  sc_each (datum, &reader.data) sc_datum_free(*datum);
  sc_vector_free(&reader.data);
  sc_each (reading, &reader.readings) sc_diagnostics_free(&reading->errors);
  sc_vector_free(&reader.readings);
  sc_names_free(&reader.paths);
  sc_directories_free(&own);
  return form;
}

const sc_extract *sc_form_find(const sc_form *form, const char *name) {
  if (!name) return form->extracts.count == 1 ? form->extracts.items : NULL;
  const sc_name *found = sc_names_find(&form->machines, sc_slice_of(name));
  return found ? found->meaning : NULL;
}

bool sc_forms_are_alike(const sc_form *a, const sc_form *b) {
  if (a->files.count != b->files.count) return false;
  for (size_t i = 0; i < a->files.count; i++) {
    const sc_form_file *x = a->files.items[i], *y = b->files.items[i];
    if (x->error != y->error || !sc_hash_equal(x->hash, y->hash) || strcmp(x->text.name, y->text.name) != 0)
      return false;
  }
  return true;
}

void sc_form_drop(sc_form *form) {
  if (!form || --form->holders) return;
  free_extracts(form);
  sc_each (file, &form->files) {
    sc_text_close(&(*file)->text);
    free(*file);
  }
  sc_vector_free(&form->files);
  sc_diagnostics_free(&form->diagnostics);
  free(form);
}
