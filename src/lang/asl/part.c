#include "lang/asl/part.h"

#include "base/table.h"

void sc_add_part(sc_asl *asl, const sc_cell_kind *kind, sc_operand operand) {
  sc_node *node = sc_operand_node(operand);
  if (!node->cell) {
    sc_machine_part *part = sc_pool_take(&asl->evaluator->pool, sizeof *part);
    *part = (sc_machine_part){.cell.kind = kind, .asl = asl, .nonterminal = operand.nonterminal};
    DL_APPEND(asl->parts, part);
    sc_cell_attach(asl->evaluator, &part->cell, operand.tree, node);
  }
  sc_add_child(asl->evaluator, node->cell, operand.place.offset);
}

void sc_part_clear(sc_evaluator *evaluator, sc_machine_part *part) {
  sc_each (arrow, &part->arrows) sc_name_drop(arrow->target);
  sc_each (value, &part->assumed) {
    sc_name_drop(value->name);
    sc_drop(evaluator->exact, value->value);
  }
  sc_vector_free(&part->arrows);
  sc_vector_free(&part->assumed);
}

void sc_part_destroy(sc_evaluator *evaluator, sc_cell *cell) {
  sc_machine_part *part = (sc_machine_part *)cell;
  sc_part_clear(evaluator, part);
  sc_summary_drop(evaluator->working, &part->summary);
  sc_map_drop(evaluator->working, part->moves);
  sc_drop(evaluator->working, part->succeeds);
  sc_map_drop(evaluator->working, part->raises);
  sc_name_drop(part->name);
  DL_DELETE(part->asl->parts, part);
  sc_pool_give(&evaluator->pool, part, sizeof *part);
}

bool sc_asl_is_state(const sc_cell *cell) { return cell->kind == &sc_state_kind; }

const sc_record *sc_asl_attributes(const sc_cell *cell, sc_value values[SC_ASL_ATTRIBUTE_COUNT]) {
  static sc_attribute names[] = {{"next", SC_TYPE_MAP},          {"success", SC_TYPE_NUMBER},
                                 {"failure", SC_TYPE_MAP},       {"cost", SC_TYPE_NUMBER},
                                 {"time", SC_TYPE_NUMBER},       {"time_high", SC_TYPE_NUMBER},
                                 {"transitions", SC_TYPE_NUMBER}};
  static const sc_record record = {names, SC_COUNT(names), SC_COUNT(names)};
  if (cell->kind->destroy != sc_part_destroy) return NULL;
  const sc_machine_part *part = (const sc_machine_part *)cell;
  values[0].map = part->moves;
  values[1].number = part->summary.success;
  values[2].map = part->summary.failures;
  for (size_t i = SC_COST; i <= SC_TRANSITIONS; i++) values[3 + i].number = part->summary.rewards[i];
  return &record;
}

sc_number sc_read_price(sc_evaluator *evaluator, sc_price price) {
  sc_domain *exact = evaluator->exact;
  sc_name *name = sc_intern(&evaluator->names, sc_slice_of(sc_prices[price].name));
  sc_number value;
  if (!sc_read_value(evaluator, name, &value)) value = sc_decimal(exact, sc_slice_of(sc_prices[price].value));
  if (price == SC_IS_EXPRESS) value = sc_as_constant(exact, value);
  if (sc_is_negative(exact, value))
    sc_note_error(evaluator, sc_current_span(evaluator), "out-of-range", "'%s' cannot be negative",
                  name->text);
  if (price == SC_IS_EXPRESS && sc_sign(exact, value) > 0 && sc_compare(exact, value, exact->one) != 0)
    sc_note_error(evaluator, sc_current_span(evaluator), "out-of-range", "'%s' is either 0 or 1", name->text);
  return sc_lower(evaluator->working, exact, value);
}

void sc_bill_as_express(sc_evaluator *evaluator, sc_summary *run) {
  sc_domain *domain = evaluator->working;
  sc_number request = sc_read_price(evaluator, SC_REQUEST_PRICE),
            second = sc_read_price(evaluator, SC_SECOND_PRICE);
  sc_summary_earn(domain, run, SC_COST, sc_add_product(domain, request, run->rewards[SC_TIME], second));
  run->rewards[SC_TRANSITIONS] = domain->zero;
}

void sc_check_timeout(sc_evaluator *evaluator, const sc_fields *fields, sc_number time) {
  sc_operand timeout = fields->at[SC_KEY_TimeoutSeconds];
  if (!sc_json_is(timeout, "number")) return;
  sc_number limit = sc_lower(evaluator->working, evaluator->exact,
                             sc_decimal(evaluator->exact, sc_token_text(timeout.tree, timeout.place)));
  if (sc_compare(evaluator->working, time, limit) <= 0) return;
  sc_buffer text = {0};
  sc_write_rounded(&text, sc_approximate(evaluator->working, time), 4);
  sc_note_warning(evaluator, sc_json_span(timeout), "timeout",
                  "the expected time, %s s, exceeds this TimeoutSeconds", sc_buffer_string(&text));
  sc_vector_free(&text);
}
