/* What a file was when it was read, to tell later whether it has changed, or only grown. */
#ifndef FILES_SNAPSHOT_H
#define FILES_SNAPSHOT_H

#include "io/source.h"

struct snapshot {
    uint64_t identity;
    uint64_t stamp;             /* a hash of its size and times, just before the reading */
    uint64_t size, fingerprint; /* of what was read */
};

struct snapshot snapshot_begin(const struct stat *file);

/* Takes the content. The fingerprint also depends on how that is cut into writes. */
struct sink snapshot_sink(struct snapshot *snapshot);

/* Whether this is the same file, and nothing has been done to it. */
bool snapshot_is_current(const struct snapshot *snapshot, const struct stat *file);

#endif
