/* The part of the archive reader that decodes one member, from the end of its header on. */
#ifndef ARCHIVE_READ_MEMBER_READER_H
#define ARCHIVE_READ_MEMBER_READER_H

#include "archive/reader_state.h"

/* Reads the name into the lead, unless that has been done. */
bool member_read_name(struct archive_reader *reader, struct error *error);

/* Adds the content's size to `*size`, and reads the terminator. */
bool member_read_content(struct archive_reader *reader, struct sink sink, uint64_t *size,
                         unsigned *terminator, struct error *error);

#endif
