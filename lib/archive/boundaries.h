/* The part of the archive reader that deals with what lies between members. */
#ifndef ARCHIVE_BOUNDARIES_H
#define ARCHIVE_BOUNDARIES_H

#include "archive/reader_state.h"

#define CUT_SHORT "the archive is cut short"

/* Each leaves the reader with the next member's code, or at the end. */
bool archive_read_start(struct archive_reader *reader, struct error *error);
bool archive_read_after(struct archive_reader *reader, unsigned terminator, struct error *error);

#endif
