#include "report/notation.h"

#include "base/unicode.h"

static const char *const usual_forms[SC_FORMULA_KINDS] = {
    [SC_ADD] = "@01 + @11",
    [SC_SUBTRACT] = "@01 - @12",
    [SC_MULTIPLY] = "@02 * @12",
    [SC_DIVIDE] = "@02 / @13",
    [SC_MINIMUM] = "min(@00, @10)",
    [SC_MAXIMUM] = "max(@00, @10)",
    [SC_FORMULA_AT_MOST] = "at_most(@20, @10, @00)",
    [SC_FORMULA_MORE_THAN] = "more_than(@20, @10, @00)",
    [SC_FORMULA_GUARD] = "",
};

static const char *form_of(const sc_listing *listing, unsigned kind) {
  return listing->notation->forms[kind] ? listing->notation->forms[kind] : usual_forms[kind];
}

/* Adds a step's expression, in brackets unless its binding is at least that. */
static void write_operand(const sc_listing *listing, uint32_t step, sc_binding least, sc_buffer *to) {
  const char *const *brackets = listing->notation->brackets;
  bool is_loose = listing->bindings[step] < least;
  if (is_loose) sc_buffer_add_string(to, brackets[0]);
  sc_buffer_add_string(to, listing->texts[step]);
  if (is_loose) sc_buffer_add_string(to, brackets[1]);
}

static sc_binding write_step(const sc_listing *listing, size_t index, sc_buffer *to) {
  sc_tape_step step = listing->tape->steps.items[index];
  const sc_formula *formula = listing->tape->formulas.items[index];
  if (step.kind == SC_FORMULA_SYMBOL) {
    listing->notation->write_input(listing, step.operands[0], to);
    return SC_BINDS_AS_ATOM;
  }
  if (step.kind == SC_FORMULA_CONSTANT) {
    if (formula->value < 0) sc_push(to, '-');
    sc_binding binding = listing->notation->write_constant(formula, to);
    return formula->value < 0 ? SC_BINDS_LOOSELY : binding;
  }
  for (const char *at = form_of(listing, step.kind); *at; at += *at == '@' ? 3 : 1) {
    if (*at == '@')
      write_operand(listing, step.operands[at[1] - '0'], (sc_binding)(at[2] - '0'), to);
    else
      sc_push(to, *at);
  }
  if (step.kind == SC_ADD || step.kind == SC_SUBTRACT) return SC_BINDS_AS_SUM;
  return step.kind == SC_MULTIPLY || (step.kind == SC_DIVIDE && !listing->notation->divides_as_atom)
             ? SC_BINDS_AS_PRODUCT
             : SC_BINDS_AS_ATOM;
}

static uint32_t *count_uses(const sc_listing *listing) {
  const sc_tape *tape = listing->tape;
  uint32_t *uses = sc_new_array(uint32_t, tape->steps.count);
  sc_each (output, &tape->outputs) uses[output->step] = 1;
  sc_each (step, &tape->steps) {
    if (step->kind == SC_FORMULA_GUARD) uses[step->operands[0]]++, uses[step->operands[1]]++;
    for (const char *at = sc_formula_arity(step->kind) ? form_of(listing, step->kind) : "";
         (at = strchr(at, '@')); at++)
      uses[step->operands[at[1] - '0']]++;
  }
  return uses;
}

/* Empties the buffer. A block fills from its end. */
static char *store(sc_listing *listing, sc_buffer *text) {
  enum { BLOCK = 1 << 16 };
  size_t size = text->count + 1;
  if (size > listing->room) sc_push(&listing->blocks, sc_allocate(listing->room = SC_MAX(size, BLOCK)));
  listing->room -= size;
  char *stored = memcpy(*sc_last(&listing->blocks) + listing->room, sc_buffer_string(text), size);
  text->count = 0;
  return stored;
}

void sc_listing_make(sc_listing *listing) {
  const sc_tape *tape = listing->tape;
  const sc_notation *notation = listing->notation;
  const uint32_t *uses = listing->uses = count_uses(listing);
  bool *is_operand = sc_new_array(bool, tape->steps.count);
  sc_each (step, &tape->steps)
    for (size_t i = 0; i < sc_formula_arity(step->kind); i++) is_operand[step->operands[i]] = true;
  listing->texts = sc_new_array(char *, tape->steps.count);
  listing->bindings = sc_new_array(uint8_t, tape->steps.count);
  sc_buffer text = {0};
  for (size_t i = 0; i < tape->steps.count; i++) {
    listing->bindings[i] = (uint8_t)write_step(listing, i, &text);
    bool is_long = text.count > (uses[i] > 1 ? notation->longest_repeated : notation->longest);
    if (is_long && is_operand[i] && sc_formula_arity(tape->steps.items[i].kind)) {
      sc_push(&listing->terms, store(listing, &text));
      notation->write_term(listing, listing->terms.count, &text);
      listing->bindings[i] = SC_BINDS_AS_ATOM;
    }
    listing->texts[i] = store(listing, &text);
  }
  sc_vector_free(&text);
  free(is_operand);
}

void sc_listing_free(sc_listing *listing) {
  sc_strings_free(&listing->blocks);
  free(listing->texts);
  free(listing->bindings);
  free(listing->uses);
  sc_vector_free(&listing->terms);
}

/* ---- Constants and strings ---- */

enum { MOST_DIGITS = 24 };

