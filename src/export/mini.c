/* Mini's statements as steps. A phrase is encoded knowing only where it starts and where it leads, so what is
 * nested in it can wait on a stack. Every way out of a phrase puts its counter back to 0. */
#include "export/activity.h"
#include "export/languages.h"
#include "export/lexical.h"
#include "lang/mini/statement.h"
#include "lang/mini/symbol.h"

typedef struct translator translator;
typedef struct task task;

struct task {
  void (*encode)(translator *self, task at);
  sc_operand phrase;
  sc_model_step entry, next, handler;
  /* For the test after a body, where that body starts. For a catch, where the modes go that it leaves. */
  sc_model_step other;
};

/* A proc is written once. No proc calls itself, so one variable can tell which call it has to return to. */
typedef struct callee {
  const sc_symbol *symbol;
  sc_activity op;
  sc_model_step entry, exit;
  const char *caller;
  uint32_t calls;
} callee;

struct translator {
  sc_encoder *encoder;
  sc_workflow *workflow;
  SC_VECTOR(task) tasks;
  SC_VECTOR(callee) callees;
  sc_names callee_names; /* whose marks are positions among the callees, from 1 */
  sc_names values;       /* whose meanings are their constants */
};

static void encode_body(translator *self, task at);

static void plan_body(translator *self, sc_operand body, sc_model_step entry, sc_model_step next,
                      sc_model_step handler) {
  sc_push(&self->tasks, (task){encode_body, body, entry, next, handler, 0});
}

/* Plans a body that goes on as the phrase round it does, and returns where it starts. */
static sc_model_step plan_branch(translator *self, task at, sc_operand body) {
  sc_model_step entry = sc_encode_new_step(self->encoder);
  plan_body(self, body, entry, at.next, at.handler);
  return entry;
}

static void go(const translator *self, sc_model_step from, const char *guard, sc_model_step to,
               const char *updates) {
  sc_encode_move(self->encoder, (sc_model_command){NULL, from, guard}, to, updates);
}

/* ---- Reading the text ---- */

static const char *text_at(const translator *self, sc_span span) {
  enum { MORE_THAN_A_COMMENT = 1000 };
  span.length = SC_MIN(span.length, MORE_THAN_A_COMMENT);
  sc_slice text = sc_text_view(self->encoder->text, span);
  return sc_encode_text(self->encoder, "%.*s", (int)text.length, text.bytes);
}

static size_t current_line(const translator *self) {
  return sc_line_as_seen(self->encoder->text, self->encoder->span.offset);
}

/* Opens a task's step, under the text from one of its terminals up to `end`. */
static void open_step(const translator *self, task at, size_t terminal, uint32_t end) {
  sc_encoder *encoder = self->encoder;
  encoder->span = sc_terminal_in(at.phrase, terminal);
  const char *text = text_at(self, sc_span_between(encoder->span.offset, end));
  sc_encode_open_step(encoder, at.entry, sc_encode_text(encoder, "line %zu: %s", current_line(self), text));
}

static void open_whole(const translator *self, task at, size_t terminal) {
  open_step(self, at, terminal, sc_place_end(at.phrase.place));
}

/* Under all that comes before its body. */
static void open_head(const translator *self, task at, sc_span opener) {
  open_step(self, at, 0, sc_span_end(opener));
}

static const char *on_this_line(const translator *self, const char *what) {
  return sc_encode_text(self->encoder, "%s line %zu", what, current_line(self));
}

static sc_name *name_in(const translator *self, sc_operand phrase, sc_span token) {
  return sc_intern_token(&self->workflow->evaluator, phrase.tree, token);
}

static const char *lone_name(const translator *self, sc_operand phrase) {
  return name_in(self, phrase, sc_terminal_in(phrase, 0))->text;
}

static const sc_cell *cell_of(const translator *self, sc_operand phrase) {
  return sc_attribution_cell(self->workflow->attribution, phrase).cell;
}

/* The guard that holds in any of a list of modes. */
static const char *guard_of(const translator *self, sc_operand modes) {
  sc_buffer any = {0};
  sc_each_item (each, modes) sc_encode_or_mode(self->encoder, &any, lone_name(self, each.item));
  return sc_encode_bracketed(self->encoder, &any);
}

/* ---- Values ---- */

static mpq_srcptr fraction_of(const translator *self, sc_operand expression) {
  return sc_fraction(self->workflow->evaluator.exact, sc_attributes_of(cell_of(self, expression))->number);
}

