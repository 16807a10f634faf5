/*
 * The modes, owners and times of directories. They are set last, deepest first: putting a file in a
 * directory changes its time, and a read-only directory would refuse the file. Until then, a
 * directory is open to its owner and to nobody whom its final mode shuts out.
 *
 * Paths are below the target directory, which is "". Functions that fail set errno.
 */
#ifndef JOB_UNPACK_DIRECTORIES_H
#define JOB_UNPACK_DIRECTORIES_H

#include "base/hash_table.h"
#include "files/attributes.h"
#include "files/temp_buffer.h"
#include "files/tree.h"

/* Starts as all zeros, but for the first two fields. */
struct directories {
    struct restoring restoring;
    notify_fn *notify;

    struct buffer records;     /* what is to be done to each directory, parents first */
    struct hash_table numbers; /* of the records, by path */
    struct temp_buffer texts;  /* paths, and extended attributes */
    uint32_t round;
};

/* A directory that members are about to be put in. */
struct directory_visit {
    int parent;
    const char *name, *path;
    const struct stat *status;           /* NULL if it has only just been made */
    const struct attributes *attributes; /* or NULL */
    bool is_restored; /* it gets the attributes even if it was there before this run */
    bool may_unlock;  /* if it is the user's own, it may be made writable for a while */
};

/* Makes the directory fit to hold members, and plans what is to become of it. */
bool directories_visit(struct directories *directories, const struct directory_visit *visit);

/*
 * A directory is visited once in each round. A new round starts with each of several joined
 * archives, whose catalogs may disagree. A directory that may have been replaced counts as not
 * visited.
 */
bool directories_was_visited(const struct directories *directories, const char *path);
void directories_next_round(struct directories *directories);

/* Notes that a file or a link may be about to replace the directory. */
void directories_may_go(struct directories *directories, const char *path);

/* Sets all the attributes, reports each failure, and frees the rest. */
void directories_finish(struct directories *directories, struct tree *tree);

#endif
