/* Reading a catalog that is met after its members, as it always is in a pipe. */
#ifndef ARCHIVE_READ_TRAILING_CATALOG_H
#define ARCHIVE_READ_TRAILING_CATALOG_H

#include "archive/read/boundary.h"

/*
 * Call this after the catalog's name has been read. It reads the text and the trailer, and fills in
 * `found`, whose `catalog` must be set. If the archive that the catalog describes does not match
 * its checksum, that is described in `mismatch`, and `found->mismatch` points there.
 */
bool trailing_catalog_read(struct boundary *boundary, struct trailing_catalog *found,
                           struct error *mismatch, struct error *error);

#endif
