/* The text of a catalog, and reading its entries. */
#ifndef ARCHIVE_CATALOG_CATALOG_H
#define ARCHIVE_CATALOG_CATALOG_H

#include "archive/catalog/entry.h"
#include "files/temp_buffer.h"
#include "io/lines.h"

#define CATALOG_NAME ".huff-catalog"
#define CATALOG_OPENER "#huff-catalog 1"
#define CATALOG_END "#end"

struct catalog {
    struct temp_buffer text;
    struct buffer starts; /* of its members, as uint64_t */
    size_t member_count;  /* how many of those have been taken */
    struct entry entry;
    struct source source;
    struct lines lines;
};

/* Only the fields before `member_count` need be set, to zeros, for this. It leaves them so. */
void catalog_clear(struct catalog *catalog);

/*
 * Once the text is whole: checks every line, and that the members lie in order within an archive of
 * that many bits. What is wrong with the text is damage, in an error that has no subject.
 */
bool catalog_open(struct catalog *catalog, uint64_t archive_bits, struct error *error);

/* Sets `*entry`, which lasts until the next call, to NULL at the end. */
bool catalog_next(struct catalog *catalog, const struct entry **entry, struct error *error);

/* The bit at which the next member starts that has not been taken, or UINT64_MAX. */
uint64_t catalog_next_start(const struct catalog *catalog);

#endif
