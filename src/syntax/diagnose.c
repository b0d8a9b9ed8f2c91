/* Finds the syntax errors from the root down, where it is known what each phrase should have been. They come
 * in the order of the text, whatever the balance of the lists. */
#include "base/origin.h"
#include "syntax/slip.h"

typedef enum task_kind {
  CHECK_OPERAND,
  CHECK_SEGMENT,
  CHECK_TERMINAL,
  FIND_JUNK, /* in a phrase that is so wrong that nothing else in it is worth a word */
  MISSING_OPERAND,
  MISSING_OPERATOR,
  MISSING_TERMINAL
} task_kind;

typedef struct task {
  task_kind kind;
  sc_place place;
  uint16_t wanted; /* a nonterminal; a rule of a segment's shape, or one with the operator; or a terminal */
  bool swallowed;  /* it is the tail of an unclosed phrase, and may well belong after it */
} task;

typedef struct search {
  sc_tree *tree;
  const sc_grammar *grammar;
  sc_diagnostics *diagnostics;
  size_t first;   /* of the diagnostics that are this search's */
  size_t trusted; /* the index of the first about an unfinished phrase, which may end anywhere */
  size_t found;
  bool garbled; /* there is a bad token, so the errors after it are likely its echo */
  SC_VECTOR(task) tasks;
} search;

static void report(search *self, const char *code, sc_complaint complaint) {
  sc_error(self->diagnostics, &self->tree->text, complaint.span, code, "%s", complaint.message);
}

/* One wrong bracket makes every item after it unexpected in the same way. */
static bool is_repeat(const search *self, const char *message) {
  return self->diagnostics->list.count > self->first && sc_starts_with(message, "unexpected") &&
         strcmp(sc_last(&self->diagnostics->list)->message, message) == 0;
}

static void complain(search *self, sc_complaint complaint) {
  if (!self->garbled) sc_mention_slip(self->tree, &complaint);
  if (!self->garbled && !is_repeat(self, complaint.message)) report(self, "syntax", complaint);
  self->found++;
  free(complaint.message);
}

static void plan(search *self, task_kind kind, sc_place place, uint16_t wanted, bool swallowed) {
  sc_push(&self->tasks, (task){kind, place, wanted, swallowed});
}

static void plan_missing_operator(search *self, sc_place place, const sc_rule *rule) {
  plan(self, MISSING_OPERATOR, place, (uint16_t)(rule - self->grammar->rules.items), false);
}

static sc_place just_after(sc_place place) { return (sc_place){0, sc_place_end(place)}; }

/* The errors before a bad token stand, but for those on its line, those that span it, and those about what is
 * missing in the gap before it. */
static void take_back_echoes(search *self, sc_span gap) {
  sc_diagnostics *diagnostics = self->diagnostics;
  size_t line = sc_line_as_seen(&self->tree->text, sc_span_end(gap)), kept = self->first;
  sc_text_as_seen(&self->tree->text, &gap);
  while (kept < SC_MIN(self->trusted, diagnostics->list.count) && diagnostics->list.items[kept].line < line &&
         diagnostics->list.items[kept].offset < gap.offset)
    kept++;
  sc_diagnostics_truncate(diagnostics, kept);
  self->garbled = true;
}

static void check_junk(search *self, sc_place token) {
  uint32_t end = sc_token_span(token).offset;
  for (uint32_t at = token.offset; self->found < SC_DIAGNOSTIC_LIMIT;) {
    sc_token junk = sc_lex(&self->grammar->lexicon, &self->tree->text, at);
    if (junk.start >= end) return;
    sc_complaint complaint = sc_complain_of_junk(self->tree, junk);
    if (junk.terminal == SC_BAD_TOKEN) {
      if (!self->garbled) take_back_echoes(self, sc_span_between(at, junk.start));
      sc_mention_slip(self->tree, &complaint);
      report(self, "bad-token", complaint);
    }
    complain(self, complaint);
    at = junk.end;
  }
}