/* A number stays one, and anything else becomes a constant. A name has the same one wherever it is used. */
static const char *encode_value(translator *self, sc_operand expression, const char *type) {
  sc_encoder *encoder = self->encoder;
  const char *number = sc_encode_number(encoder, sc_nearest_double(fraction_of(self, expression)));
  while (sc_operand_is(expression, "group")) expression = sc_operand_in(expression, 1);
  if (sc_operand_is(expression, "number")) return number;
  if (!sc_operand_is(expression, "reference")) {
    sc_encode_heading(encoder, text_at(self, sc_place_span(expression.place)));
    return sc_encode_constant(encoder, type, on_this_line(self, "value"), number);
  }
  const char *name = lone_name(self, expression);
  sc_name *known = sc_intern(&self->values, sc_slice_of(sc_encode_text(encoder, "%s %s", type, name)));
  if (known->meaning) return known->meaning;
  sc_encode_heading(encoder, name);
  known->meaning =
      (char *)sc_encode_constant(encoder, type, sc_encode_text(encoder, "value %s", name), number);
  return known->meaning;
}

static sc_counter encode_counter(translator *self, const char *what, sc_operand count) {
  return sc_encode_counter(self->encoder, on_this_line(self, what), encode_value(self, count, "int"),
                           sc_nearest_double(fraction_of(self, count)));
}

/* ---- Choices ---- */

/* Zeroed, it has no cases. */
typedef struct choice {
  sc_alternatives alternatives;
  SC_VECTOR(sc_operand) probabilities;
} choice;

static void add_case(const translator *self, choice *all, sc_operand probability, sc_model_step to,
                     const char *updates) {
  sc_push(&all->probabilities, probability);
  sc_push(&all->alternatives,
          (sc_alternative){sc_nearest_double(fraction_of(self, probability)), NULL, to, updates});
}

static double chance_of_no_case(const translator *self, const choice *all) {
  mpq_t rest;
  mpq_init(rest);
  mpq_set_ui(rest, 1, 1);
  sc_each (probability, &all->probabilities) mpq_sub(rest, rest, fraction_of(self, *probability));
  double chance = sc_nearest_double(rest);
  mpq_clear(rest);
  return chance;
}

static void end_choice(translator *self, choice *all, sc_model_step from, const char *guard,
                       sc_model_step otherwise) {
  sc_encoder *encoder = self->encoder;
  sc_alternatives *alternatives = &all->alternatives;
  double rest = chance_of_no_case(self, all);
  sc_push(alternatives, (sc_alternative){rest, sc_encode_number(encoder, rest), otherwise, NULL});
  sc_alternative *dependent = sc_dependent_among(alternatives);
  for (size_t i = 0; i < all->probabilities.count; i++)
    if (&alternatives->items[i] != dependent)
      alternatives->items[i].expression = encode_value(self, all->probabilities.items[i], "double");
  dependent->expression = sc_encode_rest(encoder, alternatives, dependent);
  sc_encode_draw(encoder, (sc_model_command){NULL, from, guard}, alternatives);
  sc_vector_free(alternatives);
  sc_vector_free(&all->probabilities);
}

static void encode_test(translator *self, sc_model_step from, sc_operand probability, sc_model_step yes,
                        sc_model_step no) {
  choice both = {0};
  add_case(self, &both, probability, yes, NULL);
  end_choice(self, &both, from, NULL, no);
}

static sc_model_step plan_else(translator *self, task at, const sc_statement *statement) {
  return statement->otherwise.tree ? plan_branch(self, at, statement->otherwise) : at.next;
}

/* 'if' expression 'then' body ['else' body] 'endif' */
static void encode_if(translator *self, task at, const sc_statement *statement) {
  open_head(self, at, statement->opener);
  sc_model_step yes = plan_branch(self, at, statement->body);
  encode_test(self, at.entry, statement->condition, yes, plan_else(self, at, statement));
}

/* 'choose' { 'case' expression ':' body } ['else' body] 'endchoose' */
static void encode_choose(translator *self, task at, const sc_statement *statement) {
  open_head(self, at, statement->opener);
  choice all = {0};
  sc_each_item (cases, statement->body)
    add_case(self, &all, sc_operand_in(cases.item, 0), plan_branch(self, at, sc_operand_in(cases.item, 1)),
             NULL);
  end_choice(self, &all, at.entry, NULL, plan_else(self, at, statement));
}

