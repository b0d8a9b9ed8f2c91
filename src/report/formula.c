/* Formulas as plain text. */
#include "report/formula.h"

#include "base/unicode.h"
#include "report/json.h"

const char *sc_relation_text(unsigned orders) {
  static const char *const texts[] = {"", "<", "==", "<=", ">", "!=", ">="};
  return texts[orders];
}

static bool is_letter(char byte) { return (byte | 0x20) >= 'a' && (byte | 0x20) <= 'z'; }

void sc_write_name(sc_buffer *to, const char *name) {
  bool is_plain = *name != '\0', starts_word = true;
  for (const char *at = name; *at; starts_word = *at++ == '.')
    is_plain &= is_letter(*at) || *at == '_' ||
                (!starts_word && ((*at >= '0' && *at <= '9') || (*at == '.' && at[1])));
  if (is_plain)
    sc_buffer_add_string(to, name);
  else
    sc_buffer_add_quoted(to, sc_slice_of(name));
}

static void write_input(const sc_listing *listing, size_t input, sc_buffer *to) {
  sc_write_name(to, sc_tape_input(listing->tape, input)->name->text);
}

static void write_term(const sc_listing *listing, size_t number, sc_buffer *to) {
  sc_buffer_add_string(to, listing->context);
  sc_buffer_add_whole(to, number);
}

static const sc_notation plain = {.brackets = {"(", ")"},
                                  .write_input = write_input,
                                  .write_term = write_term,
                                  .write_constant = sc_write_constant,
                                  .longest = 56,
                                  .longest_repeated = 16};

static bool looks_like_term(const char *name, const char *prefix) {
  const char *rest = sc_starts_with(name, prefix) ? name + strlen(prefix) : "";
  return *rest && !rest[strspn(rest, "0123456789")];
}

/* Terms are t1, t2, ..., or t_1 and so on if a value has such a name. The caller frees the context. */
static sc_listing listing_of(const sc_tape *tape) {
  sc_buffer prefix = {0};
  sc_push(&prefix, 't');
  for (size_t i = 0; i < tape->inputs.count;) {
    bool clashes = looks_like_term(sc_tape_input(tape, i)->name->text, sc_buffer_string(&prefix));
    if (clashes) sc_push(&prefix, '_');
    i = clashes ? 0 : i + 1;
  }
  sc_listing listing = {.notation = &plain, .tape = tape, .context = sc_buffer_take(&prefix)};
  sc_listing_make(&listing);
  return listing;
}

static void free_listing(sc_listing *listing) {
  free((char *)listing->context);
  sc_listing_free(listing);
}

/* A result that equals an earlier one is given as that. */
static const char *text_of(const sc_listing *listing, const sc_output *output) {
  for (const sc_output *earlier = listing->tape->outputs.items; earlier < output; earlier++)
    if (earlier->step == output->step && listing->bindings[output->step] != SC_BINDS_AS_ATOM)
      return earlier->name;
  return listing->texts[output->step];
}

/* What the formulas do not allow, for the caller to free. */
static char *violation_of(const sc_listing *listing, uint32_t guard) {
  sc_tape_step step = listing->tape->steps.items[guard];
  unsigned orders = ~step.orders & SC_ANY_ORDER;
  return sc_format("%s %s %s", listing->texts[step.operands[0]],
                   orders == SC_EQUAL ? "=" : sc_relation_text(orders), listing->texts[step.operands[1]]);
}

static void write_line(sc_page *page, const char *indent, const char *name, const char *text) {
  sc_buffer_add_string(&page->text, indent);
  sc_page_add(page, SC_BOLD, sc_slice_of(name));
  sc_buffer_add_string(&page->text, " = ");
  sc_page_add(page, SC_PLAIN, sc_slice_of(text));
  sc_page_end_line(page);
}

