/* Compiles the expressions of a schema. */
#include "attr/compiler.h"

typedef struct builtin {
  const char *name, *parameters;
  sc_type result;
  sc_opcode opcode;
  uint16_t c;
} builtin;

/* The first that fits is taken, so a calculation stays exact for as long as its operands are. */
#define ARITHMETIC(name, ...)                                                                                \
  {name, "xx", SC_TYPE_EXACT, __VA_ARGS__}, { name, "nn", SC_TYPE_NUMBER, __VA_ARGS__ }
#define RELATION(name, orders)                                                                               \
  {name, "xx", SC_TYPE_TRUTH, SC_OP_COMPARE, orders}, { name, "nn", SC_TYPE_TRUTH, SC_OP_COMPARE, orders }

static const builtin builtins[] = {
    ARITHMETIC("+", SC_OP_ADD, 0),
    ARITHMETIC("*", SC_OP_MULTIPLY, 0),
    ARITHMETIC("-", SC_OP_APPLY, SC_SUBTRACT),
    ARITHMETIC("/", SC_OP_APPLY, SC_DIVIDE),
    ARITHMETIC("min", SC_OP_APPLY, SC_MINIMUM),
    ARITHMETIC("max", SC_OP_APPLY, SC_MAXIMUM),
    RELATION("<", SC_LESS),
    RELATION("<=", SC_LESS | SC_EQUAL),
    RELATION("==", SC_EQUAL),
    RELATION("!=", SC_LESS | SC_GREATER),
    RELATION(">=", SC_EQUAL | SC_GREATER),
    RELATION(">", SC_GREATER),
    {"and", "bb", SC_TYPE_TRUTH, SC_OP_AND, 0},
    {"or", "bb", SC_TYPE_TRUTH, SC_OP_OR, 0},
    {"not", "b", SC_TYPE_TRUTH, SC_OP_NOT, 0},
    {"whole", "x", SC_TYPE_TRUTH, SC_OP_WHOLE, 0},
    {"decimal", "t", SC_TYPE_EXACT, SC_OP_DECIMAL, 0},
    {"probability", "nn", SC_TYPE_NUMBER, SC_OP_PROBABILITY, 0},
    {"power", "nnx", SC_TYPE_NUMBER, SC_OP_POWER, 0},
    {"geometric", "nnx", SC_TYPE_NUMBER, SC_OP_GEOMETRIC, 0},
    {"[", "wn", SC_TYPE_MAP, SC_OP_ENTRY, 0},
    {"+", "mm", SC_TYPE_MAP, SC_OP_MERGE, 0},
    {"*", "nm", SC_TYPE_MAP, SC_OP_SCALE, 0},
    {"total", "m", SC_TYPE_NUMBER, SC_OP_TOTAL, 0},
    {"pick", "mm", SC_TYPE_MAP, SC_OP_PICK, 0},
    {"without", "mm", SC_TYPE_MAP, SC_OP_WITHOUT, 0},
};

static sc_register emit(sc_compiler *compiler, const sc_part *at, sc_type type, sc_instruction instruction) {
  sc_register result = sc_new_register(compiler, at, type);
  instruction.to = result.reg;
  sc_emit(compiler, at, instruction);
  return result;
}

static bool converts(sc_type given, sc_type wanted) {
  if (wanted == SC_TYPE_NAME) return given == wanted || given == SC_TYPE_TOKEN || given == SC_TYPE_FIELD;
  return given == wanted || (given == SC_TYPE_EXACT && wanted == SC_TYPE_NUMBER);
}

sc_register sc_compile_conversion(sc_compiler *compiler, const sc_part *at, sc_register term,
                                  sc_type wanted) {
  if (!converts(term.type, wanted))
    return sc_compile_error(compiler, at, "type", "this is %s, where %s is needed", sc_type_name(term.type),
                            sc_type_name(wanted));
  if (term.type == wanted || term.type == SC_TYPE_FIELD) return term;
  sc_instruction *maker = sc_maker_of(compiler, term);
  if (maker && maker->opcode == SC_OP_CONSTANT) {
    maker->b = 1;
    return (sc_register){wanted, term.reg, SC_NONE, SC_NONE};
  }
  return emit(compiler, at, wanted,
              (sc_instruction){.opcode = wanted == SC_TYPE_NAME ? SC_OP_INTERN : SC_OP_LOWER, .a = term.reg});
}

