/* What computing a cell has to say about the text. Notes stay with their cell, so an unchanged part of the
 * text is not examined again, and they become diagnostics when a report is made. */
#ifndef SC_ATTR_NOTE_H
#define SC_ATTR_NOTE_H

#include "attr/cell.h"
#include "base/spelling.h"

typedef enum sc_note_kind {
  SC_NOTE_ERROR = SC_ERROR, /* fails the cell */
  SC_NOTE_WARNING = SC_WARNING,
  SC_NOTE_TRAP, /* an error, but only if the cell can be reached */
  SC_NOTE_DEAD, /* the child at this place cannot be reached */
  SC_NOTE_GUARD /* the cell's formulas are right only where this one holds */
} sc_note_kind;

/* Offers the names that a misspelt one may have meant. They change while the note stays. */
typedef void sc_candidates(sc_evaluator *evaluator, sc_spelling *spelling);

typedef struct sc_note {
  struct sc_note *next;
  sc_note_kind kind;
  sc_span span; /* from the start of the cell's node */
  const char *code;
  char *message;
  sc_name *misspelt;
  sc_candidates *candidates;
  char *suggestion; /* instead of those two */
  sc_number guard;
} sc_note;

/* Adds a note to the current cell. `code` must outlive it. */
sc_note *sc_note_add(sc_evaluator *evaluator, sc_note_kind kind, sc_span span, const char *code,
                     const char *format, ...) SC_PRINTF(5);

#define sc_note_error(evaluator, ...) sc_note_add(evaluator, SC_NOTE_ERROR, __VA_ARGS__)
#define sc_note_warning(evaluator, ...) sc_note_add(evaluator, SC_NOTE_WARNING, __VA_ARGS__)

/* Has the note end with the nearest of the candidates, if one is near. */
void sc_note_suggest(sc_note *note, sc_name *misspelt, sc_candidates *candidates);

/* The same, where the candidates cannot change unless the cell is computed again. */
void sc_note_suggest_nearest(sc_note *note, const sc_spelling *spelling);

/* An exact number for a message, until this is next called. */
const char *sc_number_text(sc_evaluator *evaluator, sc_number exact);

/* The text of the current cell's node. */
sc_span sc_current_span(const sc_evaluator *evaluator);

static inline sc_trouble sc_trouble_of(const sc_evaluator *evaluator) {
  return evaluator->exact->trouble ? evaluator->exact->trouble : evaluator->working->trouble;
}

/* Reads a number of the text, and notes an error at its place if it is past the limits. */
sc_number sc_number_at(sc_evaluator *evaluator, sc_slice text, sc_span place);

const char *sc_trouble_code(sc_trouble trouble);
const char *sc_trouble_message(sc_trouble trouble);

/* Turns a domain's trouble, if there is any, into an error at the current cell. */
void sc_note_trouble(sc_evaluator *evaluator);

/* The same error, straight away, at a cell that has a node. */
void sc_report_trouble(sc_trouble trouble, const sc_cell *cell, sc_diagnostics *diagnostics);

/* Gives the current cell the guards that computing it has left. */
void sc_note_guards(sc_evaluator *evaluator);

void sc_notes_free(sc_evaluator *evaluator, sc_cell *cell);

/* Reports the errors in a fresh cell and its descendants or, if there are none, the warnings. It visits only
 * the cells that lead to one. */
void sc_report_notes(sc_evaluator *evaluator, sc_cell *root, sc_diagnostics *diagnostics);

/* Reports the trap that a fresh cell leads to, if any. */
void sc_report_trap(sc_evaluator *evaluator, const sc_cell *root, sc_diagnostics *diagnostics);

/* For a cell that has failed though there is no error: the first cell with a node and a link on the cycle
 * that is the cause, or NULL. */
sc_cell *sc_find_cycle(sc_evaluator *evaluator, sc_cell *failed);

#endif
