/* The rules of a Retry or a Catch, as they are written. */
#ifndef SC_LANG_ASL_POLICY_H
#define SC_LANG_ASL_POLICY_H

#include "base/hash.h"
#include "base/names.h"
#include "lang/asl/retry.h"

typedef struct sc_policy_rule {
  size_t first, end;  /* its ErrorEquals, among the policy's errors */
  sc_retrier retrier; /* of Retry; it has no chance yet */
  sc_name *next;      /* of Catch; NULL after an error */
} sc_policy_rule;

/* It holds the names of its errors. */
typedef struct sc_policy {
  SC_VECTOR(sc_policy_rule) rules;
  SC_VECTOR(sc_name *) errors;
  sc_hash hash; /* of its text, if it will do for any state with the same */
} sc_policy;

/* Many states have the same Retry, which is then read once. Zeroed, it remembers none. */
typedef struct sc_policies {
  sc_policy retries[4], catch;
} sc_policies;

void sc_policies_free(sc_policies *policies);

#endif
