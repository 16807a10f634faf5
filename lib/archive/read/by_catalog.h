/*
 * The part of the archive reader that goes by a catalog, and seeks to the members that are wanted.
 */
#ifndef ARCHIVE_READ_BY_CATALOG_H
#define ARCHIVE_READ_BY_CATALOG_H

#include "archive/reader_state.h"

/* Opens the catalog of the archive that is due. If that fails, the reader is lost at its start. */
bool indexed_begin(struct archive_reader *reader, struct error *error);

/* Makes the next entry the member. After the last it goes on to what follows, with no entry. */
bool indexed_next(struct archive_reader *reader, struct error *error);

bool indexed_read(struct archive_reader *reader, struct sink sink, struct error *error);

#endif
