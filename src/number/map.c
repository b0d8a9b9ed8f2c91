#include "number/map.h"

static size_t size_of(size_t count) { return sizeof(sc_map) + count * sizeof(sc_entry); }

/* The caller puts each entry. */
static sc_map *new_map(sc_domain *domain, size_t count) {
  sc_map *map = sc_pool_take(domain->pool, size_of(count));
  *map = (sc_map){.count = (uint32_t)count};
  sc_object_loosen(&domain->loose_maps, &map->object);
  return map;
}

static void put(const sc_domain *domain, sc_entry *entry, sc_name *name, sc_number value) {
  *entry = (sc_entry){sc_name_hold(name), sc_hold(domain, value)};
}

void sc_map_destroy(sc_domain *domain, sc_map *map) {
  for (uint32_t i = 0; i < map->count; i++) {
    sc_name_drop(map->items[i].name);
    sc_drop(domain, map->items[i].value);
  }
  sc_pool_give(domain->pool, map, size_of(map->count));
}

void sc_map_drop(sc_domain *domain, sc_map *map) {
  if (map) sc_object_drop(&domain->loose_maps, &map->object);
}

static bool same(const sc_domain *domain, const sc_map *a, const sc_map *b) {
  if (!a || !b || a == b) return a == b;
  if (a->count != b->count) return false;
  for (uint32_t i = 0; i < a->count; i++) {
    sc_entry x = a->items[i], y = b->items[i];
    if (x.name != y.name || !sc_same(domain, x.value, y.value)) return false;
  }
  return true;
}

bool sc_map_replace(sc_domain *domain, sc_map **held, sc_map *map) {
  if (same(domain, *held, map)) return false;
  if (map) sc_object_hold(&map->object);
  sc_map_drop(domain, *held);
  *held = map;
  return true;
}

sc_map *sc_map_of(sc_domain *domain, sc_name *name, sc_number value) {
  sc_map *map = new_map(domain, 1);
  put(domain, map->items, name, value);
  return map;
}

static int compare_serials(const void *left, const void *right) {
  const sc_entry *a = left, *b = right;
  return SC_ORDER(a->name->serial, b->name->serial);
}

int sc_entry_compare_text(const void *left, const void *right) {
  const sc_entry *a = left, *b = right;
  return strcmp(a->name->text, b->name->text);
}

/* Most entries that are gathered are of one name, or from one map. */
static bool is_sorted(const sc_entries *entries) {
  for (size_t i = 1; i < entries->count; i++)
    if (compare_serials(&entries->items[i - 1], &entries->items[i]) > 0) return false;
  return true;
}

sc_map *sc_map_gather(sc_domain *domain, sc_entries *entries) {
  if (!is_sorted(entries)) sc_sort(entries, compare_serials);
  size_t count = 0;
  sc_each (entry, entries) {
    if (count && entries->items[count - 1].name == entry->name)
      entries->items[count - 1].value = sc_add(domain, entries->items[count - 1].value, entry->value);
    else
      entries->items[count++] = *entry;
  }
  sc_map *map = count ? new_map(domain, count) : NULL;
  for (size_t i = 0; i < count; i++)
    put(domain, &map->items[i], entries->items[i].name, entries->items[i].value);
  sc_vector_free(entries);
  return map;
}

void sc_map_spread(sc_domain *domain, const sc_map *map, sc_number factor, sc_entries *to) {
  sc_each_entry (entry, map) sc_push(to, (sc_entry){entry->name, sc_multiply(domain, factor, entry->value)});
}

/* Which of two maps that are being merged has the next name: below 0 the first, above 0 the second, or both.
 */
static int next_of(const sc_map *a, uint32_t i, const sc_map *b, uint32_t j) {
  if (i == a->count || j == b->count) return i == a->count ? 1 : -1;
  return compare_serials(&a->items[i], &b->items[j]);
}

sc_map *sc_map_mix(sc_domain *domain, sc_map *a, sc_number factor, sc_map *b) {
  if (!a || !b) return a ? a : sc_map_scale(domain, b, factor);
  size_t count = 0;
  for (uint32_t i = 0, j = 0; i < a->count || j < b->count; count++) {
    int order = next_of(a, i, b, j);
    i += order <= 0;
    j += order >= 0;
  }
  sc_map *sum = new_map(domain, count);
  for (uint32_t i = 0, j = 0, k = 0; k < count; k++) {
    int order = next_of(a, i, b, j);
    sc_entry entry = order <= 0 ? a->items[i++] : (sc_entry){b->items[j].name, domain->zero};
    put(domain, &sum->items[k], entry.name,
        order < 0 ? entry.value : sc_add_product(domain, entry.value, factor, b->items[j++].value));
  }
  return sum;
}

sc_map *sc_map_scale(sc_domain *domain, sc_map *map, sc_number factor) {
  if (!map) return NULL;
  sc_map *scaled = new_map(domain, map->count);
  for (uint32_t i = 0; i < map->count; i++)
    put(domain, &scaled->items[i], map->items[i].name, sc_multiply(domain, factor, map->items[i].value));
  return scaled;
}

sc_number sc_map_total(sc_domain *domain, const sc_map *map) {
  sc_number total = domain->zero;
  sc_each_entry (entry, map) total = sc_add(domain, total, entry->value);
  return domain->methods && domain->methods->total ? domain->methods->total(domain, total) : total;
}

const sc_entry *sc_map_find(const sc_map *map, const sc_name *name) {
  sc_entry key = {.name = (sc_name *)name};
  return map ? bsearch(&key, map->items, map->count, sizeof key, compare_serials) : NULL;
}

sc_number sc_map_get(const sc_domain *domain, const sc_map *map, const sc_name *name) {
  const sc_entry *found = sc_map_find(map, name);
  return found ? found->value : domain->zero;
}

sc_map *sc_map_select(sc_domain *domain, const sc_map *map, const sc_map *names, bool wanted) {
  sc_entries kept = {0};
  sc_each_entry (entry, map)
    if ((sc_sign(domain, sc_map_get(domain, names, entry->name)) != 0) == wanted) sc_push(&kept, *entry);
  return sc_map_gather(domain, &kept);
}