static void find_junk(search *self, sc_place place) {
  if (sc_slot_is_token(place.slot) && place.slot & SC_SLOT_JUNK) check_junk(self, place);
  if (!sc_slot_is_node(place.slot) || !sc_slot_recovered(place.slot)) return;
  for (uint32_t i = sc_slot_node(place.slot)->count; i-- > 0;)
    plan(self, FIND_JUNK, sc_child(place, i), 0, false);
}

static void check_terminal(search *self, sc_place token) {
  if (sc_token_is_missing(token.slot))
    complain(self, sc_complain_of_missing_terminal(self->tree, token.offset, sc_token_terminal(token.slot)));
  find_junk(self, token);
}

static const sc_shape *shape_of(const search *self, sc_slot operand) {
  return &self->grammar->shapes.items[sc_slot_shape(self->grammar, operand)];
}

/* Whether a slot would fill a gap, if what is inside it were right. */
static bool resembles(const search *self, sc_slot slot, uint16_t gap) {
  if (!slot) return sc_grammar_may_be_empty(self->grammar, gap);
  return gap != SC_NONE && sc_grammar_accepting(self->grammar, sc_slot_shape(self->grammar, slot), gap);
}

/* ---- Lists ---- */

static void check_segment(search *self, task of) {
  const sc_node *segment = sc_slot_node(of.place.slot);
  if (segment->rules >> of.wanted & 1U) return;
  uint16_t item = self->grammar->rules.items[shape_of(self, of.place.slot)->rules[of.wanted]].gaps[0];
  for (uint32_t i = segment->count; i-- > 0;) {
    sc_place child = sc_child(of.place, i);
    if (i % 2) {
      plan(self, CHECK_TERMINAL, child, 0, false);
      continue;
    }
    unsigned holes = sc_piece_holes(segment->slots[i], segment->height > 1, i, segment->count);
    if (holes & SC_OPEN_END) plan(self, MISSING_OPERAND, just_after(child), item, false);
    if (!child.slot) continue;
    if (segment->height > 1)
      plan(self, CHECK_SEGMENT, child, of.wanted, of.swallowed);
    else
      plan(self, CHECK_OPERAND, child, item, of.swallowed);
    if (holes & SC_OPEN_START) plan(self, MISSING_OPERAND, child, item, false);
  }
}

static void check_list(search *self, task of, unsigned candidates) {
  const sc_node *list = sc_slot_node(of.place.slot);
  uint16_t index = (uint16_t)__builtin_ctz(candidates & list->rules ? candidates & list->rules : candidates);
  const sc_rule *rule = &self->grammar->rules.items[shape_of(self, of.place.slot)->rules[index]];
  bool open_start = list->open_ends & SC_OPEN_START, open_end = list->open_ends & SC_OPEN_END;
  bool wants_open_start = rule->endings == 1U << SC_OPEN_START;
  if (open_end && !(rule->endings & 1U << SC_OPEN_END)) {
    plan(self, MISSING_OPERAND, just_after(of.place), rule->gaps[0], false);
  } else if (!open_end && rule->endings == 1U << SC_OPEN_END) {
    if (shape_of(self, sc_last_item(of.place).slot)->rule_count)
      plan(self, MISSING_TERMINAL, just_after(of.place), rule->terminals[0], false);
  }
  plan(self, CHECK_SEGMENT, of.place, index, of.swallowed);
  if (open_start && !wants_open_start) plan(self, MISSING_OPERAND, of.place, rule->gaps[0], false);
  if (!open_start && wants_open_start) plan(self, MISSING_TERMINAL, of.place, rule->terminals[0], false);
}

/* ---- Other phrases ---- */

/* Of the phrases that one token cuts short, only the innermost is reported. */
static bool ends_unfinished(const search *self, sc_place tail) {
  enum { DEPTH_SEARCHED = 64 };
  for (int depth = 0; depth < DEPTH_SEARCHED && tail.slot && !sc_slot_is_terminal(tail.slot); depth++) {
    if (!shape_of(self, tail.slot)->rule_count) return true;
    if (sc_slot_is_token(tail.slot)) break;
    const sc_node *node = sc_slot_node(tail.slot);
    if (node->open_ends & SC_OPEN_END) break;
    tail = node->height ? sc_last_item(tail) : sc_child(tail, node->count - 1U);
  }
  return false;
}

