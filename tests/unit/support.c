#include "support.h"

size_t roll(dice *random, size_t sides) {
  uint64_t mixed = random->state += 0x9E3779B97F4A7C15;
  mixed = (mixed ^ mixed >> 30) * 0xBF58476D1CE4E5B9;
  mixed = (mixed ^ mixed >> 27) * 0x94D049BB133111EB;
  return (mixed ^ mixed >> 31) % sides;
}

size_t seeds(size_t usual) {
  const char *effort = getenv("SIDECAR_EFFORT");
  return usual * (effort ? SC_MAX(strtoul(effort, NULL, 10), 1) : 1);
}

sc_file file_of(const char *name, const char *text) { return (sc_file){name, text, strlen(text)}; }

void splice_text(sc_buffer *text, size_t offset, size_t removed, sc_slice inserted) {
  sc_reserve(text, inserted.length + 1);
  memmove(text->items + offset + inserted.length, text->items + offset + removed,
          text->count - offset - removed);
  memcpy(text->items + offset, inserted.bytes, inserted.length);
  text->count += inserted.length - removed;
}

char *describe_report(const sc_report *report) {
  sc_buffer text = {0};
  sc_each (result, &report->results) sc_buffer_format(&text, "%s = %s\n", result->name, result->exact);
  sc_each (value, &report->assumed) sc_buffer_format(&text, "assumed %s = %s\n", value->name, value->exact);
  sc_each (requirement, &report->requirements)
    sc_buffer_format(&text, "%s+%zu %s: %d\n", requirement->file, requirement->offset, requirement->text,
                     requirement->verdict);
  sc_each (each, &report->diagnostics.list)
    sc_buffer_format(&text, "%s:%zu:%zu+%zu: %d[%s] %s\n", each->file, each->line, each->column, each->length,
                     each->severity, each->code, each->message);
  return sc_buffer_take(&text);
}

static void check_node(const sc_node *node, bool is_segment_below) {
  uint32_t width = 0;
  for (uint32_t i = 0; i < node->count; i++) {
    sc_slot slot = node->slots[i];
    width += sc_slot_width(slot);
    if (sc_slot_is_node(slot) && sc_slot_node(slot)->parent != node)
      cr_assert_fail("a node has the wrong parent");
    if (node->height > 1 && i % 2 == 0 && sc_piece_height(slot, node->shape) != node->height - 1U)
      cr_assert_fail("a list's items lie at different depths");
  }
  uint32_t pieces = (node->count + 1U) / 2;
  if (width != node->width) cr_assert_fail("a node has the wrong width");
  if (node->height && (pieces > SC_MOST_PIECES || pieces < (is_segment_below ? SC_LEAST_PIECES : 2)))
    cr_assert_fail("a list is out of balance");
}

/* A leaf that was given a node is shown as the leaf. */
static void describe_slot(sc_slot slot, bool is_segment_below, sc_buffer *to) {
  if (!sc_slot_is_node(slot)) {
    sc_buffer_format(to, "%jx ", (uintmax_t)slot);
    return;
  }
  const sc_node *node = sc_slot_node(slot);
  check_node(node, is_segment_below);
  bool is_leaf = node->count == 1 && node->parent, has_brackets = !is_segment_below && !is_leaf;
  if (has_brackets)
    sc_buffer_format(to, "(%u/%x/%u/%jx ", node->shape, node->rules, node->traits, (uintmax_t)node->hash.low);
  for (uint32_t i = 0; i < node->count; i++)
    describe_slot(node->slots[i] | (is_leaf ? SC_SLOT_LEAF : 0), node->height > 1, to);
  if (has_brackets) sc_buffer_add_string(to, ") ");
}

char *describe_tree(const sc_tree *tree) {
  sc_buffer text = {0};
  if (tree->root->width != tree->text.length) cr_assert_fail("the tree does not cover the text");
  describe_slot(sc_slot_of_node(tree->root), false, &text);
  return sc_buffer_take(&text);
}

double result_of(const sc_report *report, const char *name) {
  const sc_result *result = sc_report_find(report, name);
  const sc_diagnostic *first = sc_report_diagnostic(report, 0);
  if (result) return result->value;
  cr_assert_fail("there is no %s: %s", name, first ? first->message : "and no diagnostic");
  return NAN;
}
