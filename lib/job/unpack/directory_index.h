/*
 * What a member's catalog says of the directories on its way, even those that are not selected or
 * have yet to come.
 */
#ifndef JOB_UNPACK_DIRECTORY_INDEX_H
#define JOB_UNPACK_DIRECTORY_INDEX_H

#include "archive/read/reading.h"
#include "base/path.h"
#include "job/select/selection.h"

/* Starts as all zeros, but for the first two fields. */
struct directory_index {
    uint64_t stripped; /* how many components of a stored name are no part of its path */
    struct selection *selection;

    struct catalog *catalog;  /* of the current member; or NULL */
    uint64_t serial;          /* of that catalog */
    char prefix[PATH_SIZE];   /* what is stripped from that member's name */
    struct hash_table places; /* from a prefix and a path to the entry's offset in the catalog */
    struct catalog_cursor cursor;
};

/* Moves on to a member. Sets `*has_changed` if look-ups may now give other answers. */
bool directory_index_follow(struct directory_index *index, const struct member *member,
                            bool *has_changed, struct error *error);

struct described_directory {
    const struct attributes *attributes; /* NULL if it has no entry; valid until the next look-up */
    bool is_selected;
};

/* The path is below the target directory, which is "". */
bool directory_index_find(struct directory_index *index, const char *path,
                          struct described_directory *found, struct error *error);

void directory_index_free(struct directory_index *index);

#endif
