/* Directories that get their mode and time last, once nothing more is to be put in them. */
#ifndef JOB_UNPACK_DIRECTORIES_H
#define JOB_UNPACK_DIRECTORIES_H

#include "base/hash_table.h"
#include "files/attributes.h"
#include "files/temp_buffer.h"
#include "files/tree.h"

enum directory_plan {
    DIRECTORY_UNKNOWN,
    DIRECTORY_MADE,     /* as any new one is; it needs nothing more */
    DIRECTORY_PRIVATE,  /* made so, and to get the mode of any new one */
    DIRECTORY_UNLOCKED, /* it was there, was made writable, and is to get its mode back */
    DIRECTORY_RESTORED, /* made here, and to get the attributes */
    DIRECTORY_ADOPTED,  /* the same, but it was there */
};

/* Starts as all zeros. */
struct directories {
    struct buffer records;
    struct hash_table numbers; /* of the records, by path */
    struct temp_buffer paths;
};

enum directory_plan directories_plan_of(const struct directories *directories, const char *path);

/* A later plan replaces an earlier. */
bool directories_plan(struct directories *directories, const char *path, enum directory_plan plan,
                      struct attributes attributes, struct error *error);

/* Carries out the plans, the deepest first, reports each failure, and frees the rest. */
void directories_finish(struct directories *directories, struct tree *tree,
                        struct restoring restoring, bool opens_private, notify_fn *notify);

#endif
