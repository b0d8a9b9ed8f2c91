/* The cell of a scope, which solves the graph of its states. While it does, the mark of a state's name is the
 * state's index from 1. */
#include "lang/asl/part.h"
#include "markov/chain.h"

static void list_states(sc_evaluator *evaluator, sc_cell *cell) {
  sc_fields fields;
  sc_json_fields(evaluator, sc_current_operand(evaluator), &fields);
  if (!sc_json_is(fields.at[SC_KEY_States], "object")) return;
  sc_each_item (members, sc_json_contents(fields.at[SC_KEY_States]))
    sc_add_part(((sc_machine_part *)cell)->asl, &sc_state_kind, members.item);
}

static uint32_t index_of(const sc_name *state) { return (uint32_t)state->mark - 1; }

static sc_span label_of(const sc_evaluator *evaluator, size_t index) {
  return sc_token_span(sc_first_token(sc_cell_place(evaluator->children[index])));
}

static void complain_of_target(sc_evaluator *evaluator, const sc_name *target, sc_span span) {
  sc_spelling spelling = {.written = target->text};
  for (size_t i = 0; i < evaluator->child_count; i++)
    sc_spelling_offer(&spelling, sc_child_part(evaluator, i)->name->text);
  sc_note_suggest_nearest(
      sc_note_error(evaluator, span, "unknown-state", "no state of this scope is called '%s'", target->text),
      &spelling);
}

static void check_arrows(sc_evaluator *evaluator) {
  for (size_t i = 0, found = 0; i < evaluator->child_count; i++)
    sc_each (arrow, &sc_child_part(evaluator, i)->arrows)
      if (!arrow->target->mark && found++ < SC_DIAGNOSTIC_LIMIT)
        complain_of_target(evaluator, arrow->target,
                           (sc_span){evaluator->children[i].offset + arrow->span.offset, arrow->span.length});
}

static void check_reach(sc_evaluator *evaluator, uint32_t start) {
  bool *is_reached = sc_new_array(bool, evaluator->child_count);
  sc_indices pending = {0};
  is_reached[start] = true;
  for (sc_push(&pending, start); pending.count;) {
    const sc_machine_part *state = sc_child_part(evaluator, sc_pop(&pending));
    sc_each (arrow, &state->arrows) {
      if (!is_reached[index_of(arrow->target)]) sc_push(&pending, index_of(arrow->target));
      is_reached[index_of(arrow->target)] = true;
    }
  }
  for (size_t i = 0, found = 0; i < evaluator->child_count; i++)
    if (!is_reached[i] && found++ < SC_DIAGNOSTIC_LIMIT)
      sc_note_warning(evaluator, label_of(evaluator, i), "unreachable", "nothing leads to '%s'",
                      sc_child_part(evaluator, i)->name->text);
  sc_vector_free(&pending);
  free(is_reached);
}

static sc_chain *chain_of(sc_evaluator *evaluator) {
  sc_domain *domain = evaluator->working;
  sc_chain *chain = sc_chain_new(domain, (uint32_t)evaluator->child_count);
  for (uint32_t i = 0; i < evaluator->child_count; i++) {
    const sc_machine_part *state = sc_child_part(evaluator, i);
    sc_each_entry (move, state->moves) sc_chain_add_move(chain, i, index_of(move->name), move->value);
    sc_chain_set_exit(chain, i,
                      sc_add(domain, state->summary.success, sc_map_total(domain, state->summary.failures)));
  }
  return chain;
}

static sc_summary add_up(sc_evaluator *evaluator, const sc_number *visits) {
  sc_domain *domain = evaluator->working;
  sc_summary all = sc_summary_of_nothing(domain);
  sc_entries failures = {0};
  all.success = domain->zero;
  for (size_t i = 0; i < evaluator->child_count; i++) {
    const sc_summary *state = &sc_child_part(evaluator, i)->summary;
    all.success = sc_add_product(domain, all.success, visits[i], state->success);
    sc_map_spread(domain, state->failures, visits[i], &failures);
    sc_summary_spend(domain, &all, visits[i], state);
  }
  all.failures = sc_map_gather(domain, &failures);
  sc_summary_settle(domain, &all);
  return all;
}

static bool solve(sc_evaluator *evaluator, sc_machine_part *scope, uint32_t start) {
  sc_chain *chain = chain_of(evaluator);
  sc_number *visits = sc_new_array(sc_number, evaluator->child_count);
  uint32_t trap = 0;
  sc_solution solution = sc_chain_solve(chain, start, visits, &trap);
  sc_summary summary = add_up(evaluator, visits);
  if (solution == SC_TRAPPED)
    sc_note_error(evaluator, label_of(evaluator, trap), "endless-loop",
                  "'%s' is in a loop that can be entered and never left",
                  sc_child_part(evaluator, trap)->name->text);
  if (solution == SC_TANGLED)
    sc_note_error(evaluator, label_of(evaluator, start), "too-large",
                  "the states from here on form too many loops to solve");
  sc_chain_free(chain);
  free(visits);
  return sc_summary_replace(evaluator->working, &scope->summary, &summary);
}

static bool compute(sc_evaluator *evaluator, sc_cell *cell) {
  sc_operand object = sc_current_operand(evaluator);
  sc_fields fields;
  if (!sc_json_expect_object(evaluator, object, "a branch or a processor", &fields) ||
      !sc_json_require(evaluator, &fields, SC_KEY_States, "object", sc_json_span(object)) ||
      !sc_json_require(evaluator, &fields, SC_KEY_StartAt, "string", sc_json_span(object)))
    return false;
  for (size_t i = evaluator->child_count; i > 0; i--) sc_child_part(evaluator, i - 1)->name->mark = i;
  const sc_name *start = sc_json_name(evaluator, fields.at[SC_KEY_StartAt]);
  if (!start->mark) complain_of_target(evaluator, start, sc_json_span(fields.at[SC_KEY_StartAt]));
  check_arrows(evaluator);
  if (!cell->has_failed) check_reach(evaluator, index_of(start));
  bool changed = !cell->has_failed && solve(evaluator, (sc_machine_part *)cell, index_of(start));
  for (size_t i = 0; i < evaluator->child_count; i++) sc_child_part(evaluator, i)->name->mark = 0;
  return changed;
}

const sc_cell_kind sc_scope_kind = {
    .list_children = list_states, .compute = compute, .destroy = sc_part_destroy, .reads_subtree = true};
