/* Mini as a flow chart: the workflow, and each proc in a panel of its own. A statement is drawn knowing only
 * the node that comes after it, so what is nested in it can wait on a stack. */
#include "change/change.h"
#include "lang/mini/statement.h"
#include "page/chart.h"

typedef struct task {
  sc_operand statement; /* with no tree, the task is to close a group */
  size_t next;
} task;

typedef struct drawing {
  sc_chart *chart;
  SC_VECTOR(task) tasks;
  sc_buffer text;
} drawing;

static size_t part_of(const drawing *self, sc_operand statement) {
  return sc_chart_part(self->chart, statement.tree, statement.place);
}

/* On one line, until the next is asked for. */
static const char *text_at(drawing *self, const char *prefix, sc_tree *tree, sc_span span) {
  self->text.count = 0;
  sc_buffer_add_string(&self->text, prefix);
  sc_add_on_one_line(&self->text, tree, span, SIZE_MAX);
  return sc_buffer_string(&self->text);
}

static const char *text_of(drawing *self, const char *prefix, sc_operand phrase) {
  return text_at(self, prefix, phrase.tree, sc_place_span(phrase.place));
}

/* ---- Where a run enters ---- */

/* It has no tree if the body is empty. */
static sc_operand first_in(sc_operand body) {
  sc_list list;
  sc_list_start(&list, body);
  return sc_list_next(&list) ? list.item : (sc_operand){0};
}

/* The statement in which this one starts; it has no tree if this one starts with a node of its own. */
static sc_operand opening_of(sc_operand phrase) {
  sc_statement statement = sc_read_statement(phrase);
  sc_statement_kind kind = statement.kind;
  bool starts_in_body = kind == SC_STATEMENT_TRY || kind == SC_STATEMENT_REPEAT || kind == SC_STATEMENT_FOR ||
                        kind == SC_STATEMENT_RETRY || kind == SC_STATEMENT_RETRY_WHILE;
  return starts_in_body ? first_in(statement.body) : (sc_operand){0};
}

static size_t entry_of(const drawing *self, sc_operand statement) {
  for (sc_operand inner = opening_of(statement); inner.tree; inner = opening_of(inner)) statement = inner;
  return part_of(self, statement);
}

/* Puts a body's statements on the stack, with the first on top, and returns the node at which it starts. */
static size_t plan_body(drawing *self, sc_operand body, size_t next) {
  SC_VECTOR(sc_operand) statements = {0};
  sc_each_item (each, body) sc_push(&statements, each.item);
  while (statements.count) {
    sc_operand statement = sc_pop(&statements);
    sc_push(&self->tasks, (task){statement, next});
    next = entry_of(self, statement);
  }
  sc_vector_free(&statements);
  return next;
}

/* It closes when all that is planned from now on has been drawn. */
static size_t open_group(drawing *self, size_t part, const char *label) {
  sc_push(&self->tasks, (task){0});
  return sc_chart_open_group(self->chart, part, label);
}

static void connect(drawing *self, size_t from, size_t to, const char *label) {
  sc_chart_add_edge(self->chart, (sc_edge){.from = from, .to = to, .label = label});
}

/* ---- Statements ---- */

static void draw_simple(drawing *self, task at, const sc_statement *statement, size_t part) {
  const sc_share *share = &self->chart->explanation->parts.items[part];
  bool is_call = statement->kind == SC_STATEMENT_CALL, calls_proc = is_call && sc_calls_proc(share->cell);
  bool fails = statement->kind == SC_STATEMENT_FAIL;
  sc_chart_add_part(self->chart, part,
                    fails        ? SC_LOOK_STOP
                    : calls_proc ? SC_LOOK_PROC
                                 : SC_LOOK_STEP,
                    share->name,
                    calls_proc ? "proc"
                    : is_call  ? "op"
                               : "");
  if (!fails) connect(self, part, at.next, NULL);
}

static void add_decision(drawing *self, size_t part, const char *kind, sc_operand condition) {
  if (sc_operand_is(condition, "group")) condition = sc_operand_in(condition, 1);
  sc_chart_add_part(self->chart, part, SC_LOOK_DECISION, text_of(self, "", condition), kind);
}

static size_t plan_else(drawing *self, task at, const sc_statement *statement) {
  return statement->otherwise.tree ? plan_body(self, statement->otherwise, at.next) : at.next;
}

/* 'if' expression 'then' body ['else' body] 'endif' */
static void draw_if(drawing *self, task at, const sc_statement *statement, size_t part) {
  add_decision(self, part, "if", statement->condition);
  size_t otherwise = plan_else(self, at, statement);
  connect(self, part, plan_body(self, statement->body, at.next), "yes");
  connect(self, part, otherwise, "no");
}

/* 'choose' { 'case' expression ':' body } ['else' body] 'endchoose' */
static void draw_choose(drawing *self, task at, const sc_statement *statement, size_t part) {
  sc_chart_add_part(self->chart, part, SC_LOOK_DECISION, "choose", "");
  sc_each_item (cases, statement->body) {
    size_t entry = plan_body(self, sc_operand_in(cases.item, 1), at.next);
    connect(self, part, entry, text_of(self, "", sc_operand_in(cases.item, 0)));
  }
  connect(self, part, plan_else(self, at, statement), "else");
}

/* 'while' expression 'do' body 'endwhile' */
static void draw_while(drawing *self, task at, const sc_statement *statement, size_t part) {
  open_group(self, SC_NO_PART, "loop");
  add_decision(self, part, "while", statement->condition);
  connect(self, part, plan_body(self, statement->body, part), "yes");
  connect(self, part, at.next, "no");
}

