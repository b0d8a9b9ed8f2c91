#include "page/chart.h"

#include <jansson.h>

#include "base/unicode.h"
#include "report/json.h"
#include "report/terminal.h"

enum { MOST_COLUMNS = 36, COLUMNS_OF_A_SHARE = 7 };

/* In points, which the page takes for pixels. */
static const double column_width = 7.4, points_per_inch = 72;

static const struct look {
  const char *name, *outline;
  double padding, least_width, height;
} looks[] = {
    [SC_LOOK_STEP] = {"step", "box", 28, 124, 42},         [SC_LOOK_PROC] = {"proc", "box", 36, 124, 42},
    [SC_LOOK_DECISION] = {"decision", "box", 40, 132, 42}, [SC_LOOK_STOP] = {"stop", "box", 36, 124, 42},
    [SC_LOOK_TERMINAL] = {"terminal", "box", 18, 44, 20},  [SC_LOOK_JOINT] = {"joint", "circle", 0, 8, 8},
};

/* Puts as much of a label as there is room for, and returns its width in columns. */
static size_t put_label(sc_buffer *to, const char *label) {
  sc_slice rest = sc_slice_of(label);
  size_t columns = 0;
  while (rest.length && columns < MOST_COLUMNS) {
    uint32_t code_point = 0;
    size_t length = sc_utf8_read(rest, &code_point);
    length += !length;
    columns += sc_display_width((sc_slice){rest.bytes, length});
    rest = (sc_slice){rest.bytes + length, rest.length - length};
  }
  char *shown = sc_format("%.*s%s", (int)(rest.bytes - label), label, rest.length ? "…" : "");
  sc_put_string(to, "label", shown);
  free(shown);
  return columns + (rest.length > 0);
}

/* A label of no meaning, for which Graphviz leaves room. */
static void reserve_label(sc_buffer *dot, size_t columns) {
  sc_buffer_add_string(dot, "label=\"");
  for (size_t i = 0; i < columns; i++) sc_push(dot, 'x');
  sc_push(dot, '"');
}

static void start_item(sc_buffer *to, char letter, size_t number, size_t part) {
  char *id = sc_format("%c%zu", letter, number);
  sc_put_open(to, NULL, '{');
  sc_put_string(to, "id", id);
  if (part != SC_NO_PART) sc_put_number(to, "part", (double)part);
  free(id);
}

size_t sc_chart_part(const sc_chart *chart, const sc_tree *tree, sc_place place) {
  size_t offset = sc_place_span(place).offset;
  sc_each (part, &chart->explanation->parts)
    if (part->cell && part->cell->tree == tree && part->offset == offset)
      return (size_t)(part - chart->explanation->parts.items);
  return SC_NO_PART;
}

static void add_node(sc_chart *self, size_t node, const struct look *look, const char *label,
                     const char *kind) {
  start_item(&self->nodes, 'n', node, node < self->explanation->parts.count ? node : SC_NO_PART);
  double width =
      fmax(look->least_width, look->padding + column_width * (double)put_label(&self->nodes, label));
  sc_put_string(&self->nodes, "look", look->name);
  sc_put_string(&self->nodes, "kind", kind);
  sc_push(&self->nodes, '}');
  sc_buffer_format(&self->dot, "n%zu [id=n%zu shape=%s width=%.3f height=%.3f]\n", node, node, look->outline,
                   width / points_per_inch, look->height / points_per_inch);
}

void sc_chart_add_part(sc_chart *chart, size_t part, sc_look look, const char *label, const char *kind) {
  add_node(chart, part, &looks[look], label, kind);
}

size_t sc_chart_add_mark(sc_chart *chart, sc_look look, const char *label) {
  add_node(chart, chart->node_count, &looks[look], label, "");
  return chart->node_count++;
}

void sc_chart_add_edge(sc_chart *chart, sc_edge edge) {
  sc_buffer *json = &chart->edges, *dot = &chart->dot_edges;
  start_item(json, 'e', chart->edge_count, SC_NO_PART);
  size_t columns = edge.share ? COLUMNS_OF_A_SHARE : edge.label ? put_label(json, edge.label) : 0;
  if (edge.share) sc_put_number(json, "share", sc_tape_add(&chart->explanation->tape, edge.share));
  sc_put_string(json, "look", edge.is_catch ? "catch" : "flow");
  sc_push(json, '}');
  sc_buffer_format(dot, "n%zu -> n%zu [id=e%zu weight=%d ", edge.goes_back ? edge.to : edge.from,
                   edge.goes_back ? edge.from : edge.to, chart->edge_count++,
                   edge.is_catch || edge.goes_back ? 1 : 4);
  if (edge.goes_back) sc_buffer_add_string(dot, "dir=back ");
  if (edge.group) sc_buffer_format(dot, "ltail=cluster%zu ", edge.group);
  if (columns) reserve_label(dot, columns + 1);
  sc_buffer_add_string(dot, "]\n");
}

