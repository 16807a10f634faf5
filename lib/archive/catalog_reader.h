/* The part of the archive reader that decodes a catalog. */
#ifndef ARCHIVE_CATALOG_READER_H
#define ARCHIVE_CATALOG_READER_H

#include "archive/reader_state.h"

/* Whether the member whose name has just been read is a catalog. */
bool catalog_is_next(const struct archive_reader *reader);

/* Reads that member and its trailer, and opens the reader's catalog. */
bool catalog_load(struct archive_reader *reader, struct error *error);

/* If the error is damage where a catalog is due, has it say so. */
void catalog_blame(struct archive_reader *reader, struct error *error);

#endif
