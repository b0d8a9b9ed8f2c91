#include "confidence/atlas.h"

#include "confidence/binomial.h"
#include "confidence/shares.h"
#include "lang/mini/requirement.h"

enum { MOST_ROUTES = 64, MOST_GATES = 8 * 1000 * 1000 };

/* In operations on intervals: for one bound, and for all that is asked of an atlas. */
static const double work_of_a_bound = 5e5, most_work = 3e8, work_of_an_interval = 1000;

typedef struct finding {
  uint32_t gate;
  double sign;
  sc_peak peak;
} finding;

typedef struct sc_leaf {
  sc_atlas_piece piece;
  sc_encloser encloser;
  sc_indices route;
  sc_indices cone;       /* of all that it has */
  sc_conditions unknown; /* branches whose other way has no leaf */

  /* In the box. */
  bool is_reached;
  sc_conditions doubtful;
  sc_interval *ranges;         /* of the quantities, by one pass */
  SC_VECTOR(finding) findings; /* a side of a requirement is most often a result too */
} leaf;

static void survey(sc_atlas *atlas, leaf *each, const sc_interval *box) {
  double before = each->encloser.work;
  sc_enclose(&each->encloser, &each->cone, box, true);
  atlas->work += each->encloser.work - before;
}

static bool may_fail(const leaf *each, sc_condition condition) {
  return sc_possible_orders(&each->encloser, condition) & ~condition.orders;
}

/* ---- Leaves ---- */

static void free_leaf(leaf *each) {
  sc_encloser_free(&each->encloser);
  sc_atlas_piece_free(&each->piece);
  sc_vector_free(&each->route);
  sc_vector_free(&each->cone);
  sc_vector_free(&each->unknown);
  sc_vector_free(&each->doubtful);
  sc_vector_free(&each->findings);
  free(each->ranges);
  free(each);
}

/* It takes the route. */
static sc_atlas_piece_status add_leaf(sc_atlas *atlas, sc_indices route) {
  leaf *added = sc_new(leaf);
  added->route = route;
  sc_atlas_piece_status status = sc_atlas_piece_make(&added->piece, &atlas->versions, &route);
  if (status != SC_PIECE_MADE) {
    free_leaf(added);
    return status;
  }
  const sc_circuit *circuit = &added->piece.circuit;
  added->encloser = sc_encloser_for(circuit);
  added->ranges = sc_new_array(sc_interval, added->piece.quantities.count);
  for (uint32_t i = 0; i < circuit->gates.count; i++)
    if (!circuit->gates.items[i].is_constant) sc_push(&added->cone, i);
  sc_push(&atlas->leaves, added);
  return status;
}

/* Returns whether the other way is accounted for. Two numbers are equal on next to none of the box. If there
 * are no results there, as where a loop is never left, those round it are all that there is to bound. */
static bool go_other_way(sc_atlas *atlas, const leaf *from, sc_fork fork) {
  sc_indices route = {0};
  sc_each (ordinal, &from->route) sc_push(&route, *ordinal);
  sc_push(&route, fork.ordinal);
  sc_atlas_piece_status status = add_leaf(atlas, route);
  return status == SC_PIECE_MADE ||
         (status == SC_PIECE_UNDEFINED && fork.condition.orders == (SC_LESS | SC_GREATER));
}

/* Keeps only the forks that can go either way in the box, each once. */
static void sift_forks(leaf *each) {
  sc_names seen = {0};
  size_t kept = 0;
  sc_each (fork, &each->piece.forks)
    if (may_fail(each, fork->condition) &&
        !sc_intern(&seen, (sc_slice){(const char *)&fork->condition, sizeof fork->condition})->mark++)
      each->piece.forks.items[kept++] = *fork;
  each->piece.forks.count = kept;
  sc_names_free(&seen);
}