/* 'repeat' body 'until' expression */
static void draw_repeat(drawing *self, task at, const sc_statement *statement, size_t part) {
  open_group(self, SC_NO_PART, "repeat");
  add_decision(self, part, "until", statement->condition);
  size_t entry = plan_body(self, statement->body, part);
  sc_chart_add_edge(self->chart, (sc_edge){.from = part, .to = entry, .label = "no", .goes_back = true});
  connect(self, part, at.next, "yes");
}

/* Its label is all that stands before 'do'. */
static void draw_frame(drawing *self, task at, const sc_statement *statement, size_t part) {
  uint32_t start = sc_terminal_in(at.statement, 0).offset;
  const char *label = text_at(self, "", at.statement.tree, sc_span_between(start, statement->opener.offset));
  if (opening_of(at.statement).tree) {
    open_group(self, part, label);
    plan_body(self, statement->body, at.next);
  } else {
    sc_chart_add_part(self->chart, part, SC_LOOK_STEP, label, "");
    connect(self, part, at.next, NULL);
  }
}

/* 'try' block { 'catch' [modes ':'] body } 'endtry'. The handlers are outside the group of the block. */
static void draw_try(drawing *self, task at, const sc_statement *statement) {
  sc_edge edge = {
      .from = entry_of(self, at.statement), .group = self->chart->group_count + 1, .is_catch = true};
  for (sc_catch_clause clause = {.earlier = statement->handlers}; !clause.is_first;) {
    clause = sc_read_handlers(clause.earlier);
    edge.to = plan_body(self, clause.body, at.next);
    edge.label = clause.modes.tree ? text_of(self, "catch ", clause.modes) : "catch";
    sc_chart_add_edge(self->chart, edge);
  }
  open_group(self, SC_NO_PART, "try");
  plan_body(self, statement->body, at.next);
}

/* 'par' ['any'] block { 'and' block } 'endpar' */
static void draw_par(drawing *self, task at, const sc_statement *statement, size_t part) {
  open_group(self, part, statement->kind == SC_STATEMENT_PAR_ANY ? "par any" : "par");
  sc_chart_add_part(self->chart, part, SC_LOOK_JOINT, "", "");
  size_t join = sc_chart_add_mark(self->chart, SC_LOOK_JOINT, "");
  sc_each_item (branches, statement->body) connect(self, part, plan_body(self, branches.item, join), NULL);
  connect(self, join, at.next, NULL);
}

static void draw_statement(drawing *self, task at, size_t part) {
  sc_statement statement = sc_read_statement(at.statement);
  switch (statement.kind) {
  case SC_STATEMENT_CALL:
  case SC_STATEMENT_SKIP:
  case SC_STATEMENT_FAIL: draw_simple(self, at, &statement, part); break;
  case SC_STATEMENT_IF: draw_if(self, at, &statement, part); break;
  case SC_STATEMENT_CHOOSE: draw_choose(self, at, &statement, part); break;
  case SC_STATEMENT_WHILE: draw_while(self, at, &statement, part); break;
  case SC_STATEMENT_REPEAT: draw_repeat(self, at, &statement, part); break;
  case SC_STATEMENT_TRY: draw_try(self, at, &statement); break;
  case SC_STATEMENT_FOR:
  case SC_STATEMENT_RETRY:
  case SC_STATEMENT_RETRY_WHILE: draw_frame(self, at, &statement, part); break;
  case SC_STATEMENT_PAR:
  case SC_STATEMENT_PAR_ANY: draw_par(self, at, &statement, part); break;
  }
}

static void draw_planned(drawing *self) {
  while (self->tasks.count) {
    task at = sc_pop(&self->tasks);
    if (!at.statement.tree) {
      sc_chart_close_group(self->chart);
      continue;
    }
    size_t part = part_of(self, at.statement);
    if (part != SC_NO_PART) draw_statement(self, at, part);
  }
}

/* ---- The workflow and its procs ---- */

static void draw_routine(drawing *self, sc_operand body, const char *title) {
  sc_chart_open_panel(self->chart);
  size_t start = sc_chart_add_mark(self->chart, SC_LOOK_TERMINAL, title);
  size_t end = sc_chart_add_mark(self->chart, SC_LOOK_TERMINAL, "end");
  connect(self, start, plan_body(self, body, end), NULL);
  draw_planned(self);
  sc_chart_close_panel(self->chart);
}

/* 'proc' title 'do' body 'endproc' */
static void draw_procs(drawing *self, sc_operand file) {
  sc_each_item (declarations, sc_operand_is(file, "workflow") ? sc_operand_in(file, 0) : file) {
    if (!sc_operand_is(declarations.item, "proc")) continue;
    sc_operand body = sc_operand_in(declarations.item, 2), first = first_in(body);
    if (!first.tree || part_of(self, first) == SC_NO_PART) continue;
    draw_routine(self, body, text_of(self, "proc ", sc_operand_in(declarations.item, 1)));
  }
}

void sc_chart_mini(sc_chart *chart) {
  drawing self = {.chart = chart};
  draw_routine(&self, sc_operand_in(sc_whole_text(&chart->twin->sources.items[0]->tree), 1), "begin");
  sc_each (source, &chart->twin->sources) draw_procs(&self, sc_whole_text(&(*source)->tree));
  sc_vector_free(&self.tasks);
  sc_vector_free(&self.text);
}
