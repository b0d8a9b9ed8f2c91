/* Reads the structure of a machine off its tree: its parts, their names and their arrows. It goes down only
 * where the text has been edited. What is wrong with that text is for the cells to say. */
#include "lang/asl/state.h"

typedef struct binder {
  sc_asl *asl;
  sc_evaluator *evaluator;
  sc_placed_cell current;
  sc_placed_cells edited; /* each stays until those in it are bound */
  bool evaluates;
} binder;

static sc_label *label_in(const binder *self, sc_operand string) {
  return sc_labels_touch(&self->asl->labels, self->evaluator, sc_json_name(self->evaluator, string));
}

static void adopt(binder *self, const sc_cell_kind *kind, sc_operand operand) {
  sc_node *node = sc_operand_node(operand);
  if (!node->cell) {
    if (kind != &sc_group_kind) sc_subtree_prefetch(node);
    sc_machine_part *made = sc_pool_take(&self->evaluator->pool, sizeof *made);
    *made =
        (sc_machine_part){{.kind = kind, .is_edited = true}, self->asl, .nonterminal = operand.nonterminal};
    sc_cell_attach(self->evaluator, &made->cell, operand.tree, node);
  }
  sc_machine_part *part = (sc_machine_part *)node->cell;
  sc_part_move(part, sc_part_in(self->current));
  part->offset = operand.place.offset - self->current.offset;
  if (part->cell.is_edited) sc_push(&self->edited, (sc_placed_cell){&part->cell, operand.place.offset});
}

static void add_arrow(const binder *self, sc_operand target) {
  if (!sc_json_is(target, SC_JSON_STRING)) return;
  sc_label *label = label_in(self, target);
  sc_span span = sc_json_span(target);
  label->arrows++;
  sc_push(&sc_part_in(self->current)->arrows,
          (sc_arrow){label->name, label, {span.offset - self->current.offset, span.length}});
}

static void add_arrows_of_rules(const binder *self, sc_operand rules) {
  if (!sc_json_is(rules, SC_JSON_ARRAY)) return;
  sc_each_item (each, sc_json_contents(rules)) {
    sc_fields rule;
    sc_json_fields(self->evaluator, each.item, &rule);
    add_arrow(self, sc_field(&rule, SC_KEY_Next));
  }
}

static void take_name(const binder *self, sc_operand member) {
  sc_machine_part *state = sc_part_in(self->current);
  sc_label *label = state->label = label_in(self, member);
  state->name = label->name;
  DL_APPEND2(label->states, state, prev_namesake, next_namesake);
  if (label->states == state) return;
  sc_part_set_noteworthy(label->states);
  sc_part_set_noteworthy(state);
}

static void adopt_scopes(binder *self, const sc_state_type *type, const sc_fields *fields) {
  sc_operand branches = sc_field(fields, SC_KEY_Branches),
             processor = sc_field(fields, sc_processor_key(fields));
  bool has_processor = type->attempt == sc_attempt_map && processor.tree;
  bool has_branches = type->attempt == sc_attempt_parallel && sc_json_is(branches, SC_JSON_ARRAY);
  sc_part_in(self->current)->has_scopes = has_processor || has_branches;
  if (has_processor) adopt(self, &sc_scope_kind, processor);
  if (!has_branches) return;
  sc_each_item (each, sc_json_contents(branches)) adopt(self, &sc_scope_kind, each.item);
}

static void bind_state(binder *self, sc_operand member) {
  sc_fields fields;
  sc_json_fields(self->evaluator, sc_json_value(member), &fields);
  const sc_state_type *type = sc_type_of_state(self->evaluator, &fields);
  take_name(self, member);
  sc_part_in(self->current)->has_scopes = false;
  if (!type) return;
  if (type->is_op) sc_values_prepare_op(self->evaluator->environment, sc_part_in(self->current)->name);
  adopt_scopes(self, type, &fields);
  if (type->recovers) add_arrows_of_rules(self, sc_field(&fields, SC_KEY_Catch));
  if (type->goes_on) add_arrow(self, sc_field(&fields, SC_KEY_Next));
  if (type->attempt != sc_attempt_choice) return;
  add_arrows_of_rules(self, sc_field(&fields, SC_KEY_Choices));
  add_arrow(self, sc_field(&fields, SC_KEY_Default));
}

