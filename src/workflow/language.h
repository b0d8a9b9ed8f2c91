/* A language: the grammars and schemas that its workflows share. */
#ifndef SC_WORKFLOW_LANGUAGE_H
#define SC_WORKFLOW_LANGUAGE_H

#include "attr/schema.h"

struct sc_language {
  sc_dialect dialect;
  sc_grammar *grammar;
  sc_schema *schema; /* NULL for Step Functions, and for a language that is only parsed */
  /* Of profiles. */
  sc_grammar *mini;
  sc_schema *expressions;
  sc_diagnostics diagnostics;
};

#endif
