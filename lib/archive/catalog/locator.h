/*
 * Finding catalogs in a file without decoding it. A trailer gives the length of the archive before
 * it, so trailers can be followed back from the end of the file. An archive whose trailer promises
 * exactly one more archive may have a catalog; only reading that second archive tells for sure.
 */
#ifndef ARCHIVE_CATALOG_LOCATOR_H
#define ARCHIVE_CATALOG_LOCATOR_H

#include "base/hash_table.h"
#include "format/dialect.h"
#include "format/trailer.h"

/* Starts as all zeros. */
struct locator {
    struct hash_table ends; /* from the offset of such an archive to the offset of its trailer */
    bool has_trailers;      /* the search saw one, even a damaged one */
    bool is_complete;       /* the trailers led all the way back to the start of the file */
};

/* Gives up where no trailer lies within `limit` bytes. False only if reading fails. */
bool locator_search(struct locator *locator, struct source *source, uint64_t limit,
                    struct error *error);

/* Adds an archive that the search did not get to. */
bool locator_add(struct locator *locator, uint64_t start, uint64_t end, struct error *error);

/* The offset of the trailer of the located archive that starts there, or NULL. */
const uint64_t *locator_find(const struct locator *locator, uint64_t start);

void locator_free(struct locator *locator);

/* Whether trailers cover the file from offset `start` to its end, and all their checksums match. */
bool locator_check_sums(struct source *source, uint64_t start, bool *match, struct error *error);

/*
 * A catalog says where members start, but not where the last one ends. This returns the bit at
 * which that member's terminator ends, given the offset `end` at which the padding ends. If the bit
 * cannot be told, it returns the end of the padding.
 */
uint64_t locate_last_bit(struct source *source, const struct dialect *dialect,
                         uint64_t member_start, uint64_t end);

#endif
