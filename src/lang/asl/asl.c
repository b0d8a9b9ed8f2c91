/* The machine as a whole: its bill, its limits, and what concerns all its states at once. */
#include "lang/asl/part.h"

enum { NEAR_HISTORY_LIMIT = SC_HISTORY_LIMIT / 5 * 4 };

static sc_attribute result_names[SC_ASL_RESULT_COUNT] = {
    {"reliability", SC_TYPE_NUMBER}, {"failure", SC_TYPE_MAP},      {"cost", SC_TYPE_NUMBER},
    {"time", SC_TYPE_NUMBER},        {"time_high", SC_TYPE_NUMBER}, {"transitions", SC_TYPE_NUMBER}};

const sc_record sc_asl_results = {result_names, SC_ASL_RESULT_COUNT, SC_ASL_RESULT_COUNT};

const sc_value *sc_asl_values(const sc_asl *asl) { return asl->results; }

static void list_scope(sc_evaluator *evaluator, sc_cell *cell) {
  sc_fields machine;
  sc_json_fields(evaluator, sc_whole_text(cell->tree), &machine);
  if (machine.at[SC_KEY_StartAt].tree || machine.at[SC_KEY_States].tree)
    sc_add_part((sc_asl *)cell, &sc_scope_kind, machine.whole);
}

static void check_limit(sc_evaluator *evaluator, const sc_fields *machine, sc_number value, unsigned limit,
                        const char *code, const char *before, const char *after) {
  if (sc_compare(evaluator->working, value, sc_whole(evaluator->working, limit)) <= 0) return;
  sc_buffer text = {0};
  sc_write_rounded(&text, round(sc_approximate(evaluator->working, value)), DBL_DIG);
  sc_note_warning(evaluator, sc_json_span(machine->at[SC_KEY_StartAt]), code, "%s %s %s", before,
                  sc_buffer_string(&text), after);
  sc_vector_free(&text);
}

/* A template's type is put there. One that is only known on deployment is for the profile to give. */
static bool says_express(sc_evaluator *evaluator, const sc_fields *machine) {
  sc_operand type = machine->at[SC_KEY_ExecutionType];
  sc_number given;
  if (sc_json_says(evaluator, type, "${type}") &&
      !sc_read_value(evaluator, sc_intern(&evaluator->names, sc_slice_of(sc_prices[SC_IS_EXPRESS].name)),
                     &given))
    sc_note_warning(evaluator, sc_terminal_in(machine->whole, 0), "unknown-value",
                    "this machine's type is not known until it is deployed, so it is billed as Standard; "
                    "give `param express` as 0 or 1");
  return sc_json_says(evaluator, type, "EXPRESS");
}

static bool compute(sc_evaluator *evaluator, sc_cell *cell) {
  sc_asl *asl = (sc_asl *)cell;
  sc_domain *domain = evaluator->working;
  if (!evaluator->child_count) {
    sc_note_error(evaluator, sc_json_span(sc_whole_text(cell->tree)), "no-workflow",
                  "this is no Step Functions definition, which is an object with \"StartAt\" and \"States\"");
    return false;
  }
  sc_number prices[SC_PRICE_COUNT];
  for (sc_price price = 0; price < SC_PRICE_COUNT; price++) prices[price] = sc_read_price(evaluator, price);
  sc_fields machine;
  sc_json_fields(evaluator, sc_whole_text(cell->tree), &machine);
  bool is_express = says_express(evaluator, &machine) || sc_sign(domain, prices[SC_IS_EXPRESS]) != 0;

  sc_summary run = sc_child_part(evaluator, 0)->summary;
  sc_number *rewards = run.rewards;
  sc_check_timeout(evaluator, &machine, rewards[SC_TIME]);
  if (is_express) {
    sc_bill_as_express(evaluator, &run);
    check_limit(evaluator, &machine, rewards[SC_TIME], SC_EXPRESS_SECONDS, "timeout", "the expected time,",
                "s, exceeds the five minutes of an Express workflow");
  } else {
    sc_summary_earn(domain, &run, SC_TRANSITIONS, prices[SC_TRANSITION_OVERHEAD]);
    sc_summary_earn(domain, &run, SC_COST,
                    sc_multiply(domain, rewards[SC_TRANSITIONS], prices[SC_TRANSITION_PRICE]));
    sc_summary_earn(domain, &run, SC_EVENTS, sc_whole(domain, SC_EVENTS_OF_A_RUN));
    check_limit(evaluator, &machine, rewards[SC_EVENTS], NEAR_HISTORY_LIMIT, "history-limit",
                "a run is expected to record about", "events, and AWS fails it at 25,000");
  }
  sc_summary_replace(domain, &asl->summary, &run);
  run = asl->summary;
  const sc_value results[] = {{run.success},      {.map = run.failures},   {rewards[SC_COST]},
                              {rewards[SC_TIME]}, {rewards[SC_TIME_HIGH]}, {rewards[SC_TRANSITIONS]}};
  memcpy(asl->results, results, sizeof asl->results);
  return true;
}

