#include "attr/machine.h"

#include "base/unicode.h"
#include "number/trials.h"

void sc_machine_open(sc_machine *machine, sc_evaluator *evaluator, const sc_schema *schema) {
  *machine = (sc_machine){.evaluator = evaluator,
                          .schema = schema,
                          .constants = sc_zeroed(schema->constants.count, sizeof *machine->constants),
                          .no_name = sc_name_hold(sc_intern(&evaluator->names, sc_slice_of("")))};
  for (size_t i = 0; i < schema->constants.count; i++) {
    sc_slice text = sc_slice_of(schema->constants.items[i].text);
    sc_value *constant = machine->constants[i];
    if (schema->constants.items[i].type == SC_TYPE_NAME) {
      constant[0].name = sc_name_hold(sc_intern(&evaluator->names, text));
    } else {
      constant[0].number = sc_hold(evaluator->exact, sc_decimal(evaluator->exact, text));
      constant[1].number = sc_lower(evaluator->working, evaluator->exact, constant[0].number);
    }
  }
}

void sc_machine_close(sc_machine *machine) {
  for (size_t i = 0; i < machine->schema->constants.count; i++)
    if (machine->schema->constants.items[i].type == SC_TYPE_EXACT)
      sc_drop(machine->evaluator->exact, machine->constants[i][0].number);
  free(machine->constants);
}

sc_name *sc_intern_token(sc_evaluator *evaluator, sc_tree *tree, sc_span token) {
  return sc_intern(&evaluator->names,
                   sc_unquote(sc_text_view(&tree->text, token), &evaluator->names.scratch));
}

static void describe_names(const sc_map *map, sc_buffer *to) {
  sc_entries entries = {0};
  sc_each_entry (entry, map) sc_push(&entries, *entry);
  sc_sort(&entries, sc_entry_compare_text);
  for (size_t i = 0; i < entries.count; i++) {
    sc_buffer_separate(to, i, entries.count, "or");
    sc_buffer_format(to, "'%s'", entries.items[i].name->text);
  }
  sc_vector_free(&entries);
}

static void describe(const sc_evaluator *evaluator, sc_type type, sc_value value, sc_buffer *to) {
  switch (type) {
  case SC_TYPE_EXACT: sc_write_number(to, evaluator->exact, value.number); break;
  case SC_TYPE_NUMBER: sc_write_double(to, sc_approximate(evaluator->working, value.number)); break;
  case SC_TYPE_MAP: describe_names(value.map, to); break;
  default: sc_buffer_format(to, "'%s'", value.name->text); break;
  }
}

static bool raise_check(sc_evaluator *evaluator, const sc_check *check, sc_run *run) {
  if (sc_trouble_of(evaluator)) return false;
  sc_buffer message = {0};
  const char *rest = check->message;
  sc_each (argument, &check->arguments) {
    const char *hole = strstr(rest, "{}");
    sc_buffer_add(&message, rest, (size_t)(hole - rest));
    describe(evaluator, argument->type, run->registers[argument->reg], &message);
    rest = hole + 2;
  }
  bool has_operand = run->operands && check->operand != SC_NONE && run->operands[check->operand].slot;
  sc_span span = has_operand ? sc_place_span(run->operands[check->operand]) : sc_current_span(evaluator);
  sc_note_add(evaluator, check->kind, span, check->code, "%s%s", sc_buffer_string(&message), rest);
  sc_vector_free(&message);
  run->is_trap |= check->kind == SC_NOTE_TRAP;
  return check->kind != SC_NOTE_ERROR;
}

/* A whole number that is at least `least`; or NULL, with trouble. */
static mpz_srcptr count_of(sc_domain *exact, sc_number count, unsigned least) {
  mpz_srcptr whole = mpq_numref(sc_fraction(exact, count));
  if (sc_is_whole(exact, count) && mpz_cmp_ui(whole, least) >= 0) return whole;
  sc_give_up(exact, SC_NOT_A_COUNT);
  return NULL;
}