/* Each way through the branches is tried once: from the leaf that agrees with it up to its last diversion. */
static void explore(sc_atlas *atlas) {
  size_t routes = 1, gates = 0;
  for (size_t i = 0; i < atlas->leaves.count; i++) {
    leaf *each = atlas->leaves.items[i];
    survey(atlas, each, atlas->box);
    sift_forks(each);
    sc_each (fork, &each->piece.forks) {
      sc_circuit_add_condition(&each->piece.circuit, fork->condition);
      if (each->route.count && fork->ordinal <= *sc_last(&each->route)) continue;
      gates += each->piece.circuit.gates.count;
      if (++routes > MOST_ROUTES || gates > MOST_GATES || !go_other_way(atlas, each, *fork))
        sc_push(&each->unknown, fork->condition);
    }
  }
}

static void find_what_matters(sc_atlas *atlas, const sc_atlas_piece *piece) {
  sc_indices tips = {0};
  sc_each (gate, &piece->quantities) sc_push(&tips, *gate);
  sc_each (count, &piece->counts) sc_push(&tips, count->left);
  sc_each (fork, &piece->forks) {
    sc_push(&tips, fork->condition.left);
    sc_push(&tips, fork->condition.right);
  }
  sc_indices cone = sc_circuit_cone(&piece->circuit, &tips);
  sc_each (index, &cone) {
    const sc_gate *gate = &piece->circuit.gates.items[*index];
    if (gate->kind != SC_FORMULA_SYMBOL) continue;
    atlas->sharers += !atlas->variables.items[gate->operands[0]].matters;
    atlas->variables.items[gate->operands[0]].matters = true;
  }
  sc_vector_free(&tips);
  sc_vector_free(&cone);
}

/* ---- Opening ---- */

/* An observation that both versions have is one variable. */
static void add_variables(sc_atlas *atlas, sc_evidence *evidence, sc_names *keys) {
  sc_evidence_tie_shares(evidence);
  sc_each (observation, &evidence->observations) {
    observation->variable = (uint32_t)sc_intern(keys, sc_slice_of(observation->key))->serial;
    if (observation->variable == atlas->variables.count)
      sc_push(&atlas->variables, (sc_atlas_variable){.observation = observation});
  }
}

/* Returns whether one of them needs a base whose results are not those of the workflow. */
static bool read_requirements(sc_atlas *atlas, const sc_values *values) {
  bool needs_base = false;
  for (const sc_demand *demand = values->demands; demand; demand = demand->next) {
    if (!sc_demand_applies(values, demand)) continue;
    sc_push(&atlas->terms, (sc_terms){demand->orders, !demand->steps.count || sc_last(&demand->steps)->kind ==
                                                                                  SC_POSTFIX_NUMBER});
    needs_base |= demand->is_about_base && !values->is_own_base;
  }
  return needs_base;
}

void sc_atlas_open(sc_atlas *atlas, sc_workflow *workflow, sc_evidence *base, double least_risk) {
  *atlas = (sc_atlas){.evidence = sc_evidence_of(workflow), .is_of_a_chain = workflow->prism != NULL};
  bool needs_base = read_requirements(atlas, &workflow->values);
  assert(base || !needs_base);
  atlas->versions =
      (sc_versions){.now = &atlas->evidence, .base = needs_base ? base : NULL, .values = &workflow->values};
  sc_names keys = {0};
  add_variables(atlas, &atlas->evidence, &keys);
  if (needs_base) add_variables(atlas, base, &keys);
  sc_names_free(&keys);
  if (!atlas->variables.count) return;

  /* No box is wider than the one in which every variable matters. */
  atlas->box = sc_new_array(sc_interval, atlas->variables.count);
  atlas->share_of_risk = least_risk / (double)atlas->variables.count;
  for (size_t i = 0; i < atlas->variables.count; i++) atlas->box[i] = sc_atlas_interval(atlas, i, 0);
  add_leaf(atlas, (sc_indices){0});
  explore(atlas);
  sc_each (each, &atlas->leaves) find_what_matters(atlas, &(*each)->piece);
}

void sc_atlas_close(sc_atlas *atlas) {
  sc_each (each, &atlas->leaves) free_leaf(*each);
  sc_vector_free(&atlas->leaves);
  sc_vector_free(&atlas->variables);
  sc_vector_free(&atlas->terms);
  sc_names_free(&atlas->versions.results);
  sc_evidence_free(&atlas->evidence);
  free(atlas->box);
}

