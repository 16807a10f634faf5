/* Walking a tree in bytewise order of its paths, following no symlink, in bounded descriptors. */
#ifndef FILES_WALK_H
#define FILES_WALK_H

#include <sys/stat.h>

#include "base/error.h"
#include "files/markers.h"
#include "files/tree.h"

enum file_kind {
    KIND_REGULAR,
    KIND_SYMLINK,
    KIND_SPECIAL,
    KIND_DIRECTORY,
    KIND_EMPTY_DIRECTORY,   /* it holds no regular file and no directory that is wanted */
    KIND_EMPTIED_DIRECTORY, /* a second visit: all that it held proved to be gone, or marked */
    KIND_OUT_OF_REACH,      /* errno says why */
};

enum visit {
    VISIT_DONE,
    VISIT_GONE,   /* it is no longer there */
    VISIT_PRUNED, /* a directory that is not to be entered */
    VISIT_FAILED, /* the walk ends */
};

/* Paths start with the root's own, and those of directories end in a slash. */
struct walk {
    bool (*wants)(void *context, const char *path);
    enum visit (*visit)(void *context, const char *path, enum file_kind kind, struct error *error);
    void *context;
    const struct markers *markers; /* or NULL; what they leave out is not visited */
    bool one_file_system;          /* a mount point counts as an empty directory */
    bool is_at_mount;              /* the directory being visited is such a one */
    struct tree tree;              /* open during the walk */
    size_t root_size;              /* with its slash */
    char path[PATH_SIZE];          /* to start with, the root's */
};

static inline enum file_kind file_kind(mode_t mode)
{
    return S_ISREG(mode)   ? KIND_REGULAR
           : S_ISDIR(mode) ? KIND_DIRECTORY
           : S_ISLNK(mode) ? KIND_SYMLINK
                           : KIND_SPECIAL;
}

/* A directory is visited before what it holds. False if a visit fails or memory is short. */
bool walk_tree(struct walk *walk, struct error *error);

/* The same, for a root that is open already. Its path then only starts those of what it holds. */
bool walk_open_tree(struct walk *walk, int root, struct error *error);

#endif