/* `segment` has the nonterminal of its items. */
static void adopt_pieces(binder *self, sc_operand segment) {
  sc_operand piece = segment;
  sc_node *node = piece.parent = sc_slot_node(segment.place.slot);
  for (piece.index = 0; piece.index < node->count; piece.index++) {
    piece.place.slot = node->slots[piece.index];
    if (sc_slot_is_node(piece.place.slot))
      adopt(self, node->height > 1 ? &sc_group_kind : &sc_state_kind, piece);
    piece.place.offset += sc_slot_width(piece.place.slot);
  }
}

static void bind_scope(binder *self, sc_operand object) {
  sc_fields fields;
  sc_json_fields(self->evaluator, object, &fields);
  add_arrow(self, sc_field(&fields, SC_KEY_StartAt));
  if (!sc_json_is(sc_field(&fields, SC_KEY_States), SC_JSON_OBJECT)) return;
  sc_operand members = sc_json_contents(sc_field(&fields, SC_KEY_States));
  if (!members.place.slot) return;
  members.nonterminal = sc_list_start(&(sc_list){0}, members)->item.nonterminal;
  if (sc_slot_node(members.place.slot)->height)
    adopt_pieces(self, members);
  else
    adopt(self, &sc_state_kind, members);
}

static void bind_machine(binder *self, sc_tree *tree) {
  sc_fields fields;
  sc_json_fields(self->evaluator, sc_whole_text(tree), &fields);
  if (sc_has_field(&fields, SC_KEY_StartAt) || sc_has_field(&fields, SC_KEY_States))
    adopt(self, &sc_scope_kind, fields.whole);
}

static void bind_part(binder *self) {
  const sc_cell_kind *kind = self->current.cell->kind;
  size_t first = self->edited.count;
  self->current.cell->is_edited = false;
  sc_part_unbind(sc_part_in(self->current));
  (kind == &sc_state_kind   ? bind_state
   : kind == &sc_group_kind ? adopt_pieces
                            : bind_scope)(self, sc_part_operand(self->current));
  sc_reverse_from(&self->edited, first); /* so that the text is read forwards */
}

/* In a new machine, a part is evaluated as soon as it is bound, while it is in the cache. A group waits for
 * its scope, which may have more arrows to it. One from outside is an error, and has it computed again. */
static void evaluate_early(binder *self, sc_placed_cell part) {
  if (!self->evaluates || part.cell->kind == &sc_group_kind) return;
  if (part.cell->kind == &sc_scope_kind) sc_labels_settle(&self->asl->labels, self->evaluator);
  sc_evaluate_at(self->evaluator, part);
  self->evaluates = !self->evaluator->overtime;
}

void sc_asl_bind(sc_asl *asl) {
  binder self = {asl, asl->evaluator, .current = {&asl->machine.cell, 0},
                 .evaluates = asl->machine.cell.freshness == SC_NEW};
  sc_part_unbind(&asl->machine);
  bind_machine(&self, asl->machine.cell.tree);
  while (self.edited.count) {
    self.current = *sc_last(&self.edited);
    if (self.current.cell->is_edited)
      bind_part(&self);
    else
      evaluate_early(&self, sc_pop(&self.edited));
  }
  sc_vector_free(&self.edited);
  /* An edit can turn a state into a mere member of some object. Its cell would go on using the profile. */
  while (asl->strays) sc_cell_free(asl->evaluator, &asl->strays->cell);
  sc_labels_settle(&asl->labels, asl->evaluator);
}
