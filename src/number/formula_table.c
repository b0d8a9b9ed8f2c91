/* Keeps one object for each formula. The table is chained through the formulas, since there are millions of
 * them and a uthash handle is as large as one. */
#include "number/formula.h"

enum { FIRST_BUCKETS = 256 };

static uint64_t stir(uint64_t hash, uint64_t word) {
  hash = (hash ^ word) * 0x9E3779B97F4A7C15;
  return hash ^ hash >> 32;
}

static sc_formula **bucket_of(const sc_formulas *formulas, const sc_formula *formula) {
  uint64_t hash = stir(formula->kind, (uintptr_t)formula->operands[0]),
           bits = (uintptr_t)formula->operands[1];
  if (formula->kind == SC_FORMULA_CONSTANT) memcpy(&bits, &formula->value, sizeof bits);
  if (formula->kind == SC_FORMULA_PROBE) bits = (uintptr_t)formula;
  return &formulas->buckets[stir(stir(hash, bits), 1) & (formulas->bucket_count - 1)];
}

static bool are_alike(const sc_formula *a, const sc_formula *b) {
  if (a->kind != b->kind || a->orders != b->orders || a->purpose != b->purpose || a->kind == SC_FORMULA_PROBE)
    return false;
  if (memcmp(a->operands, b->operands, sizeof a->operands) != 0) return false;
  if (sc_formula_arity(a->kind) > 0) return true;
  return a->exact.object && b->exact.object ? sc_fractions.same(a->exact, b->exact)
                                            : a->exact.object == b->exact.object;
}

static void insert(const sc_formulas *formulas, sc_formula *formula) {
  sc_formula **bucket = bucket_of(formulas, formula);
  formula->next = *bucket;
  *bucket = formula;
}

static void grow(sc_formulas *formulas) {
  sc_formula **old = formulas->buckets;
  size_t old_count = formulas->bucket_count;
  formulas->bucket_count = SC_MAX(4 * old_count, FIRST_BUCKETS);
  formulas->buckets = sc_new_array(sc_formula *, formulas->bucket_count);
  for (size_t i = 0; i < old_count; i++)
    for (sc_formula *each = old[i], *next; each; each = next) {
      next = each->next;
      insert(formulas, each);
    }
  free(old);
}

sc_formula *sc_formula_intern(sc_domain *domain, sc_formula key) {
  sc_formulas *formulas = domain->formulas;
  if (formulas->count >= formulas->bucket_count) grow(formulas);
  for (sc_formula *known = *bucket_of(formulas, &key); known; known = known->next)
    if (are_alike(known, &key)) return known;

  sc_formula *made = sc_pool_take(domain->pool, sizeof *made);
  *made = key;
  made->age = formulas->made++;
  if (key.exact.object) sc_hold(formulas->fractions, key.exact);
  if (key.kind == SC_FORMULA_SYMBOL) sc_name_hold(key.name);
  for (size_t i = 0; i < sc_formula_arity(key.kind); i++) key.operands[i]->object.holders++;
  sc_object_loosen(&domain->loose_numbers, &made->object);
  insert(formulas, made);
  formulas->count++;
  return made;
}

void sc_formula_destroy(sc_domain *domain, sc_object *object) {
  sc_formulas *formulas = domain->formulas;
  sc_formula *formula = (sc_formula *)object, **link = bucket_of(formulas, formula);
  while (*link != formula) link = &(*link)->next;
  *link = formula->next;
  formulas->count--;
  sc_drop(formulas->fractions, formula->exact);
  if (formula->kind == SC_FORMULA_SYMBOL) sc_name_drop(formula->name);
  for (size_t i = 0; i < sc_formula_arity(formula->kind); i++)
    sc_drop(domain, (sc_number){.object = &formula->operands[i]->object});
  sc_pool_give(domain->pool, formula, sizeof *formula);
}

sc_formula *sc_formulas_next(const sc_formulas *formulas, const sc_formula *previous) {
  if (previous && previous->next) return previous->next;
  for (size_t i = previous ? (size_t)(bucket_of(formulas, previous) - formulas->buckets) + 1 : 0;
       i < formulas->bucket_count; i++)
    if (formulas->buckets[i]) return formulas->buckets[i];
  return NULL;
}

void sc_formulas_close(sc_formulas *formulas) {
  assert(formulas->count == 0);
  free(formulas->buckets);
  sc_vector_free(&formulas->guards);
}
