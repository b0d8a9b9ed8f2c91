/* A requirement's estimate has a margin to its limit, and its interval a reach towards it. It is decided once
 * the reach is the smaller. Each variable adds to the reach its derivative times the reach of its own
 * interval, which shrinks with the root of its trials. So the trials that are needed grow with (reach /
 * margin)^2, and the budget goes, a little at a time, to the subject that takes most off the sum of those
 * squares for its cost. */
#include "confidence/plan.h"

/* The estimate will move with the new trials. Nothing is spent to bring a reach below this share of the
 * margin.
 */
static const double safe_reach = 0.75;

/* A margin this small a share of the reach is mostly noise, and must not draw the whole budget. */
static const double least_margin = 0.125;

/* The derivatives are taken again once a reach has shrunk to this share. */
static const double stale_reach = 0.8;

static const double most_trials = 1e15;

typedef struct goal {
  double margin, reach, weight;
  double *rates; /* of the gap against each variable, towards the limit */
} goal;

/* What a subject's next trials would do. */
typedef struct offer {
  double trials;
  double *gains; /* off the reach of each goal */
} offer;

typedef struct planner {
  sc_plan *plan;
  sc_atlas *atlas;
  SC_VECTOR(goal) goals;
  offer *offers;
  double growth; /* the share by which an offer adds to a subject's trials */
} planner;

static double estimate_of(const sc_atlas *atlas, size_t variable) {
  const sc_observation *seen = atlas->variables.items[variable].observation;
  return seen->rare / (seen->rare + seen->common);
}

/* ---- Goals ---- */

/* They are taken halfway to the worst point, since at an estimate of 0 a retried op seems to have no effect.
 */
static double find_rates(sc_atlas *atlas, size_t gap, double sign, double *rates) {
  double *point = sc_new_array(double, atlas->variables.count);
  for (size_t i = 0; i < atlas->variables.count; i++) point[i] = sc_middle(atlas->box[i]);
  double worst = sc_atlas_peak(atlas, gap, sign, NAN, point).bound;
  for (size_t i = 0; i < atlas->variables.count; i++) point[i] = (point[i] + estimate_of(atlas, i)) / 2;
  sc_atlas_rates(atlas, gap, point, rates);
  for (size_t i = 0; i < atlas->variables.count; i++)
    rates[i] *= atlas->variables.items[i].matters ? sign : 0;
  free(point);
  return worst;
}

static double reach_of(const sc_atlas *atlas, const goal *each, size_t variable, sc_interval interval) {
  double rate = each->rates[variable];
  return rate * ((rate > 0 ? interval.high : interval.low) - estimate_of(atlas, variable));
}

static void add_goal(planner *self, size_t index, const sc_requirement *requirement, sc_verdict leaning) {
  sc_atlas *atlas = self->atlas;
  goal added = {fabs(requirement->left - requirement->right),
                .rates = sc_new_array(double, atlas->variables.count)};
  double worst = find_rates(atlas, sc_quantity_of(index, SC_GAP),
                            sc_atlas_sign_against(atlas, index, leaning), added.rates);
  double linear = 0;
  for (size_t i = 0; i < atlas->variables.count; i++) linear += reach_of(atlas, &added, i, atlas->box[i]);
  if (!(linear > 0 && isfinite(linear + added.margin))) {
    free(added.rates);
    return;
  }
  /* In units of the reach as it is. That of an unbounded result is taken to be well past its margin. */
  added.margin /= isfinite(worst) ? fmax(added.margin + worst, DBL_MIN) : fmax(linear, 2 * added.margin);
  added.margin = fmin(added.margin, 1 / safe_reach);
  added.reach = 1;
  added.weight = pow(fmax(added.margin, least_margin), -2);
  for (size_t i = 0; i < atlas->variables.count; i++) added.rates[i] /= linear;
  sc_push(&self->goals, added);
}

static double burden_of(const goal *each, double reach) {
  double counted = fmax(reach, safe_reach * each->margin);
  return each->weight * counted * counted;
}

/* ---- Offers ---- */

static double affordable(const planner *self, const sc_trial_subject *subject) {
  double trials = floor((self->plan->budget - self->plan->spent) / subject->cost * (1 + 1e-12));
  return fmax(0, fmin(trials, most_trials - subject->trials));
}

static void make_offer(const planner *self, const sc_trial_subject *subject, offer *next) {
  next->trials =
      fmin(ceil(self->growth * (subject->trials_made + subject->trials)), affordable(self, subject));
  memset(next->gains, 0, self->goals.count * sizeof *next->gains);
  sc_each (variable, &subject->variables) {
    sc_interval before = sc_atlas_interval(self->atlas, *variable, subject->trials),
                after = sc_atlas_interval(self->atlas, *variable, subject->trials + next->trials);
    for (size_t i = 0; i < self->goals.count; i++)
      next->gains[i] += reach_of(self->atlas, &self->goals.items[i], *variable, before) -
                        reach_of(self->atlas, &self->goals.items[i], *variable, after);
  }
}

