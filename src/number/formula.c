/* The arithmetic of formulas, and their decisions. */
#include "number/formula.h"

#include "number/trials.h"

enum {
  MOST_FOLDED_LIMBS = 32, /* longer constants stay as the terms that they are made of */
  MOST_DRIFT = 10000,
  MOST_TERMS = 4 * 1000 * 1000, /* made between two sweeps, or kept at one time */
  MOST_TRIALS_SPELT_OUT = 40
};

static sc_number constant(sc_domain *domain, sc_number fraction) {
  double value = sc_approximate(domain->formulas->fractions, fraction);
  return sc_as_number(sc_formula_intern(
      domain,
      (sc_formula){
          .kind = SC_FORMULA_CONSTANT, .is_constant = true, .drift = 1, .value = value, .exact = fraction}));
}

static sc_number make(sc_domain *domain, mpq_srcptr value) {
  return constant(domain, sc_fractions.make(domain->formulas->fractions, value));
}

sc_number sc_as_symbol(sc_domain *exact, sc_name *name, sc_number value) {
  sc_formula key = {.kind = SC_FORMULA_SYMBOL, .drift = 1, .value = NAN};
  key.name = name;
  if (value.object) {
    key.value = sc_formula_of(value)->value;
    key.exact = sc_formula_of(value)->exact;
  }
  return sc_as_number(sc_formula_intern(exact, key));
}

static sc_formula key_of(unsigned kind, double value, sc_formula *a, sc_formula *b) {
  return (sc_formula){.kind = (uint8_t)kind,
                      .is_constant = a->is_constant && (!b || b->is_constant),
                      .drift = a->drift,
                      .value = value,
                      .operands = {a, b}};
}

/* ---- Arithmetic ---- */

bool sc_formulas_fit(sc_domain *domain, double terms) {
  if (terms <= MOST_TERMS) return true;
  domain->formulas->has_overflowed = true;
  sc_give_up(domain, SC_FORMULA_TOO_LARGE);
  return false;
}

static bool is_short_constant(const sc_domain *domain, const sc_formula *formula) {
  if (formula->kind != SC_FORMULA_CONSTANT) return false;
  mpq_srcptr value = sc_fraction(domain->formulas->fractions, formula->exact);
  return domain == domain->formulas->exact ||
         mpz_size(mpq_numref(value)) + mpz_size(mpq_denref(value)) <= MOST_FOLDED_LIMBS;
}

/* Zeroed if there is no answer. */
static sc_number apply_exactly(sc_domain *domain, sc_operation operation, const sc_formula *a,
                               const sc_formula *b) {
  sc_domain *fractions = domain->formulas->fractions;
  if (!a->exact.object || !b->exact.object) return (sc_number){0};
  sc_number result = sc_apply(fractions, operation, a->exact, b->exact);
  sc_trouble trouble = fractions->trouble;
  fractions->trouble = SC_NO_TROUBLE;
  if (trouble == SC_TOO_LARGE && domain == domain->formulas->exact) sc_give_up(domain, trouble);
  return trouble ? (sc_number){0} : result;
}

static double apply_roughly(const sc_formulas *formulas, sc_operation operation, double a, double b) {
  if (isnan(a) || isnan(b)) return NAN;
  double result = sc_apply(formulas->doubles, operation, (sc_number){a}, (sc_number){b}).real;
  if (formulas->doubles->trouble == SC_BEYOND_DOUBLES) result = NAN;
  formulas->doubles->trouble = SC_NO_TROUBLE;
  return result;
}

static sc_number combine(sc_domain *domain, sc_operation operation, sc_formula *a, sc_formula *b) {
  sc_formulas *formulas = domain->formulas;
  domain->work++;
  if (!sc_formulas_fit(domain, (double)SC_MAX(domain->work, formulas->count))) return domain->zero;
  bool folds = is_short_constant(domain, a) && is_short_constant(domain, b);
  sc_number exact =
      folds || domain == formulas->exact ? apply_exactly(domain, operation, a, b) : (sc_number){0};
  if (folds && exact.object) return constant(domain, exact);

  double value = exact.object ? sc_approximate(formulas->fractions, exact)
                              : apply_roughly(formulas, operation, a->value, b->value);
  sc_formula key = key_of(operation, value, a, b);
  key.drift =
      operation == SC_MULTIPLY || operation == SC_DIVIDE ? a->drift + b->drift : fmaxf(a->drift, b->drift);
  sc_formula *made = sc_formula_intern(domain, key);
  if (!made->exact.object && exact.object) made->exact = sc_hold(formulas->fractions, exact);
  return sc_as_number(made);
}

static bool is_difference(const sc_formula *formula, size_t index, const sc_formula *operand) {
  return formula->kind == SC_SUBTRACT && formula->operands[index] == operand;
}

