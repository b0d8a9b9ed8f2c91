/* Notes on the machines that a search sees and cannot read. */
#ifndef SC_HOST_UNREAD_H
#define SC_HOST_UNREAD_H

#include "host/target.h"

/* Of one whose extract, or else whose form, has an error. */
void sc_note_target(sc_strings *notes, const sc_target *target);

#endif
