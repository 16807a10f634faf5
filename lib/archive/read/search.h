/* The part of the archive reader that finds its way again after damage. */
#ifndef ARCHIVE_READ_SEARCH_H
#define ARCHIVE_READ_SEARCH_H

#include "archive/reader_state.h"

/* Searches for the next sound header or trailer, and leaves the reader as a boundary does. */
bool salvage_search(struct archive_reader *reader, struct error *error);

#endif