/* Graphviz takes named subgraphs in the order of their addresses, which varies and can move the nodes. So
 * each is alone in a nameless one, and those it takes as they come. */
size_t sc_chart_open_group(sc_chart *chart, size_t part, const char *label) {
  size_t group = ++chart->group_count;
  start_item(&chart->groups, 'g', group, part);
  size_t columns = put_label(&chart->groups, label);
  sc_push(&chart->groups, '}');
  sc_buffer_format(&chart->dot, "{ id=\"\" subgraph cluster%zu { id=g%zu margin=10 ", group, group);
  reserve_label(&chart->dot, columns + (part == SC_NO_PART ? 0 : COLUMNS_OF_A_SHARE));
  sc_push(&chart->dot, '\n');
  return group;
}

void sc_chart_close_group(sc_chart *chart) { sc_buffer_add_string(&chart->dot, "} }\n"); }

void sc_chart_open_panel(sc_chart *chart) {
  chart->panel_count++;
  sc_buffer_add_string(
      &chart->dot, "digraph {\n"
                   "graph [compound=true nodesep=0.3 ranksep=0.22 labeljust=l fontname=Courier fontsize=10]\n"
                   "node [fixedsize=true label=\"\"]\n"
                   "edge [arrowsize=0.6 fontname=Courier fontsize=10]\n");
}

/* The edges come last, since one that stood inside a group would pull both of its nodes into it. */
void sc_chart_close_panel(sc_chart *chart) {
  sc_buffer_format(&chart->dot, "%s}\n", sc_buffer_string(&chart->dot_edges));
  chart->dot_edges.count = 0;
}

void sc_chart_draw(sc_chart *chart, sc_workflow *twin, sc_explanation *explanation) {
  *chart = (sc_chart){.twin = twin, .explanation = explanation, .node_count = explanation->parts.count};
  (twin->asl ? sc_chart_machine : sc_chart_mini)(chart);
}

void sc_chart_free(sc_chart *chart) {
  sc_buffer *buffers[] = {&chart->dot, &chart->dot_edges, &chart->nodes, &chart->groups, &chart->edges};
  for (size_t i = 0; i < SC_COUNT(buffers); i++) sc_vector_free(buffers[i]);
}

static void put_array(sc_buffer *to, const char *key, sc_buffer *items) {
  sc_put_open(to, key, '[');
  sc_buffer_format(to, "%s]", sc_buffer_string(items));
}

/* Adds to `places`, by their ids, what the page reads of some nodes, groups or edges. */
static void add_places(json_t *places, const json_t *items) {
  static const char *const keys[] = {"pos", "bb", "lp", "width", "height"};
  for (size_t i = 0; i < json_array_size(items); i++) {
    const json_t *item = json_array_get(items, i);
    const json_t *id = json_object_get(item, "id");
    if (!json_string_length(id)) continue;
    json_t *place = sc_allocated(json_object());
    for (size_t j = 0; j < SC_COUNT(keys); j++)
      json_object_set(place, keys[j], json_object_get(item, keys[j]));
    json_object_set_new(places, json_string_value(id), place);
  }
}

/* Sorted by id, so that the page does not depend on how Graphviz lists and numbers its items. */
static void put_panel(sc_buffer *to, const json_t *layout) {
  json_t *places = sc_allocated(json_object());
  add_places(places, json_object_get(layout, "objects"));
  add_places(places, json_object_get(layout, "edges"));
  char *sorted = sc_allocated(json_dumps(places, JSON_COMPACT | JSON_SORT_KEYS));
  sc_put_open(to, NULL, '{');
  sc_put_string(to, "bb", json_string_value(json_object_get(layout, "bb")));
  sc_buffer_format(to, ", \"places\": %s}", sorted);
  free(sorted);
  json_decref(places);
}

/* Takes one panel's layout off the front of a text. */
static bool take_layout(sc_buffer *to, sc_slice *text) {
  json_error_t end;
  json_t *layout = json_loadb(text->bytes, text->length, JSON_DISABLE_EOF_CHECK, &end);
  bool is_layout = json_is_string(json_object_get(layout, "bb"));
  if (is_layout) {
    put_panel(to, layout);
    *text = (sc_slice){text->bytes + end.position, text->length - (size_t)end.position};
  }
  json_decref(layout);
  return is_layout;
}

bool sc_put_chart(sc_buffer *to, sc_chart *chart, sc_slice layout) {
  sc_buffer panels = {0};
  bool is_whole = true;
  for (size_t i = 0; is_whole && i < chart->panel_count; i++) is_whole = take_layout(&panels, &layout);
  if (is_whole) {
    sc_put_open(to, "chart", '{');
    put_array(to, "nodes", &chart->nodes);
    put_array(to, "groups", &chart->groups);
    put_array(to, "edges", &chart->edges);
    put_array(to, "panels", &panels);
    sc_push(to, '}');
  }
  sc_vector_free(&panels);
  return is_whole;
}
