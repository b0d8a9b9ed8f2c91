#include "syntax/walk.h"

void sc_phrase_of(sc_place place, sc_phrase *phrase) {
  sc_slot leaf = place.slot & ~(sc_slot)SC_SLOT_LEAF;
  const sc_slot *slots = sc_slot_is_node(place.slot) ? sc_slot_node(place.slot)->slots : &leaf;
  uint32_t count = sc_slot_is_node(place.slot) ? sc_slot_node(place.slot)->count : 1, offset = place.offset;
  phrase->length = 0;
  phrase->operands[0] = (sc_place){0, offset};
  phrase->indices[0] = 0;
  for (uint32_t i = 0; i < count; i++) {
    sc_place child = {slots[i], offset};
    offset = sc_place_end(child);
    if (sc_slot_is_terminal(child.slot)) {
      phrase->terminals[phrase->length++] = child;
      child = (sc_place){0, offset};
    }
    phrase->operands[phrase->length] = child;
    phrase->indices[phrase->length] = (uint8_t)i;
  }
}

sc_place sc_child(sc_place place, uint32_t index) {
  const sc_node *node = sc_slot_node(place.slot);
  for (uint32_t i = 0; i < index; i++) place.offset += sc_slot_width(node->slots[i]);
  return (sc_place){node->slots[index], place.offset};
}

sc_place sc_token_at(const sc_node *root, uint32_t offset) {
  sc_place place = {sc_slot_of_node(root), 0};
  while (sc_slot_is_node(place.slot)) {
    const sc_node *node = sc_slot_node(place.slot);
    sc_node_prefetch(node);
    uint32_t i = 0;
    for (place.slot = node->slots[0]; i + 1U < node->count && sc_place_end(place) <= offset;)
      place = (sc_place){node->slots[++i], sc_place_end(place)};
  }
  return place;
}

sc_place sc_first_token(sc_place place) {
  while (sc_slot_is_node(place.slot)) {
    const sc_slot *slots = sc_slot_node(place.slot)->slots;
    place.slot = slots[0] ? slots[0] : slots[1];
  }
  return place;
}

sc_span sc_place_span(sc_place place) {
  uint32_t start = sc_token_span(sc_first_token(place)).offset;
  return (sc_span){start, sc_place_end(place) - start};
}

sc_place sc_node_place(const sc_node *node) {
  sc_place place = {sc_slot_of_node(node), 0};
  for (; node->parent; node = node->parent)
    for (const sc_slot *slot = node->parent->slots; *slot != sc_slot_of_node(node); slot++)
      place.offset += sc_slot_width(*slot);
  return place;
}

static void descend(sc_items *items, sc_slot segment) {
  items->path[items->depth].segment = sc_slot_node(segment);
  items->path[items->depth++].next = 0;
}

void sc_items_start(sc_items *items, sc_place list, uint32_t shape) {
  bool is_list = sc_piece_height(list.slot, shape) > 0;
  items->item = (sc_place){0, list.offset};
  items->depth = 0;
  items->lone = is_list ? 0 : list.slot;
  if (is_list) descend(items, list.slot);
}

bool sc_items_next(sc_items *items) {
  items->item = (sc_place){items->lone, sc_place_end(items->item)};
  items->lone = 0;
  while (!items->item.slot && items->depth > 0) {
    const sc_node *segment = items->path[items->depth - 1].segment;
    uint32_t index = items->path[items->depth - 1].next++;
    if (index == segment->count)
      items->depth--;
    else if (index % 2)
      items->item.offset += sc_slot_width(segment->slots[index]);
    else if (segment->height > 1)
      descend(items, segment->slots[index]);
    else
      items->item.slot = segment->slots[index];
  }
  return items->item.slot != 0;
}

static sc_place item_at_end(sc_place list, bool last) {
  for (uint32_t height = sc_slot_is_node(list.slot) ? sc_slot_node(list.slot)->height : 0; height > 0;
       height--) {
    const sc_node *segment = sc_slot_node(list.slot);
    uint32_t end = last ? segment->count - 1U : 0, inner = last ? end - 2 : 2;
    list = sc_child(list, segment->slots[end] ? end : inner);
  }
  return list;
}

sc_place sc_first_item(sc_place list) { return item_at_end(list, false); }

sc_place sc_last_item(sc_place list) { return item_at_end(list, true); }
