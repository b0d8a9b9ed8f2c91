/* The machine as a whole: its bill, its limits, and what concerns all its states at once. */
#include "lang/asl/part.h"

enum { NEAR_HISTORY_LIMIT = SC_HISTORY_LIMIT / 5 * 4 };

static sc_attribute result_names[SC_ASL_RESULT_COUNT] = {
    {"reliability", SC_TYPE_NUMBER}, {"failure", SC_TYPE_MAP},      {"cost", SC_TYPE_NUMBER},
    {"time", SC_TYPE_NUMBER},        {"time_high", SC_TYPE_NUMBER}, {"transitions", SC_TYPE_NUMBER}};

const sc_record sc_asl_results = {result_names, SC_ASL_RESULT_COUNT, SC_ASL_RESULT_COUNT};

const sc_value *sc_asl_values(const sc_asl *asl) { return asl->results; }

static void check_limit(sc_evaluator *evaluator, const sc_fields *machine, sc_number value, unsigned limit,
                        const char *code, const char *before, const char *after) {
  if (sc_compare(evaluator->working, value, sc_whole(evaluator->working, limit)) <= 0) return;
  sc_buffer text = {0};
  sc_write_rounded(&text, round(sc_approximate(evaluator->working, value)), DBL_DIG);
  sc_note_warning(evaluator, sc_json_span(sc_field(machine, SC_KEY_StartAt)), code, "%s %s %s", before,
                  sc_buffer_string(&text), after);
  sc_vector_free(&text);
}

