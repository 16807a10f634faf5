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

enum { BASE_COUNT = 3 };

/* Set the first five fields, leave the rest zero, and call extras_begin. */
struct extras {
    const struct comparison_request *request;
    struct selection *selection;
    struct verdicts *verdicts;
    notify_fn *notify;
    struct stat archive;

    /*
     * -c tried the patterns on the path that it was given, such as /home/u/.cache, of which the
     * stored name is only the end. The archive does not say what came before, so these are guesses:
     * ".", the compared directory as the user named it, and its real path. A guess is dropped, and
     * becomes NULL, if it would have left out something that is in the archive.
     */
    const char *bases[BASE_COUNT];
    char *real_directory;

    struct hash_table directories; /* from a path to what is known of it */
    /* For each stored directory: what was stripped from its name, and then its path. */
    struct temp_buffer stored;
};

void extras_begin(struct extras *extras);

/*
 * Is told of each member, whose path is empty if --strip-components has left nothing of its name.
 */
bool extras_note(struct extras *extras, const struct member *member, const char *path,
                 struct error *error);

/* Walks the stored directories in `tree`, and adds what is extra to the verdicts. */
bool extras_find(struct extras *extras, struct tree *tree, struct error *error);

void extras_free(struct extras *extras);

#endif
