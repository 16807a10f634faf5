/* Walking a tree in bytewise order of its paths, holding no descriptor and following no symlink. */
#ifndef OS_WALK_H
#define OS_WALK_H

#include "os/error.h"
#include "os/path.h"

struct walk {
    /* Called for each regular file, and each directory that yields nothing else, with a slash. */
    bool (*visit)(void *context, const char *path, struct error *error);
    void *context;
    notify_fn *notify; /* hears of what is skipped */
};

/* `root` must end in a slash. It is used as scratch. */
bool walk_tree(const struct walk *walk, char root[PATH_SIZE], struct error *error);

#endif