/* A template's type is put there. One that is only known on deployment is for the profile to give. */
static bool says_express(sc_evaluator *evaluator, const sc_fields *machine) {
  sc_operand type = sc_field(machine, SC_KEY_ExecutionType);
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
  sc_find_liberties(evaluator);
  sc_number prices[SC_PRICE_COUNT];
  for (sc_price price = 0; price < SC_PRICE_COUNT; price++) prices[price] = sc_read_price(evaluator, price);
  sc_fields machine;
  sc_json_fields(evaluator, sc_whole_text(cell->tree), &machine);
  asl->is_express = says_express(evaluator, &machine) || sc_sign(domain, prices[SC_IS_EXPRESS]) != 0;

  sc_summary run = sc_child_part(evaluator, 0)->summary;
  sc_number *rewards = run.rewards;
  sc_check_timeout(evaluator, &machine, rewards[SC_TIME]);
  if (asl->is_express) {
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
  sc_summary_replace(domain, &asl->machine.summary, &run);
  run = asl->machine.summary;
  const sc_value results[] = {{run.success},      {.map = run.failures},   {rewards[SC_COST]},
                              {rewards[SC_TIME]}, {rewards[SC_TIME_HIGH]}, {rewards[SC_TRANSITIONS]}};
  memcpy(asl->results, results, sizeof asl->results);
  return true;
}

static void destroy(sc_evaluator *evaluator, sc_cell *cell) {
  sc_asl *asl = (sc_asl *)cell;
  sc_labels_settle(&asl->labels, evaluator);
  sc_summary_drop(evaluator->working, &asl->machine.summary);
  sc_vector_free(&asl->labels.touched);
  sc_policies_free(&asl->policies);
  sc_drop(evaluator->exact, asl->assumed.reliability);
  sc_drop(evaluator->exact, asl->assumed.failure);
  sc_drop(evaluator->exact, asl->assumed.time);
  sc_name_drop(asl->assumed.mode);
  free(asl);
}

static const sc_cell_kind machine_kind = {
    .list_children = sc_part_list_children, .compute = compute, .destroy = destroy};

static sc_number held_decimal(sc_domain *exact, const char *text) {
  return sc_hold(exact, sc_decimal(exact, sc_slice_of(text)));
}

sc_asl *sc_asl_new(sc_evaluator *evaluator, sc_tree *tree) {
  sc_domain *exact = evaluator->exact;
  assert(sc_grammar_find_rule(tree->grammar, sc_slice_of("true")) == SC_JSON_TRUE);
  sc_asl *asl = sc_new(sc_asl);
  *asl = (sc_asl){.machine = {.cell = {.kind = &machine_kind, .tree = tree}, .asl = asl},
                  .evaluator = evaluator,
                  .assumed = {.reliability = held_decimal(exact, "0.999"),
                              .failure = held_decimal(exact, "0.001"),
                              .time = held_decimal(exact, "0.1")}};
  return asl;
}

void sc_asl_free(sc_asl *asl) {
  if (asl) sc_cell_free(asl->evaluator, &asl->machine.cell);
}

/* ---- The states that have assumed values or namesakes ---- */

static bool has_namesake(const sc_machine_part *state) { return state->prev_namesake != state; }

/* Whether a placeholder is called after a field that a Task assumes too. */
static bool names_assumed_field(const sc_asl *asl, const sc_name *name) {
  const char *dot = strrchr(name->text, '.');
  const sc_name *owner =
      dot ? sc_names_find(&asl->evaluator->names, (sc_slice){name->text, (size_t)(dot - name->text)}) : NULL;
  const sc_label *label = owner ? owner->label : NULL;
  if (!label || !label->states) return false;
  sc_each (value, &label->states->assumed)
    if (strcmp(value->ending, dot) == 0) return true;
  return false;
}

/* A placeholder is marked once it is listed. */
static void list_assumed(const sc_machine_part *state, sc_assumptions *assumed) {
  sc_each (value, &state->assumed)
    if (*value->ending || (!names_assumed_field(state->asl, value->stem) && !value->stem->mark++))
      sc_push(assumed, *value);
}

/* Lists the assumed values, and returns the states with namesakes, both in the order of the text. It visits
 * only the parts that lead to either, or have just ceased to. */
static sc_placed_cells survey(sc_asl *asl, sc_assumptions *assumed) {
  sc_placed_cells pending = {0}, namesakes = {0};
  sc_reserve(assumed, asl->assumed.count);
  for (sc_push(&pending, (sc_placed_cell){&asl->machine.cell, 0}); pending.count;) {
    sc_placed_cell placed = sc_pop(&pending);
    sc_machine_part *part = sc_part_in(placed);
    size_t first = pending.count;
    for (sc_machine_part *child = part->children; child; child = child->next) {
      if (!child->is_noteworthy) continue;
      __builtin_prefetch(child->assumed.items);
      sc_push(&pending, sc_place_child(placed, child));
    }
    sc_reverse_from(&pending, first);
    bool is_one = part->label && (part->assumed.count || has_namesake(part));
    if (is_one) list_assumed(part, assumed);
    if (is_one && has_namesake(part)) sc_push(&namesakes, placed);
    part->is_noteworthy = is_one || pending.count > first;
  }
  sc_each (value, assumed)
    if (!*value->ending) value->stem->mark = 0;
  sc_vector_free(&pending);
  return namesakes;
}

static void report_namesakes(const sc_placed_cells *states, sc_diagnostics *diagnostics) {
  sc_each (placed, states)
    if (sc_part_in(*placed)->name->mark++)
      sc_error(diagnostics, &placed->cell->tree->text, sc_label_span(*placed), "declared-twice",
               "another state is called '%s' too; a name must be unique in the whole machine",
               sc_part_in(*placed)->name->text);
  sc_each (placed, states) sc_part_in(*placed)->name->mark = 0;
}

sc_cell *sc_asl_evaluate(sc_asl *asl, sc_diagnostics *diagnostics, sc_assumptions *assumed) {
  sc_cell *cell = &asl->machine.cell;
  sc_asl_bind(asl);
  sc_cell_invalidate(asl->evaluator, cell);
  sc_evaluate(asl->evaluator, cell);
  sc_placed_cells namesakes = survey(asl, assumed);
  report_namesakes(&namesakes, diagnostics);
  sc_vector_free(&namesakes);
  if (!cell->has_failed) sc_report_liberties(&asl->machine.liberties, &cell->tree->text, diagnostics);
  return cell;
}
