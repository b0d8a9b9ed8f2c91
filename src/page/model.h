/* What the page calculates with, as JSON. page/data.d.ts describes it.
 *
 * It takes two sets of formulas. The probed ones give each part's share but have no guards; the plain ones
 * give the results, and say where they can be trusted. */
#ifndef SC_PAGE_MODEL_H
#define SC_PAGE_MODEL_H

#include "analysis/explanation.h"
#include "report/report.h"

/* Beyond these a slider would not keep up with the hand that moves it. */
enum { SC_MOST_MODEL_TERMS = 150 * 1000, SC_MOST_MODEL_PARTS = 5000 };

/* The workflow over formulas, in which moving a symbol means what `--set` does; NULL if it has none. `counts`
 * becomes the values that cannot be symbols. */
sc_workflow *sc_model_twin(sc_workflow *workflow, sc_numbers numbers, sc_strings *counts);

/* Each of these adds to an open object. */

/* What `check` has found. */
void sc_put_findings(sc_buffer *to, const sc_outcome *outcome);

/* `twin` makes plain formulas, and has no error. */
void sc_put_guarded_formulas(sc_buffer *to, sc_workflow *twin);

/* `twin` is the one that was explained. The first `ranked` inputs of the tape are those that `explain` ranks.
 */
void sc_put_probed_formulas(sc_buffer *to, const sc_workflow *twin, const sc_explanation *explanation,
                            size_t ranked);

#endif
