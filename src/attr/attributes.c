#include "attr/attributes.h"

#include "attr/precedents.h"

/* Each rule has a kind of cell to itself. */
typedef struct rule_kind {
  sc_cell_kind kind;
  sc_attribution *attribution;
  const sc_rule *rule; /* NULL for the results */
  const sc_equations *equations;
  const sc_record *record;
  sc_cell *shared; /* the one cell of an empty rule, or of the results */
} rule_kind;

struct sc_attribution {
  sc_machine machine;
  rule_kind *kinds; /* by rule, and then the results' */
  sc_operand subject;
  sc_precedents precedents;
};

typedef struct attributed {
  sc_cell cell;
  sc_value values[];
} attributed;

enum { MOST_OPERANDS = 2 * SC_RULE_LENGTH_LIMIT + 1 };

static const rule_kind *kind_of(const sc_cell *cell) { return (const rule_kind *)cell->kind; }

const sc_value *sc_attributes_of(const sc_cell *cell) { return ((const attributed *)cell)->values; }

static size_t size_of(const rule_kind *kind) {
  return sizeof(attributed) + kind->record->count * sizeof(sc_value);
}

static sc_cell *new_cell(const rule_kind *kind) {
  sc_cell *cell = sc_pool_take(&kind->attribution->machine.evaluator->pool, size_of(kind));
  memset(cell, 0, size_of(kind));
  cell->kind = &kind->kind;
  return cell;
}

static bool replace(sc_evaluator *evaluator, sc_type type, sc_value *held, sc_value value) {
  if (type == SC_TYPE_MAP) return sc_map_replace(evaluator->working, &held->map, value.map);
  if (type != SC_TYPE_NAME)
    return sc_replace(type == SC_TYPE_EXACT ? evaluator->exact : evaluator->working, &held->number,
                      value.number);
  sc_name *old = held->name;
  held->name = sc_name_hold(value.name);
  sc_name_drop(old);
  return old != value.name;
}

static bool store(sc_evaluator *evaluator, sc_cell *cell, const sc_value *values) {
  const sc_record *record = kind_of(cell)->record;
  bool changed = false;
  for (size_t i = 0; i < record->count; i++)
    changed |= replace(evaluator, record->items[i].type, &((attributed *)cell)->values[i], values[i]);
  return changed;
}

static void destroy(sc_evaluator *evaluator, sc_cell *cell) {
  const sc_value *value = sc_attributes_of(cell);
  sc_each (attribute, kind_of(cell)->record) {
    if (attribute->type == SC_TYPE_MAP) sc_map_drop(evaluator->working, value->map);
    if (attribute->type == SC_TYPE_NAME) sc_name_drop(value->name);
    if (attribute->type == SC_TYPE_EXACT) sc_drop(evaluator->exact, value->number);
    if (attribute->type == SC_TYPE_NUMBER) sc_drop(evaluator->working, value->number);
    value++;
  }
  kind_of(cell)->attribution->precedents.era++;
  sc_pool_give(&evaluator->pool, cell, size_of(kind_of(cell)));
}

const sc_record *sc_record_of(const sc_cell *cell) {
  return cell->kind->destroy == destroy ? kind_of(cell)->record : NULL;
}

const sc_rule *sc_rule_of(const sc_cell *cell) { return sc_record_of(cell) ? kind_of(cell)->rule : NULL; }

sc_placed_cell sc_attribution_cell(sc_attribution *attribution, sc_operand operand) {
  rule_kind *kind = &attribution->kinds[sc_operand_rule(operand)];
  if (!operand.place.slot) {
    if (!kind->shared) kind->shared = new_cell(kind);
    return (sc_placed_cell){kind->shared, operand.place.offset};
  }
  sc_node *node = sc_operand_node(operand);
  if (!node->cell || node->cell->kind != &kind->kind)
    sc_cell_attach(attribution->machine.evaluator, new_cell(kind), operand.tree, node);
  return (sc_placed_cell){node->cell, operand.place.offset};
}

static void add_child(sc_attribution *attribution, sc_operand operand) {
  sc_placed_cell child = sc_attribution_cell(attribution, operand);
  sc_add_child(attribution->machine.evaluator, child.cell, child.offset);
}

static bool has_attributes(const rule_kind *kind, uint16_t nonterminal) {
  return nonterminal != SC_NONE && kind->attribution->machine.schema->record_of[nonterminal] != SC_NONE;
}

/* Where a warning has said why, dead code needs no second one. */
static void note_death(sc_evaluator *evaluator, sc_place dead, bool is_explained) {
  if (dead.slot)
    sc_note_add(evaluator, SC_NOTE_DEAD, sc_token_span(sc_first_token(dead)), "never-runs", "%s",
                is_explained ? "" : "this never runs");
}