void sc_write_formulas(sc_page *page, const sc_tape *tape) {
  sc_listing listing = listing_of(tape);
  sc_buffer name = {0};
  sc_each (output, &tape->outputs) {
    name.count = 0;
    sc_write_name(&name, output->name);
    write_line(page, "", sc_buffer_string(&name), text_of(&listing, output));
  }
  if (listing.terms.count) sc_buffer_add_string(&page->text, "\nwhere\n");
  for (size_t i = 0; i < listing.terms.count; i++) {
    name.count = 0;
    write_term(&listing, i + 1, &name);
    write_line(page, "  ", sc_buffer_string(&name), listing.terms.items[i]);
  }
  if (tape->guards.count)
    sc_buffer_add_string(&page->text, "\nnot valid where (as when a loop is never left)\n");
  sc_each (guard, &tape->guards) {
    char *violation = violation_of(&listing, *guard);
    sc_page_format(page, SC_PLAIN, "  %s", violation);
    sc_page_end_line(page);
    free(violation);
  }
  sc_vector_free(&name);
  free_listing(&listing);
}

static void put_terms_and_guards(sc_buffer *to, const sc_listing *listing) {
  sc_buffer name = {0};
  sc_put_open(to, "terms", '{');
  for (size_t i = 0; i < listing->terms.count; i++) {
    name.count = 0;
    write_term(listing, i + 1, &name);
    sc_put_string(to, sc_buffer_string(&name), listing->terms.items[i]);
  }
  sc_push(to, '}');
  sc_put_open(to, "not_valid_where", '[');
  sc_each (guard, &listing->tape->guards) {
    char *violation = violation_of(listing, *guard);
    sc_put_string(to, NULL, violation);
    free(violation);
  }
  sc_push(to, ']');
  sc_vector_free(&name);
}

void sc_put_validity(sc_buffer *to, const sc_tape *tape) {
  sc_listing listing = listing_of(tape);
  put_terms_and_guards(to, &listing);
  free_listing(&listing);
}

void sc_write_formulas_json(sc_page *page, const sc_outcome *outcome, const sc_tape *tape) {
  sc_listing listing = listing_of(tape);
  sc_buffer *to = &page->text;
  sc_put_start_outcome(to, outcome);
  sc_put_open(to, "formulas", '{');
  sc_each (output, &tape->outputs) sc_put_string(to, output->name, listing.texts[output->step]);
  sc_push(to, '}');
  put_terms_and_guards(to, &listing);
  sc_put_end_outcome(to, outcome);
  free_listing(&listing);
}

/* ---- Expanded ---- */

static void write_monomial(sc_buffer *to, const sc_tape *tape, const sc_monomial *term) {
  size_t start = to->count;
  bool is_unit = mpz_cmpabs(mpq_numref(term->coefficient), mpq_denref(term->coefficient)) == 0;
  if (!is_unit || !term->degree) sc_write_magnitude(to, term->coefficient, false);
  for (size_t i = 0; i < tape->inputs.count; i++) {
    if (!term->powers[i]) continue;
    if (to->count > start) sc_push(to, '*');
    sc_write_name(to, sc_tape_input(tape, i)->name->text);
    if (term->powers[i] > 1) sc_buffer_format(to, "^%lu", term->powers[i]);
  }
}

void sc_write_polynomial(sc_buffer *to, const sc_tape *tape, const sc_polynomial *polynomial) {
  if (!polynomial->count) sc_push(to, '0');
  sc_each (term, polynomial) {
    bool is_negative = mpq_sgn(term->coefficient) < 0;
    sc_buffer_add_string(to, term != polynomial->items ? (is_negative ? " - " : " + ")
                             : is_negative             ? "-"
                                                       : "");
    write_monomial(to, tape, term);
  }
}

void sc_write_quotient(sc_buffer *to, const sc_tape *tape, const sc_quotient *quotient) {
  bool divides = sc_last(&quotient->denominator)->degree > 0;
  if (divides) sc_push(to, '(');
  sc_write_polynomial(to, tape, &quotient->numerator);
  if (!divides) return;
  sc_buffer_add_string(to, ") / (");
  sc_write_polynomial(to, tape, &quotient->denominator);
  sc_push(to, ')');
}
