/* Where the values of an analysed workflow come from. */
#ifndef SC_ASSIST_ORIGINS_H
#define SC_ASSIST_ORIGINS_H

#include "report/terminal.h"
#include "workflow/workflow.h"

/* A row for each of the first few values that a cell and those in it read: its name, its number, and the line
 * that gives it or that it is assumed. */
void sc_write_origins(sc_page *page, sc_workflow *workflow, sc_placed_cell part);

/* The same for a param, or for the values of an op. */
void sc_write_origins_of_name(sc_page *page, sc_workflow *workflow, const char *name);

#endif
