/* Sparse maps from names to numbers, such as the probability of each failure mode.
 *
 * A map never changes, and lives as a number does: until the next sweep, unless it is held. NULL is the empty
 * map. An entry may be 0. */
#ifndef SC_NUMBER_MAP_H
#define SC_NUMBER_MAP_H

#include "base/names.h"
#include "number/number.h"

typedef struct sc_entry {
  sc_name *name;
  sc_number value;
} sc_entry;

typedef SC_VECTOR(sc_entry) sc_entries;

typedef struct sc_map {
  sc_object object;
  uint32_t count;
  sc_entry items[]; /* in the order of their names' serials */
} sc_map;

static inline uint32_t sc_map_count(const sc_map *map) { return map ? map->count : 0; }

#define sc_each_entry(entry, map)                                                                            \
  for (const sc_entry *entry = (map) ? (map)->items : NULL; entry && entry < (map)->items + (map)->count;    \
       entry++)

void sc_map_drop(sc_domain *domain, sc_map *map);

/* Holds `map` in place of the one at `held`. Returns whether they differ. */
bool sc_map_replace(sc_domain *domain, sc_map **held, sc_map *map);

/* For the domain's sweep. */
void sc_map_destroy(sc_domain *domain, sc_map *map);

sc_map *sc_map_of(sc_domain *domain, sc_name *name, sc_number value);

/* Makes a map of entries in any order, adding up those of one name. Frees their vector. */
sc_map *sc_map_gather(sc_domain *domain, sc_entries *entries);

/* Adds a map's entries, times `factor`, to those that are to be gathered. */
void sc_map_spread(sc_domain *domain, const sc_map *map, sc_number factor, sc_entries *to);

/* a + factor * b */
sc_map *sc_map_mix(sc_domain *domain, sc_map *a, sc_number factor, sc_map *b);

static inline sc_map *sc_map_add(sc_domain *domain, sc_map *a, sc_map *b) {
  return a ? sc_map_mix(domain, a, domain->one, b) : b;
}

sc_map *sc_map_scale(sc_domain *domain, sc_map *map, sc_number factor);
sc_number sc_map_total(sc_domain *domain, const sc_map *map);

/* sc_probability, with the total of a map for the rest. */
static inline sc_number sc_probability_beside(sc_domain *domain, sc_number p, const sc_map *rest) {
  return sc_needs_rest(domain) ? sc_probability(domain, p, sc_map_total(domain, rest)) : p;
}

/* NULL if the map has no such entry. */
const sc_entry *sc_map_find(const sc_map *map, const sc_name *name);

/* The entry's value, or 0. */
sc_number sc_map_get(const sc_domain *domain, const sc_map *map, const sc_name *name);

/* The entries of `map` whose names have a value other than 0 in `names`; or, if not `wanted`, the others. */
sc_map *sc_map_select(sc_domain *domain, const sc_map *map, const sc_map *names, bool wanted);

/* Orders entries by the text of their names, for qsort. */
int sc_entry_compare_text(const void *left, const void *right);

#endif
