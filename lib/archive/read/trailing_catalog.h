/* Reading a catalog that is met after its members, as it always is in a pipe. */
#ifndef ARCHIVE_READ_TRAILING_CATALOG_H
#define ARCHIVE_READ_TRAILING_CATALOG_H

#include "archive/read/boundary.h"

/*
 * Follows the catalog's name: reads its text and its trailer, and fills in `found`, whose catalog
 * must be set. `mismatch` is room for what `found` may point to.
 */
bool trailing_catalog_read(struct boundary *boundary, struct trailing_catalog *found,
                           struct error *mismatch, struct error *error);

#endif
