/*
 * The modes, owners and times of directories. They are set last, deepest first: putting a file in a
 * directory changes its time, and a read-only directory would refuse the file. Until then, a
 * directory is open to its owner and to nobody whom its final mode shuts out.
 *
 * Paths are below the target directory, which is "". Functions fail only if memory is short.
 */
#ifndef JOB_UNPACK_DIRECTORIES_H
#define JOB_UNPACK_DIRECTORIES_H

#include "archive/read/reading.h"
#include "base/hash_table.h"
#include "files/tree.h"

/* Starts as all zeros, but for the first field. */
struct directories {
    uint64_t stripped; /* how many components of a stored name are no part of its path */

    struct buffer records;     /* what is to be done to each directory that this run has touched */
    struct hash_table numbers; /* of the records, by path */
    struct temp_buffer texts;  /* paths, and extended attributes */
    struct buffer extended;    /* the latest of those to have been read back */

    /* The directories of the latest catalog in which one was looked up. */
    uint64_t catalog_key;
    struct hash_table described; /* by path, the number of each one's attributes */
    struct buffer attributes;
    struct attributes found; /* by the latest look-up */
};

/*
 * The attributes that the member's catalog gives a directory, even one that is not selected or has
 * yet to come. NULL if there are none. They last until the next call.
 */
const struct attributes *directories_look_up(struct directories *directories,
                                             const struct member *member, const char *path);

/* Notes that this run made a directory, which is to get the attributes unless they are NULL. */
bool directories_note_made(struct directories *directories, const char *path,
                           const struct attributes *attributes);

/* The directory at `fd` is to get the attributes, unless it was there before and is to be kept. */
bool directories_restore(struct directories *directories, const char *path, int fd,
                         const struct attributes *attributes, struct restoring restoring,
                         bool keeps);

/*
 * Makes a read-only directory of the user's own, such as an earlier restore leaves, writable until
 * directories_finish.
 */
void directories_unlock(struct directories *directories, const char *path, int fd);

/* Notes that a file or a link may be about to replace the directory. */
void directories_may_go(struct directories *directories, const char *path);

/* Sets all the attributes, reports each failure, and frees the rest. */
void directories_finish(struct directories *directories, struct tree *tree,
                        struct restoring restoring, notify_fn *notify);

#endif
