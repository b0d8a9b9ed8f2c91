/* Where a text mentions an op, a param, a proc or a state. They all share one space of names. A token may be
 * more than the name, as "charge.cost" is, and may have two: "In stock? -> Charge". */
#ifndef SC_ASSIST_MENTIONS_H
#define SC_ASSIST_MENTIONS_H

#include "assist/outline.h"

/* The later, the more it is where the name is defined. */
typedef enum sc_mention_kind {
  SC_MENTION_READS,
  SC_MENTION_CALLS,     /* or leads to */
  SC_MENTION_DESCRIBES, /* a param that gives one of its values */
  SC_MENTION_DECLARES,
  SC_MENTION_IS_STATE
} sc_mention_kind;

typedef struct sc_mention {
  sc_mention_kind kind;
  sc_span span; /* of the name alone, without quotes at its ends */
  bool starts_in_quotes, ends_in_quotes;
} sc_mention;

typedef SC_VECTOR(sc_mention) sc_mentions;

/* The name that is mentioned at an offset, for the caller to free; or NULL. */
char *sc_name_at(sc_source *source, uint32_t offset, sc_mention *mention);

/* Reads the whole text. */
sc_mentions sc_mentions_of(sc_source *source, const char *name);

/* Adds what takes the place of a mention's span, to make it one of another name. */
void sc_respell(sc_buffer *to, const sc_source *source, const sc_mention *mention, const char *name);

/* What the workflow would take that name for, if not for a name of the user's own; or NULL. */
const char *sc_reserved_meaning(const sc_workflow *workflow, const char *name);

#endif
