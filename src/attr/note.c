#include "attr/note.h"

#include "base/table.h"

sc_note *sc_note_add(sc_evaluator *evaluator, sc_note_kind kind, sc_span span, const char *code,
                     const char *format, ...) {
  sc_buffer message = {0};
  SC_FORMAT_ARGUMENTS(&message, format);

  sc_cell *cell = evaluator->current.cell;
  sc_note *note = sc_new(sc_note);
  span.offset -= evaluator->current.offset;
  *note = (sc_note){.kind = kind, .span = span, .code = code, .message = sc_buffer_take(&message)};
  LL_PREPEND(cell->notes, note);
  if (kind == SC_NOTE_ERROR) cell->has_failed = true;
  if (kind != SC_NOTE_TRAP) cell->has_notes[kind == SC_NOTE_ERROR ? SC_ERROR : SC_WARNING] = true;
  return note;
}

void sc_note_suggest(sc_note *note, sc_name *misspelt, sc_candidates *candidates) {
  note->misspelt = sc_name_hold(misspelt);
  note->candidates = candidates;
}

void sc_note_suggest_nearest(sc_note *note, const sc_spelling *spelling) {
  if (spelling->nearest) note->suggestion = sc_copy_string(spelling->nearest);
}

const char *sc_number_text(sc_evaluator *evaluator, sc_number exact) {
  sc_buffer *text = &evaluator->names.scratch;
  text->count = 0;
  sc_write_number(text, evaluator->exact, exact);
  return sc_buffer_string(text);
}

sc_span sc_current_span(const sc_evaluator *evaluator) {
  return evaluator->current.cell->node ? sc_place_span(sc_cell_place(evaluator->current)) : SC_NOWHERE;
}

static const struct {
  const char *code, *message;
} troubles[] = {
    [SC_DIVISION_BY_ZERO] = {"division-by-zero", "this divides by zero"},
    [SC_NOT_A_COUNT] = {"bad-number",
                        "a number here cannot be read, or a count has no value, is not whole or is too low"},
    [SC_FORMULA_TOO_LARGE] = {"too-large", "the formula for this has too many terms"},
    [SC_WRITTEN_TOO_LARGE] = {"too-large", "this number has too many digits or too large an exponent: "
                                           "the limits are 100,000 digits, and -10,000 to 10,000"},
    [SC_TOO_LARGE] = {"too-large", "the exact value of this has too many digits to work with"},
    [SC_BEYOND_DOUBLES] = {"beyond-doubles",
                           "the figures here are too small or too large for floating point; "
                           "exact arithmetic may cope"},
};

const char *sc_trouble_code(sc_trouble trouble) { return troubles[trouble].code; }

const char *sc_trouble_message(sc_trouble trouble) { return troubles[trouble].message; }

void sc_report_trouble(sc_trouble trouble, const sc_cell *cell, sc_diagnostics *diagnostics) {
  sc_error(diagnostics, &cell->tree->text, sc_place_span(sc_node_place(cell->node)), troubles[trouble].code,
           "%s", troubles[trouble].message);
}

sc_number sc_number_at(sc_evaluator *evaluator, sc_slice text, sc_span place) {
  sc_domain *exact = evaluator->exact;
  bool was_sound = !exact->trouble;
  sc_number number = sc_decimal(exact, text);
  if (was_sound && exact->trouble == SC_WRITTEN_TOO_LARGE)
    sc_note_error(evaluator, place, troubles[exact->trouble].code, "%s", troubles[exact->trouble].message);
  return number;
}

void sc_note_trouble(sc_evaluator *evaluator) {
  sc_trouble trouble = sc_trouble_of(evaluator);
  if (trouble)
    sc_note_error(evaluator, sc_current_span(evaluator), troubles[trouble].code, "%s",
                  troubles[trouble].message);
}

void sc_note_guards(sc_evaluator *evaluator) {
  sc_each (guard, &evaluator->formulas.guards) {
    sc_note *note = sc_new(sc_note);
    *note =
        (sc_note){.kind = SC_NOTE_GUARD, .guard = sc_hold(evaluator->working, (sc_number){.object = *guard})};
    LL_PREPEND(evaluator->current.cell->notes, note);
  }
}

void sc_notes_free(sc_evaluator *evaluator, sc_cell *cell) {
  for (sc_note *note; (note = cell->notes); free(note)) {
    cell->notes = note->next;
    sc_name_drop(note->misspelt);
    sc_drop(evaluator->working, note->guard);
    free(note->message);
    free(note->suggestion);
  }
}
