#include "lang/asl/lenience.h"

#define NO_OFFSET UINT32_MAX

typedef enum liberty { COMMENT, COMMA, SPACE, LIBERTY_COUNT } liberty;

typedef struct scan {
  sc_text *text;
  uint32_t at;
  uint32_t comma; /* that nothing but spacing has followed */
  uint32_t first[LIBERTY_COUNT];
} scan;

void sc_lenience_note_edit(sc_lenience *lenience, sc_span removed, size_t inserted) {
  sc_span before = lenience->edited.offset == NO_OFFSET ? removed : lenience->edited;
  uint32_t end = SC_MAX(sc_span_end(before), sc_span_end(removed)) - removed.length + (uint32_t)inserted;
  lenience->edited = sc_span_between(SC_MIN(before.offset, removed.offset), end);
}

static char next(scan *self) { return sc_text_byte(self->text, self->at++); }

static void skip_comment(scan *self) {
  char byte = next(self), before = 0;
  if (byte == '/')
    while ((byte = next(self)) && byte != '\n' && byte != '\r') continue;
  else
    while ((byte = next(self)) && !(before == '*' && byte == '/')) before = byte;
}

static void take(scan *self) {
  uint32_t start = self->at;
  char byte = next(self);
  if (byte == ' ' || byte == '\n' || byte == '\r' || byte == '\t') return;
  if (byte == '/' || byte & 0x80) {
    liberty taken = byte == '/' ? COMMENT : SPACE;
    bool is_mark = byte == '\xEF' && start == 0;
    if (is_mark) self->at += 2;
    if (!is_mark) self->first[taken] = SC_MIN(self->first[taken], start);
    if (taken == COMMENT) skip_comment(self);
    return;
  }
  if (byte == '}' || byte == ']') self->first[COMMA] = SC_MIN(self->first[COMMA], self->comma);
  self->comma = byte == ',' ? start : NO_OFFSET;
  if (byte == '"' || byte == '$')
    for (char closer = byte == '$' ? '}' : '"'; (byte = next(self)) && byte != closer;)
      self->at += byte == '\\' && closer == '"';
}

void sc_lenience_report(sc_lenience *lenience, sc_tree *tree, sc_diagnostics *diagnostics) {
  static const char *const names[] = {"comments", "a comma after the last item",
                                      "a no-break space between tokens"};
  scan self = {&tree->text, 0, NO_OFFSET, {NO_OFFSET, NO_OFFSET, NO_OFFSET}};
  uint32_t end = tree->text.length;
  if (lenience->is_strict_elsewhere && lenience->edited.offset == NO_OFFSET) return;
  /* The token before may be a comma that is now last, and a quote changes the rest of its line. */
  if (lenience->is_strict_elsewhere) {
    self.at = lenience->edited.offset;
    for (int i = 0; i < 2 && self.at > 0; i++) self.at = sc_token_at(tree->root, self.at - 1).offset;
    end = sc_text_line_end(&tree->text, sc_text_line(&tree->text, sc_span_end(lenience->edited)));
  }
  while (self.at < end || (self.comma != NO_OFFSET && self.at < tree->text.length)) take(&self);
  bool was_partial = lenience->is_strict_elsewhere;
  *lenience = (sc_lenience){true, {NO_OFFSET, 0}};
  for (liberty each = 0; each < LIBERTY_COUNT; each++)
    lenience->is_strict_elsewhere &= self.first[each] == NO_OFFSET;
  if (was_partial && !lenience->is_strict_elsewhere) {
    sc_lenience_report(lenience, tree, diagnostics);
    return;
  }
  for (liberty each = 0; each < LIBERTY_COUNT; each++)
    if (self.first[each] != NO_OFFSET)
      sc_warning(diagnostics, &tree->text, (sc_span){self.first[each], each == COMMENT ? 2 : each == COMMA},
                 "not-json", "JSON does not allow %s, so AWS rejects this definition as it is", names[each]);
}
