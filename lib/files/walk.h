/* Walking a tree in bytewise order of its paths, holding no descriptor and following no symlink. */
#ifndef FILES_WALK_H
#define FILES_WALK_H

#include <sys/stat.h>

#include "base/error.h"
#include "base/path.h"

struct walk {
    /* Called for each regular file, and each directory that yields nothing else, with a slash. */
    bool (*visit)(void *context, const char *path, struct error *error);
    void *context;
    notify_fn *notify; /* hears of what is skipped */
};

/* Warns that a file of that type is left out. */
void walk_skip(notify_fn *notify, const char *path, mode_t type);

/* `root` must end in a slash. It is used as scratch. */
bool walk_tree(const struct walk *walk, char root[PATH_SIZE], struct error *error);

#endif