static void write_whole(sc_buffer *to, mpz_srcptr whole) {
  sc_reserve(to, mpz_sizeinbase(whole, 10) + 2);
  to->count += strlen(mpz_get_str(to->items + to->count, 10, whole));
}

/* Adds nothing unless the decimal comes to an end. */
static void write_decimal(sc_buffer *to, mpq_srcptr size) {
  mpz_t rest, five;
  mpz_init(rest);
  mpz_init_set_ui(five, 5);
  size_t twos = mpz_scan1(mpq_denref(size), 0), fives = mpz_remove(rest, mpq_denref(size), five),
         places = SC_MAX(twos, fives);
  if (mpz_sizeinbase(rest, 2) == twos + 1) {
    sc_buffer digits = {0};
    mpz_ui_pow_ui(rest, 10, places);
    mpz_mul(rest, rest, mpq_numref(size));
    mpz_divexact(rest, rest, mpq_denref(size));
    write_whole(&digits, rest);
    size_t whole = digits.count > places ? digits.count - places : 0;
    sc_buffer_format(to, "%.*s%s", (int)SC_MAX(whole, 1), whole ? digits.items : "0", places ? "." : "");
    for (size_t i = digits.count; i < places; i++) sc_push(to, '0');
    sc_buffer_add_string(to, digits.items + whole);
    sc_vector_free(&digits);
  }
  mpz_clears(rest, five, NULL);
}

sc_binding sc_write_magnitude(sc_buffer *to, mpq_srcptr value, bool may_round) {
  mpq_t size;
  mpq_init(size);
  mpq_abs(size, value);
  size_t start = to->count;
  write_decimal(to, size);
  bool is_fraction = to->count == start;
  if (is_fraction) {
    write_whole(to, mpq_numref(size));
    sc_push(to, '/');
    write_whole(to, mpq_denref(size));
  }
  if (may_round && to->count - start > MOST_DIGITS) {
    to->count = start;
    is_fraction = false;
    sc_write_double(to, sc_nearest_double(size));
  }
  mpq_clear(size);
  return is_fraction ? SC_BINDS_AS_PRODUCT : SC_BINDS_AS_ATOM;
}

char *sc_unique_identifier(sc_names *taken, const char *start, const char *name) {
  sc_buffer made = {0};
  sc_buffer_add_string(&made, start);
  for (const char *at = name; *at; at++) {
    bool is_kept = (*at >= '0' && *at <= '9') || ((*at | 0x20) >= 'a' && (*at | 0x20) <= 'z');
    if (is_kept || *sc_last(&made) != '_') sc_push(&made, (char)(is_kept ? *at : '_'));
  }
  sc_name *base = sc_intern(taken, sc_buffer_slice(&made));
  /* No name gives two underscores in a row. */
  if (base->mark++) sc_buffer_format(&made, "__%zu", base->mark);
  return sc_buffer_take(&made);
}

void sc_write_ascii_string(sc_buffer *to, const char *text) {
  sc_push(to, '"');
  for (sc_slice rest = sc_slice_of(text); rest.length;) {
    uint32_t code_point = SC_REPLACEMENT_CHARACTER;
    size_t length = sc_utf8_read(rest, &code_point);
    if (!length) code_point = SC_REPLACEMENT_CHARACTER, length = 1;
    if (code_point == '"' || code_point == '\\') sc_push(to, '\\');
    if (code_point >= ' ' && code_point <= '~')
      sc_push(to, (char)code_point);
    else
      sc_buffer_format(to, code_point > 0xFFFF ? "\\U%08X" : "\\u%04X", code_point);
    rest = (sc_slice){rest.bytes + length, rest.length - length};
  }
  sc_push(to, '"');
}

void sc_write_numbered_input(const sc_listing *listing, size_t input, sc_buffer *to) {
  (void)listing;
  sc_buffer_format(to, "x%zu", input);
}

void sc_write_numbered_term(const sc_listing *listing, size_t number, sc_buffer *to) {
  (void)listing;
  sc_push(to, 't');
  sc_buffer_add_whole(to, number);
}

/* Such a fraction has been a double, and has no short decimal to look for. */
static bool is_long_binary_fraction(mpq_srcptr value) {
  size_t twos = mpz_scan1(mpq_denref(value), 0);
  return twos > MOST_DIGITS && mpz_sizeinbase(mpq_denref(value), 2) == twos + 1;
}

void sc_write_literal(sc_buffer *to, double value, const char *none, const char *infinite,
                      const char *negative) {
  size_t start = to->count;
  if (!isfinite(value)) {
    sc_buffer_add_string(to, isnan(value) ? none : value > 0 ? infinite : negative);
    return;
  }
  sc_write_double(to, value);
  if (!strpbrk(sc_buffer_string(to) + start, ".e")) sc_buffer_add_string(to, ".0");
}

sc_binding sc_write_constant(const sc_formula *constant, sc_buffer *to) {
  mpq_srcptr exact =
      constant->kind == SC_FORMULA_CONSTANT ? sc_fractions.fraction(NULL, constant->exact) : NULL;
  if (exact && !is_long_binary_fraction(exact)) return sc_write_magnitude(to, exact, true);
  if (exact)
    sc_write_rounded(to, fabs(constant->value), DBL_DECIMAL_DIG);
  else
    sc_write_double(to, fabs(constant->value));
  return SC_BINDS_AS_ATOM;
}
