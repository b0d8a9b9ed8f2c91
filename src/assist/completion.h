/* What may be typed at some place in a text, which is most likely broken just there. */
#ifndef SC_ASSIST_COMPLETION_H
#define SC_ASSIST_COMPLETION_H

#include "workflow/workflow.h"

typedef enum sc_offer_kind {
  SC_OFFER_KEYWORD,
  SC_OFFER_PARAM,
  SC_OFFER_OP,
  SC_OFFER_PROC,
  SC_OFFER_FIELD,
  SC_OFFER_MODE,
  SC_OFFER_RESULT,
  SC_OFFER_STATE
} sc_offer_kind;

typedef struct sc_offer {
  sc_offer_kind kind;
  const char *label;
  char *inserted;
} sc_offer;

typedef struct sc_completion {
  sc_span removed; /* what has been typed of it */
  SC_VECTOR(sc_offer) offers;
  bool is_partial; /* there are so many that some were left out */
  sc_names labels;
} sc_completion;

void sc_complete(sc_completion *completion, sc_source *source, uint32_t offset);
void sc_completion_free(sc_completion *completion);

#endif
