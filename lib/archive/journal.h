/*
 * The part of the archive reader for a catalog that comes last. It notes each member as it goes by,
 * and later gives the notes again, side by side with the entries.
 */
#ifndef ARCHIVE_JOURNAL_H
#define ARCHIVE_JOURNAL_H

#include "archive/reader_state.h"

/* Notes the reader's member, which started at that bit. */
bool journal_add(struct archive_reader *reader, uint64_t start, struct error *error);

/* Starts giving the notes, with the entries of the reader's catalog if it has one. */
void journal_replay(struct archive_reader *reader);

/* Gives the next late member. After the last it goes on to what follows, with none. */
bool journal_next(struct archive_reader *reader, struct error *error);

/* Whether that member agrees with the catalog. */
bool journal_check(struct archive_reader *reader, struct error *error);

#endif