/* A formula that is already there and that equals the result, or NULL. */
static sc_formula *shortcut(const sc_domain *domain, sc_operation operation, sc_formula *a, sc_formula *b) {
  sc_formula *zero = sc_formula_of(domain->zero), *one = sc_formula_of(domain->one);
  switch (operation) {
  case SC_ADD:
    if (a == zero || b == zero) return a == zero ? b : a;
    return is_difference(a, 1, b) ? a->operands[0] : is_difference(b, 1, a) ? b->operands[0] : NULL;
  case SC_SUBTRACT: return b == zero ? a : a == b ? zero : is_difference(b, 0, a) ? b->operands[1] : NULL;
  case SC_MULTIPLY: return a == zero || b == one ? a : b == zero || a == one ? b : NULL;
  case SC_DIVIDE: return a == zero || b == one ? a : a == b ? one : NULL;
  default: return a == b ? a : NULL;
  }
}

static bool is_multiple(const sc_formula *formula) {
  return formula->kind == SC_MULTIPLY && formula->operands[0]->is_constant;
}

/* A constant goes to the front of a sum or a product, where it meets any other. */
static sc_number apply(sc_domain *domain, sc_operation operation, sc_number left, sc_number right) {
  sc_formula *a = sc_formula_of(left), *b = sc_formula_of(right), *known = shortcut(domain, operation, a, b);
  if (known) return sc_as_number(known);
  assert(a && b);
  if (operation != SC_ADD && operation != SC_MULTIPLY) return combine(domain, operation, a, b);
  if (operation == SC_ADD && is_multiple(a) && is_multiple(b) && a->operands[1] == b->operands[1])
    return apply(domain, SC_MULTIPLY,
                 apply(domain, SC_ADD, sc_as_number(a->operands[0]), sc_as_number(b->operands[0])),
                 sc_as_number(a->operands[1]));
  if (operation == SC_ADD && is_multiple(a) && is_multiple(b) && a->operands[0] == b->operands[0] &&
      (known = shortcut(domain, SC_ADD, a->operands[1], b->operands[1])))
    return apply(domain, SC_MULTIPLY, sc_as_number(a->operands[0]), sc_as_number(known));
  if (b->is_constant && !a->is_constant) return apply(domain, operation, right, left);
  if (!a->is_constant || b->is_constant || b->kind != operation || !b->operands[0]->is_constant)
    return combine(domain, operation, a, b);
  return apply(domain, operation, apply(domain, operation, left, sc_as_number(b->operands[0])),
               sc_as_number(b->operands[1]));
}

/* A rest that says nothing new is left out, or equal probabilities would be different formulas. */
static bool wants_rest(const sc_domain *domain, const sc_formula *p, const sc_formula *rest) {
  bool has_it = p->kind == SC_FORMULA_PROBABILITY && p->operands[1] == rest;
  return domain->formulas->keeps_rests && !p->is_constant && !has_it && !is_difference(p, 1, rest) &&
         !is_difference(rest, 1, p);
}

static sc_number probability(sc_domain *domain, sc_number p, sc_number rest) {
  sc_formula *a = sc_formula_of(p), *b = sc_formula_of(rest);
  if (a->drift <= MOST_DRIFT && !wants_rest(domain, a, b)) return p;
  sc_formula key = key_of(
      SC_FORMULA_PROBABILITY,
      sc_probability(domain->formulas->doubles, (sc_number){a->value}, (sc_number){b->value}).real, a, b);
  key.drift = 1;
  return sc_as_number(sc_formula_intern(domain, key));
}

static sc_chance at_most(sc_domain *domain, sc_chance each, uint64_t n, uint64_t most) {
  if (n <= MOST_TRIALS_SPELT_OUT)
    return (sc_chance){sc_lower_tail(domain, each, n, most),
                       sc_lower_tail(domain, (sc_chance){each.rest, each.p}, n, n - most - 1)};
  sc_formula *p = sc_formula_of(each.p);
  sc_chance now = {{p->value}, {sc_formula_of(each.rest)->value}};
  if (!isnan(p->value)) now = sc_at_most(domain->formulas->doubles, now, n, most);
  sc_formula lower = key_of(SC_FORMULA_AT_MOST, now.p.real, p, sc_formula_of(sc_whole(domain, n)));
  lower.operands[2] = sc_formula_of(sc_whole(domain, most));
  sc_formula upper = lower;
  upper.kind = SC_FORMULA_MORE_THAN;
  upper.value = now.rest.real;
  return (sc_chance){sc_as_number(sc_formula_intern(domain, lower)),
                     sc_as_number(sc_formula_intern(domain, upper))};
}

/* ---- Probes ---- */

static sc_number wrap(sc_domain *domain, sc_formula_kind kind, sc_number number) {
  sc_formula key = key_of(kind, sc_formula_of(number)->value, sc_formula_of(number), NULL);
  key.is_constant &= kind != SC_FORMULA_PROBE;
  return sc_as_number(sc_formula_intern(domain, key));
}

sc_number sc_probe(sc_domain *domain, sc_number number) {
  return sc_is_probing(domain) ? wrap(domain, SC_FORMULA_PROBE, number) : number;
}

sc_map *sc_probe_map(sc_domain *domain, sc_map *map) {
  if (!sc_is_probing(domain)) return map;
  sc_entries probed = {0};
  sc_each_entry (entry, map) sc_push(&probed, (sc_entry){entry->name, sc_probe(domain, entry->value)});
  return sc_map_gather(domain, &probed);
}