static double worth_of(const planner *self, const sc_trial_subject *subject, offer *next) {
  if (next->trials > affordable(self, subject)) make_offer(self, subject, next);
  double relief = 0;
  for (size_t i = 0; i < self->goals.count; i++) {
    const goal *each = &self->goals.items[i];
    relief += burden_of(each, each->reach) - burden_of(each, each->reach - next->gains[i]);
  }
  return next->trials > 0 ? relief / next->trials / subject->cost : 0;
}

/* Returns false if none is worth anything. */
static bool take_best_offer(planner *self) {
  sc_trial_subject *subjects = self->plan->subjects.items;
  size_t best = 0;
  double most = 0;
  for (size_t i = 0; i < self->plan->subjects.count; i++) {
    double worth = worth_of(self, &subjects[i], &self->offers[i]);
    if (worth > most) best = i, most = worth;
  }
  if (most == 0) return false;
  offer *taken = &self->offers[best];
  subjects[best].trials += taken->trials;
  self->plan->spent += taken->trials * subjects[best].cost;
  for (size_t i = 0; i < self->goals.count; i++) self->goals.items[i].reach -= taken->gains[i];
  make_offer(self, &subjects[best], taken);
  return true;
}

static bool is_stale(const planner *self) {
  sc_each (each, &self->goals)
    if (each->reach < stale_reach) return !sc_atlas_is_exhausted(self->atlas);
  return false;
}

/* Returns whether it has stopped for fresh derivatives. Each step looks at every subject, so the more there
 * are, the longer are the steps. */
static bool share_out(planner *self) {
  size_t count = self->plan->subjects.count;
  self->growth = fmax(0.02, 2e-4 * (double)count * sqrt((double)self->goals.count));
  self->offers = sc_new_array(offer, count);
  for (size_t i = 0; i < count; i++) {
    self->offers[i].gains = sc_new_array(double, self->goals.count);
    make_offer(self, &self->plan->subjects.items[i], &self->offers[i]);
  }
  while (!is_stale(self) && take_best_offer(self)) continue;
  for (size_t i = 0; i < count; i++) free(self->offers[i].gains);
  free(self->offers);
  return is_stale(self);
}

/* ---- The whole ---- */

static void imagine_trials(const sc_plan *plan, sc_atlas *atlas, double level) {
  sc_each (subject, &plan->subjects)
    sc_each (variable, &subject->variables) atlas->variables.items[*variable].more_trials = subject->trials;
  sc_atlas_set_risk(atlas, 1 - level);
}

static bool plan_a_stage(sc_plan *plan, sc_atlas *atlas, const sc_confidence *confidence,
                         const sc_report *report) {
  planner self = {.plan = plan, .atlas = atlas};
  for (size_t i = 0; i < report->requirements.count && atlas->sharers && !atlas->blank; i++)
    if (report->requirements.items[i].verdict == SC_UNDECIDED)
      add_goal(&self, i, &report->requirements.items[i], confidence->judgements.items[i].leaning);
  bool goes_on = self.goals.count && share_out(&self);
  sc_each (subject, &plan->subjects)
    plan->lacks_budget |= self.goals.count && plan->spent == 0 && subject->cost > plan->budget;
  sc_each (each, &self.goals) free(each->rates);
  sc_vector_free(&self.goals);
  imagine_trials(plan, atlas, confidence->level);
  return goes_on;
}

void sc_plan_trials(sc_plan *plan, sc_atlas *atlas, const sc_confidence *confidence,
                    const sc_report *report) {
  atlas->work = 0;
  imagine_trials(plan, atlas, confidence->level);
  while (plan_a_stage(plan, atlas, confidence, report)) continue;
  for (size_t i = 0; i < report->requirements.count; i++) {
    sc_verdict now = report->requirements.items[i].verdict, leaning = confidence->judgements.items[i].leaning;
    sc_push(&plan->forecasts, now == SC_UNDECIDED && sc_atlas_confirms(atlas, i, leaning) ? leaning : now);
  }
}

sc_plan sc_plan_for(const sc_atlas *atlas, double budget) {
  sc_plan plan = {.budget = budget};
  sc_names names = {0};
  for (uint32_t i = 0; i < atlas->variables.count; i++) {
    const sc_observation *seen = atlas->variables.items[i].observation;
    if (!atlas->variables.items[i].matters) continue;
    size_t index = sc_intern(&names, sc_slice_of(seen->subject))->serial;
    if (index == plan.subjects.count)
      sc_push(&plan.subjects, (sc_trial_subject){.name = seen->subject, .cost = 1, .trials_made = INFINITY});
    assert(plan.subjects.items);
    sc_trial_subject *subject = &plan.subjects.items[index];
    subject->trials_made = fmin(subject->trials_made, seen->trials);
    sc_push(&subject->variables, i);
  }
  sc_names_free(&names);
  return plan;
}

void sc_plan_free(sc_plan *plan) {
  sc_each (subject, &plan->subjects) sc_vector_free(&subject->variables);
  sc_vector_free(&plan->subjects);
  sc_vector_free(&plan->forecasts);
}
