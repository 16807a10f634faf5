/*
 * Whether the members that have no catalog entry can be relied on. A member with an entry has its
 * own CRC. For the others, the input must match its checksums or, where it has none, decode
 * soundly, as far as its end or the next backup. A backup answers for itself, so damage to it or
 * beyond it is not held against the archives on its other side. huff-unpack(1) has a table of which
 * files may then be replaced.
 */
#ifndef JOB_UNPACK_TRUST_H
#define JOB_UNPACK_TRUST_H

#include "archive/read/reader.h"

enum trust_verdict { TRUST_UNKNOWN, TRUST_SOUND, TRUST_DAMAGED };

/* The source must be seekable. Only this module sets the verdict, which starts as unknown. */
struct trust {
    const struct source *source;
    const struct input_map *map;
    const struct archive_reader *reader; /* whose members are in question */
    struct reading_style style;
    struct workers *workers;
    enum trust_verdict verdict;
    uint64_t judged_until; /* the verdict is for the members that start before this offset */
};

/* What is known of the reader's current member without further work. */
enum trust_verdict trust_so_far(const struct trust *trust);

/*
 * Makes the verdict known, from the reader's current member on. That takes a pass over the input,
 * but only once for each stretch between backups, and the error is then set to any damage. False if
 * the input cannot be read.
 */
bool trust_settle(struct trust *trust, const struct member *member, struct error *error);

/* Whether the member may be in a backup, whose catalog may have given it a strict mode. */
bool trust_may_be_in_backup(const struct trust *trust, const struct member *member);

#endif