static sc_streak streak(sc_evaluator *evaluator, sc_number p, sc_number rest, sc_number count) {
  mpz_srcptr n = count_of(evaluator->exact, count, 0);
  return n ? sc_streak_of(evaluator->working, (sc_chance){p, rest}, n) : (sc_streak){p, p};
}

bool sc_machine_join(sc_machine *machine, const sc_equations *equations, const sc_value *a, const sc_value *b,
                     sc_run *run) {
  size_t size = machine->schema->records.items[equations->record].count;
  run->operands = NULL;
  run->registers[size].record = a;
  run->registers[size + 1].record = b;
  return sc_machine_run(machine, equations, run);
}

static bool has_underflowed(const sc_domain *domain, const sc_record *record, const sc_value *values) {
  for (size_t i = 0; i < record->count; i++) {
    if (record->items[i].type == SC_TYPE_NUMBER && sc_has_underflowed(domain, values[i].number)) return true;
    const sc_map *map = record->items[i].type == SC_TYPE_MAP ? values[i].map : NULL;
    sc_each_entry (entry, map)
      if (sc_has_underflowed(domain, entry->value)) return true;
  }
  return false;
}

static bool can_go_on_squaring(sc_evaluator *evaluator, const sc_record *record, const sc_value *before,
                               const sc_value *after, size_t left) {
  for (size_t i = 0; i < record->count; i++) {
    sc_type type = record->items[i].type;
    if (type == SC_TYPE_NUMBER || type == SC_TYPE_EXACT)
      sc_foresee_squarings(type == SC_TYPE_EXACT ? evaluator->exact : evaluator->working, before[i].number,
                           after[i].number, left);
  }
  return !sc_trouble_of(evaluator);
}

/* A list of `count` copies of `item`, by squaring. */
static bool repeat(sc_machine *machine, const sc_equations *equations, const sc_value *item, sc_number count,
                   sc_value *result) {
  mpz_srcptr n = count_of(machine->evaluator->exact, count, 1);
  if (!n) return false;
  const sc_record *record = &machine->schema->records.items[equations->record];
  if (mpz_cmp_d(n, SC_MAGNIFYING) > 0 && has_underflowed(machine->evaluator->working, record, item)) {
    sc_give_up(machine->evaluator->working, SC_BEYOND_DOUBLES);
    return false;
  }
  size_t size = record->count * sizeof *result;
  sc_run run;
  memcpy(result, item, size);
  for (size_t bit = mpz_sizeinbase(n, 2) - 1; bit-- > 0;)
    for (int step = 0; step <= mpz_tstbit(n, bit); step++) {
      if (!sc_machine_join(machine, equations, result, step ? item : result, &run)) return false;
      if (!step && !can_go_on_squaring(machine->evaluator, record, result, run.registers, bit)) return false;
      memcpy(result, run.registers, size);
    }
  return true;
}

static void clear_attributes(const sc_machine *machine, const sc_record *record, sc_value *registers) {
  for (size_t i = 0; i < record->count; i++) switch (record->items[i].type) {
    case SC_TYPE_NUMBER: registers[i].number = machine->evaluator->working->zero; break;
    case SC_TYPE_EXACT: registers[i].number = machine->evaluator->exact->zero; break;
    case SC_TYPE_MAP: registers[i].map = NULL; break;
    default: registers[i].name = machine->no_name; break;
    }
}

/* A rule mostly uses one token as a name, several times. */
typedef struct named_token {
  sc_span token;
  sc_name *name;
} named_token;

static sc_name *name_of(const sc_machine *machine, sc_span token, named_token *last) {
  sc_evaluator *evaluator = machine->evaluator;
  if (!last->name || last->token.offset != token.offset || last->token.length != token.length)
    *last = (named_token){token, sc_intern_token(evaluator, evaluator->current.cell->tree, token)};
  return last->name;
}

