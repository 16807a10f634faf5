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
    size_t depth;      /* of that directory; the root is at 0 */
    char current_path[PATH_SIZE];
    uint64_t ancestors[PATH_SIZE / 2]; /* by depth, the identities of the deep ones on its way */

    /* After a failure: how much of the path leads to the component that could not be entered. */
    size_t obstacle_size;

    /* If set, this is called before a directory is opened. `name` is the end of `path`. */
    bool (*prepare)(void *context, int parent, const char *name, const char *path);
    void *context;
};

/* The root may be reached through symlinks. After success, call tree_close. */
bool tree_open(struct tree *tree, const char *root);
bool tree_open_at(struct tree *tree, int base, const char *root);

/*
 * Like tree_open, for a root that had this identity earlier. If the path now leads to another
 * directory, it is accepted only if no symlink leads there.
 */
bool tree_reopen(struct tree *tree, const char *root, uint64_t identity);

void tree_close(struct tree *tree);

/*
 * Makes a second view of an open tree, with a current directory of its own. Work that alternates
 * between two deep places would otherwise walk the whole way between them each time. Call
 * tree_leave on the view, not tree_close, before the tree is closed.
 */
void tree_share(struct tree *view, const struct tree *tree);

/* Goes back to the root, and so closes the current directory. */
void tree_leave(struct tree *tree);

/*
 * Opens the directory named by the first `size` bytes of a confined path. Returns a descriptor that
 * lasts until the next call, or -1.
 */
int tree_enter(struct tree *tree, const char *path, size_t size);

/* Like tree_enter, for the directory that holds the path's last component. */
int tree_enter_parent(struct tree *tree, const char *path);

/* Sets the mode of a directory, even one that may not be searched. No symlink is followed. */
bool tree_change_mode(int parent, const char *name, mode_t mode);

/*
 * Opens a file for reading. This follows no symlink and waits for no FIFO, and reading leaves the
 * access time alone where that is allowed.
 */
int tree_open_file(struct tree *tree, const char *path);

#endif
