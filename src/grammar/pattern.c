/* Thompson's construction, straight from the pattern's text. NESTING_LIMIT bounds the recursion. */
#include "grammar/pattern.h"

#include "base/unicode.h"

enum { NESTING_LIMIT = 50, STEP_LIMIT = 100000 };

typedef struct reader {
  sc_automaton *automaton;
  sc_draft *draft;
  uint32_t at, end;
  unsigned depth;
  bool failed;
} reader;

/* A part of the automaton. It leaves through a fork whose `next` is still open. */
typedef struct part {
  uint32_t entry, exit;
} part;

typedef struct range {
  uint32_t low, high;
} range;

typedef SC_VECTOR(range) ranges;

static uint32_t add_step(sc_automaton *automaton, sc_step step) {
  sc_push(automaton, step);
  return (uint32_t)automaton->count - 1;
}

static uint32_t add_fork(reader *self, uint32_t next, uint32_t other) {
  return add_step(self->automaton, (sc_step){.kind = SC_STEP_FORK, .next = next, .other = other});
}

static void connect(reader *self, part from, uint32_t to) { self->automaton->items[from.exit].next = to; }

static void fail(reader *self, uint32_t offset, const char *message) {
  if (!self->failed)
    sc_scanner_error(&self->draft->scanner, ((sc_span){offset, 1}), "bad-pattern", "%s", message);
  self->failed = true;
}

static bool more(const reader *self) { return self->at < self->end && !self->failed; }

static bool next_is(const reader *self, char wanted) {
  return more(self) && self->draft->scanner.bytes[self->at] == wanted;
}

static bool accept(reader *self, char wanted) {
  bool found = next_is(self, wanted);
  self->at += found;
  return found;
}

static sc_slice rest(const reader *self) {
  return sc_draft_text(self->draft, (sc_span){self->at, self->end - self->at});
}

/* Where a range must be cut so that each byte of its encodings varies on its own; 0 if nowhere. */
static uint32_t cut_of(range span) {
  static const uint32_t longer[] = {0x80, 0x800, 0x10000};
  for (size_t i = 0; i < SC_COUNT(longer); i++)
    if (span.low < longer[i] && span.high >= longer[i]) return longer[i];
  for (uint32_t tail = 0x3F; span.high >= 0x80 && tail <= 0x3FFFF; tail = tail << 6 | 0x3F) {
    if ((span.low & ~tail) == (span.high & ~tail)) break;
    if (span.low & tail) return (span.low | tail) + 1;
    if (~span.high & tail) return span.high & ~tail;
  }
  return 0;
}

static void add_range(reader *self, part *set, range span) {
  uint32_t cut = cut_of(span);
  if (span.low <= 0xDFFF && span.high >= 0xD800) {
    if (span.low < 0xD800) add_range(self, set, (range){span.low, 0xD7FF});
    if (span.high > 0xDFFF) add_range(self, set, (range){0xE000, span.high});
  } else if (cut) {
    add_range(self, set, (range){span.low, cut - 1});
    add_range(self, set, (range){cut, span.high});
  } else {
    char low[4], high[4];
    uint32_t next = set->exit;
    sc_utf8_write(span.low, low);
    for (size_t i = sc_utf8_write(span.high, high); i-- > 0;)
      next = add_step(self->automaton, (sc_step){SC_STEP_BYTE, (uint8_t)low[i], (uint8_t)high[i], next, 0});
    set->entry = add_fork(self, next, set->entry);
  }
}

static int compare_ranges(const void *a, const void *b) {
  return SC_ORDER(((const range *)a)->low, ((const range *)b)->low);
}

static part one_of(reader *self, range *members, size_t count, bool negated) {
  part set = {0, add_fork(self, 0, 0)};
  uint32_t uncovered = 0;
  if (count > 1) qsort(members, count, sizeof *members, compare_ranges);
  for (size_t i = 0; i < count; i++) {
    if (!negated)
      add_range(self, &set, members[i]);
    else if (uncovered < members[i].low)
      add_range(self, &set, (range){uncovered, members[i].low - 1});
    uncovered = SC_MAX(uncovered, members[i].high + 1);
  }
  if (negated && uncovered <= SC_LAST_CODE_POINT)
    add_range(self, &set, (range){uncovered, SC_LAST_CODE_POINT});
  return set;
}

/* escape: 'n' | 'r' | 't' | 'x' HH | 'u' HHHH | 'U' HHHHHH | punctuation */
static uint32_t read_escape(reader *self) {
  uint32_t start = self->at - 1;
  char letter = self->draft->scanner.bytes[self->at++];
  size_t digits = letter == 'x' ? 2 : letter == 'u' ? 4 : letter == 'U' ? 6 : 0;
  int32_t value = letter == 'n' ? '\n' : letter == 'r' ? '\r' : letter == 't' ? '\t' : -1;
  if (digits) value = sc_hexadecimal(rest(self), digits);
  if (letter && strchr(" !\"#$%&'()*+,-./:;<=>?@[\\]^_`{|}~", letter)) value = (unsigned char)letter;
  if (value < 0 || value > SC_LAST_CODE_POINT) {
    fail(self, start, "the escapes are \\n, \\r, \\t, \\xHH, \\uHHHH, \\UHHHHHH, and \\ before punctuation");
    return 0;
  }
  self->at += (uint32_t)digits;
  return (uint32_t)value;
}

