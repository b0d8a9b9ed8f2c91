#include "confidence/piece.h"

#include "confidence/transplant.h"
#include "lang/mini/requirement.h"

/* A comparison whose two sides are the next two of a draft's roots. */
typedef struct claim {
  sc_purpose purpose;
  unsigned orders;
  uint32_t ordinal;
} claim;

typedef struct draft {
  const sc_indices *route;
  sc_indices diverted; /* claims */
  uint32_t branches;   /* so far */
  SC_VECTOR(claim) claims;
  sc_formula_list roots; /* the sides of the claims, and then whatever else is wanted */
  sc_workflow *twin;     /* the last one; and the sides that it holds for the draft */
  sc_formula_list held;
} draft;

static void add_claim(draft *self, claim added, sc_formula *left, sc_formula *right) {
  sc_push(&self->claims, added);
  sc_push(&self->roots, left);
  sc_push(&self->roots, right);
}

/* ---- Analysis ---- */

static bool has_been_diverted(const draft *self, const sc_formula *a, unsigned orders, const sc_formula *b) {
  sc_each (index, &self->diverted) {
    sc_formula *const *sides = &self->roots.items[2 * (size_t)*index];
    if (sides[0] == a && sides[1] == b && self->claims.items[*index].orders == (orders ^ SC_ANY_ORDER))
      return true;
  }
  return false;
}

static bool diverts(void *diverter, sc_formula *a, unsigned orders, sc_formula *b) {
  draft *self = diverter;
  if (has_been_diverted(self, a, orders, b)) return true;
  uint32_t ordinal = self->branches++;
  bool is_diverted =
      self->diverted.count < self->route->count && self->route->items[self->diverted.count] == ordinal;
  if (is_diverted) sc_push(&self->diverted, (uint32_t)self->claims.count);
  add_claim(self, (claim){SC_TO_BRANCH, is_diverted ? orders ^ SC_ANY_ORDER : orders, ordinal}, a, b);
  sc_push(&self->held, sc_formula_of(sc_hold(self->twin->evaluator.exact, sc_as_number(a))));
  sc_push(&self->held, sc_formula_of(sc_hold(self->twin->evaluator.exact, sc_as_number(b))));
  return is_diverted;
}

/* If an error takes two comparisons to raise, neither has to fail wherever there are results. */
static bool joins_comparisons(const sc_equations *equations) {
  sc_opcode previous = SC_OP_MOVE;
  sc_each (instruction, &equations->code) {
    if (instruction->opcode == SC_OP_AND || (instruction->opcode == SC_OP_NOT && previous == SC_OP_OR))
      return true;
    previous = (sc_opcode)instruction->opcode;
  }
  return false;
}

static bool has_plain_checks(const sc_schema *schema) {
  for (size_t i = 0; schema && i < schema->grammar->rules.count; i++)
    if (joins_comparisons(&schema->equations[i])) return false;
  return !schema || !joins_comparisons(&schema->results);
}

static void add_guards(draft *self) {
  bool trusts_checks = has_plain_checks(self->twin->language->schema);
  sc_formula_list guards = sc_guards_of(&self->twin->evaluator.formulas);
  sc_each (each, &guards) {
    sc_formula *guard = *each;
    if (guard->purpose == SC_TO_COUNT || (guard->purpose == SC_TO_CHECK && trusts_checks))
      add_claim(self, (claim){.purpose = guard->purpose, .orders = guard->orders}, guard->operands[0],
                guard->operands[1]);
  }
  sc_vector_free(&guards);
}

static sc_atlas_piece_status analyse(draft *self, const sc_evidence *evidence) {
  self->twin = sc_evidence_twin(evidence);
  self->twin->evaluator.formulas.diverts = diverts;
  self->twin->evaluator.formulas.diverter = self;
  const sc_report *report = sc_workflow_analyse(self->twin);
  if (!sc_report_has_errors(report)) {
    add_guards(self);
    return SC_PIECE_MADE;
  }
  sc_each (error, &report->diagnostics.list)
    if (strcmp(error->code, "endless-loop") != 0 && strcmp(error->code, "division-by-zero") != 0)
      return SC_PIECE_UNKNOWN;
  return SC_PIECE_UNDEFINED;
}

static void free_twin(sc_workflow *twin, sc_formula_list *held) {
  sc_each (formula, held) sc_drop(twin->evaluator.exact, sc_as_number(*formula));
  sc_vector_free(held);
  sc_workflow_free(twin);
}

/* ---- The base ---- */

