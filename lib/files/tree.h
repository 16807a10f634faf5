/* A directory tree that is entered so that no symlink leads out of it, however it changes. */
#ifndef FILES_TREE_H
#define FILES_TREE_H

#include <stdint.h>
#include <sys/types.h>

#include "base/path.h"

/* Functions that fail set errno. */
struct tree {
    int root;
    uint64_t identity; /* of the root */
    int current;       /* the directory entered last: most files share it with the one before */
    char current_path[PATH_SIZE];
    size_t
        obstacle_size; /* after a failure: the size of the path up to what could not be entered */

    /* If set, makes a directory where there is nothing, or something else. `path` ends in `name`.
     */
    bool (*make)(void *context, int parent, const char *name, const char *path);
    void *context;
};

/* The root may be reached through symlinks. After success, call tree_close. */
bool tree_open(struct tree *tree, const char *root);

/* The same for a root seen earlier. If it is another by now, no symlink may lead to it either. */
bool tree_reopen(struct tree *tree, const char *root, uint64_t identity);

void tree_close(struct tree *tree);

/*
 * Opens the directory named by the first `size` bytes of a confined path. Returns a descriptor that
 * lasts until the next call, or -1.
 */
int tree_enter(struct tree *tree, const char *path, size_t size);

/* The same for the directory that holds the path's last component. */
int tree_enter_parent(struct tree *tree, const char *path);

/* Opens a file for reading, without following a symlink or waiting for a FIFO. */
int tree_open_file(struct tree *tree, const char *path);

#endif
