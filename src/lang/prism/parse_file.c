/* The declarations of a model, and of a properties file. */
#include "lang/prism/cursor.h"

static bool take_either(sc_cursor *cursor, const char *one, const char *other) {
  return sc_take(cursor, one) || sc_take(cursor, other);
}

/* ---- Constants, formulas and labels ---- */

/* ('const' ['int' | 'double' | 'bool'] | 'rate' | 'prob') name ['=' expression] ';' */
static bool parse_constant(sc_cursor *cursor) {
  bool has_keyword = sc_take(cursor, "const"), is_real = take_either(cursor, "rate", "prob");
  if (!has_keyword && !is_real) return false;
  sc_term_sort sort = is_real || sc_take(cursor, "double") ? SC_REAL
                      : sc_take(cursor, "bool")            ? SC_TRUTH
                                                           : SC_WHOLE;
  if (sort == SC_WHOLE) sc_take(cursor, "int");
  sc_meaning *constant = sc_model_declare(cursor->model, sc_take_name(cursor), SC_MEANS_CONSTANT);
  constant->sort = sort;
  if (sc_take(cursor, "=")) constant->written = sc_parse_expression(cursor);
  sc_expect(cursor, ";");
  return true;
}

/* ('formula' name | 'label' quoted) '=' expression ';' */
static bool parse_definition(sc_cursor *cursor) {
  bool is_label = sc_take(cursor, "label");
  if (!is_label && !sc_take(cursor, "formula")) return false;
  sc_meaning *meaning = is_label ? sc_model_declare(cursor->model, sc_take_quoted(cursor), SC_MEANS_LABEL)
                                 : sc_model_declare(cursor->model, sc_take_name(cursor), SC_MEANS_FORMULA);
  sc_expect(cursor, "=");
  meaning->written = sc_parse_expression(cursor);
  sc_expect(cursor, ";");
  return true;
}

/* ---- Modules ---- */

/* name ':' ('[' expression '..' expression ']' | 'bool' | 'int') ['init' expression] ';' */
static sc_state_variable parse_variable(sc_cursor *cursor) {
  sc_state_variable variable = {.declared = sc_take_name(cursor), .sort = SC_WHOLE};
  sc_expect(cursor, ":");
  if (sc_take(cursor, "[")) {
    variable.low = sc_parse_expression(cursor);
    sc_expect(cursor, "..");
    variable.high = sc_parse_expression(cursor);
    sc_expect(cursor, "]");
  } else if (sc_take(cursor, "bool")) {
    variable.sort = SC_TRUTH;
  } else if (!sc_take(cursor, "int")) {
    sc_cursor_expected(cursor, "a range such as [0..5], 'bool' or 'int'");
  }
  if (sc_take(cursor, "init")) variable.initial = sc_parse_expression(cursor);
  sc_expect(cursor, ";");
  return variable;
}

/* 'true' | assignment {'&' assignment}, where assignment = '(' name "'" '=' expression ')' */
static sc_assignment *parse_update(sc_cursor *cursor) {
  sc_assignment *first = NULL, **last = &first;
  if (sc_take(cursor, "true")) return NULL;
  do {
    sc_assignment *added = *last = sc_model_piece(cursor->model, sizeof *added);
    sc_expect(cursor, "(");
    added->target = sc_take_name(cursor);
    sc_expect(cursor, "'");
    sc_expect(cursor, "=");
    added->value = sc_parse_expression(cursor);
    sc_expect(cursor, ")");
    last = &added->next;
  } while (sc_take(cursor, "&"));
  return first;
}

static bool sees_update(const sc_cursor *cursor) {
  return sc_sees(cursor, "(") ? sc_sees_ahead(cursor, 2, "'")
                              : sc_sees(cursor, "true") && !sc_sees_ahead(cursor, 1, "?");
}