static bool fits(const builtin *function, const sc_register *arguments, size_t count) {
  if (strlen(function->parameters) != count) return false;
  for (size_t i = 0; i < count; i++)
    if (!converts(arguments[i].type, (sc_type)function->parameters[i])) return false;
  return true;
}

/* Makes one instruction of a sum and the product that has just been made for it, if it is such a sum. */
static bool join_product(sc_compiler *compiler, const builtin *function, const sc_register *arguments) {
  bool is_sum = function->opcode == SC_OP_ADD || function->opcode == SC_OP_MERGE;
  if (!is_sum || arguments[0].type != function->result || arguments[1].type != function->result) return false;
  sc_instruction *maker = sc_maker_of(compiler, arguments[1]);
  if (!maker || (maker->opcode != SC_OP_MULTIPLY && maker->opcode != SC_OP_SCALE)) return false;
  maker->opcode = maker->opcode == SC_OP_SCALE ? SC_OP_MIX : SC_OP_ADD_PRODUCT;
  maker->c = arguments[0].reg;
  return true;
}

/* Likewise for a probability and the total that has just been made for its rest. */
static bool join_total(sc_compiler *compiler, const builtin *function, const sc_register *arguments) {
  if (function->opcode != SC_OP_PROBABILITY || arguments[0].type != SC_TYPE_NUMBER) return false;
  sc_instruction *maker = sc_maker_of(compiler, arguments[1]);
  if (!maker || maker->opcode != SC_OP_TOTAL) return false;
  *maker = (sc_instruction){SC_OP_PROBABILITY_BESIDE, .to = maker->to, .a = arguments[0].reg, .b = maker->a};
  return true;
}

static sc_register apply(sc_compiler *compiler, const sc_part *at, const builtin *function,
                         const sc_register *arguments) {
  if (join_product(compiler, function, arguments) || join_total(compiler, function, arguments))
    return arguments[1];
  uint16_t registers[SC_ARGUMENT_LIMIT] = {0, 0, function->c};
  if (function->opcode == SC_OP_COMPARE) registers[2] += (uint16_t)(8 * compiler->purpose);
  for (size_t i = 0; function->parameters[i]; i++) {
    registers[i] = sc_compile_conversion(compiler, at, arguments[i], (sc_type)function->parameters[i]).reg;
    if (function->parameters[i] == SC_TYPE_FIELD)
      sc_push(&compiler->schema->fields,
              sc_copy_string(compiler->schema->constants.items[arguments[i].record].text));
  }
  return emit(compiler, at, function->result,
              (sc_instruction){(uint8_t)function->opcode, function->parameters[0] == SC_TYPE_EXACT, 0,
                               registers[0], registers[1], registers[2]});
}

static sc_register apply_external(sc_compiler *compiler, const sc_part *at, const builtin *function,
                                  const sc_register *arguments) {
  const sc_schema *schema = compiler->schema;
  const char *nonterminal = schema->externals[function->c].nonterminal;
  if (compiler->rule && compiler->rule->kind != SC_RULE_PLAIN)
    return sc_compile_error(compiler, at, "misplaced", "a list or an empty rule cannot look names up");
  sc_register result = apply(compiler, at, function, arguments);
  if (nonterminal)
    result.record = schema->record_of[sc_grammar_find_nonterminal(schema->grammar, sc_slice_of(nonterminal))];
  if (nonterminal && result.record == SC_NONE) result.type = SC_TYPE_NOTHING;
  return result;
}

