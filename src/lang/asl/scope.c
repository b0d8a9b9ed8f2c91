/* The cell of a scope, which solves the graph that its groups have left. */
#include "lang/asl/graph.h"
#include "markov/chain.h"

static sc_chain *chain_of(sc_domain *domain, const sc_graph *graph) {
  sc_chain *chain = sc_chain_new(domain, (uint32_t)graph->regions.count);
  for (uint32_t i = 0; i < graph->regions.count; i++) {
    const sc_region *region = &graph->regions.items[i];
    sc_each_passage (passage, graph, region)
      sc_chain_add_move(chain, i, passage->target->region - 1, passage->probability);
    sc_chain_add_exit(chain, i, sc_region_exit(domain, region));
  }
  return chain;
}

/* A scope of one state, as many branches are, needs no chain. */
static bool is_straight(const sc_graph *graph) {
  return graph->regions.count == 1 && !graph->regions.items->loops;
}

static sc_summary sum_up(sc_domain *domain, const sc_graph *graph, const sc_number *visits) {
  sc_entries failures = {0};
  sc_summary all = sc_summary_of_no_runs(domain);
  for (size_t i = 0; i < graph->regions.count; i++)
    sc_summary_add(domain, &all, &failures, visits[i], &graph->regions.items[i].summary);
  all.failures = sc_map_gather(domain, &failures);
  sc_summary_settle(domain, &all);
  return all;
}

static sc_solution solve(sc_domain *domain, const sc_graph *graph, const sc_label *start, sc_summary *all,
                         uint32_t *trap) {
  sc_chain *chain = chain_of(domain, graph);
  sc_number *visits = sc_new_array(sc_number, graph->regions.count);
  sc_solution solution = sc_chain_count_visits(chain, start->region - 1, visits, trap);
  *all = sum_up(domain, graph, visits);
  sc_chain_free(chain);
  free(visits);
  return solution;
}

/* The regions depend on the balance of the list, and a message must not. So this takes each state alone. */
static void complain_of_trap(sc_evaluator *evaluator, const sc_label *start) {
  sc_placed_cells states = {0};
  sc_add_parts_of(&states, evaluator->current);
  sc_graph graph = sc_graph_open(evaluator->working, states.items, states.count);
  uint32_t trap = 0;
  solve(evaluator->working, &graph, start, &(sc_summary){0}, &trap);
  sc_note_error(evaluator, sc_label_span(states.items[trap]), "endless-loop",
                "'%s' is in a loop that can be entered and never left",
                sc_part_in(states.items[trap])->name->text);
  sc_graph_close(&graph);
  sc_vector_free(&states);
}

static bool has_fields(sc_evaluator *evaluator, sc_fields *fields) {
  sc_operand object = sc_part_operand(evaluator->current);
  return sc_json_expect_object(evaluator, object, "a branch or a processor", fields) &&
         sc_json_require(evaluator, fields, SC_KEY_States, SC_JSON_OBJECT, sc_json_span(object)) &&
         sc_json_require(evaluator, fields, SC_KEY_StartAt, SC_JSON_STRING, sc_json_span(object));
}

static bool compute(sc_evaluator *evaluator, sc_cell *cell) {
  sc_machine_part *scope = (sc_machine_part *)cell;
  sc_fields fields;
  if (!has_fields(evaluator, &fields)) return false;
  sc_find_liberties(evaluator);
  const sc_label *start = scope->arrows.items->label;
  sc_graph graph = sc_graph_open(evaluator->working, evaluator->children, evaluator->child_count);
  sc_summary summary = {0};
  sc_solution solution = SC_SOLVED;
  sc_check_arrows(evaluator, &graph);
  if (!cell->has_failed && is_straight(&graph)) {
    summary = sum_up(evaluator->working, &graph, &evaluator->working->one);
  } else if (!cell->has_failed) {
    sc_check_reach(evaluator, &graph, start);
    solution = solve(evaluator->working, &graph, start, &summary, &(uint32_t){0});
  }
  sc_graph_close(&graph);
  if (solution == SC_TRAPPED) complain_of_trap(evaluator, start);
  if (solution == SC_TANGLED)
    sc_note_error(evaluator, sc_json_span(sc_field(&fields, SC_KEY_StartAt)), "too-large",
                  "the states from here on form too many loops to solve");
  return !cell->has_failed && sc_summary_replace(evaluator->working, &scope->summary, &summary);
}

const sc_cell_kind sc_scope_kind = {.list_children = sc_part_list_children,
                                    .compute = compute,
                                    .destroy = sc_part_destroy,
                                    .reads_subtree = true};
