/* A workflow's diagram. Graphviz is given only numbers and sizes, and the page draws the shapes and their
 * text where it says. So no name from a user's file is ever read as DOT or as SVG. */
#ifndef SC_PAGE_CHART_H
#define SC_PAGE_CHART_H

#include "analysis/explanation.h"

/* Beyond these Graphviz may take minutes, and nobody could read what it made. */
enum { SC_MOST_CHART_PARTS = 400, SC_MOST_CHART_EDGES = 1200 };

/* Stands for no part. */
#define SC_NO_PART SIZE_MAX

typedef enum sc_look {
  SC_LOOK_STEP,
  SC_LOOK_PROC,
  SC_LOOK_DECISION,
  SC_LOOK_STOP,
  SC_LOOK_TERMINAL,
  SC_LOOK_JOINT
} sc_look;

typedef struct sc_edge {
  size_t from, to;
  const char *label; /* may be NULL */
  sc_formula *share; /* shown in place of a label; may be NULL */
  size_t group;      /* at whose border it starts; 0 if it starts at its node */
  bool is_catch;
  bool goes_back; /* to the start of a loop, which is to stay above it */
} sc_edge;

/* A part's node has the number of the part, so an edge can lead to it before it is drawn. */
typedef struct sc_chart {
  sc_workflow *twin;
  sc_explanation *explanation; /* whose tape gains the edges' shares */
  size_t node_count, edge_count, group_count, panel_count;
  sc_buffer dot, dot_edges;
  sc_buffer nodes, groups, edges; /* JSON arrays */
} sc_chart;

/* The explanation has parts, and no more than SC_MOST_CHART_PARTS. Then `dot` is the input for Graphviz. */
void sc_chart_draw(sc_chart *chart, sc_workflow *twin, sc_explanation *explanation);
void sc_chart_free(sc_chart *chart);

/* Puts the chart in an open JSON object. Returns false, and puts nothing, unless `layout` is what
 * `dot -Tjson0` makes. */
bool sc_put_chart(sc_buffer *to, sc_chart *chart, sc_slice layout);

/* ---- For each language's own file ---- */

void sc_chart_mini(sc_chart *chart);
void sc_chart_machine(sc_chart *chart);

/* The number of the part that is at a place. */
size_t sc_chart_part(const sc_chart *chart, const sc_tree *tree, sc_place place);

void sc_chart_add_part(sc_chart *chart, size_t part, sc_look look, const char *label, const char *kind);

/* Adds a node that is no part, and returns its number. */
size_t sc_chart_add_mark(sc_chart *chart, sc_look look, const char *label);

void sc_chart_add_edge(sc_chart *chart, sc_edge edge);

/* A panel is a picture of its own, which no edge leaves. The page sets them side by side as they fit. */
void sc_chart_open_panel(sc_chart *chart);
void sc_chart_close_panel(sc_chart *chart);

/* The nodes that are added until it is closed are in the group. Returns its number, from 1. */
size_t sc_chart_open_group(sc_chart *chart, size_t part, const char *label);
void sc_chart_close_group(sc_chart *chart);

#endif
