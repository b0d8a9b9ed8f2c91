/* Cuts a stream of bytes into the protocol's messages. After a bad header it finds the next good one. */
#ifndef SC_LSP_FRAMING_H
#define SC_LSP_FRAMING_H

#include "base/buffer.h"

/* Zeroed, it is at the start of a stream. Whoever reads the stream adds to `bytes`. */
typedef struct sc_framer {
  sc_buffer bytes;
  size_t taken;       /* of those, at their start */
  size_t body_length; /* if `is_in_body` */
  bool is_in_body;
  bool is_lost; /* a bad header has been reported, and no good one has come since */
} sc_framer;

typedef enum sc_frame { SC_FRAME_INCOMPLETE, SC_FRAME_MESSAGE, SC_FRAME_MALFORMED } sc_frame;

/* A message's body is valid until the next call. */
sc_frame sc_framer_next(sc_framer *framer, sc_slice *body);

/* Adds a message with its header. */
void sc_add_framed(sc_buffer *to, sc_slice body);

#endif
