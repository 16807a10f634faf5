/* A member's sizes as text, for listings and for -v. */
#ifndef VIEW_LISTING_H
#define VIEW_LISTING_H

#include "archive/catalog/entry.h"
#include "io/output.h"

/* Writes name, size, packed size and ratio, and then the dialect and the entry unless NULL. */
void listing_write(struct output *output, const char *name, struct member_sizes sizes,
                   const char *dialect, const struct entry *entry);

void listing_notify(notify_fn *notify, const char *name, struct member_sizes sizes);

#endif
