/* The cell of a group of states, which merges the regions of its children. */
#include "lang/asl/graph.h"

/* A region while it takes in others. Its passages are the last of the graph, and one that has led to a region
 * which is now merged has no arrows. A merged region's head has lost its position. */
typedef struct growth {
  sc_domain *domain;
  sc_graph *graph;
  sc_region region;
  sc_entries failures;
  sc_indices ready; /* the passages that have all the entrances of their targets */
} growth;

static sc_region *region_of(const growth *self, const sc_label *head) {
  return head->region ? &self->graph->regions.items[head->region - 1] : NULL;
}

static bool is_only_way_in(const growth *self, const sc_passage *passage) {
  const sc_region *next = region_of(self, passage->target);
  return next && passage->arrows + next->loops == passage->target->entrances;
}

static void add_passage(growth *self, sc_passage added, sc_number weight) {
  sc_label *target = added.target;
  if (!target->passage) {
    sc_push(&self->graph->passages, (sc_passage){target, 0, self->domain->zero});
    target->passage = self->region.first + ++self->region.count;
  }
  sc_passage *passage = &self->graph->passages.items[target->passage - 1];
  passage->arrows += added.arrows;
  passage->probability = sc_add_product(self->domain, passage->probability, weight, added.probability);
  if (is_only_way_in(self, passage)) sc_push(&self->ready, target->passage - 1);
}

/* `runs` is how many times the added region is run, for each run of the growing one. */
static void add_region(growth *self, const sc_region *added, sc_number runs) {
  sc_summary_add(self->domain, &self->region.summary, &self->failures, runs, &added->summary);
  for (uint32_t i = 0; i < added->count; i++) {
    sc_passage passage = self->graph->passages.items[added->first + i];
    if (passage.target == self->region.head)
      self->region.loops += passage.arrows;
    else
      add_passage(self, passage, runs);
  }
}

static sc_number chance_of_leaving(const growth *self, const sc_region *region) {
  if (!region->loops) return self->domain->one;
  sc_number chance = sc_region_exit(self->domain, region);
  sc_each_passage (passage, self->graph, region) chance = sc_add(self->domain, chance, passage->probability);
  return chance;
}

/* A loop that cannot be left is for the scope to find. */
static void merge(growth *self, sc_passage *passage) {
  const sc_region *next = region_of(self, passage->target);
  sc_number leaving = chance_of_leaving(self, next);
  if (sc_sign(self->domain, leaving) == 0) return;
  sc_push(&self->graph->mergers, (sc_merger){next->head, self->region.head});
  passage->arrows = next->head->region = 0;
  add_region(self, next, sc_divide(self->domain, passage->probability, leaving));
}

static void finish(growth *self) {
  sc_passage *passages = self->graph->passages.items;
  size_t kept = self->region.first;
  for (size_t i = kept; i < self->graph->passages.count; i++) {
    passages[i].target->passage = 0;
    if (passages[i].arrows) passages[kept++] = passages[i];
  }
  self->graph->passages.count = kept;
  self->region.count = (uint32_t)kept - self->region.first;
  self->region.summary.failures = sc_map_gather(self->domain, &self->failures);
}

static bool can_grow(const growth *self, const sc_region *region) {
  sc_each_passage (passage, self->graph, region)
    if (is_only_way_in(self, passage)) return true;
  return false;
}

static void grow(growth *self, sc_region *region) {
  self->region = (sc_region){region->head, region->loops, (uint32_t)self->graph->passages.count,
                             .summary = sc_summary_of_no_runs(self->domain)};
  add_region(self, region, self->domain->one);
  while (self->ready.count) merge(self, &self->graph->passages.items[sc_pop(&self->ready)]);
  finish(self);
  *region = self->region;
}

static bool is_left(const sc_region *region) { return region->head->region; }

static sc_graph *keep(sc_domain *domain, sc_graph *merged) {
  sc_graph *kept = sc_new(sc_graph);
  sc_each (region, &merged->regions) {
    if (!is_left(region)) continue;
    sc_push(&kept->regions,
            (sc_region){region->head, region->loops, (uint32_t)kept->passages.count, .count = region->count});
    sc_summary_replace(domain, &sc_last(&kept->regions)->summary, &region->summary);
    sc_each_passage (passage, merged, region)
      sc_push(&kept->passages,
              (sc_passage){passage->target, passage->arrows, sc_hold(domain, passage->probability)});
  }
  kept->mergers = merged->mergers;
  merged->mergers.items = NULL;
  return kept;
}

/* Texts mostly follow the flow. From their end, an inner loop is closed before the one round it. */
static bool compute(sc_evaluator *evaluator, sc_cell *cell) {
  sc_machine_part *group = (sc_machine_part *)cell;
  sc_graph graph = sc_graph_open(evaluator->working, evaluator->children, evaluator->child_count);
  growth self = {.domain = evaluator->working, .graph = &graph};
  for (size_t i = graph.regions.count; i-- > 0;)
    if (is_left(&graph.regions.items[i]) && can_grow(&self, &graph.regions.items[i]))
      grow(&self, &graph.regions.items[i]);
  sc_vector_free(&self.ready);
  sc_graph_drop(evaluator->working, group->graph);
  group->graph = keep(evaluator->working, &graph);
  sc_graph_close(&graph);
  sc_find_liberties(evaluator);
  return true;
}

const sc_cell_kind sc_group_kind = {.list_children = sc_part_list_children,
                                    .compute = compute,
                                    .destroy = sc_part_destroy,
                                    .reads_subtree = true,
                                    .is_fold = true};