static void destroy(sc_evaluator *evaluator, sc_cell *cell) {
  sc_summary_drop(evaluator->working, &((sc_asl *)cell)->summary);
  free(cell);
}

static const sc_cell_kind machine_kind = {
    .list_children = list_scope, .compute = compute, .destroy = destroy};

sc_asl *sc_asl_new(sc_evaluator *evaluator, sc_tree *tree) {
  sc_asl *asl = sc_new(sc_asl);
  *asl = (sc_asl){.cell = {.kind = &machine_kind, .tree = tree}, .evaluator = evaluator};
  return asl;
}

void sc_asl_free(sc_asl *asl) {
  if (asl) sc_cell_free(asl->evaluator, &asl->cell);
}

/* ---- A pass over all states ---- */

enum { IS_STATE = 1, IS_ASSUMED = 2 };

static void survey_state(sc_placed_cell placed, sc_diagnostics *diagnostics, sc_entries *assumed) {
  const sc_machine_part *state = (const sc_machine_part *)placed.cell;
  if (state->name->mark & IS_STATE)
    sc_error(diagnostics, &placed.cell->tree->text, sc_token_span(sc_first_token(sc_cell_place(placed))),
             "declared-twice", "another state is called '%s' too; a name must be unique in the whole machine",
             state->name->text);
  state->name->mark |= IS_STATE;
  sc_each (value, &state->assumed) {
    if (!(value->name->mark & IS_ASSUMED)) sc_push(assumed, *value);
    value->name->mark |= IS_ASSUMED;
  }
}

/* An edit can turn a state into a mere member of some object. Its cell would go on using the profile. */
static void free_parts_out_of_use(sc_asl *asl) {
  for (sc_machine_part *part = asl->parts, *next; part; part = next) {
    next = part->next;
    if (part->name) part->name->mark = 0;
    if (part->is_in_use)
      part->is_in_use = false;
    else
      sc_cell_free(asl->evaluator, &part->cell);
  }
}

static void survey(sc_asl *asl, sc_diagnostics *diagnostics, sc_entries *assumed) {
  sc_evaluator *evaluator = asl->evaluator;
  SC_VECTOR(sc_placed_cell) pending = {0};
  for (sc_push(&pending, (sc_placed_cell){&asl->cell, 0}); pending.count;) {
    sc_placed_cell placed = sc_pop(&pending);
    if (placed.cell->kind == &sc_state_kind) survey_state(placed, diagnostics, assumed);
    if (placed.cell->kind == &sc_state_kind && !((sc_machine_part *)placed.cell)->has_scopes) continue;
    for (size_t first = sc_list_children(evaluator, placed); evaluator->needs.count > first;) {
      sc_push(&pending, sc_pop(&evaluator->needs));
      ((sc_machine_part *)sc_last(&pending)->cell)->is_in_use = true;
    }
  }
  sc_vector_free(&pending);
  sc_each (value, assumed) value->name->mark = 0;
  free_parts_out_of_use(asl);
}

sc_cell *sc_asl_evaluate(sc_asl *asl, sc_diagnostics *diagnostics, sc_entries *assumed) {
  sc_cell_invalidate(asl->evaluator, &asl->cell);
  sc_evaluate(asl->evaluator, &asl->cell);
  survey(asl, diagnostics, assumed);
  return &asl->cell;
}