/* ---- Loops ---- */

/* 'while' expression 'do' body 'endwhile' */
static void encode_while(translator *self, task at, const sc_statement *statement) {
  open_head(self, at, statement->opener);
  sc_model_step body = sc_encode_new_step(self->encoder);
  plan_body(self, statement->body, body, at.entry, at.handler);
  encode_test(self, at.entry, statement->condition, body, at.next);
}

static void encode_until(translator *self, task at) {
  open_whole(self, at, 1);
  encode_test(self, at.entry, sc_read_statement(at.phrase).condition, at.next, at.other);
}

/* 'repeat' body 'until' expression */
static void encode_repeat(translator *self, task at, const sc_statement *statement) {
  sc_model_step test = sc_encode_new_step(self->encoder);
  plan_body(self, statement->body, at.entry, test, at.handler);
  sc_push(&self->tasks, (task){encode_until, at.phrase, test, at.next, at.handler, at.entry});
}

/* 'for' expression 'do' body 'endfor' */
static void encode_for(translator *self, task at, const sc_statement *statement) {
  sc_encoder *encoder = self->encoder;
  open_head(self, at, statement->opener);
  sc_counter rounds = encode_counter(self, "rounds", statement->condition);
  sc_model_step body = sc_encode_new_step(encoder);
  plan_body(self, statement->body, body, at.entry, at.entry);
  go(self, at.entry, sc_encode_both(encoder, "mode=none", rounds.has_more), body, rounds.advance);
  go(self, at.entry, sc_encode_both(encoder, "mode=none", rounds.is_spent), at.next, rounds.reset);
  go(self, at.entry, "mode!=none", at.handler, rounds.reset);
}

/* ---- Failures ---- */

/* 'fail' [NAME] */
static void encode_fail(translator *self, task at, const sc_statement *statement) {
  open_whole(self, at, 0);
  const char *mode = statement->name.length ? name_in(self, at.phrase, statement->name)->text : "error";
  go(self, at.entry, NULL, at.handler, sc_encode_raise(self->encoder, mode));
}

/* Opens the step after the body, and returns the guard of the failures that may be retried. */
static const char *open_retry(const translator *self, task at, const sc_statement *retry) {
  open_head(self, at, retry->opener);
  return retry->modes.tree ? guard_of(self, retry->modes) : "mode!=none";
}

static void pass_on_other_modes(const translator *self, task at, const char *retried, const char *updates) {
  go(self, at.entry, sc_encode_text(self->encoder, "mode!=none & !%s", retried), at.handler, updates);
}

static void encode_counted_retry(translator *self, task at) {
  sc_encoder *encoder = self->encoder;
  sc_statement retry = sc_read_statement(at.phrase);
  const char *retried = open_retry(self, at, &retry);
  sc_counter retries = encode_counter(self, "retries", retry.condition);
  go(self, at.entry, "mode=none", at.next, retries.reset);
  go(self, at.entry, sc_encode_both(encoder, retried, retries.has_more), at.other,
     sc_encode_both(encoder, SC_RECOVERY, retries.advance));
  go(self, at.entry, sc_encode_both(encoder, retried, retries.is_spent), at.handler, retries.reset);
  if (retry.modes.tree) pass_on_other_modes(self, at, retried, retries.reset);
}

static void encode_retry_by_chance(translator *self, task at) {
  sc_statement retry = sc_read_statement(at.phrase);
  const char *retried = open_retry(self, at, &retry);
  go(self, at.entry, "mode=none", at.next, NULL);
  choice both = {0};
  add_case(self, &both, retry.condition, at.other, SC_RECOVERY);
  end_choice(self, &both, at.entry, retried, at.handler);
  if (retry.modes.tree) pass_on_other_modes(self, at, retried, NULL);
}

/* 'retry' ['while'] expression ['on' modes] 'do' body 'endretry' */
static void encode_retry(translator *self, task at, const sc_statement *statement) {
  bool is_counted = statement->kind == SC_STATEMENT_RETRY;
  sc_model_step test = sc_encode_new_step(self->encoder);
  plan_body(self, statement->body, at.entry, test, test);
  sc_push(&self->tasks, (task){is_counted ? encode_counted_retry : encode_retry_by_chance, at.phrase, test,
                               at.next, at.handler, at.entry});
}