/* update | expression ':' update {'+' expression ':' update} */
static sc_branch *parse_branches(sc_cursor *cursor) {
  sc_branch *first = NULL, **last = &first;
  bool is_certain = sees_update(cursor);
  do {
    sc_branch *added = *last = sc_model_piece(cursor->model, sizeof *added);
    added->probability = is_certain ? sc_term_of_whole(cursor->model, sc_next_site(cursor), SC_WHOLE, 1)
                                    : sc_parse_expression(cursor);
    if (!is_certain) sc_expect(cursor, ":");
    added->assignments = parse_update(cursor);
    last = &added->next;
  } while (!is_certain && sc_take(cursor, "+"));
  return first;
}

/* '[' [name] ']' */
static sc_identifier parse_action(sc_cursor *cursor) {
  sc_expect(cursor, "[");
  sc_identifier action = sc_sees(cursor, "]") ? (sc_identifier){0} : sc_take_name(cursor);
  sc_expect(cursor, "]");
  return action;
}

/* action expression '->' branches ';' */
static sc_guarded_command parse_command(sc_cursor *cursor) {
  sc_site start = sc_next_site(cursor);
  sc_guarded_command command = {.action_name = parse_action(cursor).name};
  command.guard = sc_parse_expression(cursor);
  sc_expect(cursor, "->");
  command.branches = parse_branches(cursor);
  command.site = sc_site_since(cursor, start);
  sc_expect(cursor, ";");
  return command;
}

/* name '[' name '=' name {',' name '=' name} ']' */
static void parse_renamings(sc_cursor *cursor, sc_module *module) {
  module->base = sc_take_name(cursor);
  sc_expect(cursor, "[");
  do {
    sc_identifier from = sc_take_name(cursor);
    sc_expect(cursor, "=");
    sc_push(&module->renamings, (sc_renaming){from, sc_take_name(cursor)});
  } while (sc_take(cursor, ","));
  sc_expect(cursor, "]");
}

/* name ('=' renamings | {variable} {command}) 'endmodule' */
static void parse_module(sc_cursor *cursor) {
  sc_module module = {.declared = sc_take_name(cursor)};
  if (sc_take(cursor, "=")) parse_renamings(cursor, &module);
  while (!module.base.name && sc_sees_ahead(cursor, 1, ":"))
    sc_push(&module.variables, parse_variable(cursor));
  while (!module.base.name && sc_sees(cursor, "[")) sc_push(&module.commands, parse_command(cursor));
  if (!sc_take(cursor, "endmodule"))
    sc_cursor_expected(cursor, module.base.name        ? "'endmodule'"
                               : module.commands.count ? "a command or 'endmodule'"
                                                       : "a variable, a command or 'endmodule'");
  sc_push(&cursor->model->modules, module);
}

/* ---- The rest of a model ---- */

/* [quoted] {[action] expression ':' expression ';'} 'endrewards' */
static void parse_rewards(sc_cursor *cursor) {
  sc_rewards rewards = {0};
  if (cursor->next.kind == SC_WORD_QUOTED) rewards.declared = sc_take_quoted(cursor);
  while (!sc_cursor_has_ended(cursor) && !sc_sees(cursor, "endrewards")) {
    sc_reward_item item = {.is_for_transition = sc_sees(cursor, "[")};
    if (item.is_for_transition) item.action_name = parse_action(cursor);
    item.guard = sc_parse_expression(cursor);
    sc_expect(cursor, ":");
    item.value = sc_parse_expression(cursor);
    sc_expect(cursor, ";");
    sc_push(&rewards.items, item);
  }
  sc_expect(cursor, "endrewards");
  sc_push(&cursor->model->rewards, rewards);
}

/* expression 'endinit' */
static void parse_initial_states(sc_cursor *cursor, sc_site start) {
  if (cursor->model->initial_states)
    sc_model_error(cursor->model, start, "declared-twice", "the initial states have been given before");
  cursor->model->initial_states = sc_parse_expression(cursor);
  sc_expect(cursor, "endinit");
}

