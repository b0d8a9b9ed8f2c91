/* Expressions, by precedence climbing. */
#include "attr/note.h"
#include "lang/prism/cursor.h"

typedef enum level {
  IMPLICATION = 1,
  EQUIVALENCE,
  DISJUNCTION,
  CONJUNCTION,
  NEGATION,
  EQUALITY,
  RELATION,
  SUM,
  PRODUCT,
  POWER,
  SIGN
} level;

typedef struct infix {
  const char *text;
  level level;
  uint8_t kind, orders;
  bool is_associative;
} infix;

static const infix infixes[] = {
    {"=>", IMPLICATION, SC_TERM_OR, 0, false},
    {"<=>", EQUIVALENCE, SC_TERM_COMPARE, SC_EQUAL, false},
    {"|", DISJUNCTION, SC_TERM_OR, 0, true},
    {"&", CONJUNCTION, SC_TERM_AND, 0, true},
    {"=", EQUALITY, SC_TERM_COMPARE, SC_EQUAL, false},
    {"!=", EQUALITY, SC_TERM_COMPARE, SC_LESS | SC_GREATER, false},
    {"<", RELATION, SC_TERM_COMPARE, SC_LESS, false},
    {"<=", RELATION, SC_TERM_COMPARE, SC_LESS | SC_EQUAL, false},
    {">", RELATION, SC_TERM_COMPARE, SC_GREATER, false},
    {">=", RELATION, SC_TERM_COMPARE, SC_GREATER | SC_EQUAL, false},
    {"+", SUM, SC_ADD, 0, true},
    {"-", SUM, SC_SUBTRACT, 0, false},
    {"*", PRODUCT, SC_MULTIPLY, 0, true},
    {"/", PRODUCT, SC_DIVIDE, 0, false},
    {"^", POWER, SC_TERM_POWER, 0, false},
};

static const struct function {
  const char *name;
  uint8_t kind;
  size_t arguments; /* 0 for any number */
} functions[] = {{"min", SC_MINIMUM, 0},       {"max", SC_MAXIMUM, 0},       {"floor", SC_TERM_FLOOR, 1},
                 {"ceil", SC_TERM_CEILING, 1}, {"round", SC_TERM_ROUND, 1},  {"pow", SC_TERM_POWER, 2},
                 {"mod", SC_TERM_MODULO, 2},   {"log", SC_TERM_LOGARITHM, 2}};

typedef SC_VECTOR(sc_term *) terms;

sc_term *sc_term_since(sc_cursor *cursor, sc_site start, unsigned kind, sc_term *first, sc_term *second) {
  return sc_term_new(cursor->model, (sc_term){(uint8_t)kind, .operands = {first, second},
                                              .site = sc_site_since(cursor, start)});
}

/* A balanced tree, so that a long row of them is not a deep one. */
static sc_term *join(sc_model *model, unsigned kind, sc_term *const *operands, size_t count) {
  if (count == 1) return operands[0];
  sc_term *left = join(model, kind, operands, count / 2),
          *right = join(model, kind, operands + count / 2, count - count / 2);
  sc_site site = {
      left->site.text,
      sc_span_between(left->site.span.offset, SC_MAX(sc_span_end(right->site.span), left->site.span.offset))};
  return sc_term_new(model, (sc_term){(uint8_t)kind, .operands = {left, right}, .site = site});
}

static const infix *next_infix(const sc_cursor *cursor) {
  for (size_t i = 0; cursor->next.kind == SC_WORD_SYMBOL && i < SC_COUNT(infixes); i++)
    if (sc_sees(cursor, infixes[i].text)) return &infixes[i];
  return NULL;
}

unsigned sc_take_relation(sc_cursor *cursor) {
  const infix *next = next_infix(cursor);
  if (!next || next->level != RELATION) return 0;
  sc_take_any(cursor);
  return next->orders;
}

/* ---- Operands ---- */

static sc_term *parse_number(sc_cursor *cursor) {
  sc_model *model = cursor->model;
  sc_site site = sc_next_site(cursor);
  sc_slice text = sc_take_any(cursor);
  enum { MOST_DIGITS = 18 };
  if (text.length <= MOST_DIGITS && strspn(text.bytes, "0123456789") == text.length)
    return sc_term_of_whole(model, site, SC_WHOLE, strtoll(text.bytes, NULL, 10));
  sc_number number = sc_hold(model->exact, sc_decimal(model->exact, text));
  if (model->exact->trouble)
    sc_model_error(model, site, "too-large", "%s", sc_trouble_message(model->exact->trouble));
  return sc_term_new(model, (sc_term){SC_TERM_LITERAL, SC_REAL, .number = number, .site = site});
}

