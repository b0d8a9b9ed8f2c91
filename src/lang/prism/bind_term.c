#include "base/spelling.h"
#include "lang/prism/binder.h"

static const char *const sort_names[] = {[SC_TRUTH] = "true or false",
                                         [SC_WHOLE] = "a whole number",
                                         [SC_REAL] = "a number",
                                         [SC_PATH] = "a path, such as 'F done'"};

sc_identifier sc_renamed(const sc_binder *binder, sc_identifier written) {
  size_t renaming = binder->renamer && written.name ? written.name->mark : 0;
  return renaming ? binder->renamer->renamings.items[renaming - 1].to : written;
}

static void report_misspelt(sc_model *model, sc_site site, const char *format, const sc_spelling *spelling) {
  sc_buffer advice = {0};
  sc_spelling_suggest(spelling, &advice);
  sc_model_error(model, site, "unknown-name", "%s %s%s", format, spelling->written,
                 sc_buffer_string(&advice));
  sc_vector_free(&advice);
}

void sc_report_unknown(sc_model *model, sc_identifier unknown) {
  sc_spelling spelling = {.written = unknown.name->text};
  sc_each (meaning, &model->meanings) sc_spelling_offer(&spelling, (*meaning)->declared.name->text);
  report_misspelt(model, unknown.site,
                  *spelling.written == '"' ? "no label is called"
                                           : "no variable, constant or formula is called",
                  &spelling);
}

/* ---- Types ---- */

static void insist_on(sc_model *model, const sc_term *term, sc_term_sort sort) {
  if (term->sort == sort || (term->sort == SC_WHOLE && sort == SC_REAL)) return;
  if (term->sort == SC_PATH)
    sc_model_error(
        model, term->site, "unsupported",
        "a path can only stand alone between the brackets of P or R, since only PCTL is supported");
  sc_model_error(model, term->site, "wrong-type", "this should be %s, but it is %s", sort_names[sort],
                 term->sort == SC_REAL ? "of type double" : sort_names[term->sort]);
}

static void insist_on_fixed(sc_model *model, const sc_term *term, sc_term_sort sort) {
  insist_on(model, term, sort);
  if (term->varies)
    sc_model_error(model, term->site, "wrong-type", "this should be constant, but it depends on the state");
}

/* Both truths, or both numbers. */
static sc_term_sort common_sort(sc_model *model, const sc_term *a, const sc_term *b, bool may_be_truth) {
  sc_term_sort widest = may_be_truth && a->sort == SC_TRUTH ? SC_TRUTH : SC_REAL;
  insist_on(model, a, widest);
  insist_on(model, b, widest);
  return SC_MAX(a->sort, b->sort);
}

static sc_term_sort sort_of_filter(sc_model *model, const sc_term *filter) {
  const sc_term *property = filter->operands[0];
  bool takes_either = filter->detail >= SC_FILTER_FIRST && property->sort == SC_TRUTH;
  bool takes_truth = takes_either || (filter->detail >= SC_FILTER_COUNT && filter->detail <= SC_FILTER_ANY);
  insist_on(model, property, takes_truth ? SC_TRUTH : SC_REAL);
  insist_on(model, filter->operands[1], SC_TRUTH);
  return takes_truth && filter->detail != SC_FILTER_COUNT ? SC_TRUTH : SC_REAL;
}

static uint32_t rewards_of(sc_model *model, const sc_term *query) {
  sc_spelling spelling = {.written = query->name ? query->name->text : NULL};
  sc_each (rewards, &model->rewards) {
    if (query->name ? rewards->declared.name == query->name : rewards - model->rewards.items == query->whole)
      return (uint32_t)(rewards - model->rewards.items);
    if (query->name && rewards->declared.name) sc_spelling_offer(&spelling, rewards->declared.name->text);
  }
  if (query->name) report_misspelt(model, query->site, "no rewards are called", &spelling);
  sc_model_error(model, query->site, "unknown-name", "the model has no %srewards",
                 model->rewards.count ? "such " : "");
  return 0;
}