/* Moves the first `sides` roots, which are of the base, and its results into the draft's twin. */
static sc_entries adopt_base(draft *self, sc_workflow *base, size_t sides) {
  sc_evaluator *evaluator = &self->twin->evaluator;
  sc_formula_list moved = {0};
  sc_entries figures = {0};
  for (size_t i = 0; i < sides; i++) sc_push(&moved, self->roots.items[i]);
  sc_each (figure, &base->figures) sc_push(&moved, sc_formula_of(figure->value));
  sc_transplant(&moved, &base->evaluator, evaluator);
  for (size_t i = 0; i < sides; i++) self->roots.items[i] = moved.items[i];
  for (size_t i = sides; i < moved.count; i++)
    sc_push(&figures,
            (sc_entry){sc_intern(&evaluator->names, sc_slice_of(base->figures.items[i - sides].name->text)),
                       sc_as_number(moved.items[i])});
  sc_vector_free(&moved);
  return figures;
}

static sc_atlas_piece_status analyse_both(draft *self, const sc_versions *versions,
                                          sc_entries *base_figures) {
  sc_atlas_piece_status status = analyse(self, versions->base);
  if (status != SC_PIECE_MADE) return status;
  sc_workflow *base = self->twin;
  sc_formula_list held = self->held;
  size_t sides = self->roots.count;
  self->held = (sc_formula_list){0};
  status = analyse(self, versions->now);
  if (status == SC_PIECE_MADE) *base_figures = adopt_base(self, base, sides);
  self->twin->values.base_figures = base_figures;
  free_twin(base, &held);
  return status;
}

/* ---- The circuit ---- */

static void add_requirements(draft *self, const sc_values *values) {
  sc_workflow *twin = self->twin;
  sc_demands_sort(&twin->values);
  for (const sc_demand *demand = twin->values.demands; demand; demand = demand->next) {
    if (!sc_demand_applies(values, demand)) continue;
    sc_number sides[SC_QUANTITIES_OF_A_REQUIREMENT];
    sc_demand_sides(&twin->evaluator, demand, &twin->figures, sides);
    sides[SC_GAP] = sc_subtract(twin->evaluator.working, sides[SC_LEFT_SIDE], sides[SC_RIGHT_SIDE]);
    for (size_t i = 0; i < SC_COUNT(sides); i++) sc_push(&self->roots, sc_formula_of(sides[i]));
  }
}

/* The last root is then 0. */
static void add_results(draft *self, sc_names *results) {
  size_t first = self->roots.count;
  sc_each (figure, &self->twin->figures) sc_intern(results, sc_slice_of(figure->name->text));
  for (size_t i = 0; i <= results->serial; i++)
    sc_push(&self->roots, sc_formula_of(self->twin->evaluator.working->zero));
  sc_each (figure, &self->twin->figures)
    self->roots.items[first + sc_names_find(results, sc_slice_of(figure->name->text))->serial] =
        sc_formula_of(figure->value);
}

static void lay_out(sc_atlas_piece *piece, const draft *self) {
  sc_indices gates = {0};
  piece->circuit = sc_circuit_of(&self->roots, self->twin->evaluator.formulas.fractions, &gates);
  const uint32_t *next = gates.items;
  sc_each (each, &self->claims) {
    sc_condition condition = {next[0], next[1], each->orders};
    next += 2;
    if (each->purpose == SC_TO_BRANCH) sc_push(&piece->forks, (sc_fork){condition, each->ordinal});
    if (each->purpose == SC_TO_COUNT) sc_push(&piece->counts, condition);
    if (each->purpose == SC_TO_CHECK) sc_circuit_add_condition(&piece->circuit, condition);
  }
  while (next < sc_last(&gates)) sc_push(&piece->quantities, *next++);
  piece->zero = *next;
  sc_vector_free(&gates);
}

sc_atlas_piece_status sc_atlas_piece_make(sc_atlas_piece *piece, sc_versions *versions,
                                          const sc_indices *route) {
  *piece = (sc_atlas_piece){0};
  draft self = {.route = route};
  sc_entries base_figures = {0};
  sc_atlas_piece_status status =
      versions->base ? analyse_both(&self, versions, &base_figures) : analyse(&self, versions->now);
  if (status == SC_PIECE_MADE) add_requirements(&self, versions->values);
  if (status == SC_PIECE_MADE && self.twin->evaluator.working->trouble) status = SC_PIECE_UNKNOWN;
  if (status == SC_PIECE_MADE) {
    add_results(&self, &versions->results);
    lay_out(piece, &self);
  }
  free_twin(self.twin, &self.held);
  sc_vector_free(&base_figures);
  sc_vector_free(&self.diverted);
  sc_vector_free(&self.claims);
  sc_vector_free(&self.roots);
  return status;
}

void sc_atlas_piece_free(sc_atlas_piece *piece) {
  sc_circuit_free(&piece->circuit);
  sc_vector_free(&piece->quantities);
  sc_vector_free(&piece->forks);
  sc_vector_free(&piece->counts);
}
