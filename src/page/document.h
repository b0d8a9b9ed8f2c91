/* The one HTML file: the files of page/, which the build embeds, and a workflow's data. */
#ifndef SC_PAGE_DOCUMENT_H
#define SC_PAGE_DOCUMENT_H

#include "base/buffer.h"

/* `data` is JSON. It is the only way in which anything from a user's file gets into the page. */
void sc_write_document(sc_buffer *to, sc_slice data);

#endif
