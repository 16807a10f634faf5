/* The part of the archive reader that takes members in the order that they are stored. */
#ifndef ARCHIVE_READ_IN_ORDER_H
#define ARCHIVE_READ_IN_ORDER_H

#include "archive/reader_state.h"

/* Reads the next member's name and starts the reader's `member` on it, unless it is a catalog. */
bool sequence_next(struct archive_reader *reader, bool *found, struct error *error);

/* Makes the reader lost if the error is damage. Returns false. */
bool sequence_fail(struct archive_reader *reader, struct error *error);

/* Reads its content, that of any members that are grouped with it, and what follows. */
bool sequence_read(struct archive_reader *reader, struct sink sink, struct error *error);

#endif