static void check_reward_path(sc_model *model, const sc_term *path) {
  bool is_eventually = path->kind == SC_TERM_UNTIL && path->operands[0]->is_known &&
                       path->operands[0]->whole && path->operands[2]->is_known && !path->operands[2]->whole &&
                       !path->operands[3];
  if (!is_eventually && path->kind != SC_TERM_CUMULATIVE && path->kind != SC_TERM_INSTANT)
    sc_model_error(model, path->site, "unsupported", "rewards are supported with F, C<=k and I=k");
}

static sc_term_sort sort_of_query(sc_model *model, sc_term *term) {
  sc_term *const *operands = term->operands;
  switch (term->kind) {
  case SC_TERM_FILTER: return sort_of_filter(model, term);
  case SC_TERM_PROBABILITY: insist_on(model, operands[0], SC_PATH); return SC_REAL;
  case SC_TERM_REWARD:
    check_reward_path(model, operands[0]);
    term->detail = rewards_of(model, term);
    return SC_REAL;
  case SC_TERM_UNTIL:
    insist_on(model, operands[0], SC_TRUTH);
    insist_on(model, operands[1], SC_TRUTH);
    insist_on_fixed(model, operands[2], SC_WHOLE);
    if (operands[3]) insist_on_fixed(model, operands[3], SC_WHOLE);
    return SC_PATH;
  default: insist_on_fixed(model, operands[0], SC_WHOLE); return SC_PATH;
  }
}

static sc_term_sort sort_of(sc_model *model, sc_term *term) {
  sc_term *const *operands = term->operands;
  if (term->kind >= SC_TERM_INITIAL) return sort_of_query(model, term);
  switch (term->kind) {
  case SC_DIVIDE:
  case SC_TERM_LOGARITHM: common_sort(model, operands[0], operands[1], false); return SC_REAL;
  case SC_TERM_MODULO:
    insist_on(model, operands[0], SC_WHOLE);
    insist_on(model, operands[1], SC_WHOLE);
    return SC_WHOLE;
  case SC_TERM_FLOOR:
  case SC_TERM_CEILING:
  case SC_TERM_ROUND: insist_on(model, operands[0], SC_REAL); return SC_WHOLE;
  case SC_TERM_COMPARE:
    common_sort(model, operands[0], operands[1],
                term->detail == SC_EQUAL || term->detail == (SC_LESS | SC_GREATER));
    return SC_TRUTH;
  case SC_TERM_NOT:
    if (operands[0]->sort != SC_PATH) insist_on(model, operands[0], SC_TRUTH);
    return operands[0]->sort;
  case SC_TERM_AND:
  case SC_TERM_OR:
    insist_on(model, operands[0], SC_TRUTH);
    insist_on(model, operands[1], SC_TRUTH);
    return SC_TRUTH;
  case SC_TERM_CHOOSE:
    insist_on(model, operands[0], SC_TRUTH);
    return common_sort(model, operands[1], operands[2], true);
  default: return common_sort(model, operands[0], operands[1], false);
  }
}

/* ---- Names ---- */

static sc_term *term_for(sc_binder *binder, sc_meaning *meaning) {
  sc_model *model = binder->model;
  sc_binder as_written = {model, NULL, binder->depth};
  sc_term term = {.name = meaning->declared.name, .site = meaning->declared.site};
  switch (meaning->kind) {
  case SC_MEANS_VARIABLE:
    term.kind = SC_TERM_VARIABLE;
    term.detail = meaning->variable;
    term.sort = model->variables.items[meaning->variable].sort;
    return sc_term_new(model, term);
  case SC_MEANS_CONSTANT:
    term.kind = SC_TERM_CONSTANT;
    term.sort = meaning->sort;
    term.operands[0] = sc_bind_fixed(&as_written, meaning->written, meaning->sort);
    return sc_term_new(model, term);
  case SC_MEANS_LABEL: return sc_bind_as(&as_written, meaning->written, SC_TRUTH);
  default: return sc_bind_term(binder, meaning->written);
  }
}

