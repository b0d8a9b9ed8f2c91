/* Finds what each change does on its own: to the old version, with the declarations that only the new one
 * uses. */
#include "change/comparison.h"
#include "change/groups.h"
#include "change/trial.h"
#include "lang/asl/asl.h"
#include "lang/mini/symbol.h"

/* Once the trials have taken a few seconds, or given more causes than anyone reads, the other changes get one
 * together. */
enum { MOST_WORK = 5000000, MOST_CAUSES = 500 };

enum { MOST_NAMED = 3 };

typedef enum verdict { UNTRIED, SET_ASIDE, FAILS, IS_NEUTRAL, HAS_EFFECT } verdict;

typedef struct inquiry {
  sc_comparison *comparison;
  sc_workflow *workflow;
  const sc_revision *revision;
  sc_changes changes;
  sc_groups groups;
  verdict *verdicts;  /* of each change that is set aside, and otherwise of each group */
  sc_report *results; /* of each group's trial */
  size_t work;
} inquiry;

static void set_new_texts(const sc_revision *revision) {
  sc_each (each, &revision->texts) sc_source_replace(each->source, each->text.bytes, each->text.length);
}

/* Returns false if a new text has a syntax error. */
static bool find_changes(inquiry *self) {
  const sc_revision *revision = self->revision;
  bool is_sound = true;
  sc_each (each, &revision->texts) {
    is_sound &= sc_tree_is_sound(each->tree);
    each->tree->text.origin = each->source->tree.text.origin;
    if (is_sound) sc_find_changes(&self->changes, each->source, each->tree);
  }
  for (size_t i = 0; i < revision->setting_names.count; i++) {
    const char *name = revision->setting_names.items[i], *value = revision->setting_values.items[i];
    bool is_overridden = false;
    for (size_t k = i + 1; k < revision->setting_names.count; k++)
      is_overridden |= strcmp(name, revision->setting_names.items[k]) == 0;
    if (!is_overridden)
      sc_push(&self->changes,
              (sc_change){SC_SETS, .inserted = sc_copy_string(value), .subject = sc_copy_string(name),
                          .what = sc_format("`%s` was set to `%s`", name, value)});
  }
  return is_sound;
}

/* ---- Declarations that one version has no use for ---- */

static sc_indices find_unused(const inquiry *self, sc_change_kind kind) {
  sc_workflow *workflow = self->workflow;
  sc_indices unused = {0};
  sc_each (change, &self->changes) {
    if (change->kind != kind) continue;
    sc_name *name = sc_intern(&workflow->evaluator.names, sc_slice_of(change->subject));
    if (!sc_symbol_of(&workflow->values, name)->owner->uses)
      sc_push(&unused, (uint32_t)(change - self->changes.items));
  }
  return unused;
}

static void set_aside(inquiry *self, const sc_indices *changes) {
  sc_each (index, changes) self->verdicts[*index] = SET_ASIDE;
}

/* A declaration that goes when its last use does is no cause. Only the new version can tell which those are.
 */
static void set_aside_leftovers(inquiry *self) {
  bool removes_any = false;
  sc_each (change, &self->changes) removes_any |= change->kind == SC_UNDECLARES;
  if (!removes_any) return;
  sc_snapshot base = sc_snapshot_of(self->workflow);
  set_new_texts(self->revision);
  sc_workflow_analyse(self->workflow);
  sc_indices leftovers = find_unused(self, SC_UNDECLARES);
  set_aside(self, &leftovers);
  for (size_t i = 0; i < base.sources.count; i++)
    sc_source_replace(self->workflow->sources.items[i], base.sources.items[i].file.text,
                      base.sources.items[i].file.length);
  sc_vector_free(&leftovers);
  sc_snapshot_free(&base);
}

/* ---- Trials ---- */

static bool is_group(const inquiry *self, size_t index, verdict wanted) {
  return sc_group_of(&self->groups, index) == index && self->verdicts[index] == wanted;
}

static bool differ(const sc_results *a, const sc_results *b) {
  sc_each (result, b)
    if (sc_result_change(a, b, result->name) != 0) return true;
  return a->count != b->count;
}

static void try_group(inquiry *self, size_t group) {
  sc_indices members = {0};
  sc_report *results = &self->results[group];
  sc_group_list(&self->groups, group, &members);
  sc_report_clear(results);
  self->verdicts[group] = !sc_try_changes(self->workflow, &self->changes, &members, results, &self->work)
                              ? FAILS
                          : differ(&self->comparison->base.results, &results->results) ? HAS_EFFECT
                                                                                       : IS_NEUTRAL;
  if (self->verdicts[group] == IS_NEUTRAL) sc_report_clear(results);
  sc_vector_free(&members);
}

