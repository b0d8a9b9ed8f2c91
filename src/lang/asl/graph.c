#include "lang/asl/graph.h"

static void add_state(sc_graph *graph, sc_domain *domain, const sc_machine_part *state) {
  sc_region region = {state->label, .first = (uint32_t)graph->passages.count, .summary = state->summary};
  sc_each (arrow, &state->arrows) {
    sc_label *target = arrow->label;
    if (target == state->label) {
      region.loops++;
    } else if (target->passage) {
      assert(graph->passages.items);
      graph->passages.items[target->passage - 1].arrows++;
    } else {
      sc_push(&graph->passages, (sc_passage){target, 1, sc_map_get(domain, state->moves, target->name)});
      target->passage = region.first + ++region.count;
    }
  }
  sc_each (arrow, &state->arrows) arrow->label->passage = 0;
  sc_push(&graph->regions, region);
}

static void add_graph(sc_graph *graph, const sc_graph *added) {
  sc_each (region, &added->regions) {
    sc_push(&graph->regions, *region);
    sc_last(&graph->regions)->first += (uint32_t)graph->passages.count;
  }
  sc_each (passage, &added->passages) sc_push(&graph->passages, *passage);
}

sc_graph sc_graph_open(sc_domain *domain, const sc_placed_cell *parts, size_t count) {
  sc_graph graph = {0};
  sc_reserve(&graph.regions, count);
  sc_reserve(&graph.passages, 2 * count);
  for (size_t i = 0; i < count; i++) {
    const sc_machine_part *part = sc_part_in(parts[i]);
    if (part->graph)
      add_graph(&graph, part->graph);
    else
      add_state(&graph, domain, part);
  }
  for (size_t i = graph.regions.count; i > 0; i--) graph.regions.items[i - 1].head->region = (uint32_t)i;
  return graph;
}

static void free_vectors(sc_graph *graph) {
  sc_vector_free(&graph->regions);
  sc_vector_free(&graph->passages);
  sc_vector_free(&graph->mergers);
}

void sc_graph_close(sc_graph *graph) {
  sc_each (region, &graph->regions) region->head->region = 0;
  free_vectors(graph);
}

void sc_graph_drop(sc_domain *domain, sc_graph *graph) {
  if (!graph) return;
  sc_each (region, &graph->regions) sc_summary_drop(domain, &region->summary);
  sc_each (passage, &graph->passages) sc_drop(domain, passage->probability);
  free_vectors(graph);
  free(graph);
}
