#include "confidence/confidence.h"

static sc_bounded bound(sc_atlas *atlas, size_t quantity, double estimate) {
  if (sc_atlas_is_fixed(atlas, quantity))
    return (sc_bounded){.interval = sc_hull(sc_exactly(estimate),
                                            sc_exactly(sc_atlas_fixed_value(atlas, quantity, estimate)))};
  sc_peak top = sc_atlas_peak(atlas, quantity, 1, NAN, NULL),
          bottom = sc_atlas_peak(atlas, quantity, -1, NAN, NULL);
  sc_interval interval = sc_hull((sc_interval){0 - bottom.bound, top.bound + 0}, sc_exactly(estimate));
  double doubt = (isfinite(top.bound) ? top.bound - top.reached : 0) +
                 (isfinite(bottom.bound) ? bottom.bound - bottom.reached : 0);
  return (sc_bounded){.interval = interval,
                      .is_loose = doubt > sc_width(interval) / 100 + 1e-5 * fabs(estimate)};
}

/* ---- Results ---- */

static void add_result(sc_confidence *self, const char *name, sc_bounded result) {
  result.name = sc_strings_add(&self->strings, name);
  sc_push(&self->results, result);
}

static void bound_results(sc_confidence *self, sc_atlas *atlas, const sc_report *report) {
  sc_names *names = &atlas->versions.results;
  sc_each (result, &report->results) {
    sc_name *name = sc_intern(names, sc_slice_of(result->name));
    name->mark = 1;
    add_result(self, name->text, bound(atlas, sc_quantity_of_result(atlas, name), result->value));
  }
  for (const sc_name *name = NULL; (name = sc_names_next(names, name));) {
    sc_bounded unseen = name->mark ? (sc_bounded){0} : bound(atlas, sc_quantity_of_result(atlas, name), 0);
    if (sc_width(unseen.interval) > 0) add_result(self, name->text, unseen);
  }
}

static void list_observed(sc_confidence *self, const sc_atlas *atlas) {
  for (size_t i = 0; i < atlas->variables.count; i++) {
    const sc_observation *seen = atlas->variables.items[i].observation;
    if (!atlas->variables.items[i].matters) continue;
    sc_push(&self->observed,
            (sc_observed){sc_strings_add(&self->strings, seen->name), seen->count, seen->trials,
                          seen->is_of_the_rest ? sc_complement(atlas->box[i]) : atlas->box[i]});
  }
}

/* ---- Requirements ---- */

static size_t part_to_bound(const sc_atlas *atlas, size_t requirement) {
  if (sc_atlas_has_fixed_limit(atlas, requirement)) return SC_LEFT_SIDE;
  return sc_atlas_is_fixed(atlas, sc_quantity_of(requirement, SC_LEFT_SIDE)) ? SC_RIGHT_SIDE : SC_GAP;
}

static sc_judgement judge(sc_atlas *atlas, size_t index, sc_requirement *requirement) {
  sc_judgement judgement = {.bounded = part_to_bound(atlas, index), .leaning = requirement->verdict};
  if (!sc_atlas_confirms(atlas, index, judgement.leaning)) requirement->verdict = SC_UNDECIDED;
  return judgement;
}

static void bound_side(sc_atlas *atlas, size_t index, const sc_requirement *requirement,
                       sc_judgement *judgement) {
  double left = requirement->left, right = requirement->right,
         estimates[] = {left, right, left == right ? 0 : left - right};
  judgement->interval =
      bound(atlas, sc_quantity_of(index, judgement->bounded), estimates[judgement->bounded]).interval;
}

/* The levels that are tried are those whose risk has three digits: 0.001, 0.002, ..., 0.9, 0.9001, ... */
enum { RUNGS_OF_A_DECADE = 900, TOP_RUNG = 9 * RUNGS_OF_A_DECADE };

static double level_of(int rung) {
  int decades = rung / RUNGS_OF_A_DECADE;
  double whole = pow(10, 3 + decades);
  return (whole - (1000 - rung % RUNGS_OF_A_DECADE)) / whole;
}