/* Joins the groups with a verdict, and returns the one that they make; or SIZE_MAX. */
static size_t gather(inquiry *self, verdict wanted) {
  size_t first = SIZE_MAX;
  for (size_t i = 0; i < self->changes.count; i++)
    if (is_group(self, i, wanted)) sc_groups_join(&self->groups, first = SC_MIN(first, i), i);
  return first;
}

/* The op or the state that a name starts with: that of "Pick -> Pay" and of "Pick.items" is "Pick". */
static sc_slice owner_of(const sc_change *change) {
  const char *name = change->subject ? change->subject : "", *arrow = strstr(name, SC_SHARE_JOINT);
  return (sc_slice){name, arrow ? (size_t)(arrow - name) : strcspn(name, ".")};
}

/* What fails alone may need another change to the same op or state. An owner's mark is a failed group,
 * from 1. */
static void join_failures_by_owner(inquiry *self) {
  sc_names owners = {0};
  for (size_t i = 0; i < self->changes.count; i++)
    if (self->changes.items[i].subject && self->verdicts[sc_group_of(&self->groups, i)] == FAILS)
      sc_intern(&owners, owner_of(&self->changes.items[i]))->mark = i + 1;
  for (size_t i = 0; i < self->changes.count; i++) {
    const sc_name *owner = sc_names_find(&owners, owner_of(&self->changes.items[i]));
    if (!owner || self->verdicts[i] == SET_ASIDE) continue;
    sc_groups_join(&self->groups, owner->mark - 1, i);
    self->verdicts[sc_group_of(&self->groups, i)] = UNTRIED;
  }
  sc_names_free(&owners);
}

static void try_untried(inquiry *self) {
  size_t causes = 0;
  for (size_t i = 0; i < self->changes.count; i++) {
    if (is_group(self, i, UNTRIED) && self->work < MOST_WORK && causes < MOST_CAUSES) try_group(self, i);
    causes += is_group(self, i, HAS_EFFECT);
  }
}

/* What still fails needs some change that was found sound, and goes with ever more of those until it is sound
 * too. */
static void try_the_rest(inquiry *self) {
  static const verdict partners[] = {FAILS, UNTRIED, IS_NEUTRAL, HAS_EFFECT};
  size_t rest = SIZE_MAX;
  for (size_t i = 0; i < SC_COUNT(partners); i++) {
    if (rest == SIZE_MAX && partners[i] >= IS_NEUTRAL) return;
    size_t more = gather(self, partners[i]);
    if (more == SIZE_MAX) continue;
    if (rest != SIZE_MAX) sc_groups_join(&self->groups, rest, more);
    try_group(self, rest = SC_MIN(rest, more));
    if (self->verdicts[rest] != FAILS) rest = SIZE_MAX;
  }
}

/* To take a declaration back is as much work as to try it, unless no trial follows. So if the changes are
 * few, the statements of the workflow's own body go first. */
static void try_statements(inquiry *self) {
  enum { FEW = 30 };
  for (size_t i = 0; self->changes.count <= FEW && i < self->changes.count; i++) {
    const char *subject = self->changes.items[i].subject;
    if (is_group(self, i, UNTRIED) && (!subject || *subject == '@') && self->work < MOST_WORK)
      try_group(self, i);
  }
}

static void run_trials(inquiry *self) {
  sc_indices groundwork = find_unused(self, SC_DECLARES);
  set_aside_leftovers(self);
  if (groundwork.count && sc_lay_groundwork(self->workflow, &self->changes, &groundwork))
    set_aside(self, &groundwork);
  sc_vector_free(&groundwork);
  try_statements(self);
  try_untried(self);
  join_failures_by_owner(self);
  try_untried(self);
  try_the_rest(self);
}

/* ---- Causes ---- */

/* A group is named by its weightiest changes, and in the order of the text. */
static int weight_of(const sc_change *change) {
  return change->kind == SC_REWIRES ? 0 : change->kind == SC_ALTERS ? 1 : 2;
}

static int compare_changes(const void *left, const void *right) {
  const sc_change *a = *(const sc_change *const *)left, *b = *(const sc_change *const *)right;
  if (weight_of(a) != weight_of(b)) return weight_of(b) - weight_of(a);
  return a->line != b->line && a->source == b->source ? SC_ORDER(a->line, b->line) : SC_ORDER(a, b);
}