/* ---- The box ---- */

sc_interval sc_atlas_interval(const sc_atlas *atlas, size_t variable, double more_trials) {
  const sc_observation *seen = atlas->variables.items[variable].observation;
  double growth = 1 + more_trials / (seen->rare + seen->common);
  return sc_clopper_pearson(seen->rare * growth, seen->common * growth, atlas->share_of_risk);
}

static void find_blanks(sc_atlas *atlas, const leaf *each) {
  sc_each (condition, &each->unknown)
    if (may_fail(each, *condition)) atlas->blank = SC_BLANK_OF_A_BRANCH;
  if (each->piece.counts.count) atlas->blank = SC_BLANK_OF_A_COUNT;
}

static void place(sc_atlas *atlas, leaf *each) {
  survey(atlas, each, atlas->box);
  find_blanks(atlas, each);
  each->is_reached = true;
  each->doubtful.count = each->findings.count = 0;
  sc_each (condition, &each->piece.circuit.conditions) {
    unsigned possible = sc_possible_orders(&each->encloser, *condition);
    each->is_reached &= (possible & condition->orders) != 0;
    if (possible & ~condition->orders & ~(unsigned)SC_EQUAL) sc_push(&each->doubtful, *condition);
  }
  each->is_reached &= sc_enclose_where_valid(&each->encloser, &each->cone, true);
  for (size_t i = 0; i < each->piece.quantities.count; i++)
    each->ranges[i] = each->encloser.of[each->piece.quantities.items[i]].range;
}

void sc_atlas_set_risk(sc_atlas *atlas, double risk) {
  atlas->share_of_risk = risk / (double)SC_MAX(atlas->sharers, 1);
  atlas->work += work_of_an_interval * (double)atlas->sharers;
  for (size_t i = 0; i < atlas->variables.count; i++) {
    const sc_atlas_variable *variable = &atlas->variables.items[i];
    atlas->box[i] = variable->matters ? sc_atlas_interval(atlas, i, variable->more_trials) : SC_PROBABILITIES;
  }
  atlas->blank = atlas->variables.count && !atlas->leaves.count ? SC_NO_FORMULAS : SC_NO_BLANK;
  sc_each (each, &atlas->leaves) place(atlas, *each);
}

/* ---- Bounds ---- */

bool sc_atlas_is_exhausted(const sc_atlas *atlas) { return atlas->work > most_work; }

static bool is_constant_in(const leaf *each, size_t quantity) {
  return each->piece.circuit.gates.items[sc_atlas_piece_gate(&each->piece, quantity)].is_constant;
}

bool sc_atlas_is_fixed(const sc_atlas *atlas, size_t quantity) {
  if (atlas->leaves.count != 1) return !atlas->variables.count;
  const leaf *only = atlas->leaves.items[0];
  return !only->unknown.count && !only->piece.counts.count && is_constant_in(only, quantity);
}

double sc_atlas_fixed_value(const sc_atlas *atlas, size_t quantity, double estimate) {
  const leaf *only = atlas->is_of_a_chain && atlas->leaves.count ? atlas->leaves.items[0] : NULL;
  if (!only || quantity >= only->piece.quantities.count) return estimate;
  sc_interval range = only->ranges[quantity];
  double value = isinf(range.high) ? range.high : isinf(range.low) ? range.low : sc_middle(range);
  bool is_near = isfinite(value) && isfinite(estimate) &&
                 fabs(value - estimate) <= 1e-9 * fabs(estimate) + sc_width(range);
  return is_near ? estimate : value;
}

bool sc_atlas_has_fixed_limit(const sc_atlas *atlas, size_t requirement) {
  size_t side = sc_quantity_of(requirement, SC_RIGHT_SIDE);
  if (!atlas->terms.items[requirement].ends_in_number) return sc_atlas_is_fixed(atlas, side);
  return !atlas->leaves.count || is_constant_in(atlas->leaves.items[0], side);
}

