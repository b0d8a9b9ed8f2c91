/* Reads a requirement into the steps that calculate its two sides. */
#include "lang/mini/requirement.h"

#include "base/table.h"
#include "lang/mini/declaration.h"
#include "syntax/lexer.h"

static const char base_prefix[] = "base.";

static bool is_result(const sc_values *values, const char *name) {
  sc_each (result, values->results) {
    const char *rest = sc_starts_with(name, result->name) ? name + strlen(result->name) : NULL;
    if (rest && (!*rest || (*rest == '.' && result->type == SC_TYPE_MAP))) return true;
  }
  return false;
}

bool sc_names_result(const sc_values *values, const char *name) {
  return is_result(values, name) ||
         (sc_starts_with(name, base_prefix) && is_result(values, name + strlen(base_prefix)));
}

static void offer_results_and_values(sc_evaluator *evaluator, sc_spelling *spelling) {
  sc_each (result, sc_values_of(evaluator)->results) sc_spelling_offer(spelling, result->name);
  sc_offer_values(evaluator, spelling);
}

const char *sc_result_like(const sc_values *values, const char *name) {
  if (sc_starts_with(name, base_prefix)) name += strlen(base_prefix);
  sc_each (result, values->results)
    if (sc_is_slip_for(name, result->name)) return result->name;
  return NULL;
}

static void add_number(sc_evaluator *evaluator, sc_demand *demand, sc_number number) {
  sc_push(&demand->steps,
          (sc_postfix){.kind = SC_POSTFIX_NUMBER, .number = sc_hold(evaluator->exact, number)});
}

static void add_name(sc_evaluator *evaluator, sc_demand *demand, sc_span token) {
  const sc_values *values = sc_values_of(evaluator);
  sc_name *name = sc_intern_token(evaluator, demand->cell.tree, token);
  sc_number value;
  bool is_of_base = !is_result(values, name->text) && sc_names_result(values, name->text);
  if (is_of_base) name = sc_intern(&evaluator->names, sc_slice_of(name->text + strlen(base_prefix)));
  demand->is_about_base |= is_of_base;
  if (is_result(values, name->text))
    sc_push(&demand->steps,
            (sc_postfix){.kind = SC_POSTFIX_RESULT, .result = sc_name_hold(name), .is_of_base = is_of_base});
  else if (sc_look_up(evaluator, name, token, offer_results_and_values, &value))
    add_number(evaluator, demand, value);
}

static sc_operation operation_of(sc_operand phrase) {
  if (sc_operand_is(phrase, "add")) return SC_ADD;
  if (sc_operand_is(phrase, "multiply")) return SC_MULTIPLY;
  return sc_operand_is(phrase, "subtract") || sc_operand_is(phrase, "negate") ? SC_SUBTRACT : SC_DIVIDE;
}

/* A phrase whose steps are yet to be added; or, once its operands' have been, only its operation. */
typedef struct pending {
  sc_operand phrase;
  bool has_operands;
} pending;

static sc_number read_number(sc_evaluator *evaluator, sc_operand number) {
  return sc_number_at(evaluator, sc_token_text(number.tree, number.place), sc_token_span(number.place));
}

static void add_expression(sc_evaluator *evaluator, sc_demand *demand, sc_operand expression) {
  SC_VECTOR(pending) stack = {0};
  sc_push(&stack, (pending){expression, false});
  while (stack.count) {
    pending next = sc_pop(&stack);
    sc_operand phrase = next.phrase;
    sc_operand_forget(evaluator, phrase);
    if (next.has_operands) {
      sc_push(&demand->steps, (sc_postfix){.kind = SC_POSTFIX_APPLY, .operation = operation_of(phrase)});
    } else if (sc_operand_is(phrase, "number")) {
      add_number(evaluator, demand, read_number(evaluator, phrase));
    } else if (sc_operand_is(phrase, "reference")) {
      add_name(evaluator, demand, sc_terminal_in(phrase, 0));
    } else {
      if (!sc_operand_is(phrase, "group")) sc_push(&stack, (pending){phrase, true});
      sc_push(&stack, (pending){sc_operand_in(phrase, 1), false});
      if (sc_operand_is(phrase, "negate"))
        add_number(evaluator, demand, evaluator->exact->zero);
      else if (!sc_operand_is(phrase, "group"))
        sc_push(&stack, (pending){sc_operand_in(phrase, 0), false});
    }
  }
  sc_vector_free(&stack);
}