static void check_phrase(search *self, sc_place place, const sc_rule *rule) {
  sc_phrase phrase;
  sc_phrase_of(place, &phrase);
  bool unfinished = phrase.length < rule->length;
  if (unfinished) self->trusted = SC_MIN(self->trusted, self->diagnostics->list.count);
  if (unfinished && !ends_unfinished(self, phrase.operands[phrase.length]))
    complain(self, sc_complain_of_unfinished(self->tree, place, rule));
  for (size_t i = phrase.length + 1; i-- > 0;) {
    bool is_tail = unfinished && i == phrase.length;
    if (i == 0 && sc_token_is_missing(phrase.terminals[0].slot)) {
      plan(self, FIND_JUNK, phrase.terminals[0], 0, false);
      plan_missing_operator(self, phrase.terminals[0], rule);
    } else if (i < phrase.length) {
      plan(self, CHECK_TERMINAL, phrase.terminals[i], 0, false);
    }
    if (i == 0 && phrase.operands[0].slot && rule->gaps[0] == SC_NONE) {
      complain(self, sc_complain_of_unexpected(self->tree, phrase.terminals[0], SC_NONE));
      plan(self, FIND_JUNK, phrase.operands[0], 0, false);
    } else if (phrase.operands[i].slot || !is_tail) {
      plan(self, CHECK_OPERAND, phrase.operands[i], rule->gaps[i], is_tail);
    }
  }
}

/* Of the rules that give `wanted` and start with the phrase's terminals, the one that it is nearest to. */
static const sc_rule *nearest_rule(const search *self, sc_place place, uint16_t wanted) {
  sc_phrase phrase;
  sc_phrase_of(place, &phrase);
  const sc_rule *nearest = NULL;
  size_t least = SIZE_MAX;
  sc_each (rule, &self->grammar->rules) {
    if (rule->length < phrase.length || !sc_grammar_renames(self->grammar, wanted, rule->nonterminal))
      continue;
    size_t same = 0, faults = (rule->length - phrase.length) * (SC_RULE_LENGTH_LIMIT + 2);
    while (same < phrase.length && rule->terminals[same] == sc_token_terminal(phrase.terminals[same].slot))
      same++;
    for (size_t i = 0; i <= same; i++) faults += !resembles(self, phrase.operands[i].slot, rule->gaps[i]);
    if (same < phrase.length || faults >= least) continue;
    nearest = rule;
    least = faults;
  }
  return nearest;
}

/* A rule that gives `wanted`, and that `operand` would be a good start for. */
static const sc_rule *rule_begun_by(const search *self, sc_slot operand, uint16_t wanted) {
  sc_each (rule, &self->grammar->rules)
    if (rule->length && rule->endings != 1U << SC_OPEN_START &&
        sc_grammar_renames(self->grammar, wanted, rule->nonterminal) &&
        resembles(self, operand, rule->gaps[0]))
      return rule;
  return NULL;
}

/* The terminal that makes an operand the kind of phrase that it is. */
static sc_place own_terminal(sc_place place) {
  if (sc_slot_is_token(place.slot)) return place;
  while (sc_slot_node(place.slot)->height > 1) place.slot = sc_slot_node(place.slot)->slots[0];
  return sc_child(place, !sc_slot_is_terminal(sc_slot_node(place.slot)->slots[0]));
}

static void check_misfit(search *self, task of) {
  const sc_shape *shape = shape_of(self, of.place.slot);
  const sc_rule *begun = of.wanted == SC_NONE ? NULL : rule_begun_by(self, of.place.slot, of.wanted);
  if (!shape->rule_count) {
    check_phrase(self, of.place, &self->grammar->rules.items[shape->shortest]);
  } else if (begun) {
    plan_missing_operator(self, just_after(of.place), begun);
    plan(self, CHECK_OPERAND, of.place, begun->gaps[0], false);
  } else {
    sc_place terminal = own_terminal(of.place);
    uint16_t wanted = terminal.offset == of.place.offset ? of.wanted : SC_NONE;
    /* What has swallowed it has been reported, unless that was left to a phrase in here. */
    if (!of.swallowed || ends_unfinished(self, of.place))
      complain(self, sc_complain_of_unexpected(self->tree, terminal, wanted));
    find_junk(self, of.place);
  }
}

