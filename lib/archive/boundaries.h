/* The part of the archive reader that deals with what lies between members. */
#ifndef FORMAT_ARCHIVE_BOUNDS_H
#define FORMAT_ARCHIVE_BOUNDS_H

#include "format/archive_reader.h"

#define CUT_SHORT "the archive is cut short"

/* Each leaves the reader with the next member's code, or at the end. */
bool archive_read_start(struct archive_reader *reader, struct error *error);
bool archive_read_after(struct archive_reader *reader, unsigned terminator, struct error *error);

#endif