/* The phrase as it is written, but with one space for any spacing. */
static char *text_of(sc_operand phrase) {
  sc_buffer text = {0};
  for (uint32_t at = phrase.place.offset; at < sc_place_end(phrase.place);) {
    sc_token token = sc_lex(&phrase.tree->grammar->lexicon, &phrase.tree->text, at);
    if (text.count && token.start > at) sc_push(&text, ' ');
    sc_text_copy(&phrase.tree->text, (sc_span){token.start, token.end - token.start}, &text);
    at = token.end;
  }
  return sc_buffer_take(&text);
}

static void clear(sc_evaluator *evaluator, sc_demand *demand) {
  sc_each (step, &demand->steps) {
    sc_drop(evaluator->exact, step->number);
    sc_name_drop(step->result);
  }
  sc_vector_free(&demand->steps);
  free(demand->text);
}

/* 'require' expression RELATION expression */
static bool compute(sc_evaluator *evaluator, sc_cell *cell) {
  sc_demand *demand = (sc_demand *)cell;
  sc_operand whole = {
      .tree = cell->tree, .place = sc_cell_place(evaluator->current), .nonterminal = demand->nonterminal};
  sc_operand comparison = sc_operand_in(whole, 1);
  clear(evaluator, demand);
  demand->is_about_base = false;
  demand->text = text_of(comparison);
  add_expression(evaluator, demand, sc_operand_in(comparison, 0));
  add_expression(evaluator, demand, sc_operand_in(comparison, 1));
  sc_slice relation = sc_text_view(&cell->tree->text, sc_terminal_in(comparison, 0));
  demand->orders = (*relation.bytes == '<' ? SC_LESS : SC_GREATER) | (relation.length == 2 ? SC_EQUAL : 0);
  return false;
}

static void destroy(sc_evaluator *evaluator, sc_cell *cell) {
  sc_demand *demand = (sc_demand *)cell;
  DL_DELETE(sc_values_of(evaluator)->demands, demand);
  clear(evaluator, demand);
  for (size_t i = 0; i < 2; i++) sc_drop(evaluator->working, demand->ruling.sides[i]);
  free(demand);
}

static const sc_cell_kind demand_kind = {.compute = compute, .destroy = destroy};

bool sc_is_demanded(const sc_cell *value) {
  for (const sc_link *link = value->readers; link; link = link->next)
    if (link->reader->kind == &demand_kind) return true;
  return false;
}

void sc_demand_new(sc_values *values, const sc_sheet *sheet, sc_operand phrase) {
  sc_demand *demand = sc_new(sc_demand);
  *demand = (sc_demand){.cell.kind = &demand_kind, .sheet = sheet, .nonterminal = phrase.nonterminal};
  sc_cell_attach(values->evaluator, &demand->cell, phrase.tree, sc_operand_node(phrase));
  DL_APPEND(values->demands, demand);
}

sc_demand *sc_demand_ruled(sc_values *values, const sc_sheet *sheet, const char *text, unsigned orders,
                           sc_ruling ruling) {
  sc_demand *demand = sc_new(sc_demand);
  *demand = (sc_demand){{.kind = &demand_kind, .tree = sheet->tree},
                        ruling,
                        sheet,
                        .text = sc_copy_string(text),
                        .orders = orders};
  for (size_t i = 0; i < 2; i++) sc_hold(values->evaluator->working, ruling.sides[i]);
  DL_APPEND(values->demands, demand);
  return demand;
}

static int compare(const sc_demand *a, const sc_demand *b) {
  if (a->sheet == b->sheet && !a->cell.node) return SC_ORDER(a->ruling.span.offset, b->ruling.span.offset);
  return sc_compare_declarations(a->sheet, a->cell.node, b->sheet, b->cell.node);
}

void sc_demands_sort(sc_values *values) { DL_SORT(values->demands, compare); }