/* A phrase may start with one that is all that was wanted, and that it has no use for. Then the terminal
 * after that one is the mistake. */
static bool check_overrun(search *self, task of, uint16_t first_gap) {
  if (of.wanted == SC_NONE || !sc_slot_is_node(of.place.slot)) return false;
  sc_place first = sc_slot_node(of.place.slot)->height ? sc_first_item(of.place) : sc_child(of.place, 0);
  if (sc_slot_is_terminal(first.slot) || sc_place_end(first) == sc_place_end(of.place) ||
      !resembles(self, first.slot, of.wanted) || resembles(self, first.slot, first_gap))
    return false;
  sc_token next = sc_lex(&self->grammar->lexicon, &self->tree->text, sc_place_end(first));
  complain(self, sc_complain_of_surplus(self->tree, next));
  plan(self, CHECK_OPERAND, first, of.wanted, false);
  return true;
}

static void check_operand(search *self, task of) {
  sc_slot slot = of.place.slot;
  if (sc_slot_fits(self->grammar, slot, of.wanted)) return;
  if (!slot) {
    plan(self, MISSING_OPERAND, of.place, of.wanted, false);
    return;
  }
  bool is_list = shape_of(self, slot)->is_list;
  const sc_rule *rule = is_list || of.wanted == SC_NONE ? NULL : nearest_rule(self, of.place, of.wanted);
  unsigned lists = is_list && of.wanted != SC_NONE
                       ? sc_grammar_accepting(self->grammar, sc_slot_node(slot)->shape, of.wanted)
                       : 0;
  const sc_rule *nearest =
      lists ? &self->grammar->rules.items[shape_of(self, slot)->rules[__builtin_ctz(lists)]] : rule;
  if (check_overrun(self, of, nearest ? nearest->gaps[0] : SC_NONE)) return;
  if (rule)
    check_phrase(self, of.place, rule);
  else if (lists)
    check_list(self, of, lists);
  else
    check_misfit(self, of);
}

static void perform(search *self, task next) {
  switch (next.kind) {
  case CHECK_OPERAND: check_operand(self, next); break;
  case CHECK_SEGMENT: check_segment(self, next); break;
  case CHECK_TERMINAL: check_terminal(self, next.place); break;
  case FIND_JUNK: find_junk(self, next.place); break;
  case MISSING_OPERAND:
    complain(self, sc_complain_of_missing_operand(self->tree, next.place.offset, next.wanted));
    break;
  case MISSING_OPERATOR:
    complain(self, sc_complain_of_missing_operator(self->tree, next.place.offset,
                                                   &self->grammar->rules.items[next.wanted]));
    break;
  case MISSING_TERMINAL:
    complain(self, sc_complain_of_missing_terminal(self->tree, next.place.offset, next.wanted));
    break;
  }
}

void sc_tree_diagnose(sc_tree *tree, sc_diagnostics *diagnostics) {
  if (sc_tree_is_sound(tree)) return;
  search self = {tree, tree->grammar, diagnostics, .first = diagnostics->list.count, .trusted = SIZE_MAX};
  plan(&self, CHECK_OPERAND, (sc_place){sc_slot_of_node(tree->root), 0}, SC_WHOLE_TEXT, false);
  while (self.tasks.count && self.found < SC_DIAGNOSTIC_LIMIT) perform(&self, sc_pop(&self.tasks));
  sc_vector_free(&self.tasks);
  /* Whatever is made of a broken tree, it must never be taken for a sound one. */
  if (!sc_diagnostics_failed(diagnostics))
    sc_error(diagnostics, &tree->text, SC_NOWHERE, "syntax", "this does not follow the grammar");
  diagnostics->is_cut_short[SC_ERROR] |= self.found >= SC_DIAGNOSTIC_LIMIT;
  sc_diagnostics_thin(diagnostics, self.first);
}
