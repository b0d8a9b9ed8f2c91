/* Keeps one object for each formula. Most terms are the only ones to be made of their youngest operand, so
 * that operand points to the first of them, and no bucket has to be fetched from memory. The rest are in
 * tables, which are chained through the formulas: there are millions, and a uthash handle is as large as one.
 */
#include "number/formula.h"

enum { FIRST_BUCKETS = 256 };

static uint64_t stir(uint64_t hash, uint64_t word) {
  hash = (hash ^ word) * 0x9E3779B97F4A7C15;
  return hash ^ hash >> 32;
}

static sc_formula **bucket_of(const sc_formula_table *table, const sc_formula *formula) {
  uint64_t hash = stir(formula->kind, (uintptr_t)formula->operands[0]),
           bits = (uintptr_t)formula->operands[1];
  if (formula->kind == SC_FORMULA_CONSTANT) memcpy(&bits, &formula->value, sizeof bits);
  return &table->buckets[stir(stir(hash, bits), 1) & (table->bucket_count - 1)];
}

static bool are_alike(const sc_formula *a, const sc_formula *b) {
  if (a->kind != b->kind || a->orders != b->orders || a->purpose != b->purpose) return false;
  if (memcmp(a->operands, b->operands, sizeof a->operands) != 0) return false;
  if (sc_formula_arity(a->kind) > 0) return true;
  return a->exact.object && b->exact.object ? sc_fractions.same(a->exact, b->exact)
                                            : a->exact.object == b->exact.object;
}

/* ---- Tables ---- */

static void chain(const sc_formula_table *table, sc_formula *formula) {
  sc_formula **bucket = bucket_of(table, formula);
  formula->next = *bucket;
  *bucket = formula;
}

static void grow(sc_formula_table *table) {
  sc_formula_table old = *table;
  table->bucket_count = SC_MAX(4 * old.bucket_count, FIRST_BUCKETS);
  table->buckets = sc_new_array(sc_formula *, table->bucket_count);
  for (size_t i = 0; i < old.bucket_count; i++)
    for (sc_formula *each = old.buckets[i], *next; each; each = next) {
      next = each->next;
      chain(table, each);
    }
  free(old.buckets);
}

static void add_to(sc_formula_table *table, sc_formula *formula) {
  if (table->count++ >= table->bucket_count) grow(table);
  chain(table, formula);
}

static void remove_from(sc_formula_table *table, const sc_formula *formula) {
  sc_formula **link = bucket_of(table, formula);
  while (*link != formula) link = &(*link)->next;
  *link = formula->next;
  table->count--;
}

static sc_formula *find_in(const sc_formula_table *table, const sc_formula *key) {
  sc_formula *known = table->count ? *bucket_of(table, key) : NULL;
  while (known && !are_alike(known, key)) known = known->next;
  return known;
}

/* ---- Where a formula is kept. A probe is like no other, so it is kept nowhere. ---- */

static bool is_landmark(const sc_formula *formula) {
  return formula->kind == SC_FORMULA_SYMBOL || formula->kind == SC_FORMULA_GUARD;
}

static sc_formula_table *table_for(sc_formulas *formulas, const sc_formula *formula) {
  return is_landmark(formula) ? &formulas->landmarks : &formulas->others;
}

/* The operand that may have it as its first user, or NULL. */
static sc_formula *keeper_of(const sc_formula *formula) {
  size_t arity = is_landmark(formula) ? 0 : sc_formula_arity(formula->kind);
  if (arity == 0) return NULL;
  return formula->operands[arity > 1 && formula->operands[1]->age > formula->operands[0]->age];
}

static sc_formula *find(sc_formulas *formulas, const sc_formula *key) {
  const sc_formula *keeper = keeper_of(key);
  if (keeper && keeper->first_user && are_alike(keeper->first_user, key)) return keeper->first_user;
  return !keeper || keeper->has_more_users ? find_in(table_for(formulas, key), key) : NULL;
}

static void keep(sc_formulas *formulas, sc_formula *formula) {
  sc_formula *keeper = keeper_of(formula);
  if (keeper && !keeper->first_user) {
    keeper->first_user = formula;
    return;
  }
  if (keeper) keeper->has_more_users = true;
  add_to(table_for(formulas, formula), formula);
}

static void forget(sc_formulas *formulas, const sc_formula *formula) {
  sc_formula *keeper = keeper_of(formula);
  if (keeper && keeper->first_user == formula)
    keeper->first_user = NULL;
  else
    remove_from(table_for(formulas, formula), formula);
}

sc_formula *sc_formula_intern(sc_domain *domain, sc_formula key) {
  sc_formulas *formulas = domain->formulas;
  sc_formula *known = key.kind == SC_FORMULA_PROBE ? NULL : find(formulas, &key);
  if (known) return known;

  sc_formula *made = sc_pool_take(domain->pool, sizeof *made);
  *made = key;
  made->age = formulas->made++;
  if (key.exact.object) sc_hold(formulas->fractions, key.exact);
  if (key.kind == SC_FORMULA_SYMBOL) sc_name_hold(key.name);
  for (size_t i = 0; i < sc_formula_arity(key.kind); i++) sc_object_hold(&key.operands[i]->object);
  sc_object_loosen(&domain->loose_numbers, &made->object);
  if (key.kind != SC_FORMULA_PROBE) keep(formulas, made);
  formulas->count++;
  return made;
}

void sc_formula_destroy(sc_domain *domain, sc_object *object) {
  sc_formulas *formulas = domain->formulas;
  sc_formula *formula = (sc_formula *)object;
  if (formula->kind != SC_FORMULA_PROBE) forget(formulas, formula);
  formulas->count--;
  sc_drop(formulas->fractions, formula->exact);
  if (formula->kind == SC_FORMULA_SYMBOL) sc_name_drop(formula->name);
  for (size_t i = 0; i < sc_formula_arity(formula->kind); i++)
    sc_drop(domain, (sc_number){.object = &formula->operands[i]->object});
  sc_pool_give(domain->pool, formula, sizeof *formula);
}

sc_formula *sc_formulas_next(const sc_formulas *formulas, const sc_formula *previous) {
  const sc_formula_table *table = &formulas->landmarks;
  if (previous && previous->next) return previous->next;
  for (size_t i = previous ? (size_t)(bucket_of(table, previous) - table->buckets) + 1 : 0;
       i < table->bucket_count; i++)
    if (table->buckets[i]) return table->buckets[i];
  return NULL;
}

void sc_formulas_close(sc_formulas *formulas) {
  assert(formulas->count == 0);
  free(formulas->landmarks.buckets);
  free(formulas->others.buckets);
  sc_vector_free(&formulas->guards);
}
