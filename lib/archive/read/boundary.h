/* The part of the archive reader that deals with what lies between members. */
#ifndef ARCHIVE_READ_BOUNDARY_H
#define ARCHIVE_READ_BOUNDARY_H

#include "archive/reader_state.h"

/* Each of these three leaves the reader with the next member's code, or at the end. */
bool boundary_read_start(struct archive_reader *reader, struct error *error);
bool boundary_read_header(struct archive_reader *reader, struct error *error);
bool boundary_read_next_archive(struct archive_reader *reader, struct error *error);

/* Starts the count of an archive that begins where the reader stands. */
void boundary_begin_archive(struct archive_reader *reader, const struct dialect *dialect);

/* Whether an archive of the index begins there. If so, it is due. */
bool boundary_find_indexed(struct archive_reader *reader);

/* Whether an archive that began at `start` has the checksum that its trailer has. */
bool boundary_compare(const struct archive_reader *reader, uint64_t start, struct checksum actual,
                      struct checksum stored, struct error *error);

/* Follows ARCHIVE_END: reads the padding, and any trailer. */
bool boundary_read_trailer(struct archive_reader *reader, struct error *error);

#endif