static uint32_t read_character(reader *self) {
  if (accept(self, '\\')) return read_escape(self);
  uint32_t code_point = 0;
  size_t length = sc_utf8_read(rest(self), &code_point);
  if (!length) fail(self, self->at, "expected a character");
  self->at += (uint32_t)length;
  return code_point;
}

/* set: '[' '^'? (character ('-' character)?)* ']' */
static part read_set(reader *self) {
  uint32_t opener = self->at - 1;
  bool negated = accept(self, '^');
  ranges members = {0};
  while (more(self) && !next_is(self, ']')) {
    uint32_t start = self->at, low = read_character(self), high = low;
    if (rest(self).length > 1 && rest(self).bytes[1] != ']' && accept(self, '-')) high = read_character(self);
    if (high < low) fail(self, start, "this range runs backwards");
    sc_push(&members, (range){low, SC_MAX(low, high)});
  }
  if (!accept(self, ']')) fail(self, opener, "this '[' has no ']'");
  part set = one_of(self, members.items, members.count, negated);
  sc_vector_free(&members);
  return set;
}

static part read_choice(reader *self);

static part read_whole(reader *self, sc_span pattern) {
  reader inner = *self;
  inner.at = pattern.offset + 1;
  inner.end = pattern.offset + pattern.length - 1;
  part whole = read_choice(&inner);
  if (more(&inner)) fail(&inner, inner.at, "this ')' has no '('");
  self->failed = inner.failed;
  return whole;
}

/* fragment: '{' name '}' */
static part read_fragment(reader *self) {
  uint32_t opener = self->at - 1;
  sc_slice name = {rest(self).bytes, 0};
  for (; more(self) && !next_is(self, '}'); self->at++) name.length++;
  const sc_draft_pattern *fragment = sc_draft_find(self->draft, name, SC_PATTERN_FRAGMENT);
  if (accept(self, '}') && fragment) return read_whole(self, fragment->pattern);
  fail(self, opener, "expected {NAME} with the name of a fragment; write \\{ for a brace");
  return one_of(self, NULL, 0, false);
}

/* atom: set | fragment | '(' choice ')' | '.' | character */
static part read_atom(reader *self) {
  uint32_t start = self->at;
  if (accept(self, '[')) return read_set(self);
  if (accept(self, '{')) return read_fragment(self);
  if (accept(self, '.')) return one_of(self, (range[]){{'\n', '\n'}, {'\r', '\r'}}, 2, true);
  if (accept(self, '(')) {
    part inner = read_choice(self);
    if (!accept(self, ')')) fail(self, start, "this '(' has no ')'");
    return inner;
  }
  if (next_is(self, '*') || next_is(self, '+') || next_is(self, '?'))
    fail(self, start, "nothing to repeat here");
  uint32_t character = read_character(self);
  return one_of(self, &(range){character, character}, 1, false);
}

/* repetition: atom ('*' | '+' | '?')? */
static part read_repetition(reader *self) {
  part atom = read_atom(self);
  bool star = accept(self, '*'), plus = !star && accept(self, '+');
  if (!star && !plus && !accept(self, '?')) return atom;
  uint32_t exit = add_fork(self, 0, 0), choice = add_fork(self, atom.entry, exit);
  connect(self, atom, star || plus ? choice : exit);
  return (part){plus ? atom.entry : choice, exit};
}

/* sequence: repetition* */
static part read_sequence(reader *self) {
  uint32_t entry = add_fork(self, 0, 0);
  part sequence = {entry, entry};
  while (more(self) && !next_is(self, '|') && !next_is(self, ')')) {
    part next = read_repetition(self);
    connect(self, sequence, next.entry);
    sequence.exit = next.exit;
  }
  return sequence;
}

/* choice: sequence ('|' sequence)* */
static part read_choice(reader *self) {
  if (self->depth++ == NESTING_LIMIT) fail(self, self->at, "this pattern nests too deeply, or uses itself");
  if (self->automaton->count > STEP_LIMIT) fail(self, self->at, "the patterns are too large");
  part choice = {0, add_fork(self, 0, 0)};
  do {
    part sequence = read_sequence(self);
    connect(self, sequence, choice.exit);
    choice.entry = add_fork(self, sequence.entry, choice.entry);
  } while (accept(self, '|'));
  self->depth--;
  return choice;
}

uint32_t sc_automaton_add_pattern(sc_automaton *automaton, sc_draft *draft, sc_span pattern, uint32_t token) {
  reader self = {.automaton = automaton, .draft = draft};
  part whole = read_whole(&self, pattern);
  connect(&self, whole, add_step(automaton, (sc_step){.kind = SC_STEP_ACCEPT, .other = token}));
  return self.failed ? 0 : add_fork(&self, whole.entry, 0);
}

uint32_t sc_automaton_add_literal(sc_automaton *automaton, const char *literal, uint32_t token) {
  uint32_t next = add_step(automaton, (sc_step){.kind = SC_STEP_ACCEPT, .other = token});
  for (size_t i = strlen(literal); i-- > 0;)
    next = add_step(automaton, (sc_step){SC_STEP_BYTE, (uint8_t)literal[i], (uint8_t)literal[i], next, 0});
  return next;
}