static bool lacks_equations(sc_evaluator *evaluator, const rule_kind *kind) {
  if (kind->equations->is_given) return false;
  sc_span span = evaluator->current.cell->node
                     ? sc_token_span(sc_first_token(sc_cell_place(evaluator->current)))
                     : SC_NOWHERE;
  sc_note_error(evaluator, span, "no-equations", "the schema has no equations for the rule '%s'",
                kind->rule->name);
  return true;
}

/* ---- Phrases ---- */

static void list_operands(sc_evaluator *evaluator, sc_cell *cell) {
  const rule_kind *kind = kind_of(cell);
  sc_phrase phrase;
  sc_phrase_of(sc_cell_place(evaluator->current), &phrase);
  for (size_t gap = 0; gap <= phrase.length; gap++)
    if (has_attributes(kind, kind->rule->gaps[gap]))
      add_child(kind->attribution, (sc_operand){cell->tree, cell->node, phrase.operands[gap],
                                                phrase.indices[gap], kind->rule->gaps[gap]});
}

/* The operands of a run. */
typedef struct operands {
  size_t count;
  sc_place places[MOST_OPERANDS];
  const sc_cell *cells[MOST_OPERANDS]; /* NULL for those with no attributes */
} operands;

static void add_operand(operands *all, sc_place place, const sc_cell *cell) {
  all->places[all->count] = place;
  all->cells[all->count++] = cell;
}

static void probe(sc_domain *working, const sc_record *record, sc_value *values) {
  for (size_t i = 0; i < record->count; i++) {
    if (record->items[i].type == SC_TYPE_NUMBER) values[i].number = sc_probe(working, values[i].number);
    if (record->items[i].type == SC_TYPE_MAP) values[i].map = sc_probe_map(working, values[i].map);
  }
}

static bool run_on(sc_evaluator *evaluator, sc_cell *cell, const operands *all) {
  const rule_kind *kind = kind_of(cell);
  sc_run run;
  run.operands = all->places;
  for (size_t i = 0; i < all->count; i++) {
    sc_value *operand = &run.registers[kind->record->count + i];
    if (all->cells[i])
      operand->record = sc_attributes_of(all->cells[i]);
    else
      operand->token = sc_slot_is_token(all->places[i].slot) ? sc_token_span(all->places[i]) : (sc_span){0};
  }
  if (!sc_machine_run(&kind->attribution->machine, kind->equations, &run)) return false;

  bool is_explained = cell->notes != NULL;
  if (run.is_trap) cell->trap = cell;
  for (size_t i = all->count; i-- > 0;) {
    if (run.dead >> i & 1)
      note_death(evaluator, all->places[i], is_explained);
    else if (all->cells[i] && all->cells[i]->trap)
      cell->trap = all->cells[i]->trap;
  }
  if (cell->node && sc_is_probing(evaluator->working)) probe(evaluator->working, kind->record, run.registers);
  return store(evaluator, cell, run.registers);
}

static bool compute_phrase(sc_evaluator *evaluator, sc_cell *cell) {
  const rule_kind *kind = kind_of(cell);
  if (lacks_equations(evaluator, kind)) return false;
  const sc_cell *precedent = sc_precedents_follow(&kind->attribution->precedents, evaluator);
  if (precedent) return store(evaluator, cell, sc_attributes_of(precedent));
  operands all;
  all.count = 0;
  sc_phrase phrase;
  if (cell->node) sc_phrase_of(sc_cell_place(evaluator->current), &phrase);
  for (size_t i = 0, child = 0; cell->node && i <= phrase.length; i++) {
    uint16_t gap = kind->rule->gaps[i];
    if (gap != SC_NONE)
      add_operand(&all, phrase.operands[i],
                  has_attributes(kind, gap) ? evaluator->children[child++].cell : NULL);
    if (i < phrase.length && !cell->tree->grammar->terminals.items[kind->rule->terminals[i]].literal)
      add_operand(&all, phrase.terminals[i], NULL);
  }
  bool changed = run_on(evaluator, cell, &all);
  sc_precedents_add(&kind->attribution->precedents, evaluator);
  return changed;
}

/* ---- Segments of lists ---- */

static void list_pieces(sc_evaluator *evaluator, sc_cell *cell) {
  const rule_kind *kind = kind_of(cell);
  sc_node *segment = cell->node;

  sc_place place = {0, evaluator->current.offset};
  for (uint32_t i = 0; i < segment->count; i++) {
    place = (sc_place){segment->slots[i], sc_place_end(place)};
    if (i % 2 || !place.slot) continue;
    if (segment->height == 1) {
      add_child(kind->attribution, (sc_operand){cell->tree, segment, place, i, kind->rule->gaps[0]});
      continue;
    }
    sc_node *piece = sc_slot_node(place.slot);
    if (!piece->cell || piece->cell->kind != cell->kind)
      sc_cell_attach(evaluator, new_cell(kind), cell->tree, piece);
    sc_add_child(evaluator, piece->cell, place.offset);
  }
}