/* ... 'catch' [modes ':'] body */
static void encode_catch(translator *self, task at) {
  sc_catch_clause clause = sc_read_handlers(at.phrase);
  open_head(self, at, clause.opener);
  const char *caught = clause.modes.tree ? guard_of(self, clause.modes) : NULL;
  go(self, at.entry, caught, plan_branch(self, at, clause.body), SC_RECOVERY);
  if (caught) go(self, at.entry, sc_encode_text(self->encoder, "!%s", caught), at.other, NULL);
}

/* (block | handlers) 'catch' ... */
static void encode_handlers(translator *self, task at) {
  sc_model_step test = sc_encode_new_step(self->encoder);
  sc_catch_clause last = sc_read_handlers(at.phrase);
  if (last.is_first)
    plan_body(self, last.earlier, at.entry, at.next, test);
  else
    sc_push(&self->tasks, (task){encode_handlers, last.earlier, at.entry, at.next, at.handler, test});
  sc_push(&self->tasks, (task){encode_catch, at.phrase, test, at.next, at.handler, at.other});
}

/* 'try' handlers 'endtry' */
static void encode_try(translator *self, task at, const sc_statement *statement) {
  encode_handlers(self, (task){NULL, statement->handlers, at.entry, at.next, at.handler, at.handler});
}

/* ---- Calls ---- */

static sc_number field_of(const translator *self, const sc_op *op, const char *field) {
  sc_evaluator *evaluator = &self->workflow->evaluator;
  sc_name *name = sc_intern(&evaluator->names, sc_slice_of(field));
  return sc_lower(evaluator->working, evaluator->exact, sc_map_get(evaluator->exact, op->fields, name));
}

static sc_activity declare_op(const translator *self, const sc_symbol *symbol) {
  const sc_op *op = &symbol->op;
  sc_number time = field_of(self, op, "time");
  sc_summary summary = {op->reliability, op->failures, {field_of(self, op, "cost"), time, time}};
  return sc_encode_activity(self->encoder, sc_encode_text(self->encoder, "op %s", symbol->name->text),
                            &summary);
}

static callee declare_callee(const translator *self, const sc_symbol *symbol) {
  sc_encoder *encoder = self->encoder;
  if (!symbol->body) return (callee){symbol, .op = declare_op(self, symbol)};
  callee proc = {symbol, .entry = sc_encode_new_step(encoder)};
  proc.exit = sc_encode_new_step(encoder);
  proc.caller = sc_encode_name(encoder, sc_encode_text(encoder, "caller of %s", symbol->name->text));
  return proc;
}

static callee *find_callee(translator *self, sc_name *name) {
  sc_name *known = sc_intern(&self->callee_names, sc_slice_of(name->text));
  if (!known->mark) {
    sc_push(&self->callees, declare_callee(self, sc_symbol_of(&self->workflow->values, name)));
    known->mark = self->callees.count;
  }
  return &self->callees.items[known->mark - 1];
}

static void call_proc(const translator *self, task at, callee *proc) {
  sc_encoder *encoder = self->encoder;
  const char *caller = proc->caller, *reset = sc_encode_text(encoder, "(%s'=0)", caller);
  unsigned call = ++proc->calls;
  go(self, at.entry, NULL, proc->entry, sc_encode_text(encoder, "(%s'=%u)", caller, call));
  go(self, proc->exit, sc_encode_text(encoder, "%s=%u & mode=none", caller, call), at.next, reset);
  go(self, proc->exit, sc_encode_text(encoder, "%s=%u & mode!=none", caller, call), at.handler, reset);
}

/* NAME '(' ')' */
static void encode_call(translator *self, task at, const sc_statement *statement) {
  open_whole(self, at, 0);
  callee *called = find_callee(self, name_in(self, at.phrase, statement->name));
  if (called->symbol->body)
    call_proc(self, at, called);
  else
    sc_encode_attempt(self->encoder, &called->op, at.entry, at.next, at.handler);
}

/* Its attributes come in the order of attrs/reliability.attr. */
static void encode_par(translator *self, task at, const sc_statement *statement) {
  open_head(self, at, statement->opener);
  const sc_value *values = sc_attributes_of(cell_of(self, at.phrase));
  sc_summary summary = {
      values[0].number, values[1].map, {values[2].number, values[3].number, values[4].number}};
  sc_activity branches = sc_encode_activity(self->encoder, on_this_line(self, "par"), &summary);
  sc_encode_attempt(self->encoder, &branches, at.entry, at.next, at.handler);
  sc_vector_free(&branches.outcomes);
}

