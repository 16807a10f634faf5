/*
 * Making the names of one file into hard links again. Every name has a member of its own, so each
 * is first extracted as a copy, and then replaced by a link. A link is only ever made to a file
 * that this run extracted with the same content and access, so no catalog can link to a file that
 * was there before.
 */
#ifndef JOB_UNPACK_HARD_LINKS_H
#define JOB_UNPACK_HARD_LINKS_H

#include "archive/catalog/entry.h"
#include "base/hash_table.h"
#include "files/temp_buffer.h"
#include "files/tree.h"

/* Starts as all zeros, but for the first two fields. */
struct hard_links {
    uint64_t stripped;   /* how many components of a stored name are no part of its path */
    struct tree targets; /* a view of the target directory, in which links' targets are found */

    struct hash_table contents; /* from the path of each file to a hash of its content and access */

    /* Where a link's target was not extracted, the first of its other names stands in for it. */
    struct hash_table stand_ins; /* from the target to an offset in the paths */
    struct temp_buffer stand_in_paths;
};

/* Is told of every file that has been made from an entry. */
bool hard_links_note(struct hard_links *links, const char *path, const struct entry *entry,
                     struct error *error);

/*
 * Replaces the copy at `path`, which must have been noted, by a link to the first file of its
 * group. If there is no such file, the copy stays.
 */
bool hard_links_join(struct hard_links *links, struct tree *tree, const char *path,
                     const struct entry *entry, notify_fn *notify, struct error *error);

void hard_links_free(struct hard_links *links);

#endif
