/*
 * Spotting repeated names among any number of members. A name is kept as a 128-bit hash, so each
 * costs about 32 bytes however long it is.
 */
#ifndef JOB_NAMES_H
#define JOB_NAMES_H

#include "os/error.h"
#include "os/path.h"
#include "os/pool.h"

/* Starts as all zeros. */
struct names {
    struct pool entries;
    uint32_t count;
    uint32_t *buckets; /* each the number, from 1, of the first entry in its chain */
    uint32_t bucket_count;
    struct pool origins; /* where names came from, as far as a budget allows */
    size_t latest_origin;
};

struct repeat {
    bool found;
    char earlier_path[PATH_SIZE]; /* empty if it was not remembered */
};

/* Adds a name that is new, or else describes the repeat. False if memory is short. */
bool names_add(struct names *names, const char *name, const char *path, struct repeat *repeat,
               struct error *error);

void names_free(struct names *names);

#endif
