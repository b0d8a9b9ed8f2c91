/* A list of diagnostics, each tied to its place in a text. */
#ifndef SC_BASE_DIAGNOSTICS_H
#define SC_BASE_DIAGNOSTICS_H

#include "base/text.h"

/* Nobody reads more, and finding them all would make each keystroke cost as much as the whole file. */
enum { SC_DIAGNOSTIC_LIMIT = 100 };

/* Stands for the place of a diagnostic about a whole file. */
#define SC_NOWHERE ((sc_span){UINT32_MAX, 0})

/* A zeroed list is empty. It holds up to SC_DIAGNOSTIC_LIMIT of each severity. */
typedef struct sc_diagnostics {
  SC_VECTOR(sc_diagnostic) list;
  size_t counts[SC_WARNING + 1];
  bool is_cut_short[SC_WARNING + 1]; /* the search has met the limit, though repeats may since have gone */
} sc_diagnostics;

/* Drops all but the first `count`. */
void sc_diagnostics_truncate(sc_diagnostics *diagnostics, size_t count);

void sc_diagnostics_remove(sc_diagnostics *diagnostics, const sc_diagnostic *one);
void sc_diagnostics_free(sc_diagnostics *diagnostics);

static inline bool sc_diagnostics_full(const sc_diagnostics *diagnostics, sc_severity severity) {
  return diagnostics->counts[severity] >= SC_DIAGNOSTIC_LIMIT;
}

static inline bool sc_diagnostics_failed(const sc_diagnostics *diagnostics) {
  return diagnostics->counts[SC_ERROR] > 0;
}

/* Adds a copy, whatever the limit. */
void sc_diagnostics_add(sc_diagnostics *diagnostics, const sc_diagnostic *diagnostic);
void sc_diagnostics_add_all(sc_diagnostics *diagnostics, const sc_diagnostics *more);

void sc_diagnose(sc_diagnostics *diagnostics, sc_severity severity, sc_text *text, sc_span span,
                 const char *code, const char *format, ...) SC_PRINTF(6);

/* The same, about the name that starts the span. `suggestion` may be NULL. */
void sc_diagnose_misspelt(sc_diagnostics *diagnostics, sc_severity severity, sc_text *text, sc_span span,
                          const char *code, const char *message, const char *suggestion);

#define sc_error(diagnostics, ...) sc_diagnose(diagnostics, SC_ERROR, __VA_ARGS__)
#define sc_warning(diagnostics, ...) sc_diagnose(diagnostics, SC_WARNING, __VA_ARGS__)

/* An error about a whole file, whose text is not at hand. */
#define sc_file_error(diagnostics, path, ...)                                                                \
  sc_error(diagnostics, &(sc_text){.name = (char *)(path)}, SC_NOWHERE, __VA_ARGS__)

/* Orders the diagnostics by file and place, and drops repeats. Errors silence warnings, which are so often
 * their echo. */
void sc_diagnostics_finish(sc_diagnostics *diagnostics);

/* Of the diagnostics from index `first` on, which must concern one file, keeps the earliest on each line. */
void sc_diagnostics_thin(sc_diagnostics *diagnostics, size_t first);

#endif
