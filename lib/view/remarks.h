/* What is valid about a member, but not as archiver -c would have written it. */
#ifndef VIEW_REMARKS_H
#define VIEW_REMARKS_H

#include "huffman/canonical.h"
#include "view/dump.h"

/* The counts are those that archiver -c would have made. */
void remarks_write(struct dump *dump, const char *name, const struct code *code,
                   const uint64_t counts[SYMBOL_COUNT]);

#endif