static void encode_skip(translator *self, task at) {
  open_whole(self, at, 0);
  go(self, at.entry, NULL, at.next, NULL);
}

/* ---- Bodies ---- */

static void encode_statement(translator *self, task at) {
  sc_statement statement = sc_read_statement(at.phrase);
  switch (statement.kind) {
  case SC_STATEMENT_CALL: encode_call(self, at, &statement); break;
  case SC_STATEMENT_SKIP: encode_skip(self, at); break;
  case SC_STATEMENT_FAIL: encode_fail(self, at, &statement); break;
  case SC_STATEMENT_IF: encode_if(self, at, &statement); break;
  case SC_STATEMENT_CHOOSE: encode_choose(self, at, &statement); break;
  case SC_STATEMENT_WHILE: encode_while(self, at, &statement); break;
  case SC_STATEMENT_REPEAT: encode_repeat(self, at, &statement); break;
  case SC_STATEMENT_FOR: encode_for(self, at, &statement); break;
  case SC_STATEMENT_TRY: encode_try(self, at, &statement); break;
  case SC_STATEMENT_RETRY:
  case SC_STATEMENT_RETRY_WHILE: encode_retry(self, at, &statement); break;
  case SC_STATEMENT_PAR:
  case SC_STATEMENT_PAR_ANY: encode_par(self, at, &statement); break;
  }
}

static void encode_body(translator *self, task at) {
  size_t before = self->tasks.count;
  sc_each_item (statements, at.phrase) {
    if (self->tasks.count > before)
      at.entry = sc_last(&self->tasks)->next = sc_encode_new_step(self->encoder);
    sc_push(&self->tasks, (task){encode_statement, statements.item, at.entry, at.next, at.handler, 0});
  }
  if (self->tasks.count > before) return;
  sc_encode_open_step(self->encoder, at.entry, "nothing");
  go(self, at.entry, NULL, at.next, NULL);
}

static void encode_routine(translator *self, sc_operand body, sc_model_step entry, sc_model_step next,
                           sc_model_step handler) {
  self->encoder->text = &body.tree->text;
  plan_body(self, body, entry, next, handler);
  while (self->tasks.count && !sc_encoder_has_refused(self->encoder)) {
    task at = sc_pop(&self->tasks);
    size_t first = self->tasks.count;
    at.encode(self, at);
    /* A task plans others in the order of the text, and the first of them has to be on top. */
    sc_reverse_from(&self->tasks, first);
  }
}

/* `body` is that of the workflow, which a proc's is like but for its place. */
static void encode_proc(translator *self, callee proc, sc_operand body) {
  sc_encoder *encoder = self->encoder;
  const sc_cell *cell = proc.symbol->body;
  const char *name = proc.symbol->name->text;
  body.place = cell->node ? sc_node_place(cell->node) : (sc_place){0};
  if (cell->node) body.tree = cell->tree;
  sc_write_prism_comment(&encoder->commands, "\n  ",
                         sc_encode_text(encoder, "---- proc %s, in %s ----", name, body.tree->text.name));
  encode_routine(self, body, proc.entry, proc.exit, proc.exit);
  sc_encode_open_step(encoder, proc.exit,
                      sc_encode_text(encoder, "step %u ends the proc; its commands are at the calls",
                                     (unsigned)encoder->opened));
}

void sc_encode_mini(sc_encoder *encoder, sc_workflow *workflow) {
  translator self = {.encoder = encoder, .workflow = workflow};
  sc_operand body = sc_operand_in(sc_whole_text(&sc_workflow_source(workflow)->tree), 1);
  encode_routine(&self, body, sc_encode_new_step(encoder), SC_STEP_SUCCEEDED, SC_STEP_FAILED);
  for (size_t i = 0; i < self.callees.count; i++)
    if (self.callees.items[i].symbol->body) encode_proc(&self, self.callees.items[i], body);
  sc_each (each, &self.callees) {
    if (each->caller)
      sc_encode_variable(encoder, each->caller, sc_encode_number(encoder, each->calls), each->calls);
    sc_vector_free(&each->op.outcomes);
  }
  sc_vector_free(&self.tasks);
  sc_vector_free(&self.callees);
  sc_names_free(&self.callee_names);
  sc_names_free(&self.values);
}
