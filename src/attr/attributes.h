/* The cells whose values a schema defines: one for each phrase that has attributes, and one for the results.
 */
#ifndef SC_ATTR_ATTRIBUTES_H
#define SC_ATTR_ATTRIBUTES_H

#include "attr/machine.h"
#include "syntax/operand.h"

/* A schema at work for one evaluator. */
typedef struct sc_attribution sc_attribution;

sc_attribution *sc_attribution_new(sc_evaluator *evaluator, const sc_schema *schema);

/* The cells of phrases must have been freed. */
void sc_attribution_free(sc_attribution *attribution);

/* The operand's cell, made if need be. Its nonterminal must have attributes. */
sc_placed_cell sc_attribution_cell(sc_attribution *attribution, sc_operand operand);

/* Evaluates the results for an operand of the schema's subject, and returns their cell. */
sc_cell *sc_attribution_results(sc_attribution *attribution, sc_operand subject);

/* The attributes of such a cell, if it is fresh and has not failed. */
const sc_value *sc_attributes_of(const sc_cell *cell);

/* Their names and types; or NULL if the cell is of some other kind. */
const sc_record *sc_record_of(const sc_cell *cell);

/* The rule of a phrase's cell; or NULL. */
const sc_rule *sc_rule_of(const sc_cell *cell);

#endif
