/* Errors about damage in an archive. They all end by saying which member, byte and bit it is in. */
#ifndef ARCHIVE_READ_DAMAGE_H
#define ARCHIVE_READ_DAMAGE_H

#include "archive/catalog/entry.h"
#include "format/trailer.h"

#define CUT_SHORT "the archive is cut short"
#define RUNS_INTO_BACKUP                                                                           \
    "damaged or cut short: found a part of a backup, expected the archive's end"

/* What was being read when the damage showed. */
struct damage_site {
    const char *archive;
    const char *preface; /* goes before the cause; or NULL */
    uint64_t member;     /* its number, from 1 */
    const char *name;    /* of the member; NULL or empty if that is not known */
};

void damage_set(struct error *error, struct damage_site site, uint64_t bit, const char *format, ...)
    PRINTF_LIKE(4, 5);

#define fail_damaged(error, ...) (damage_set(error, __VA_ARGS__), false)

/* Whether the bytes from offset `start` on, which gave `actual`, match their trailer's `stored`. */
bool damage_check_sum(struct damage_site site, uint64_t start, struct checksum actual,
                      struct checksum stored, struct error *error);

/* These two compare the member that starts at `bit` with its catalog entry. */
bool damage_check_name(struct damage_site site, uint64_t bit, const char *name,
                       const struct entry *entry, struct error *error);
bool damage_check_content(struct damage_site site, uint64_t bit, struct checksum content,
                          const struct entry *entry, struct error *error);

#endif
