/* Gathering the entries of an archive as it is written, and appending them to it as its catalog. */
#ifndef ARCHIVE_CATALOG_WRITER_H
#define ARCHIVE_CATALOG_WRITER_H

#include "archive/catalog/entry.h"
#include "archive/writer.h"
#include "base/hash_table.h"
#include "files/temp_buffer.h"

/* Starts as all zeros. */
struct catalog_writer {
    struct temp_buffer text;
    struct hash_table linked; /* a file that has several names -> the line of its first name */
};

/*
 * Adds an entry. It becomes a hard link if `status`, which may be NULL, shows the same file as an
 * earlier entry did, and the content is the same too.
 */
bool catalog_writer_add(struct catalog_writer *catalog, struct entry entry,
                        const struct stat *status, struct error *error);

/* Writes the catalog. The last member must have been ended with THEN_CHAINED_ARCHIVE. */
bool catalog_writer_finish(struct catalog_writer *catalog, struct archive_writer *writer,
                           struct error *error);

void catalog_writer_free(struct catalog_writer *catalog);

#endif
