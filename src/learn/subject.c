#include "learn/subject.h"

#include <ctype.h>

#include "base/unicode.h"
#include "lang/asl/asl.h"
#include "learn/needs.h"

/* Data in which each error has a name of its own must not fill the memory, or the profile. */
enum { MOST_FOREIGN_NAMES = 1000, LONGEST_ERROR = 80, MOST_DIGITS = 3, LONGEST_STATE = 1024 };

sc_subject *sc_subjects_add(sc_subjects *subjects, sc_name *name, sc_subject_kind kind) {
  sc_subject *subject = sc_new(sc_subject);
  *subject = (sc_subject){.name = name, .kind = kind};
  if (!name->meaning) name->meaning = subject;
  sc_push(&subjects->list, subject);
  return subject;
}

static sc_name *own_name(sc_subjects *subjects, const char *text) {
  return sc_intern(&subjects->names, sc_slice_of(text));
}

static void add_ops_and_params(sc_subjects *subjects, const sc_workflow *workflow) {
  for (const sc_symbol *each = NULL; (each = sc_next_need(workflow, each));) {
    if (sc_need_is_op(each))
      sc_subjects_add(subjects, own_name(subjects, each->name->text), SC_SUBJECT_OP);
    else if (each->key.role == SC_ROLE_PARAM)
      sc_subjects_add(subjects, own_name(subjects, each->name->text), SC_SUBJECT_PARAM);
  }
  /* Among them are the modes that handlers name. */
  for (const sc_name *each = NULL; (each = sc_names_next(&workflow->evaluator.names, each));)
    sc_name_hold(own_name(subjects, each->text));
}

static void note_shares(sc_subject *op, sc_evaluator *evaluator, const sc_map *modes) {
  sc_domain *exact = evaluator->exact;
  sc_number total = sc_map_total(exact, modes);
  sc_each (mode, &op->modes) {
    sc_number own = sc_map_get(exact, modes, sc_intern(&evaluator->names, sc_slice_of(mode->name->text)));
    if (!sc_sign(exact, own)) continue;
    sc_buffer fraction = {0};
    sc_number share = sc_divide(exact, own, total);
    sc_write_fraction(&fraction, exact, share);
    mode->share = sc_buffer_take(&fraction);
    mode->rounded_share = sc_approximate(exact, share);
  }
}

/* A mode that the profile does not mention would keep what a weaker source gives it, so each needs its count,
 * even of 0. */
static void note_declarations(sc_subjects *subjects, sc_subject *op, sc_source *profile) {
  sc_evaluator *evaluator = &profile->workflow->evaluator;
  const sc_name *name = sc_names_find(&evaluator->names, sc_slice_of(op->name->text));
  const sc_symbol *symbol = name ? name->meaning : NULL;
  if (!symbol) return;
  for (const sc_declaration *each = symbol->declarations; each; each = each->next)
    sc_each (definition, &each->definitions) {
      sc_key key = definition->key;
      bool is_own = each->sheet == &profile->sheet;
      op->is_given_modes |= is_own && key.role == SC_ROLE_MODE;
      op->is_given_cost |= is_own && key.role == SC_ROLE_FIELD && strcmp(key.name->text, "cost") == 0;
      if (sc_role_is_failure(key.role))
        sc_count_failures(
            op, sc_name_hold(own_name(subjects, key.role == SC_ROLE_MODE ? key.name->text : "error")), 0);
    }
  note_shares(op, evaluator, symbol->modes);
}

void sc_subjects_open(sc_subjects *subjects, sc_source *profile) {
  sc_workflow *workflow = profile->workflow;
  /* A rule can take these without naming them, or fail to. */
  static const char *const special[] = {
      "error",          "States.Timeout",           "States.HeartbeatTimeout",
      "States.Runtime", "States.DataLimitExceeded", "States.NoChoiceMatched"};
  for (size_t i = 0; i < SC_COUNT(special); i++) sc_name_hold(own_name(subjects, special[i]));
  if (workflow->asl)
    sc_subjects_add_states(subjects, workflow);
  else
    add_ops_and_params(subjects, workflow);
  sc_each (subject, &subjects->list)
    if ((*subject)->kind == SC_SUBJECT_OP) note_declarations(subjects, *subject, profile);
  subjects->own_names = subjects->names.serial;
}

void sc_subjects_close(sc_subjects *subjects) {
  sc_each (subject, &subjects->list) {
    sc_vector_free(&(*subject)->shares);
    sc_each (mode, &(*subject)->modes) free(mode->share);
    sc_vector_free(&(*subject)->modes);
    free(*subject);
  }
  sc_vector_free(&subjects->list);
  sc_names_free(&subjects->names);
}

sc_subject *sc_subject_named(const sc_subjects *subjects, sc_slice name) {
  const sc_name *known = sc_names_find(&subjects->names, name);
  return known ? known->meaning : NULL;
}

sc_subject *sc_share_of(sc_subjects *subjects, const sc_subject *choice, const char *target) {
  sc_buffer *name = &subjects->names.scratch;
  name->count = 0;
  sc_buffer_add_string(name, choice->name->text);
  sc_buffer_add_string(name, SC_SHARE_JOINT);
  sc_buffer_add_string(name, target);
  sc_subject *share = sc_subject_named(subjects, sc_buffer_slice(name));
  return share && share->kind == SC_SUBJECT_SHARE ? share : NULL;
}

const sc_name *sc_subjects_name(sc_subjects *subjects, sc_slice text) {
  bool has_room =
      subjects->names.serial - subjects->own_names < MOST_FOREIGN_NAMES && text.length <= LONGEST_STATE;
  return has_room ? sc_intern(&subjects->names, text) : sc_names_find(&subjects->names, text);
}

static bool is_of_a_name(char byte) {
  return isalnum((unsigned char)byte) || byte & 0x80 || (byte && strchr("._-:$", byte));
}

/* Code can fail with any text, and a message or a long number may come from a payload. */
static bool looks_like_a_name(sc_slice error) {
  for (size_t i = 0, digits = 0; i < error.length; i++) {
    digits = isdigit((unsigned char)error.bytes[i]) ? digits + 1 : 0;
    if (!is_of_a_name(error.bytes[i]) || digits > MOST_DIGITS) return false;
  }
  return error.length && error.length <= LONGEST_ERROR && sc_utf8_valid_length(error) == error.length;
}

const sc_name *sc_subjects_mode(sc_subjects *subjects, sc_slice error) {
  const sc_name *name = sc_names_find(&subjects->names, error);
  if (!name || !name->holders) name = looks_like_a_name(error) ? sc_subjects_name(subjects, error) : NULL;
  return name ? name : own_name(subjects, "error");
}

void sc_count_failures(sc_subject *subject, const sc_name *mode, uint64_t count) {
  subject->failures += count;
  sc_each (known, &subject->modes)
    if (known->name == mode) {
      known->count += count;
      return;
    }
  if (mode) sc_push(&subject->modes, (sc_mode_count){.name = mode, .count = count});
}

void sc_subjects_suggest(const sc_subjects *subjects, const char *name, sc_buffer *message) {
  sc_spelling spelling = {.written = name};
  sc_each (subject, &subjects->list) sc_spelling_offer(&spelling, (*subject)->name->text);
  sc_spelling_suggest(&spelling, message);
}
