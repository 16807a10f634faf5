/* A member's sizes as text, for listings and for those who ask to hear of every member. */
#ifndef VIEW_LISTING_H
#define VIEW_LISTING_H

#include "archive/catalog/entry.h"
#include "io/output.h"

/*
 * One line, tab-separated: name, size, packed size and ratio, then each of these two if not NULL.
 */
void listing_write(struct output *output, const char *name, struct member_sizes sizes,
                   const char *dialect, const struct entry *entry);

void listing_notify(notify_fn *notify, const char *name, struct member_sizes sizes);

#endif
