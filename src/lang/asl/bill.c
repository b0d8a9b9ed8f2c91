/* Prices and time limits, which both a state and the machine answer to. */
#include "lang/asl/part.h"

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
  sc_operand timeout = sc_field(fields, SC_KEY_TimeoutSeconds);
  if (!sc_is_literal(evaluator, timeout)) return;
  sc_number limit = sc_lower(evaluator->working, evaluator->exact, sc_json_number(evaluator, timeout));
  if (sc_compare(evaluator->working, time, limit) <= 0) return;
  sc_buffer text = {0};
  sc_write_rounded(&text, sc_approximate(evaluator->working, time), 4);
  sc_note_warning(evaluator, sc_json_span(timeout), "timeout",
                  "the expected time, %s s, exceeds this TimeoutSeconds", sc_buffer_string(&text));
  sc_vector_free(&text);
}