static sc_peak search(sc_atlas *atlas, leaf *each, const sc_quest *quest) {
  sc_each (known, &each->findings)
    if (known->gate == quest->gate && known->sign == quest->sign && !quest->summit) return known->peak;
  if (sc_atlas_is_exhausted(atlas)) return (sc_peak){INFINITY, -INFINITY};
  double before = each->encloser.work;
  sc_peak peak = sc_find_peak(&each->encloser, quest);
  atlas->work += each->encloser.work - before;
  if (isnan(quest->limit)) sc_push(&each->findings, (finding){quest->gate, quest->sign, peak});
  return peak;
}

static sc_peak peak_in(sc_atlas *atlas, leaf *each, size_t quantity, sc_quest quest) {
  sc_interval range = quantity < each->piece.quantities.count ? each->ranges[quantity] : sc_exactly(0);
  double rough = quest.sign > 0 ? range.high : -range.low;
  if (rough <= quest.limit) return (sc_peak){rough, -INFINITY};
  quest.gate = sc_atlas_piece_gate(&each->piece, quantity);
  quest.conditions = &each->doubtful;
  sc_peak peak = search(atlas, each, &quest);
  return (sc_peak){fmin(peak.bound, rough), peak.reached};
}

sc_peak sc_atlas_peak(sc_atlas *atlas, size_t quantity, double sign, double limit, double *summit) {
  if (atlas->blank) return (sc_peak){INFINITY, INFINITY};
  sc_quest quest = {.sign = sign,
                    .limit = limit,
                    .box = atlas->box,
                    .variables = atlas->variables.count,
                    .allowance = work_of_a_bound,
                    .summit = summit};
  sc_peak all = {-INFINITY, -INFINITY};
  sc_each (each, &atlas->leaves) {
    if (!(*each)->is_reached) continue;
    sc_peak own = peak_in(atlas, *each, quantity, quest);
    all = (sc_peak){fmax(all.bound, own.bound), fmax(all.reached, own.reached)};
    quest.summit = NULL;
  }
  /* The estimates are in some leaf. If none seems to have a point, nothing is known. */
  return all.bound == -INFINITY ? (sc_peak){INFINITY, INFINITY} : all;
}

static unsigned orders_of(const sc_atlas *atlas, size_t requirement, sc_verdict verdict) {
  return atlas->terms.items[requirement].orders ^ (verdict == SC_HOLDS ? 0 : SC_ANY_ORDER);
}

double sc_atlas_sign_against(const sc_atlas *atlas, size_t requirement, sc_verdict verdict) {
  return orders_of(atlas, requirement, verdict) & SC_LESS ? 1 : -1;
}

bool sc_atlas_confirms(sc_atlas *atlas, size_t requirement, sc_verdict verdict) {
  if (verdict == SC_UNDECIDED) return false;
  size_t gap = sc_quantity_of(requirement, SC_GAP);
  double limit = orders_of(atlas, requirement, verdict) & SC_EQUAL ? 0 : -DBL_MIN;
  double sign = sc_atlas_sign_against(atlas, requirement, verdict);
  if (!sc_atlas_is_fixed(atlas, gap)) return sc_atlas_peak(atlas, gap, sign, limit, NULL).bound <= limit;
  return !atlas->is_of_a_chain || !atlas->leaves.count || sign * sc_atlas_fixed_value(atlas, gap, 0) <= limit;
}

void sc_atlas_rates(sc_atlas *atlas, size_t quantity, const double *point, double *rates) {
  leaf *first = atlas->leaves.items[0];
  sc_interval *near = sc_new_array(sc_interval, atlas->variables.count);
  for (size_t i = 0; i < atlas->variables.count; i++) {
    near[i] = (sc_interval){point[i], sc_above(point[i])};
    rates[i] = 0;
  }
  survey(atlas, first, near);
  free(near);
  if (!first->encloser.has_slopes) return;
  sc_gradient gradient = sc_gradient_of(&first->encloser, sc_atlas_piece_gate(&first->piece, quantity));
  sc_each (slope, &gradient)
    if (sc_is_bounded(slope->rate) && !(sc_orders_between(slope->rate, sc_exactly(0)) & SC_EQUAL))
      rates[slope->variable] = sc_middle(slope->rate);
}
