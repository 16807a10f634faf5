/* Files whose presence in a directory asks a backup to leave something out. */
#ifndef FILES_MARKERS_H
#define FILES_MARKERS_H

#include "base/buffer.h"

#define CACHE_TAG_NAME "CACHEDIR.TAG"

/* Which markers count. With all zeros, none does. */
struct markers {
    bool caches;         /* a cache directory tag, if it has the right signature */
    struct buffer names; /* anything that has one of these names, each terminated */
};

enum marking {
    UNMARKED,
    MARKED_AS_CACHE, /* only the directory itself and its tag are wanted */
    MARKED_BY_NAME,  /* not even the directory is */
};

static inline bool markers_are_used(const struct markers *markers)
{
    return markers && (markers->caches || markers->names.size > 0);
}

/*
 * Looks for markers in the directory at `path`, which is empty or ends in a slash, and is relative
 * to `base`. A directory that may not be searched counts as unmarked, since nothing in it can be
 * stored. `markers` may be NULL. False, with errno set, if the system fails.
 */
bool markers_examine(const struct markers *markers, int base, const char *path,
                     enum marking *marking);

#endif