static sc_number total(sc_domain *domain, sc_number sum) {
  bool is_marked =
      sc_is_probing(domain) && domain != domain->formulas->exact && !sc_formula_of(sum)->is_constant;
  return is_marked ? wrap(domain, SC_FORMULA_TOTAL, sum) : sum;
}

/* ---- Decisions ---- */

/* SC_LESS, SC_EQUAL or SC_GREATER; or 0 if a value is not known. */
static unsigned current_order(const sc_formula *a, const sc_formula *b) {
  if (a->exact.object && b->exact.object) return sc_order_of(sc_fractions.compare(a->exact, b->exact));
  return isnan(a->value) || isnan(b->value) ? 0 : sc_order_of(SC_ORDER(a->value, b->value));
}

static int compare(sc_number left, sc_number right) {
  const sc_formula *a = sc_formula_of(left), *b = sc_formula_of(right);
  unsigned order = current_order(a, b);
  if (a == b || (order == SC_EQUAL && a->is_constant && b->is_constant)) return 0;
  return order == SC_LESS ? -1 : 1;
}

static void leave_guard(sc_domain *domain, sc_formula *a, unsigned orders, sc_formula *b,
                        sc_purpose purpose) {
  sc_formula key = key_of(SC_FORMULA_GUARD, 0, a, b);
  key.orders = orders & SC_ANY_ORDER;
  key.purpose = purpose;
  sc_push(&domain->formulas->guards, &sc_formula_intern(domain, key)->object);
}

/* Two formulas that happen to be equal are still taken to differ, as they do nearly everywhere. */
static bool holds(sc_domain *domain, sc_number left, unsigned orders, sc_number right, sc_purpose purpose) {
  sc_formula *a = sc_formula_of(left), *b = sc_formula_of(right);
  if (a == b) return orders & SC_EQUAL;
  bool now = orders & current_order(a, b);
  if ((a->is_constant && b->is_constant) || (sc_is_probing(domain) && purpose != SC_TO_DIVIDE)) return now;
  bool tests_equality = orders == SC_EQUAL || orders == (SC_LESS | SC_GREATER);
  if (tests_equality && purpose != SC_TO_CONSTRAIN && !a->is_pinned && !b->is_pinned)
    now = orders != SC_EQUAL;
  const sc_formulas *formulas = domain->formulas;
  if (purpose == SC_TO_BRANCH && formulas->diverts)
    now ^= formulas->diverts(formulas->diverter, a, (now ? orders : ~orders) & SC_ANY_ORDER, b);
  if (purpose != SC_TO_ADVISE && !sc_is_probing(domain))
    leave_guard(domain, a, now ? orders : ~orders, b, purpose == SC_TO_DIVIDE ? SC_TO_BRANCH : purpose);
  return now;
}

static bool is_positive_fraction(const sc_formula *formula) {
  return formula->kind == SC_FORMULA_CONSTANT && formula->value > 0;
}

sc_multiple sc_split_multiple(const sc_domain *domain, sc_number formula) {
  sc_formula *whole = sc_formula_of(formula);
  if (is_positive_fraction(whole)) return (sc_multiple){formula, domain->one};
  if (whole->kind != SC_MULTIPLY || !is_positive_fraction(whole->operands[0]))
    return (sc_multiple){domain->one, formula};
  return (sc_multiple){sc_as_number(whole->operands[0]), sc_as_number(whole->operands[1])};
}

void sc_suppose_positive(sc_domain *domain, sc_number formula) {
  sc_formula *rest = sc_formula_of(sc_split_multiple(domain, formula).rest);
  if (!sc_is_probing(domain))
    leave_guard(domain, rest, SC_GREATER, sc_formula_of(domain->zero), SC_TO_BRANCH);
}

static mpq_srcptr fraction(sc_domain *domain, sc_number number) {
  sc_formula *formula = sc_formula_of(number);
  sc_domain *fractions = domain->formulas->fractions;
  if (!formula->exact.object)
    return sc_fraction(fractions, sc_formula_of(sc_give_up(domain, SC_NOT_A_COUNT))->exact);
  if (!formula->is_constant) {
    formula->is_pinned = true;
    leave_guard(domain, formula, SC_EQUAL, sc_formula_of(constant(domain, formula->exact)), SC_TO_COUNT);
  }
  return sc_fraction(fractions, formula->exact);
}

static bool same(sc_number a, sc_number b) { return a.object == b.object; }

static double approximate(sc_number a) { return sc_formula_of(a)->value; }

void sc_formulas_open(sc_formulas *formulas, sc_domain *exact, sc_domain *working) {
  static const sc_methods methods = {
      make,  apply,       compare, same,  approximate, fraction, sc_formula_destroy,
      holds, probability, at_most, total, NULL};
  formulas->exact = exact;
  sc_domain_open(exact, &methods, formulas, formulas->fractions->pool);
  sc_domain_open(working, &methods, formulas, formulas->fractions->pool);
}
