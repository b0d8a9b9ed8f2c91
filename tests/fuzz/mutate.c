/* Nearly every change of bytes gives a syntax error, behind which nothing is evaluated. So half of the
 * mutations move whole lines, words and numbers instead. */
#include <ctype.h>

#include "fuzz.h"

size_t LLVMFuzzerMutate(uint8_t *data, size_t size, size_t room);
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t room, unsigned seed);

static const char *const numbers[] = {
    "0",   "1",   "2",    "3",      "0.5",   "0.999999999999", "1e-15",      "1e-200",        "1e-320",
    "100", "255", "1000", "100000", "1e200", "1e308",          "4294967296", "1000000000000", "-1"};

typedef bool test(char byte);

static bool is_in_line(char byte) { return byte != '\n' && byte != '\f'; }
static bool is_in_word(char byte) { return isalpha((unsigned char)byte) || byte == '_'; }
static bool is_in_number(char byte) { return isdigit((unsigned char)byte) || byte == '.'; }
static bool is_in_phrase(char byte) { return !strchr(";,{}[]\"\n\f", byte); }

/* A run of bytes that pass the test, from somewhere in the text. It may be empty. */
static sc_slice pick(sc_slice text, test *is_in, unsigned *seed) {
  size_t start = (size_t)rand_r(seed) % (text.length + 1);
  while (start < text.length && !is_in(text.bytes[start])) start++;
  size_t end = start;
  while (start && is_in(text.bytes[start - 1])) start--;
  while (end < text.length && is_in(text.bytes[end])) end++;
  return (sc_slice){text.bytes + start, end - start};
}

static size_t replace(sc_slice text, size_t room, sc_slice old, sc_slice new, int times) {
  size_t offset = (size_t)(old.bytes - text.bytes);
  sc_buffer tail = {0};
  for (int i = 0; i < times; i++) sc_buffer_add(&tail, new.bytes, new.length);
  sc_buffer_add(&tail, old.bytes + old.length, text.length - offset - old.length);
  size_t length = SC_MIN(tail.count, room - offset);
  memcpy((char *)old.bytes, sc_buffer_string(&tail), length);
  sc_vector_free(&tail);
  return offset + length;
}

size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t room, unsigned seed) {
  sc_slice text = {(const char *)data, size};
  sc_slice line = pick(text, is_in_line, &seed), place = {pick(text, is_in_line, &seed).bytes, 0};
  line.length += line.bytes + line.length < text.bytes + size && line.bytes[line.length] == '\n';
  test *kind = rand_r(&seed) % 2 ? is_in_word : is_in_phrase;
  sc_slice one = pick(text, kind, &seed), other = pick(text, kind, &seed);
  sc_slice number = sc_slice_of(numbers[(size_t)rand_r(&seed) % SC_COUNT(numbers)]);
  int times = rand_r(&seed) % 8 ? 1 : rand_r(&seed) % 40;
  switch (rand_r(&seed) % 8) {
  case 0: return replace(text, room, place, line, times);
  case 1: return replace(text, room, line, line, 0);
  case 2: return replace(text, room, one, other, 1);
  case 3: return replace(text, room, pick(text, is_in_number, &seed), number, 1);
  default: return LLVMFuzzerMutate(data, size, room);
  }
}
