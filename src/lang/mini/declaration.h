/* The cells of the declarations at the head of a text. */
#ifndef SC_LANG_MINI_DECLARATION_H
#define SC_LANG_MINI_DECLARATION_H

#include "lang/mini/symbol.h"

/* Gives a param, an op or a proc a new cell, and puts it on its symbol's roster. */
void sc_declare(sc_values *values, const sc_sheet *sheet, sc_operand phrase);

/* Computing a declaration's cell says what is wrong with it. */
extern const sc_cell_kind sc_declaration_kind;

/* Frees the cell that an operand may have from when it was part of something else. */
void sc_operand_forget(sc_evaluator *evaluator, sc_operand operand);

#endif
