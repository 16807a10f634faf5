/*
 * Finding the names that lie in a stored directory, at any depth, but not in the archive. With a
 * catalog, a directory is stored if it has an entry: `-R /home/u` implies "home", but says nothing
 * of the other users. Without one, every directory on a member's way counts.
 */
#ifndef JOB_DIFF_EXTRAS_H
#define JOB_DIFF_EXTRAS_H

#include "files/tree.h"
#include "job/diff/comparison.h"
#include "job/diff/verdicts.h"

/* Set the first five fields and leave the rest zero. */
struct extras {
    const struct comparison_request *request;
    struct selection *selection;
    struct verdicts *verdicts;
    notify_fn *notify;
    struct stat archive;

    struct hash_table directories; /* from a path to what is known of it */
    /* For each stored directory: what was stripped from its name, and then its path. */
    struct temp_buffer stored;
};

/*
 * Is told of each member, whose path is empty if --strip-components has left nothing of its name.
 */
bool extras_note(struct extras *extras, const struct member *member, const char *path,
                 struct error *error);

/* Walks the stored directories in `tree`, and adds what is extra to the verdicts. */
bool extras_find(struct extras *extras, struct tree *tree, struct error *error);

void extras_free(struct extras *extras);

#endif