bool sc_machine_run(sc_machine *machine, const sc_equations *equations, sc_run *run) {
  sc_evaluator *evaluator = machine->evaluator;
  sc_domain *exact = evaluator->exact, *working = evaluator->working;
  sc_tree *tree = evaluator->current.cell->tree;
  const sc_schema *schema = machine->schema;
  sc_value *registers = run->registers;
  clear_attributes(machine, &schema->records.items[equations->record], registers);
  named_token interned = {0};
  run->dead = 0;
  run->is_trap = false;

#define TO registers[at->to]
#define A registers[at->a]
#define B registers[at->b]
#define C registers[at->c]
#define DOMAIN (at->is_exact ? exact : working)
  const sc_instruction *code = equations->code.items,
                       *end = equations->code.count ? code + equations->code.count : code;
  for (const sc_instruction *next = code; next != end;) {
    const sc_instruction *at = next++;
    bool goes_on = true;
    switch ((sc_opcode)at->opcode) {
    case SC_OP_MOVE: TO = A; break;
    case SC_OP_CONSTANT: TO = machine->constants[at->a][at->b]; break;
    case SC_OP_EMPTY: TO.map = NULL; break;
    case SC_OP_ATTRIBUTE: TO = A.record[at->b]; break;
    case SC_OP_LOWER: TO.number = sc_lower(working, exact, A.number); break;
    case SC_OP_DECIMAL: TO.number = sc_decimal(exact, sc_text_view(&tree->text, A.token)); break;
    case SC_OP_INTERN: TO.name = name_of(machine, A.token, &interned); break;
    case SC_OP_ADD: TO.number = sc_add(DOMAIN, A.number, B.number); break;
    case SC_OP_MULTIPLY: TO.number = sc_multiply(DOMAIN, A.number, B.number); break;
    case SC_OP_ADD_PRODUCT: TO.number = sc_add_product(DOMAIN, C.number, A.number, B.number); break;
    case SC_OP_APPLY: TO.number = sc_apply(DOMAIN, (sc_operation)at->c, A.number, B.number); break;
    case SC_OP_COMPARE:
      TO.truth = sc_holds(DOMAIN, A.number, at->c % 8, B.number, (sc_purpose)(at->c / 8));
      break;
    case SC_OP_WHOLE: TO.truth = sc_is_whole(exact, A.number); break;
    case SC_OP_AND: TO.truth = A.truth && B.truth; break;
    case SC_OP_OR: TO.truth = A.truth || B.truth; break;
    case SC_OP_NOT: TO.truth = !A.truth; break;
    case SC_OP_PROBABILITY: TO.number = sc_probability(working, A.number, B.number); break;
    case SC_OP_PROBABILITY_BESIDE: TO.number = sc_probability_beside(working, A.number, B.map); break;
    case SC_OP_POWER: TO.number = streak(evaluator, A.number, B.number, C.number).power; break;
    case SC_OP_GEOMETRIC: TO.number = streak(evaluator, A.number, B.number, C.number).sum; break;
    case SC_OP_ENTRY: TO.map = sc_map_of(working, A.name, B.number); break;
    case SC_OP_MERGE: TO.map = sc_map_add(working, A.map, B.map); break;
    case SC_OP_MIX: TO.map = sc_map_mix(working, C.map, A.number, B.map); break;
    case SC_OP_SCALE: TO.map = sc_map_scale(working, B.map, A.number); break;
    case SC_OP_TOTAL: TO.number = sc_map_total(working, A.map); break;
    case SC_OP_PICK: TO.map = sc_map_select(working, A.map, B.map, true); break;
    case SC_OP_WITHOUT: TO.map = sc_map_select(working, A.map, B.map, false); break;
    case SC_OP_REPEAT:
      TO.record = &TO + 1;
      goes_on = repeat(machine, &schema->equations[at->c], A.record, B.number, &TO + 1);
      break;
    case SC_OP_EXTERNAL: goes_on = schema->externals[at->c].call(evaluator, (sc_value[]){A, B}, &TO); break;
    case SC_OP_JUMP: next = code + at->b; break;
    case SC_OP_UNLESS: next = A.truth ? next : code + at->b; break;
    case SC_OP_CHECK: goes_on = raise_check(evaluator, &schema->checks.items[at->a], run); break;
    case SC_OP_DEAD: run->dead |= UINT64_C(1) << at->a; break;
    }
    if (!goes_on) return false;
  }
#undef TO
#undef A
#undef B
#undef C
#undef DOMAIN
  return !sc_trouble_of(machine->evaluator);
}
