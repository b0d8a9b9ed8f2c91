#include "lang/asl/part.h"

#define NO_OFFSET UINT32_MAX

typedef struct scan {
  sc_text *text;
  uint32_t start, at;
  bool is_doubtful; /* there may be a last comma or an odd space */
  sc_liberties found;
} scan;

static char next(scan *self) { return sc_text_byte(self->text, self->at++); }

static void note(scan *self, sc_liberty liberty, uint32_t offset) {
  self->found.first[liberty] = SC_MIN(self->found.first[liberty], offset);
}

static void skip_comment(scan *self) {
  char byte = next(self), before = 0;
  if (byte == '/')
    while ((byte = next(self)) && byte != '\n' && byte != '\r') continue;
  else
    while ((byte = next(self)) && !(before == '*' && byte == '/')) before = byte;
}

/* Most of a definition is plain ASCII in strings that have no escapes, with spacing and punctuation between
 * them. Passes over what it can of that before `end`, within one piece of the text. */
static void take_plain(scan *self, uint32_t end) {
  sc_slice run = sc_text_run(self->text, self->at);
  const char *at = run.bytes, *limit = at + SC_MIN(run.length, end - self->at);
  for (; at < limit; at++) {
    if ((unsigned char)*at <= ' ') continue;
    const char *closer = *at == '"' ? memchr(at + 1, '"', (size_t)(limit - at - 1)) : at;
    bool is_odd = *at == '/' || *at == '$' || *at & 0x80 ||
                  ((*at == '}' || *at == ']') && self->found.comma != NO_OFFSET);
    if (is_odd || !closer || (closer != at && closer[-1] == '\\')) break;
    self->found.comma = *at == ',' ? self->at + (uint32_t)(at - run.bytes) - self->start : NO_OFFSET;
    at = closer;
  }
  self->at += (uint32_t)(at - run.bytes);
}

static void take(scan *self) {
  uint32_t offset = self->at - self->start;
  char byte = next(self);
  if (byte == ' ' || byte == '\n' || byte == '\r' || byte == '\t') return;
  if (byte == '\xEF' && self->at == 1) {
    self->at += 2; /* the byte-order mark */
  } else if (byte == '/' || byte & 0x80) {
    note(self, byte == '/' ? SC_COMMENT : SC_ODD_SPACE, offset);
    if (byte == '/') skip_comment(self);
  } else {
    if (byte == '}' || byte == ']') note(self, SC_LAST_COMMA, self->found.comma);
    self->found.comma = byte == ',' ? offset : NO_OFFSET;
    if (byte == '"' || byte == '$')
      for (char closer = byte == '$' ? '}' : '"'; (byte = next(self)) && byte != closer;)
        self->at += byte == '\\' && closer == '"';
  }
}

static bool has_slash(sc_text *text, uint32_t at, uint32_t end) {
  for (sc_slice run; at < end; at += (uint32_t)run.length) {
    run = sc_text_run(text, at);
    if (memchr(run.bytes, '/', SC_MIN(run.length, end - at))) return true;
  }
  return false;
}

static void take_up_to(scan *self, uint32_t end) {
  if (!self->is_doubtful && !has_slash(self->text, self->at, end)) return;
  while (self->at < end) {
    take_plain(self, end);
    if (self->at < end) take(self);
  }
}

static uint32_t shifted(uint32_t offset, uint32_t by) { return offset == NO_OFFSET ? offset : offset + by; }

static void take_child(scan *self, const sc_machine_part *child) {
  for (sc_liberty each = 0; each < SC_LIBERTY_COUNT; each++)
    note(self, each, shifted(child->liberties.first[each], child->offset));
  self->found.comma = shifted(child->liberties.comma, child->offset);
  self->at = self->start + child->offset + child->cell.node->width;
}

void sc_find_liberties(sc_evaluator *evaluator) {
  sc_machine_part *part = sc_part_in(evaluator->current);
  uint32_t start = evaluator->current.offset;
  const sc_node *node = part->cell.node ? part->cell.node : part->cell.tree->root;
  sc_text *text = &part->cell.tree->text;
  scan self = {text,
               start,
               start,
               node->traits & SC_HAS_EMPTY_SLOT || !text->is_ascii,
               {{NO_OFFSET, NO_OFFSET, NO_OFFSET}, NO_OFFSET}};
  for (const sc_machine_part *child = part->children; child; child = child->next) {
    take_up_to(&self, start + child->offset);
    take_child(&self, child);
  }
  take_up_to(&self, start + node->width);
  part->liberties = self.found;
}

void sc_report_liberties(const sc_liberties *liberties, sc_text *text, sc_diagnostics *diagnostics) {
  static const char *const names[] = {"comments", "a comma after the last item",
                                      "a no-break space between tokens"};
  for (sc_liberty each = 0; each < SC_LIBERTY_COUNT; each++)
    if (liberties->first[each] != NO_OFFSET)
      sc_warning(diagnostics, text,
                 (sc_span){liberties->first[each], each == SC_COMMENT ? 2 : each == SC_LAST_COMMA},
                 "not-json", "JSON does not allow %s, so AWS rejects this definition as it is", names[each]);
}
