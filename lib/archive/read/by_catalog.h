/*
 * Reading one archive in a file by its catalog. Every entry comes as a member, even one that has no
 * content. Only the members that are asked for are decoded, and damage to one hides no other.
 */
#ifndef ARCHIVE_READ_BY_CATALOG_H
#define ARCHIVE_READ_BY_CATALOG_H

#include "archive/map.h"
#include "archive/read/member_reader.h"

struct by_catalog;

/* NULL if memory is short. The arguments must outlive the reader. */
struct by_catalog *by_catalog_new(struct source *source, const struct reading_style *style,
                                  const struct input_map *map, struct workers *workers);
void by_catalog_free(struct by_catalog *reader);

/*
 * Sets `*is_claimed` if this bit of the input lies in a backup that has a sound catalog, and has
 * not been read yet. A damaged catalog is no error here: reading in order will come to it, and
 * tell. The first question about a backup loads its catalog, in place of the one before.
 */
bool by_catalog_claims(struct by_catalog *reader, uint64_t bit, bool *is_claimed,
                       struct error *error);

/* Starts on the backup that has just been claimed, after that many members of other archives. */
void by_catalog_begin(struct by_catalog *reader, uint64_t members_before);

/*
 * Fills in the next member. After the last, it sets `member->entry` to NULL and `member->start` to
 * the bit after the catalog's trailer, and fails if the archive was read whole and does not match
 * its checksum.
 */
bool by_catalog_next(struct by_catalog *reader, struct member *member, struct error *error);

/* Succeeds only if the member's name, size, CRC and end are those that its entry gives. */
bool by_catalog_read(struct by_catalog *reader, struct member *member, struct sink sink,
                     struct error *error);

#endif
