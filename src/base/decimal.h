/* The limits on a number as it is written. */
#ifndef SC_BASE_DECIMAL_H
#define SC_BASE_DECIMAL_H

#include "base/buffer.h"

enum { SC_MOST_DIGITS = 100000, SC_MOST_EXPONENT = 10000 };

/* For a message, the limit that a well-formed number passes; or NULL. */
const char *sc_decimal_excess(sc_slice number);

#endif