static void add_cause(inquiry *self, size_t group) {
  sc_indices members = {0};
  SC_VECTOR(const sc_change *) named = {0};
  sc_group_list(&self->groups, group, &members);
  sc_each (index, &members) sc_push(&named, &self->changes.items[*index]);
  sc_sort(&named, compare_changes);
  const sc_change *first = named.count ? named.items[0] : &self->changes.items[group];
  while (weight_of(first) == 2 && named.count > 1 && weight_of(*sc_last(&named)) == 0) named.count--;
  sc_buffer what = {0};
  for (size_t i = 0; i < SC_MIN(named.count, MOST_NAMED); i++)
    sc_buffer_format(&what, "%s%s", i ? "; " : "", named.items[i]->what);
  if (named.count > MOST_NAMED) sc_buffer_format(&what, "; and %zu more", named.count - MOST_NAMED);
  const sc_results *results =
      self->verdicts[group] == HAS_EFFECT ? &self->results[group].results : &self->comparison->base.results;
  sc_comparison_add(self->comparison, sc_buffer_take(&what),
                    first->source ? sc_name_as_seen(&first->source->tree.text) : SC_SETTING_FILE, first->line,
                    results);
  sc_vector_free(&members);
  sc_vector_free(&named);
}

/* Changes with no effect of their own may have one together with the others. */
static bool do_neutral_ones_matter(inquiry *self) {
  sc_indices chosen[2] = {0};
  sc_report results[2] = {0};
  for (size_t i = 0; i < self->changes.count; i++) {
    if (is_group(self, i, HAS_EFFECT)) sc_group_list(&self->groups, i, &chosen[0]);
    if (is_group(self, i, HAS_EFFECT) || is_group(self, i, IS_NEUTRAL))
      sc_group_list(&self->groups, i, &chosen[1]);
  }
  bool is_sound = chosen[1].count > SC_MAX(chosen[0].count, 1);
  for (size_t i = 0; is_sound && i < 2; i++)
    is_sound = sc_try_changes(self->workflow, &self->changes, &chosen[i], &results[i], &self->work);
  bool matter = is_sound && differ(&results[0].results, &results[1].results);
  for (size_t i = 0; i < 2; i++) {
    sc_vector_free(&chosen[i]);
    sc_report_clear(&results[i]);
  }
  return matter;
}

static void reach_revision(const inquiry *self) {
  const sc_revision *revision = self->revision;
  set_new_texts(revision);
  for (size_t i = 0; i < revision->setting_names.count; i++)
    sc_workflow_set(self->workflow, revision->setting_names.items[i], revision->setting_values.items[i]);
}

/* A group that still fails has taken in all others, and is only tripped by something that the new version has
 * lost. */
static void settle_failure(inquiry *self) {
  size_t group = gather(self, FAILS);
  if (group == SIZE_MAX) return;
  sc_report *results = &self->results[group];
  sc_report_copy_results(results, &results->results, &sc_workflow_analyse(self->workflow)->results);
  self->verdicts[group] =
      differ(&self->comparison->base.results, &results->results) ? HAS_EFFECT : IS_NEUTRAL;
}

static int compare_causes(const void *left, const void *right) {
  const sc_cause *a = left, *b = right;
  int order = strcmp(a->file, b->file);
  return order ? order : a->line != b->line ? SC_ORDER(a->line, b->line) : strcmp(a->what, b->what);
}

static void find_causes(inquiry *self) {
  size_t count = self->changes.count;
  self->groups = sc_groups_of(&self->changes);
  self->verdicts = sc_new_array(verdict, count);
  self->results = sc_new_array(sc_report, count);
  run_trials(self);
  bool lists_neutral = do_neutral_ones_matter(self);
  reach_revision(self);
  settle_failure(self);
  for (size_t i = 0; i < count; i++)
    if (is_group(self, i, HAS_EFFECT) ||
        (lists_neutral && is_group(self, i, IS_NEUTRAL) && self->comparison->causes.count < MOST_CAUSES))
      add_cause(self, i);
  sc_sort(&self->comparison->causes, compare_causes);
  for (size_t i = 0; i < count; i++) sc_report_clear(&self->results[i]);
  free(self->results);
  free(self->verdicts);
  sc_groups_free(&self->groups);
}

bool sc_comparison_try(sc_comparison *comparison, sc_workflow *workflow, const sc_revision *revision) {
  inquiry self = {.comparison = comparison, .workflow = workflow, .revision = revision};
  bool is_sound = find_changes(&self), has_changed = !is_sound || self.changes.count;
  if (is_sound && has_changed)
    find_causes(&self);
  else
    reach_revision(&self);
  sc_changes_free(&self.changes);
  return has_changed;
}
