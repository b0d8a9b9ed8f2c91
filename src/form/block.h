/* Finds the machines that a block of Terraform makes, itself or through the local modules that it calls. */
#ifndef SC_FORM_BLOCK_H
#define SC_FORM_BLOCK_H

#include "form/expression.h"

typedef struct sc_block {
  const char *kind; /* "module", or the type of a resource */
  const sc_datum *name, *body;
  const sc_module *module; /* that it is in */
} sc_block;

typedef SC_VECTOR(sc_block) sc_blocks;

/* Adds the blocks of a file that may make machines, in their order. */
void sc_add_blocks(sc_blocks *blocks, const sc_module *module, const sc_datum *file);

/* A machine. */
typedef struct sc_made {
  sc_block block; /* a resource, or the call of a module that is not at hand */
  sc_term definition, type, substitutions;
  sc_block stands_for; /* the machine in the called module whose definition cannot be followed; or zeroed */
  const char *input;   /* of the call, if the definition was recognised in one of another name; or NULL */
  bool is_sure;        /* any module may take a "definition", which need not be a machine's */
} sc_made;

typedef struct sc_making {
  SC_VECTOR(sc_made) machines;
  SC_VECTOR(sc_module *) modules; /* that their terms refer to */
} sc_making;

/* The machines of a block in the form itself. Of a called module's it has only those that the call has a say
 * in, since the others are found in their own files. */
sc_making sc_making_of(sc_block block);

void sc_making_free(sc_making *making);

#endif