/* The verdict at the given level is known, and a higher level has a wider box. */
static double highest_level(sc_atlas *atlas, size_t index, sc_verdict leaning, double level,
                            bool is_decided) {
  if (leaning == SC_UNDECIDED) return 0;
  if (sc_atlas_is_fixed(atlas, sc_quantity_of(index, SC_GAP))) return is_decided;
  int decided = 0, undecided = TOP_RUNG + 1;
  while (undecided - decided > 1 && !sc_atlas_is_exhausted(atlas)) {
    int rung = (decided + undecided) / 2;
    bool is_known = is_decided ? level_of(rung) <= level : level_of(rung) >= level;
    if (!is_known) sc_atlas_set_risk(atlas, 1 - level_of(rung));
    *((is_known ? is_decided : sc_atlas_confirms(atlas, index, leaning)) ? &decided : &undecided) = rung;
  }
  return fmax(level_of(decided), is_decided ? level : 0);
}

/* ---- The whole ---- */

static void warn_of_blank(sc_workflow *workflow, sc_blank blank) {
  static const char *const reasons[] = {
      [SC_BLANK_OF_A_COUNT] = "a count depends on a `K of N`; write it as a plain number",
      [SC_BLANK_OF_A_BRANCH] =
          "within the intervals, the schema takes too many branches, or one that has an error",
      [SC_NO_FORMULAS] = "their formulas are too large or do not exist, or an outcome that was never seen "
                         "leads to an error"};
  sc_warning(&workflow->report.diagnostics, &sc_workflow_source(workflow)->tree.text, SC_NOWHERE, "unbounded",
             "the results cannot be bounded: %s", reasons[blank]);
}

/* The work may run out, so what matters most comes first. */
sc_confidence *sc_confidence_new(sc_atlas *atlas, sc_workflow *workflow, double level) {
  sc_confidence *self = sc_new(sc_confidence);
  *self = (sc_confidence){.holders = 1, .level = level, .has_observations = atlas->variables.count > 0};
  sc_requirement *requirements = workflow->report.requirements.items;
  assert(workflow->report.requirements.count == atlas->terms.count);
  sc_atlas_set_risk(atlas, 1 - level);
  if (atlas->blank) warn_of_blank(workflow, atlas->blank);
  list_observed(self, atlas);
  for (size_t i = 0; i < atlas->terms.count; i++)
    sc_push(&self->judgements, judge(atlas, i, &requirements[i]));
  bound_results(self, atlas, &workflow->report);
  for (size_t i = 0; i < self->judgements.count; i++)
    bound_side(atlas, i, &requirements[i], &self->judgements.items[i]);
  for (size_t i = 0; i < self->judgements.count; i++) {
    sc_judgement *judgement = &self->judgements.items[i];
    judgement->decided_up_to =
        highest_level(atlas, i, judgement->leaning, level, requirements[i].verdict != SC_UNDECIDED);
  }
  return self;
}

void sc_confidence_keep_in_range(sc_confidence *confidence) {
  sc_each (result, &confidence->results) {
    bool is_probability = sc_names_probability(result->name);
    result->interval = sc_overlap(result->interval, (sc_interval){0, is_probability ? 1 : INFINITY});
  }
}

sc_confidence *sc_confidence_hold(sc_confidence *confidence) {
  if (confidence) confidence->holders++;
  return confidence;
}

void sc_confidence_drop(sc_confidence *confidence) {
  if (!confidence || --confidence->holders) return;
  sc_vector_free(&confidence->results);
  sc_vector_free(&confidence->observed);
  sc_vector_free(&confidence->judgements);
  sc_strings_free(&confidence->strings);
  free(confidence);
}

const sc_bounded *sc_confidence_find(const sc_confidence *confidence, const char *name) {
  sc_each (result, &confidence->results)
    if (strcmp(result->name, name) == 0) return result;
  return NULL;
}
