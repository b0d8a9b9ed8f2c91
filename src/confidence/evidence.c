/* An observation may stand anywhere in an expression. So a twin gets texts in which each has been replaced by
 * a name, and a profile that makes symbols of those names. */
#include "confidence/evidence.h"

#include "lang/asl/asl.h"
#include "lang/mini/declaration.h"

/* No one's own name starts with a control character. */
#define SYMBOL_FORMAT "\"\\u0001%u\""

/* ---- Finding them ---- */

typedef struct visit {
  sc_place place;
  const sc_declaration *declaration; /* that it is in, if any */
  const sc_definition *definition;
} visit;

typedef struct finder {
  sc_evidence *evidence;
  sc_evaluator *evaluator;
  size_t source;
  sc_names keys; /* each one's mark is how often it has come up */
} finder;

static const char *keep(const finder *self, char *string) {
  sc_push(&self->evidence->texts.strings, string);
  return string;
}

static bool is_observation(const sc_cell *cell) {
  const sc_rule *rule = cell ? sc_rule_of(cell) : NULL;
  return rule && strcmp(rule->name, "observed") == 0;
}

static sc_number operand_value(const sc_node *node, uint32_t slot) {
  return sc_attributes_of(sc_slot_node(node->slots[slot])->cell)->number;
}

/* Returns "K of N", for the caller to free. */
static char *read_counts(const finder *self, const sc_node *node, sc_observation *observation) {
  sc_domain *exact = self->evaluator->exact;
  sc_number count = operand_value(node, 0), trials = operand_value(node, node->count - 1),
            rest = sc_subtract(exact, trials, count);
  observation->is_of_the_rest = sc_compare(exact, rest, count) < 0;
  sc_number rare = observation->is_of_the_rest ? rest : count;
  observation->count = sc_approximate(exact, count);
  observation->trials = sc_approximate(exact, trials);
  sc_number ratio = sc_divide(exact, rare, trials);
  /* More trials than a double holds are taken for fewer, which say less. */
  sc_number heeded = observation->trials > 1e200 ? sc_from_double(exact, 1e200) : trials;
  rare = sc_multiply(exact, ratio, heeded);
  observation->rare = sc_approximate(exact, rare);
  observation->common = sc_approximate(exact, sc_subtract(exact, heeded, rare));
  sc_buffer text = {0};
  sc_write_fraction(&text, exact, ratio);
  observation->ratio = keep(self, sc_buffer_take(&text));
  sc_write_fraction(&text, exact, count);
  sc_buffer_add_string(&text, " of ");
  sc_write_fraction(&text, exact, trials);
  return sc_buffer_take(&text);
}

/* The shares of one Choice have it as their subject. */
static char *subject_of(const char *owner) {
  const char *arrow = strstr(owner, SC_SHARE_JOINT);
  return sc_copy_bytes(owner, arrow ? (size_t)(arrow - owner) : strlen(owner));
}

static void add_observation(finder *self, visit at) {
  const sc_node *node = sc_slot_node(at.place.slot);
  const sc_text *text = &node->cell->tree->text;
  sc_observation found = {.source = self->source,
                          .span = sc_place_span(at.place),
                          .variable = (uint32_t)self->evidence->observations.count};
  const char *home = at.declaration ? at.declaration->symbol->name->text : "";
  if (at.definition && at.definition->key.role != SC_ROLE_BODY) {
    found.subject = keep(self, subject_of(home));
    home = sc_join_value_name(self->evaluator, at.declaration->symbol, at.definition->key)->text;
    found.name = keep(self, sc_copy_string(home));
  } else {
    found.name = found.subject =
        keep(self, sc_format("%s:%u", sc_base_name(text->name), sc_text_line(text, found.span.offset) + 1));
  }
  char *counts = read_counts(self, node, &found), *likeness = sc_format("%s: %s", home, counts);
  found.key =
      keep(self, sc_format("%s #%zu", likeness, sc_intern(&self->keys, sc_slice_of(likeness))->mark++));
  sc_push(&self->evidence->observations, found);
  free(likeness);
  free(counts);
}

static visit enter(visit at, const sc_cell *cell) {
  if (cell && cell->kind == &sc_declaration_kind) at.declaration = (const sc_declaration *)cell;
  if (!cell || !at.declaration || at.definition) return at;
  sc_each (definition, &at.declaration->definitions)
    if (definition->value.cell == cell) at.definition = definition;
  return at;
}

