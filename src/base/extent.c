#include "base/extent.h"

#include "base/unicode.h"

typedef signed char lanes __attribute__((vector_size(16)));

static uint32_t sum_of(lanes counts) {
  uint32_t sum = 0;
  for (size_t i = 0; i < sizeof counts; i++) sum += (unsigned char)counts[i];
  return sum;
}

/* Most pieces are ASCII with no CR. */
static bool measure_plain(const char *bytes, uint32_t length, sc_extent *measured) {
  lanes breaks = {0}, others = {0}, these;
  if (length % sizeof these) return false;
  for (const char *at = bytes; at < bytes + length; at += sizeof these) {
    memcpy(&these, at, sizeof these);
    breaks -= these == '\n';
    others |= these | (these == '\r');
  }
  *measured = (sc_extent){length, length, sum_of(breaks), 0, bytes[0] == '\n', false};
  return !sum_of(others < 0);
}

sc_extent sc_extent_of(const char *bytes, uint32_t length) {
  sc_extent plain = {0};
  if (!length || measure_plain(bytes, length, &plain)) return plain;
  lanes breaks = {0}, continuations = {0}, pairs = {0}, these, next;
  uint32_t at = 0;
  for (; at + sizeof these < length; at += sizeof these) {
    memcpy(&these, bytes + at, sizeof these);
    memcpy(&next, bytes + at + 1, sizeof next);
    breaks -= (these == '\n') | ((these == '\r') & (next != '\n'));
    continuations -= these < -64;
    pairs -= (these & -16) == -16;
  }
  sc_extent measured = {length,           length - sum_of(continuations), sum_of(breaks), sum_of(pairs),
                        bytes[0] == '\n', bytes[length - 1] == '\r'};
  for (; at < length; at++) {
    measured.breaks +=
        bytes[at] == '\n' || (bytes[at] == '\r' && (at + 1 == length || bytes[at + 1] != '\n'));
    measured.characters -= sc_utf8_continues(bytes[at]);
    measured.pairs += sc_utf8_starts_pair(bytes[at]);
  }
  return measured;
}