/* function '(' expression {',' expression} ')'  |  'func' '(' function ',' expression {',' expression} ')' */
static sc_term *parse_call(sc_cursor *cursor) {
  sc_site start = sc_next_site(cursor);
  bool is_old_style = sc_sees(cursor, "func") && sc_sees_ahead(cursor, 1, "(");
  const struct function *called = NULL;
  for (size_t i = 0; i < SC_COUNT(functions); i++)
    if (sc_sees_ahead(cursor, is_old_style ? 2 : 0, functions[i].name)) called = &functions[i];
  if (!called || !(is_old_style || sc_sees_ahead(cursor, 1, "("))) return NULL;
  for (int i = 0; i < (is_old_style ? 3 : 1); i++) sc_take_any(cursor);
  sc_expect(cursor, is_old_style ? "," : "(");
  terms arguments = {0};
  do sc_push(&arguments, sc_parse_expression(cursor));
  while (sc_take(cursor, ","));
  sc_expect(cursor, ")");
  if (called->arguments && arguments.count != called->arguments)
    sc_model_error(cursor->model, sc_site_since(cursor, start), "syntax", "'%s' takes %s", called->name,
                   called->arguments == 1 ? "one argument" : "two arguments");
  sc_term *call = called->arguments == 1
                      ? sc_term_since(cursor, start, called->kind, arguments.items[0], NULL)
                      : join(cursor->model, called->kind, arguments.items, arguments.count);
  call->site = sc_site_since(cursor, start);
  sc_vector_free(&arguments);
  return call;
}

static sc_term *parse_primary(sc_cursor *cursor) {
  sc_site start = sc_next_site(cursor);
  if (cursor->next.kind == SC_WORD_NUMBER) return parse_number(cursor);
  if (sc_take(cursor, "true")) return sc_term_of_whole(cursor->model, start, SC_TRUTH, true);
  if (sc_take(cursor, "false")) return sc_term_of_whole(cursor->model, start, SC_TRUTH, false);
  if (sc_take(cursor, "(")) {
    sc_term *inner = cursor->reads_properties ? sc_parse_path(cursor) : sc_parse_expression(cursor);
    sc_expect(cursor, ")");
    inner->site = sc_site_since(cursor, start);
    return inner;
  }
  sc_term *special = cursor->reads_properties ? sc_parse_query(cursor) : NULL;
  if (special || (special = parse_call(cursor))) return special;
  bool is_label = cursor->next.kind == SC_WORD_QUOTED;
  if (!is_label && cursor->next.kind != SC_WORD_NAME) sc_cursor_expected(cursor, "an expression");
  sc_name *name = (is_label ? sc_take_quoted : sc_take_name)(cursor).name;
  return sc_term_new(cursor->model, (sc_term){SC_TERM_NAME, .name = name, .site = start});
}

/* ---- Operators ---- */

static sc_term *parse_from(sc_cursor *cursor, level loosest);

static bool descend(sc_cursor *cursor) {
  if (++cursor->depth <= SC_DEEPEST_TERM) return true;
  sc_model_too_deep(cursor->model, sc_next_site(cursor));
  return false;
}

static sc_term *parse_operand(sc_cursor *cursor) {
  sc_site start = sc_next_site(cursor);
  if (sc_take(cursor, "!"))
    return sc_term_since(cursor, start, SC_TERM_NOT, parse_from(cursor, NEGATION), NULL);
  if (!sc_take(cursor, "-")) return parse_primary(cursor);
  sc_term *zero = sc_term_of_whole(cursor->model, start, SC_WHOLE, 0);
  return sc_term_since(cursor, start, SC_SUBTRACT, zero, parse_from(cursor, SIGN));
}

static sc_term *parse_row(sc_cursor *cursor, sc_term *first, const infix *joint) {
  terms operands = {0};
  sc_push(&operands, first);
  while (sc_take(cursor, joint->text)) sc_push(&operands, parse_from(cursor, joint->level + 1));
  sc_term *row = join(cursor->model, joint->kind, operands.items, operands.count);
  sc_vector_free(&operands);
  return row;
}

/* The tools that read this language do not agree on how `=>` and `^` group. */
static sc_term *parse_pair(sc_cursor *cursor, sc_term *left, const infix *joint) {
  sc_site start = left->site;
  if (joint->level == IMPLICATION) left = sc_term_since(cursor, start, SC_TERM_NOT, left, NULL);
  sc_take_any(cursor);
  sc_term *pair = sc_term_since(cursor, start, joint->kind, left, parse_from(cursor, joint->level + 1));
  pair->detail = joint->orders;
  if ((joint->level == IMPLICATION || joint->level == POWER) && sc_sees(cursor, joint->text))
    sc_model_error(cursor->model, sc_next_site(cursor), "syntax",
                   "a second '%s' needs parentheses, to say which comes first", joint->text);
  return pair;
}

static sc_term *parse_from(sc_cursor *cursor, level loosest) {
  sc_term *left = descend(cursor) ? parse_operand(cursor)
                                  : sc_term_of_whole(cursor->model, sc_next_site(cursor), SC_WHOLE, 0);
  for (const infix *joint; (joint = next_infix(cursor)) && joint->level >= loosest;)
    left = (joint->is_associative ? parse_row : parse_pair)(cursor, left, joint);
  cursor->depth--;
  return left;
}

sc_term *sc_parse_sum(sc_cursor *cursor) { return parse_from(cursor, SUM); }

/* implication ['?' implication ':' expression] */
sc_term *sc_parse_expression(sc_cursor *cursor) {
  sc_term *condition = parse_from(cursor, IMPLICATION);
  if (!sc_take(cursor, "?") || !descend(cursor)) return condition;
  sc_term *first = sc_parse_expression(cursor);
  sc_expect(cursor, ":");
  sc_term *second = sc_parse_expression(cursor);
  cursor->depth--;
  return sc_term_new(cursor->model, (sc_term){SC_TERM_CHOOSE, .operands = {condition, first, second},
                                              .site = sc_site_since(cursor, condition->site)});
}