static sc_register complain_of_arguments(sc_compiler *compiler, const sc_part *at, const char *parameters,
                                         const sc_register *arguments, size_t count) {
  sc_buffer message = {0};
  for (size_t i = 0; parameters[i]; i++) {
    sc_buffer_separate(&message, i, strlen(parameters), "and");
    sc_buffer_add_string(&message, sc_type_name((sc_type)parameters[i]));
  }
  sc_buffer_add_string(&message, count ? ", but is given " : ", but is given nothing");
  for (size_t i = 0; i < count; i++) {
    sc_buffer_separate(&message, i, count, "and");
    sc_buffer_add_string(&message, sc_type_name(arguments[i].type));
  }
  sc_register nothing = sc_compile_error(compiler, at, "type", "this takes %s", sc_buffer_string(&message));
  sc_vector_free(&message);
  return nothing;
}

/* The built-in functions and then the external ones, until it returns false. */
static bool get_function(const sc_compiler *compiler, size_t index, builtin *function) {
  if (index < SC_COUNT(builtins)) {
    *function = builtins[index];
    return true;
  }
  index -= SC_COUNT(builtins);
  const sc_external *external = &compiler->schema->externals[index];
  *function =
      (builtin){external->name, external->parameters, external->result, SC_OP_EXTERNAL, (uint16_t)index};
  return external->name != NULL;
}

static sc_register complain_of_function(sc_compiler *compiler, const sc_part *at) {
  char *written = sc_copy_bytes(sc_part_text(at).bytes, at->head.length);
  sc_spelling spelling = {.written = written};
  builtin function;
  for (size_t i = 0; get_function(compiler, i, &function); i++) sc_spelling_offer(&spelling, function.name);
  sc_register nothing = sc_compile_unknown(compiler, at, "function", &spelling);
  free(written);
  return nothing;
}

sc_register sc_compile_function(sc_compiler *compiler, const sc_part *at, sc_slice name,
                                const sc_register *arguments, size_t count) {
  const char *parameters = NULL;
  builtin function;
  for (size_t i = 0; get_function(compiler, i, &function); i++) {
    if (!sc_slice_is(name, function.name)) continue;
    if (fits(&function, arguments, count))
      return (function.opcode == SC_OP_EXTERNAL ? apply_external : apply)(compiler, at, &function, arguments);
    if (!parameters || parameters[0] == SC_TYPE_EXACT) parameters = function.parameters;
  }
  return parameters ? complain_of_arguments(compiler, at, parameters, arguments, count)
                    : complain_of_function(compiler, at);
}

/* Takes `text`. The term of a name in quotes has its constant's index for a record. */
static sc_register constant(sc_compiler *compiler, const sc_part *at, sc_type type, char *text) {
  sc_schema *schema = compiler->schema;
  uint16_t index = 0;
  while (index < schema->constants.count && (schema->constants.items[index].type != type ||
                                             strcmp(schema->constants.items[index].text, text) != 0))
    index++;
  if (index < schema->constants.count)
    free(text);
  else
    sc_push(&schema->constants, (sc_constant){type, text});
  sc_register term = emit(compiler, at, type == SC_TYPE_NAME ? SC_TYPE_FIELD : type,
                          (sc_instruction){.opcode = SC_OP_CONSTANT, .a = index});
  term.record = index;
  return term;
}

static sc_register number(sc_compiler *compiler, const sc_part *at) {
  char *text = sc_copy_bytes(sc_part_text(at).bytes, at->head.length);
  const char *exponent = strpbrk(text, "eE");
  if (at->head.length > DBL_MAX_10_EXP || (exponent && strlen(exponent) > strlen("e-300")))
    sc_compile_error(compiler, at, "too-large", "this number has too many digits");
  return constant(compiler, at, SC_TYPE_EXACT, text);
}