static void refuse_next(sc_cursor *cursor) {
  static const char *const types[] = {
      "mdp", "nondeterministic", "ctmc", "stochastic", "pta", "pomdp", "popta", "lts", "smg", "csg", "ctmdp",
      "ma"};
  for (size_t i = 0; i < SC_COUNT(types); i++)
    if (sc_sees(cursor, types[i]))
      sc_model_error(cursor->model, sc_next_site(cursor), "unsupported",
                     "this model is of type '%s', and only 'dtmc' is supported", types[i]);
  if (sc_sees(cursor, "system"))
    sc_model_error(cursor->model, sc_next_site(cursor), "unsupported",
                   "'system' is not supported: modules run together on their shared actions");
  sc_cursor_expected(cursor, "'dtmc', 'const', 'formula', 'label', 'global', 'module', 'init' or 'rewards'");
}

void sc_parse_model(sc_model *model, sc_text *text) {
  sc_cursor cursor = sc_cursor_open(model, text, false);
  bool has_type = false;
  model->text = text;
  while (!sc_cursor_has_ended(&cursor)) {
    sc_site start = sc_next_site(&cursor);
    if (take_either(&cursor, "dtmc", "probabilistic"))
      has_type = true;
    else if (sc_take(&cursor, "module"))
      parse_module(&cursor);
    else if (sc_take(&cursor, "global"))
      sc_push(&model->variables, parse_variable(&cursor));
    else if (sc_take(&cursor, "rewards"))
      parse_rewards(&cursor);
    else if (sc_take(&cursor, "init"))
      parse_initial_states(&cursor, start);
    else if (!parse_constant(&cursor) && !parse_definition(&cursor))
      refuse_next(&cursor);
  }
  sc_site whole = {text, SC_NOWHERE};
  if (!model->modules.count)
    sc_model_error(model, whole, "no-workflow", "there is no module here, so nothing to analyse");
  if (!has_type)
    sc_model_error(model, whole, "unsupported",
                   "a model that does not say 'dtmc' is of type 'mdp', and only 'dtmc' is supported");
  sc_cursor_close(&cursor);
}

/* ---- Properties ---- */

/* [quoted ':'] expression [';'] */
static void parse_property(sc_cursor *cursor) {
  sc_identifier named = {0};
  if (cursor->next.kind == SC_WORD_QUOTED && sc_sees_ahead(cursor, 1, ":")) {
    named = sc_take_quoted(cursor);
    sc_take_any(cursor);
  }
  sc_site start = sc_next_site(cursor);
  sc_term *term = sc_parse_expression(cursor);
  sc_span span = sc_site_since(cursor, start).span;
  sc_name *key =
      sc_intern(&cursor->model->keys, named.name ? (sc_slice){named.name->text + 1, named.name->length - 2}
                                                 : (sc_slice){cursor->bytes + span.offset, span.length});
  if (!key->mark++) sc_push(&cursor->model->properties, (sc_property){key->text, term, {cursor->text, span}});
  /* A label of that name keeps its meaning. */
  const sc_meaning *earlier = named.name ? named.name->meaning : NULL;
  if (named.name && (!earlier || earlier->kind != SC_MEANS_LABEL))
    sc_model_declare(cursor->model, named, SC_MEANS_PROPERTY)->written = term;
  if (!sc_take(cursor, ";") && !sc_line_has_ended(cursor) && !sc_cursor_has_ended(cursor))
    sc_cursor_expected(cursor, "the end of the property");
}

void sc_parse_properties(sc_model *model, sc_text *text) {
  sc_cursor cursor = sc_cursor_open(model, text, true);
  while (!sc_cursor_has_ended(&cursor))
    if (!parse_constant(&cursor) && !parse_definition(&cursor)) parse_property(&cursor);
  sc_cursor_close(&cursor);
}