/* A formula is written out before its module is renamed. */
sc_term *sc_bind_meaning(sc_binder *binder, sc_meaning *meaning) {
  const sc_module *renamer = meaning->kind == SC_MEANS_FORMULA ? binder->renamer : NULL;
  if (meaning->bound && meaning->renamer == renamer) return meaning->bound;
  if (meaning->is_being_bound)
    sc_model_error(binder->model, meaning->declared.site, "circular", "'%s' is defined through itself",
                   meaning->declared.name->text);
  meaning->is_being_bound = true;
  meaning->bound = term_for(binder, meaning);
  meaning->is_being_bound = false;
  meaning->renamer = renamer;
  return meaning->bound;
}

/* A variable gets a term of its own, so that an error points at its use. */
static sc_term *bind_name(sc_binder *binder, sc_term *written) {
  sc_model *model = binder->model;
  sc_meaning *meaning = written->name->meaning;
  sc_identifier used = {written->name, written->site};
  if (!meaning || meaning->kind != SC_MEANS_FORMULA) used = sc_renamed(binder, used);
  meaning = used.name->meaning;
  if (meaning) {
    sc_term *bound = sc_bind_meaning(binder, meaning);
    if (meaning->kind != SC_MEANS_VARIABLE) return bound;
    return sc_term_new(model,
                       (sc_term){bound->kind, bound->sort, .detail = bound->detail, .site = written->site});
  }
  bool is_initial = strcmp(used.name->text, "\"init\"") == 0;
  if (!is_initial && strcmp(used.name->text, "\"deadlock\"") != 0) sc_report_unknown(model, used);
  return sc_term_new(
      model, (sc_term){is_initial ? SC_TERM_INITIAL : SC_TERM_DEADLOCK, SC_TRUTH, .site = written->site});
}

static sc_term *bind_operands(sc_binder *binder, sc_term *written) {
  sc_term term = *written;
  for (size_t i = 0; i < SC_MOST_OPERANDS; i++) term.operands[i] = sc_bind_term(binder, written->operands[i]);
  if (!binder->model->has_failed) term.sort = sort_of(binder->model, &term);
  return sc_term_new(binder->model, term);
}

sc_term *sc_bind_term(sc_binder *binder, sc_term *written) {
  if (!written || written->kind == SC_TERM_LITERAL) return written;
  if (binder->depth > 2 * SC_DEEPEST_TERM) sc_model_too_deep(binder->model, written->site);
  if (binder->model->has_failed) return sc_term_of_whole(binder->model, written->site, SC_WHOLE, 0);
  binder->depth++;
  sc_term *bound =
      written->kind == SC_TERM_NAME ? bind_name(binder, written) : bind_operands(binder, written);
  binder->depth--;
  if (bound->is_query && written->site.text == binder->model->text)
    sc_model_error(binder->model, written->site, "misplaced",
                   "this asks about the chain, so only a property can use it");
  return bound;
}

/* What is wrong with a formula or a constant here is shown where it is used. */
static sc_term *bind_checked(sc_binder *binder, sc_term *written, sc_term_sort sort,
                             void (*check)(sc_model *, const sc_term *, sc_term_sort)) {
  sc_term *bound = sc_bind_term(binder, written);
  if (!bound) return NULL;
  sc_term used = *bound;
  used.site = written->site;
  check(binder->model, &used, sort);
  return bound;
}

sc_term *sc_bind_as(sc_binder *binder, sc_term *written, sc_term_sort sort) {
  return bind_checked(binder, written, sort, insist_on);
}

sc_term *sc_bind_fixed(sc_binder *binder, sc_term *written, sc_term_sort sort) {
  return bind_checked(binder, written, sort, insist_on_fixed);
}
