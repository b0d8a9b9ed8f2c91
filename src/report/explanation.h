/* What `sidecar explain` shows. */
#ifndef SC_REPORT_EXPLANATION_H
#define SC_REPORT_EXPLANATION_H

#include "analysis/explanation.h"
#include "report/report.h"

/* These follow the results; the second inside their JSON object. */
/* It names the file of a part that is not in `file`. */
void sc_write_explanation(sc_page *page, const sc_explanation *explanation, const char *file);
void sc_put_explanation(sc_buffer *to, const sc_explanation *explanation);

#endif
