/* The libraries that in-memory races, behind one pair of calls. */
#ifndef BENCH_CONTESTANTS_H
#define BENCH_CONTESTANTS_H

#include <stddef.h>
#include <stdint.h>

#include "base/error.h"

enum { MOST_CONTESTANTS = 6 };

enum way { PACK, UNPACK, WAYS };

struct call {
    enum way way;
    uint8_t *to;
    size_t room;
    const uint8_t *from;
    size_t size;
};

struct contestant {
    const char *name;
    const char *ratio_heading; /* set if the tables give ratios to this contestant */
    const char *variant;       /* a level of our kernels, or one of Blosc2's codecs */
    /* Is called before each run on the file of that name, with its first call. Is not timed. */
    void (*prepare)(const struct contestant *self, const char *path, struct call first);
    /* Returns the bytes written, or 0 or less after a failure. */
    int64_t (*run)(const struct contestant *self, struct call call);
};

/*
 * Lists the peers, and then libhuff at that level of kernels, or at each level if that is NULL.
 * `old_library` is the path of the last release's, or NULL. Says which peers are left out.
 */
bool contestants_enter(struct contestant list[MOST_CONTESTANTS], size_t *count,
                       const char *old_library, const char *level, struct error *error);

#endif