static void search_tree(finder *self, const sc_tree *tree) {
  SC_VECTOR(visit) stack = {0};
  sc_push(&stack, (visit){.place = {sc_slot_of_node(tree->root), 0}});
  while (stack.count) {
    visit at = sc_pop(&stack);
    const sc_node *node = sc_slot_node(at.place.slot);
    at = enter(at, node->cell);
    if (is_observation(node->cell)) {
      add_observation(self, at);
      continue;
    }
    uint32_t end = sc_place_end(at.place);
    for (uint32_t i = node->count; i-- > 0;) {
      end -= sc_slot_width(node->slots[i]);
      at.place = (sc_place){node->slots[i], end};
      if (sc_slot_is_node(node->slots[i])) sc_push(&stack, at);
    }
  }
  sc_vector_free(&stack);
}

sc_evidence sc_evidence_of(sc_workflow *workflow) {
  sc_evidence evidence = {.texts = sc_snapshot_of(workflow)};
  finder self = {.evidence = &evidence, .evaluator = &workflow->evaluator};
  for (; self.source < workflow->sources.count; self.source++) {
    const sc_tree *tree = &workflow->sources.items[self.source]->tree;
    if (tree->grammar == workflow->language->mini) search_tree(&self, tree);
    evidence.texts.sources.items[self.source].origin = NULL;
  }
  sc_names_free(&self.keys);
  return evidence;
}

void sc_evidence_free(sc_evidence *evidence) {
  sc_each (observation, &evidence->observations) sc_vector_free(&observation->others);
  sc_vector_free(&evidence->observations);
  sc_snapshot_free(&evidence->texts);
}

/* ---- Twins ---- */

static void write_own_chance(sc_buffer *to, const sc_observation *observation) {
  sc_buffer_format(to, observation->is_of_the_rest ? "(1 - " SYMBOL_FORMAT ")" : "(" SYMBOL_FORMAT ")",
                   observation->variable);
}

static void write_chance(sc_buffer *to, const sc_evidence *evidence, const sc_observation *observation) {
  if (!observation->others.count) {
    write_own_chance(to, observation);
    return;
  }
  sc_buffer_add_string(to, "(1");
  sc_each (other, &observation->others) {
    sc_buffer_add_string(to, " - ");
    write_own_chance(to, &evidence->observations.items[*other]);
  }
  sc_push(to, ')');
}

/* Returns the new text, for the caller to free. `next` is the first observation that is not yet replaced. */
static char *rewrite(const sc_evidence *evidence, size_t source, size_t *next, sc_file *file) {
  sc_buffer text = {0};
  size_t copied = 0;
  for (; *next < evidence->observations.count && evidence->observations.items[*next].source == source;
       ++*next) {
    const sc_observation *observation = &evidence->observations.items[*next];
    sc_buffer_add(&text, file->text + copied, observation->span.offset - copied);
    write_chance(&text, evidence, observation);
    copied = (size_t)observation->span.offset + observation->span.length;
  }
  sc_buffer_add(&text, file->text + copied, file->length - copied);
  if (text.count > SC_TEXT_LIMIT) {
    text.count = 0;
    sc_buffer_add_string(&text, "too long"); /* which gives the twin an error */
  }
  *file = (sc_file){file->name, sc_buffer_string(&text), text.count};
  return text.items;
}

static void declare_symbols(sc_workflow *twin, const sc_evidence *evidence) {
  sc_buffer text = {0};
  sc_each (observation, &evidence->observations)
    sc_buffer_format(&text, "param " SYMBOL_FORMAT " = %s;\n", observation->variable, observation->ratio);
  sc_file file = {"", sc_buffer_string(&text), SC_MIN(text.count, SC_TEXT_LIMIT)};
  sc_workflow_add_profile(twin, SC_PROFILE_SHARED, &file)->sheet.keeping = SC_KEEPS_ALL;
  sc_vector_free(&text);
}

sc_workflow *sc_evidence_twin(const sc_evidence *evidence) {
  sc_snapshot texts = {.language = evidence->texts.language};
  size_t next = 0;
  sc_each (source, &evidence->texts.sources) {
    sc_saved_source copy = *source;
    sc_push(&texts.strings, rewrite(evidence, texts.sources.count, &next, &copy.file));
    sc_push(&texts.sources, copy);
  }
  sc_workflow *twin = sc_snapshot_revive(&texts, SC_FORMULAS);
  sc_snapshot_free(&texts);
  declare_symbols(twin, evidence);
  twin->evaluator.formulas.keeps_rests = true;
  return twin;
}

uint32_t sc_variable_of(const sc_formula *symbol) {
  return (uint32_t)strtoul(symbol->name->text + 1, NULL, 10);
}