/* In a large tree the pieces' maps are not in the cache, and the fold would wait for each in turn. */
static void prefetch_maps(const sc_evaluator *evaluator, const sc_record *record) {
  for (size_t i = 0; i < record->count; i++)
    for (size_t child = 0; record->items[i].type == SC_TYPE_MAP && child < evaluator->child_count; child++) {
      const sc_map *map = sc_attributes_of(evaluator->children[child].cell)[i].map;
      if (map) __builtin_prefetch(map), __builtin_prefetch(&map->items[1].value);
    }
}

static bool compute_segment(sc_evaluator *evaluator, sc_cell *cell) {
  const rule_kind *kind = kind_of(cell);
  if (lacks_equations(evaluator, kind)) return false;
  prefetch_maps(evaluator, kind->record);
  sc_run runs[2];
  const sc_value *so_far = sc_attributes_of(evaluator->children[0].cell);
  cell->trap = evaluator->children[0].cell->trap;
  for (size_t i = 1; i < evaluator->child_count; i++) {
    sc_placed_cell next = evaluator->children[i];
    sc_run *run = &runs[i % 2];
    if (!sc_machine_join(&kind->attribution->machine, kind->equations, so_far, sc_attributes_of(next.cell),
                         run))
      return false;
    so_far = run->registers;
    bool is_dead = run->dead >> 1 & 1;
    if (is_dead && !cell->notes) note_death(evaluator, sc_first_item(sc_cell_place(next)), false);
    if (!is_dead && !cell->trap) cell->trap = next.cell->trap;
  }
  return store(evaluator, cell, so_far);
}

/* ---- The results ---- */

static void list_subject(sc_evaluator *evaluator, sc_cell *cell) {
  (void)evaluator;
  sc_attribution *attribution = kind_of(cell)->attribution;
  add_child(attribution, attribution->subject);
}

static bool compute_results(sc_evaluator *evaluator, sc_cell *cell) {
  sc_placed_cell subject = evaluator->children[0];
  operands all;
  all.count = 0;
  add_operand(&all, sc_cell_place(subject), subject.cell);
  return run_on(evaluator, cell, &all);
}

sc_cell *sc_attribution_results(sc_attribution *attribution, sc_operand subject) {
  sc_evaluator *evaluator = attribution->machine.evaluator;
  rule_kind *kind = &attribution->kinds[attribution->machine.schema->grammar->rules.count];
  if (!kind->shared) kind->shared = new_cell(kind);
  attribution->subject = subject;
  kind->shared->tree = subject.tree;
  sc_cell_invalidate(evaluator, kind->shared);
  sc_evaluate(evaluator, kind->shared);
  return kind->shared;
}

/* ---- Setting up ---- */

static bool has_children(const rule_kind *kind) {
  for (size_t gap = 0; kind->rule->length && gap <= kind->rule->length; gap++)
    if (has_attributes(kind, kind->rule->gaps[gap])) return true;
  return false;
}

static rule_kind kind_for(sc_attribution *attribution, uint16_t index) {
  const sc_schema *schema = attribution->machine.schema;
  rule_kind kind = {.kind = {list_subject, compute_results, destroy, NULL, false, false},
                    .attribution = attribution,
                    .equations = &schema->results};
  uint16_t record = schema->results.is_given ? schema->results.record : SC_NONE;
  if (index < schema->grammar->rules.count) {
    kind.rule = &schema->grammar->rules.items[index];
    kind.equations = &schema->equations[index];
    kind.kind.list_children = kind.rule->kind == SC_RULE_LIST ? list_pieces
                              : has_children(&kind)           ? list_operands
                                                              : NULL;
    kind.kind.compute = kind.rule->kind == SC_RULE_LIST ? compute_segment : compute_phrase;
    kind.kind.is_fold = kind.rule->kind == SC_RULE_LIST;
    record = schema->record_of[kind.rule->nonterminal];
  }
  if (record != SC_NONE) kind.record = &schema->records.items[record];
  return kind;
}

sc_attribution *sc_attribution_new(sc_evaluator *evaluator, const sc_schema *schema) {
  sc_attribution *attribution = sc_new(sc_attribution);
  sc_machine_open(&attribution->machine, evaluator, schema);
  attribution->kinds = sc_new_array(rule_kind, schema->grammar->rules.count + 1);
  for (size_t i = 0; i <= schema->grammar->rules.count; i++)
    attribution->kinds[i] = kind_for(attribution, (uint16_t)i);
  return attribution;
}

void sc_attribution_free(sc_attribution *attribution) {
  if (!attribution) return;
  sc_machine *machine = &attribution->machine;
  for (size_t i = 0; i <= machine->schema->grammar->rules.count; i++)
    sc_cell_free(machine->evaluator, attribution->kinds[i].shared);
  sc_machine_close(machine);
  free(attribution->precedents.places);
  free(attribution->kinds);
  free(attribution);
}