/* repeat(rule, phrase, count) */
static sc_register repetition(sc_compiler *compiler, const sc_part *call) {
  const sc_schema *schema = compiler->schema;
  uint16_t rule =
      call->count == 3 ? sc_grammar_find_rule(schema->grammar, sc_part_text(call->first)) : SC_NONE;
  if (rule == SC_NONE || schema->grammar->rules.items[rule].kind != SC_RULE_LIST ||
      !schema->equations[rule].is_given)
    return sc_compile_error(compiler, call, "type",
                            "this takes a list's rule that is given above, a phrase and a count");
  if (compiler->rule && compiler->rule->kind == SC_RULE_LIST)
    return sc_compile_error(compiler, call, "misplaced", "a list's rule cannot repeat another");
  sc_register phrase = sc_compile_expression(compiler, call->first->next);
  sc_register count =
      sc_compile_conversion(compiler, call->last, sc_compile_expression(compiler, call->last), SC_TYPE_EXACT);
  if (phrase.type != SC_TYPE_RECORD || phrase.record != schema->equations[rule].record)
    return sc_compile_error(compiler, call->first->next, "type",
                            "this lacks the attributes of that list's items");
  sc_register result = emit(compiler, call, SC_TYPE_RECORD,
                            (sc_instruction){SC_OP_REPEAT, false, 0, phrase.reg, count.reg, rule});
  result.record = phrase.record;
  sc_each (attribute, &schema->records.items[phrase.record]) sc_new_register(compiler, call, attribute->type);
  return result;
}

static sc_register call(sc_compiler *compiler, const sc_part *at) {
  if (sc_part_is(at, "repeat")) return repetition(compiler, at);
  if (at->count > SC_ARGUMENT_LIMIT)
    return sc_compile_error(compiler, at, "type", "no function takes so many arguments");
  sc_register arguments[SC_ARGUMENT_LIMIT] = {0};
  size_t count = 0;
  if (sc_part_is(at, "-") && at->count == 1)
    arguments[count++] = constant(compiler, at, SC_TYPE_EXACT, sc_copy_string("0"));
  sc_each_part (argument, at) arguments[count++] = sc_compile_expression(compiler, argument);
  return sc_compile_function(compiler, at, sc_part_text(at), arguments, count);
}

static sc_register complain_of_attribute(sc_compiler *compiler, const sc_part *at, const sc_record *record,
                                         const char *what) {
  char *written = sc_copy_bytes(sc_part_text(at).bytes, at->head.length);
  sc_spelling spelling = {.written = written};
  sc_each (attribute, record) sc_spelling_offer(&spelling, attribute->name);
  sc_register nothing = sc_compile_unknown(compiler, at, what, &spelling);
  free(written);
  return nothing;
}

static sc_register variable(sc_compiler *compiler, const sc_part *at) {
  for (size_t i = compiler->variables.count; i-- > compiler->first_variable;) {
    const sc_variable *known = &compiler->variables.items[i];
    if (known->name.length == at->head.length &&
        !memcmp(known->name.bytes, sc_part_text(at).bytes, at->head.length))
      return known->term;
  }
  const sc_record *own = sc_own_record(compiler);
  uint16_t index = sc_record_find(own, sc_part_text(at));
  if (index == SC_NONE) return complain_of_attribute(compiler, at, own, "operand, variable or attribute");
  return (sc_register){own->items[index].type, index, SC_NONE, SC_NONE};
}

static sc_register attribute(sc_compiler *compiler, const sc_part *at) {
  sc_register phrase =
      sc_compile_conversion(compiler, at->first, sc_compile_expression(compiler, at->first), SC_TYPE_RECORD);
  if (phrase.type != SC_TYPE_RECORD) return phrase;
  const sc_record *record = &compiler->schema->records.items[phrase.record];
  uint16_t index = sc_record_find(record, sc_part_text(at));
  if (index == SC_NONE) return complain_of_attribute(compiler, at, record, "attribute of that phrase");
  return emit(compiler, at, record->items[index].type,
              (sc_instruction){.opcode = SC_OP_ATTRIBUTE, .a = phrase.reg, .b = index});
}

sc_register sc_compile_expression(sc_compiler *compiler, const sc_part *expression) {
  switch (expression->form) {
  case SC_FORM_NUMBER: return number(compiler, expression);
  case SC_FORM_STRING:
    return constant(compiler, expression, SC_TYPE_NAME,
                    sc_scanner_unquote(expression->scanner, expression->head));
  case SC_FORM_DOT: return attribute(compiler, expression);
  case SC_FORM_CALL: return call(compiler, expression);
  case SC_FORM_MAP:
    if (expression->count) return call(compiler, expression);
    return emit(compiler, expression, SC_TYPE_MAP, (sc_instruction){.opcode = SC_OP_EMPTY});
  default: return variable(compiler, expression);
  }
}
