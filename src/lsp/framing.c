#include "lsp/framing.h"

#include <strings.h>

#include "sidecar.h"

enum { LONGEST_HEADER = 4096, SMALL_BUFFER = 1 << 20 };

/* Leaves room for the escapes in the longest text. */
#define LONGEST_BODY (2 * SC_TEXT_LIMIT)

/* The length of a header with the empty line that ends it, or 0 if that has not come. */
static size_t measure_header(sc_slice rest) {
  for (size_t i = 1; i < rest.length; i++) {
    if (rest.bytes[i] != '\n') continue;
    size_t before = i - 1 - (i > 1 && rest.bytes[i - 1] == '\r');
    if (rest.bytes[before] == '\n') return i + 1;
  }
  return 0;
}

/* What is left of a bad message may come before the field, on the same line. The header ends in a line break.
 */
static bool read_length(sc_slice header, size_t *length) {
  static const char field[] = "content-length:";
  for (size_t end = header.length; end >= sizeof field; end--) {
    if (strncasecmp(header.bytes + end - sizeof field, field, sizeof field - 1) != 0) continue;
    const char *digits = header.bytes + end - 1, *at;
    while (*digits == ' ' || *digits == '\t') digits++;
    for (*length = 0, at = digits; *at >= '0' && *at <= '9' && *length <= LONGEST_BODY; at++)
      *length = *length * 10 + (size_t)(*at - '0');
    bool has_digits = at > digits;
    while (*at == ' ' || *at == '\t') at++;
    return has_digits && *length <= LONGEST_BODY && (*at == '\r' || *at == '\n');
  }
  return false;
}

static sc_frame wait_for_more(sc_framer *framer) {
  sc_buffer *bytes = &framer->bytes;
  if (framer->taken) memmove(bytes->items, bytes->items + framer->taken, bytes->count -= framer->taken);
  framer->taken = 0;
  if (!bytes->count && bytes->capacity > SMALL_BUFFER) sc_vector_free(bytes);
  return SC_FRAME_INCOMPLETE;
}

static sc_slice rest_of(const sc_framer *framer) {
  return (sc_slice){framer->bytes.items + framer->taken, framer->bytes.count - framer->taken};
}

sc_frame sc_framer_next(sc_framer *framer, sc_slice *body) {
  if (!framer->bytes.count) return SC_FRAME_INCOMPLETE;
  while (!framer->is_in_body) {
    sc_slice rest = rest_of(framer), header = {rest.bytes, measure_header(rest)};
    if (!header.length && rest.length <= 2 * (size_t)LONGEST_HEADER) return wait_for_more(framer);
    framer->taken += header.length ? header.length : rest.length - LONGEST_HEADER;
    framer->is_in_body = read_length(header, &framer->body_length);
    bool was_lost = framer->is_lost;
    framer->is_lost = !framer->is_in_body;
    if (framer->is_lost && !was_lost) return SC_FRAME_MALFORMED;
  }
  if (rest_of(framer).length < framer->body_length) return wait_for_more(framer);
  *body = (sc_slice){rest_of(framer).bytes, framer->body_length};
  framer->taken += framer->body_length;
  framer->is_in_body = false;
  return SC_FRAME_MESSAGE;
}

void sc_add_framed(sc_buffer *to, sc_slice body) {
  sc_buffer_format(to, "Content-Length: %zu\r\n\r\n", body.length);
  sc_buffer_add(to, body.bytes, body.length);
}
